// Loop interchange: the two loops of a perfect nest change places.
import type ts from "typescript";
import type { CountedLoop } from "../../dependence/counted-loops";
import { isFullyPermutable, nestAt } from "../../dependence/nests";
import { stridedAccessesIn } from "../../dependence/strides";
import type { Span } from "../../syntax/nodes";
import { code } from "../phrases";
import { firstTestOf } from "./counter-values";
import { NO_NEST, type Site, type Transformation } from "./transformation";

export const interchange: Transformation = {
  id: "interchange",
  name: "Interchange",

  planAt(site) {
    const { fn, node, anchor, copier, space } = site;
    const nest = nestAt(fn, node);
    if (nest?.kind !== "nest") return nest ?? NO_NEST;
    const { outer, inner } = nest;
    const [now, then] = [inner, outer].map((innermost) => stridedAccessesIn(space, nest, innermost).length);
    return {
      kind: "proposal",
      title: ["Interchange the loops over ", code(outer.counter.name), " and ", code(inner.counter.name)],
      gain:
        now > then
          ? "Expect it to be several times as fast on data that outgrows the cache, since the inner loop will walk along rows."
          : `Expect ${now < then ? "a loss, since the inner loop will walk across rows" : "no gain, since as many accesses will cross rows"}.`,
      legality: isFullyPermutable(space, nest),
      write() {
        const swapped = copier.copy(anchor.node, [
          { ...headOf(outer.node), lines: copier.copySpan(headOf(inner.node), []) },
          { ...headOf(inner.node), lines: copier.copySpan(headOf(outer.node), []) },
        ]);
        // Without a pass of the outer loop, a bound such as `grid[0].length` has not been evaluated.
        const needsGuard = mayHeadFail(site, outer) || mayHeadFail(site, inner);
        return [needsGuard ? copier.block(`if (${firstTestOf(site, outer)})`, swapped) : swapped];
      },
    };
  },
};

function headOf(loop: ts.IterationStatement): Span {
  return { start: loop.getStart(), end: loop.statement.pos };
}

function mayHeadFail({ fn }: Site, { start, bound }: CountedLoop): boolean {
  return [start, bound]
    .flatMap((part) => fn.flow.extents.get(part) ?? [])
    .some((extent) => fn.stepsIn(extent).some((step) => fn.project.throwing.mayFail(step)));
}
