import type { Row, Rows } from "./row";

export const QUERY = {
  external: "reads document",
  gives: "existing",
  throws: true,
  cost: "high",
} as const satisfies Row;
const LOOKUP = { ...QUERY, cost: "medium" } as const satisfies Row;
const SELECTORS: Rows = { "querySelector querySelectorAll": QUERY };
const COLLECTIONS: Rows = { "getElementsByClassName getElementsByTagName": QUERY };

const GLANCE = { external: "reads document", throws: true } as const satisfies Row;
/** Drawing runs none of the program's code. Changing the tree may, since an element can be a custom one. */
const DRAW = {
  self: "write",
  args: ["shown"],
  external: "writes document",
  output: true,
  throws: true,
} as const satisfies Row;

export const DOCUMENT: Readonly<Record<string, Rows>> = {
  "ParentNode#": SELECTORS,
  "Document#": { ...COLLECTIONS, getElementsByName: QUERY, getElementById: LOOKUP },
  "Element#": {
    ...COLLECTIONS,
    "closest getBoundingClientRect getClientRects": QUERY,
    "getAttribute hasAttribute matches": GLANCE,
  },
  "DOMTokenList#": { contains: GLANCE },
  "CanvasState#": { "save restore": DRAW },
  "CanvasTransform#": { "translate rotate scale transform setTransform resetTransform": DRAW },
  "CanvasPath#": { "moveTo lineTo arc arcTo ellipse rect roundRect bezierCurveTo quadraticCurveTo closePath": DRAW },
  "CanvasDrawPath#": { "beginPath fill stroke clip": DRAW },
  "CanvasRect#": { "fillRect strokeRect clearRect": DRAW },
  "CanvasText#": { "fillText strokeText": DRAW, measureText: QUERY },
  "CanvasDrawImage#": { drawImage: DRAW },
  "Window#": { getComputedStyle: { ...QUERY, args: ["compared"] } },
};

/** The names of the methods above that no other kind of object is likely to have. */
export const DOCUMENT_METHOD = /^(querySelector|getElements?By|getBoundingClientRect$)/;

/** Reading one of these makes the browser lay the page out, if anything has changed since it last did. */
export function isLayoutProperty(name: string | undefined): boolean {
  return /^(offset|client|scroll)(Width|Height)$|^offset(Top|Left)$/.test(name ?? "");
}
