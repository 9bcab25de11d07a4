// What the server and the editor's flow view say to each other.

/** The pictures of one graph. `graph --view` takes these names. */
export const VIEWS = [
  "flow",
  "extended-blocks",
  "components",
  "depth-first",
  "dominators",
  "postdominators",
  "loops",
  "structure",
  "intervals",
] as const;
export type View = (typeof VIEWS)[number];

/** Not "flow", which is the language of the Flow type checker. */
export const LISTING_LANGUAGE = "flow-listing";

/** Takes a `PictureQuestion`, and gives a `PictureAnswer` or a `NoAnswer`. */
export const PICTURE_REQUEST = "loopInsight/flowPicture";

/** Takes a `GraphQuestion`, and gives a `ListingAnswer` or a `NoAnswer`. */
export const LISTING_REQUEST = "loopInsight/flowListing";

export interface Position {
  readonly line: number;
  readonly character: number;
}

/** About the function at `position`, or about the graph of a .flow file. */
export interface GraphQuestion {
  readonly uri: string;
  readonly position: Position;
}

export interface PictureQuestion extends GraphQuestion {
  readonly view: View;
  /** The id of an element that was clicked. It stands for the cursor, while `position` still picks the function. */
  readonly selected?: string;
  /** Without this, the invariants are left out when the types are slow to come. */
  readonly waitsForTypes?: boolean;
}

export interface Picture {
  readonly title: string;
  /** Sentences of plain text, to stand under the picture. */
  readonly notes: readonly string[];
  /** An `<svg>` element without styles: those are in diagram-style.ts. */
  readonly svg: string;
  /** The id of the element for the code at the position. */
  readonly current: string | undefined;
}

export interface PictureAnswer extends Picture {
  /** The version of the document that was drawn. */
  readonly version: number;
  /** The code of the picture's elements, by their ids. */
  readonly ranges: Readonly<Record<string, { readonly start: Position; readonly end: Position }>>;
  readonly lacksTypes: boolean;
}

export interface ListingAnswer {
  readonly listing: string;
}

export interface NoAnswer {
  /** Why, for the user. */
  readonly message: string;
}
