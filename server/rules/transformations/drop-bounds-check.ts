// Bounds-check elimination: a test of the counter goes where the loop's start and condition already settle it.
import ts from "typescript";
import { type Outcome, outcomeOf } from "../../dependence/comparisons";
import { countedLoopAt } from "../../dependence/counted-loops";
import { allOf, assuming } from "../../dependence/legality";
import { remember } from "../../graph/collections";
import { code, series } from "../phrases";
import { survivesDropping } from "./compile-errors";
import { usesOfCounter } from "./passes";
import { Specialiser } from "./specialiser";
import { inapplicable, NOT_COUNTED, type Transformation } from "./transformation";

const MAX_NAMED = 2;

export const dropBoundsCheck: Transformation = {
  id: "drop-bounds-check",
  name: "Bounds-check elimination",

  planAt(site) {
    const { fn, node, anchor, space } = site;
    const counted = countedLoopAt(fn, node);
    if (!counted) return NOT_COUNTED;
    const outcomes = new Map<ts.Expression, Outcome | undefined>();
    const specialiser = new Specialiser(site, {
      truthOf: (test) => remember(outcomes, test, () => outcomeOf(space, test))?.truth,
    });
    const lines = specialiser.copy(anchor.node);
    const settled = [...outcomes].flatMap(([test, outcome]) =>
      outcome && specialiser.drops(test) ? [{ test, ...outcome }] : [],
    );
    if (settled.length === 0) {
      const isCompared = ({ parent }: ts.Node): boolean =>
        ts.isBinaryExpression(parent) && /^[<>]=?$/.test(parent.operatorToken.getText());
      const bound = usesOfCounter(site, counted).some(isCompared) ? space.fixed.of(counted.bound) : undefined;
      return bound?.kind === "obstacle" ? bound : inapplicable("its bounds settle none of its tests");
    }

    const tests =
      settled.length > MAX_NAMED ? [`${settled.length} tests`] : series(settled.map(({ test }) => code(test)));
    return {
      kind: "proposal",
      title: ["Drop ", ...tests, ", which the loop's bounds settle"],
      gain: "Expect little or no gain, since the processor predicts such a branch.",
      legality: allOf([
        ...survivesDropping(site, [specialiser]),
        ...settled.map(({ premises }) => assuming(...premises)),
      ]),
      write: () => [lines],
    };
  },
};
