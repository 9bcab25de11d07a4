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

export const DOCUMENT: Readonly<Record<string, Rows>> = {
  "ParentNode#": SELECTORS,
  "Document#": { ...COLLECTIONS, getElementsByName: QUERY, getElementById: LOOKUP },
  "Element#": { ...COLLECTIONS, "closest getBoundingClientRect getClientRects": QUERY },
  "Window#": { getComputedStyle: { ...QUERY, args: ["compared"] } },
};

/** The names of the methods above that no other kind of object is likely to have. */
export const DOCUMENT_METHOD = /^(querySelector|getElements?By|getBoundingClientRect$)/;

/** Reading one of these makes the browser lay the page out, if anything has changed since it last did. */
export function isLayoutProperty(name: string | undefined): boolean {
  return /^(offset|client|scroll)(Width|Height)$|^offset(Top|Left)$/.test(name ?? "");
}
