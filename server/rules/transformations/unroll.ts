// Loop unrolling: one pass does the work of four, and a second loop makes the passes that are left over.
import ts from "typescript";
import { type CountedLoop, countedLoopAt, keepsCounterToItself } from "../../dependence/counted-loops";
import { allOf, type Legality } from "../../dependence/legality";
import { asInteger } from "../../dependence/magnitudes";
import { narrowedByAssignments, narrowedByExits, survivesNarrowing } from "./compile-errors";
import { joined, replacing } from "./copier";
import { advanceOf, counterPlus, textOf } from "./counter-values";
import { declarationsOf, mayLeaveHead, scoped } from "./head-variables";
import { mayBeCopied, mayReplaceCounter, passOf } from "./passes";
import { NOT_COUNTED, type Site, type Transformation } from "./transformation";

const FACTOR = 4;

export const unroll: Transformation = {
  id: "unroll",
  name: "Unrolling",

  planAt(site) {
    const { fn, node, anchor, copier } = site;
    const counted = countedLoopAt(fn, node);
    if (!counted) return NOT_COUNTED;
    const { counter, step, initializer, test, tested } = counted;
    return {
      kind: "proposal",
      title: [`Unroll the loop ${FACTOR} times`],
      gain: "Expect it to be up to twice as fast for a very short body, and no gain for a long one.",
      legality: allOf(conditionsOn(site, counted)),
      write() {
        const passes = Array.from({ length: FACTOR }, (_, pass) =>
          passOf(site, counted, counterPlus(counted, pass * step)),
        );
        const condition = copier.copy(test, [replacing(tested, textOf(counterPlus(counted, (FACTOR - 1) * step)))]);
        const isScoped = (initializer.flags & ts.NodeFlags.Let) !== 0;
        const setUp = copier.copy(initializer);
        const head = joined(
          "for (",
          isScoped ? "" : setUp,
          "; ",
          condition,
          `; ${advanceOf(counter.name, FACTOR * step)})`,
        );
        const statements = [
          ...(isScoped ? [joined(setUp, copier.layout.semicolon)] : []),
          copier.block(
            head,
            passes.flatMap(({ lines }) => lines),
          ),
          copier.copy(anchor.node, [{ start: initializer.getStart(), end: initializer.end, lines: [""] }]),
        ];
        const { exit } = passes[0];
        if (exit) return [copier.block(`${exit}:`, statements.flat())];
        return isScoped ? scoped(site, declarationsOf(counted), statements) : statements;
      },
    };
  },
};

function* conditionsOn(site: Site, counted: CountedLoop): Iterable<Legality> {
  const { fn, space } = site;
  const { project } = fn;
  yield mayLeaveHead(site, declarationsOf(counted));
  // The second loop leaves the counter where the old one did, unless a copy of the body jumps out.
  const jumps = counted.loop.natural.exits.filter(({ from }) => from !== counted.loop.header);
  yield allOf([keepsCounterToItself(fn, counted, jumps), mayBeCopied(site), mayReplaceCounter(site, counted)]);
  yield space.fixed.of(counted.bound);
  // A later copy knows what an earlier one has assigned. That says nothing new where it only rules out null.
  const saysMore = (target: ts.Expression): boolean => {
    const { types } = project;
    const alternatives = types.alternativesOf(types.of(target)).filter((type) => types.kindOf(type) !== "nullish");
    return alternatives.length > 1 || types.kindsOf(types.of(target.parent)).some((kind) => /nullish|any/.test(kind));
  };
  yield survivesNarrowing(
    site,
    [...narrowedByAssignments(site).filter(saysMore), ...narrowedByExits(site)],
    () => true,
  );
  yield asInteger(project, counted.start);
}
