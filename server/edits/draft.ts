import type ts from "typescript";
import type { Project } from "../effects/project";
import type { Anchor } from "../invariants/anchor";
import { isJavaScript, type Span } from "../syntax/nodes";
import { declaration } from "./pieces";
import type { Line, Preamble } from "./preamble";
import type { TextEdit } from "./text-edit";

/** An edit whose place is known, and whose names and layout are yet to be chosen. */
export interface Draft {
  /** Its declarations go in front of this statement, or this body of an arrow function. */
  readonly anchor: Anchor["node"];
  /** The text that it changes or moves. Drafts whose claims overlap are not written together. */
  readonly claims: readonly Span[];
  /** Drafts with one anchor and equal keys get the same names, and only the first one's declarations are written. */
  readonly sharingKey?: readonly unknown[];
  /** Undefined if it needs a type that cannot be written at the anchor. */
  write(writer: Writer): Change | undefined;
}

export interface Writer {
  readonly project: Project;
  readonly preamble: Preamble;
  /** Takes phrases such as "blocked id set", best first, and gives a name that is free at the anchor. */
  readonly newName: (suggestions: readonly string[]) => string;
}

export interface Change {
  /** The variable that holds the saved work, if there is one. */
  readonly name?: string;
  readonly lines: readonly Line[];
  readonly edits: readonly TextEdit[];
}

/** Declares a variable without a value, for edits that fill it on first use. */
export function lazily(
  place: ts.Node,
  { project, preamble, newName }: Writer,
  suggestions: readonly string[],
  typeOfValue: () => string | undefined,
  editsFor: (name: string) => TextEdit[],
): Change | undefined {
  const isTyped = needsTypes(project, place);
  const type = isTyped ? typeOfValue() : undefined;
  if (isTyped && (!type || type.includes("*/"))) return undefined;
  const name = newName(suggestions);
  const optional = type && (/^(any|unknown)$|(^|\| )undefined$/.test(type) ? type : `${type} | undefined`);
  return { name, lines: [declaration(place, preamble, name, optional)], edits: editsFor(name) };
}

export function needsTypes({ types }: Project, place: ts.Node): boolean {
  return !isJavaScript(place) || types.isCompiled(place.getSourceFile());
}
