import { printable } from "../terminal";

/** JSON itself lets some control characters through. Their escapes mean the same to a parser. */
export function formatJson(value: object): string {
  return `${printable(JSON.stringify(value, undefined, 2), "\n")}\n`;
}
