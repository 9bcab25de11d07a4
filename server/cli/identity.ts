// How a finding is known again in a later run, when its line has moved or a formatter has been over it.
import type { CheckFinding } from "../../shared/check";
import { functionNamesIn } from "../workspace/function-names";
import type { Checked } from "./check";

export interface Identity {
  /** As in `Location`. */
  readonly file: string;
  readonly rule: string;
  /** The function around it. */
  readonly within: string;
  readonly code: string;
}

const MAX_CODE_LENGTH = 80;

/** Of findings and suggestions, in the order of files and lines. */
export function identitiesOf({ result, sources }: Checked): Map<CheckFinding, Identity> {
  const namers = new Map([...sources].map(([file, { text }]) => [file, functionNamesIn({ fileName: file, text })]));
  const inOrder = [...result.findings, ...result.suggestions].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
  const identities = new Map<CheckFinding, Identity>();
  for (const finding of inOrder) {
    const { file, rule } = finding;
    const lines = sources.get(file);
    if (!lines) continue;
    const { start, end } = lines.spanOf(finding);
    const within = namers.get(file)?.(start)?.replace(/:\s*/g, ":") ?? "top level";
    identities.set(finding, { file, rule, within, code: withoutLayout(lines.text.slice(start, end)) });
  }
  return identities;
}

/** By code unit, so that every machine agrees. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Without what formatters disagree on: spaces, quotes, semicolons, last commas and a lone parameter's parentheses. */
function withoutLayout(code: string): string {
  return code
    .replace(/\s+/g, " ")
    .replace(/ (?![\w$])|(?<![\w$]) |;/g, "")
    .replace(/,(?=[)\]}])/g, "")
    .replace(/\(([\w$]+)\)=>/g, "$1=>")
    .replaceAll('"', "'")
    .slice(0, MAX_CODE_LENGTH);
}
