import type ts from "typescript";
import { rewrite } from "../edits/rewrite";
import { keywordSpanOf } from "../flow/loops";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { isSafe } from "../invariants/verdict";
import { plainText } from "../rules/phrases";
import { loopHeadedAt, offersAt, reasonAgainst } from "../rules/transformations/offers";
import { titleOf } from "../rules/wording";
import type { Fix, Span } from "./report";

/** Each transformation of the loop whose head is at `span`, or why it is refused. `node` covers the span. */
export function refactoringsAt(fn: AnalyzedFunction, node: ts.Node, span: Span): Fix[] {
  const loop = loopHeadedAt(node, span);
  if (!loop) return [];
  return offersAt(fn, loop).flatMap(({ transformation: { id, name }, offer }): Fix[] => {
    const common = { transformation: id, span: keywordSpanOf(loop) };
    if (offer.kind !== "accepted") {
      const refusal = `${name} is refused: ${plainText(reasonAgainst(offer))}.`;
      return [{ ...common, title: name, verdict: "refused", refusal, edits: [] }];
    }
    const { edits } = rewrite(fn.project, [offer.fix]);
    const title = titleOf(offer.fix, offer.assumptions);
    return edits.length > 0 ? [{ ...common, title, verdict: isSafe(offer) ? "safe" : "assumed", edits }] : [];
  });
}
