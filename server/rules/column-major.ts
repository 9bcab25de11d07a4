import ts from "typescript";
import { onlyLoopIn } from "../dependence/counted-loops";
import { isPermutableButForSums, nestAt } from "../dependence/nests";
import { stridedAccessesIn } from "../dependence/strides";
import { findAll } from "../syntax/nodes";
import { code, linkToLoop, strong } from "./phrases";
import type { Rule } from "./rule";
import { interchange } from "./transformations/interchange";
import { offerOf, siteAt } from "./transformations/offers";

/** With fewer rows or columns, all that the inner loop touches stays in the cache until the next column. */
const MIN_SIDE = 256;

export const columnMajor: Rule<ts.ForStatement> = {
  id: "column-major",
  documentation: {
    summary: "A large nest walks across rows in its inner loop.",
    description: `Each access then lands in another cache line. The fix interchanges the loops, so that the inner one walks along a row.

Nothing is reported for a nest that the source shows to be small, that crosses rows in either order, or whose passes
depend on their order. There is no fix for a floating-point sum, whose rounding would change.`,
    before: `export function inverted(pixels: Uint8Array, width: number, height: number) {
  const result = new Uint8Array(pixels.length);
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) result[y * width + x] = 255 - pixels[y * width + x];
  }
  return result;
}
`,
    after: `export function inverted(pixels: Uint8Array, width: number, height: number) {
  const result = new Uint8Array(pixels.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) result[y * width + x] = 255 - pixels[y * width + x];
  }
  return result;
}
`,
  },

  mayApply(node): node is ts.ForStatement {
    const body = ts.isForStatement(node) ? onlyLoopIn(node)?.statement : undefined;
    // Beside a further loop or an allocation, the walk is not what takes the time.
    const isCostlier = (part: ts.Node): part is ts.Node =>
      ts.isIterationStatement(part, false) || ts.isNewExpression(part) || ts.isFunctionLike(part);
    return !!body && findAll(body, ts.isElementAccessExpression).length > 0 && findAll(body, isCostlier).length === 0;
  },

  planAt(node, { fn, payoffs }) {
    const nest = nestAt(fn, node);
    const site = nest?.kind === "nest" ? siteAt(fn, node) : undefined;
    if (!site || nest?.kind !== "nest") return undefined;
    const { outer, inner } = nest;
    const sizes = [outer, inner].map(({ loop }) => payoffs.passesOf(loop));
    if (sizes.some((size) => size.kind === "constant" && size.atMost < MIN_SIDE)) return undefined;
    const [access] = stridedAccessesIn(site.space, nest, inner);
    if (!access || stridedAccessesIn(site.space, nest, outer).length > 0) return undefined;

    const offer = offerOf(interchange, site);
    const isSum = offer.kind === "obstacle" && offer.reason === "floating-point sum";
    if (offer.kind !== "accepted" && !(isSum && isPermutableButForSums(site.space, nest))) return undefined;
    const worth = payoffs.of(node, outer.loop, { kind: "walk", size: sizes[1] });
    const swap = ["Put the loop over ", code(inner.counter.name), " outside the one over ", code(outer.counter.name)];
    return {
      node: access,
      loop: outer.loop,
      worth: worth.reason === "grows" ? { ...worth, reason: "cache misses" } : worth,
      claim: [code(access), " moves to another row on every pass of the inner loop"],
      explanation: [
        strong("Column by column."),
        " The loop at ",
        linkToLoop(inner),
        " walks across rows, so it uses one element of each cache line that it loads.",
      ],
      ...(offer.kind === "accepted"
        ? { assumptions: offer.assumptions, fix: offer.fix, advice: [...swap, "."] }
        : { assumptions: [], advice: [...swap, ", if the sum may round differently."] }),
    };
  },
};
