// The words of an ignore comment. ESLint's spellings count too, since people type them by habit.
import type { Span } from "../syntax/nodes";
import { RULE_IDS } from "./catalog";
import { isMisspelling, unknownName } from "./nearest";

/** Where it is unstated, it is the comment's own line if that has code, and otherwise the next. */
type Reach = "unstated" | "line" | "next line" | "file";

export interface IgnoreComment {
  readonly span: Span;
  /** Absent if the comment is misspelt, and does nothing. */
  readonly reach?: Reach;
  /** Absent for all rules. */
  readonly rules?: readonly string[];
  readonly problem?: string;
}

const REACHES = new Map<string, Reach>([
  ["loop-insight-ignore", "unstated"],
  ["loop-insight-ignore-line", "line"],
  ["loop-insight-ignore-next-line", "next line"],
  ["loop-insight-ignore-file", "file"],
  ["loop-insight-disable-line", "line"],
  ["loop-insight-disable-next-line", "next line"],
  ["loop-insight-disable-file", "file"],
]);

const COMMENT = /(?:\/\/+|\/\*+|<!--)[ \t]*@?loop-insight(?:-|:[ \t]*(?=ignore|disable))([\w-]+)(.*?)(?:\*\/|-->|$)/gm;
/** Up to the first word that cannot be a name in a list, as the `--` before a reason. */
const NAMES = /^[\s:([]*((?:[a-z][\w-]*(?:\s*,\s*|\s+|(?![\w-])))*)/;

/** It goes by the text alone, so some may be in strings. */
export function ignoreCommentsIn(text: string): IgnoreComment[] {
  if (!text.includes("loop-insight")) return [];
  return [...text.matchAll(COMMENT)].flatMap(({ 0: comment, 1: verb, 2: rest, index }): IgnoreComment | [] => {
    const span = { start: index, end: index + comment.length };
    const name = `loop-insight-${verb}`;
    const reach = REACHES.get(name);
    if (reach) return { span, reach, ...rulesNamedIn(rest) };
    const known = [...REACHES.keys()];
    const isMeant = /^(ignore|disable|enable)/.test(verb) || isMisspelling(name, known);
    const problem =
      verb === "disable"
        ? 'To silence a whole file, write "loop-insight-ignore-file".'
        : unknownName("comment", name, known);
    return isMeant ? { span, problem: `This comment does nothing. ${problem}` } : [];
  });
}

/** Any words may follow as a reason, so they name rules only for as long as they look like the names of rules. */
function rulesNamedIn(rest: string): Pick<IgnoreComment, "rules" | "problem"> {
  const words = NAMES.exec(rest)?.[1].match(/[\w-]+/g) ?? [];
  const end = words.findIndex((word) => !isMisspelling(word, RULE_IDS));
  const names = end < 0 ? [...words] : words.slice(0, end);
  const isOnlyHyphenated = words.length > 0 && words.every((word) => word.includes("-"));
  const unknown = (isOnlyHyphenated ? words : names).find((word) => !RULE_IDS.includes(word));
  return {
    ...(names.length > 0 && { rules: names }),
    ...(unknown !== undefined && { problem: unknownName("rule", unknown, RULE_IDS) }),
  };
}
