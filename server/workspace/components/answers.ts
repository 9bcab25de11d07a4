// Carries the places in an answer from translations back to components. Scripts keep their offsets, so only markup moves.
import { silences } from "../../report/ignore";
import type { Place } from "../../report/report";
import { lineOf } from "../../rules/phrases";
import type { Span } from "../../syntax/nodes";
import { spanInSource, type Translation } from "./translation";
import type { Translations } from "./translations";

/** An answer about `fileName`, without what it says of code that no text of a component stands for. */
export function answerInSource<T>(answer: T, fileName: string, translations: Translations): T {
  const own = translations.of(fileName);
  const carried = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(carried).filter((item) => item !== undefined);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    if (isLink(value)) return linkInSource(value, translations.of(value.place.fileName));
    const parts = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, carried(part)]));
    if (!own || !hasSpan(value)) return parts;
    const span = spanInSource(own, value.span);
    return span && !("rule" in value && isIgnored(span, String(value.rule), own)) ? { ...parts, span } : undefined;
  };
  return translations.isEmpty ? answer : (carried(answer) as T);
}

interface Link {
  readonly place: Place;
  readonly line: number;
}

function linkInSource(link: Link, translation: Translation | undefined): Link {
  if (!translation) return link;
  const span = spanInSource(translation, link.place) ?? { start: 0, end: 0 };
  const line = lineOf(translation.source, span.start);
  return { ...link, place: { ...link.place, ...span }, line };
}

function isIgnored({ start }: Span, rule: string, { ignored }: Translation): boolean {
  return ignored.some((it) => it.span.start <= start && start < it.span.end && silences(it, rule));
}

function isLink(value: object): value is Link {
  return "place" in value && "line" in value;
}

function hasSpan(value: object): value is { readonly span: Span } {
  return "span" in value && value.span !== undefined;
}
