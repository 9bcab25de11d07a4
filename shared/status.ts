/** The server sends a `StatusNotice` for each open source file, and again when that changes. */
export const STATUS_NOTIFICATION = "loopInsight/status";

/** How the types of a document stand. Until its first status, they are loading. */
export interface Status {
  readonly state: "loading" | "ready" | "missing" | "idle" | "off";
  /** Why, in sentences of plain text. */
  readonly reason: string;
}

export interface StatusNotice extends Status {
  readonly uri: string;
}
