// The flow view draws a component from its translation.
import type { Span } from "../../syntax/nodes";
import type { Origin } from "../../view/subject";
import { translate } from "./formats";
import { nearestOffsetInCode, offsetInCode, spanInCode, spanInSource } from "./translation";

/** Any other origin stays as it is. */
export function translatedOrigin(origin: Origin): Origin {
  const { fileName, text, offset, callbackLoops, invariants } = origin;
  const translation = translate(fileName, text);
  if (!translation) return origin;
  return {
    ...origin,
    fileName: `${fileName}.${translation.language}`,
    text: translation.code,
    offset: offset === undefined ? offset : nearestOffsetInCode(translation, offset),
    callbackLoops: callbackLoops.map((start) => offsetInCode(translation, start)),
    invariants: invariants.map((invariant) => ({ ...invariant, span: spanInCode(translation, invariant.span) })),
  };
}

/** For the spans in a picture of `translatedOrigin(origin)`. */
export function spansInOrigin({ fileName, text }: Origin, spans: Readonly<Record<string, Span>>): [string, Span][] {
  const translation = translate(fileName, text);
  return Object.entries(spans).flatMap(([id, span]) => {
    const own = translation ? spanInSource(translation, span) : span;
    return own ? [[id, own]] : [];
  });
}
