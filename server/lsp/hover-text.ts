// The words of a hover, as Markdown or as plain text. Whatever the user's code holds, it stays text.
import { posix } from "node:path";
import type { Phrase, PhrasePart, Section } from "../report/report";
import { pathOf, uriOf } from "./file-names";
import type { OpenDocument } from "./open-document";

type Home = Pick<OpenDocument, "uri" | "languageId" | "fileName" | "folder">;
type PlacePart = Extract<PhrasePart, { kind: "place" }>;

export function markdownOf(sections: readonly Section[], home: Home): string {
  const line = (phrase: Phrase): string => escapeBlockStart(phrase.map((part) => markdownOfPart(part, home)).join(""));
  const blocks = sections.map((section) => {
    if (section.kind === "paragraph") return line(section.phrase);
    if (section.kind === "list") return section.items.map((item) => `- ${line(item)}`).join("\n");
    const fence = backticksBeyond(section.text, 3);
    return `${fence}${/^\w+$/.test(home.languageId) ? home.languageId : ""}\n${section.text}\n${fence}`;
  });
  return blocks.join("\n\n");
}

export function plainTextOf(sections: readonly Section[], home: Home): string {
  const word = (part: PhrasePart): string =>
    typeof part === "string" ? part : part.kind === "place" ? labelOf(part, home) : part.text;
  const line = (phrase: Phrase): string => phrase.map(word).join("");
  const blocks = sections.map((section) => {
    if (section.kind === "paragraph") return line(section.phrase);
    return section.kind === "list" ? section.items.map((item) => `- ${line(item)}`).join("\n") : section.text;
  });
  return blocks.join("\n\n");
}

function markdownOfPart(part: PhrasePart, home: Home): string {
  if (typeof part === "string") return escape(part);
  if (part.kind !== "place") return part.kind === "code" ? codeSpan(part.text) : `**${escape(part.text.trim())}**`;
  const label = escape(labelOf(part, home));
  const isHome = isIn(home, part);
  if (isHome && pathOf(home.uri) === undefined) return label;
  const { fileName } = part.place;
  const target = uriOf((isHome ? pathOf(home.uri) : home.folder?.fromReal(fileName)) ?? fileName);
  return `[${label}](${target}#L${part.line + 1})`;
}

function labelOf(part: PlacePart, home: Home): string {
  return `${isIn(home, part) ? "line " : `${posix.basename(part.place.fileName)}:`}${part.line + 1}`;
}

function isIn(home: Home, { place }: PlacePart): boolean {
  return uriOf(place.fileName) === uriOf(home.fileName ?? pathOf(home.uri) ?? "");
}

/** Also breaks up what would become a link by itself, such as `https://…` or `www.…`, and VS Code's `$(icon)`. */
function escape(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>&~|$@]|:(?=\/\/)|(?<=www)\./gi, "\\$&");
}

function escapeBlockStart(line: string): string {
  return line.trimStart().replace(/^(\d*)([#+=-]|(?<=\d)[.)])/, "$1\\$2");
}

function codeSpan(code: string): string {
  const text = oneLine(code);
  const ticks = backticksBeyond(text, 1);
  const padding = text === "" || /^[` ]|[` ]$/.test(text) ? " " : "";
  return ticks + padding + text + padding + ticks;
}

/** A run of backticks that is longer than any in `text`. */
function backticksBeyond(text: string, atLeast: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return "`".repeat(Math.max(atLeast, longest + 1));
}

function oneLine(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]\s*/g, " ");
}
