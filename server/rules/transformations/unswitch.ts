// Loop unswitching: a test that goes the same way on every pass is made once, with a copy of the loop for each outcome.
import type ts from "typescript";
import { valueNumberOf } from "../../dependence/fixed-values";
import { allOf, type Legality, unless } from "../../dependence/legality";
import { constantTruthOf } from "../../flow/build-expressions";
import { isSafeToSpeculate } from "../../invariants/speculation";
import { encloses, findAll, isWrapper, unwrap } from "../../syntax/nodes";
import { routineAround } from "../../syntax/routines";
import { code } from "../phrases";
import { narrowedByTest, survivesDropping, survivesNarrowing } from "./compile-errors";
import { joined } from "./copier";
import { mayBeCopied } from "./passes";
import { conditionOfBranch, isBranch, isJunction, isNot, Specialiser } from "./specialiser";
import { bestOf, inapplicable, isOfOnePass, type Proposal, type Site, type Transformation } from "./transformation";

/** Each takes two copies of the loop to try. */
const MAX_TESTS = 8;

export const unswitch: Transformation = {
  id: "unswitch",
  name: "Unswitching",

  planAt(site) {
    const proposals = testsIn(site)
      .slice(0, MAX_TESTS)
      .flatMap((test) => proposalFor(site, test) ?? []);
    return bestOf(proposals) ?? inapplicable("it has no test that could be the same on every pass");
  },
};

/** The conditions of branches, each before its operands, that name no variable of one pass. */
function testsIn(site: Site): ts.Expression[] {
  const { fn, loop, node } = site;
  const partsOf = (test: ts.Expression): ts.Expression[] => {
    const part = unwrap(test);
    if (isNot(part)) return partsOf(part.operand);
    return [part, ...(isJunction(part) ? [part.left, part.right].flatMap(partsOf) : [])];
  };
  return findAll(node.statement, isBranch)
    .flatMap((branch) => partsOf(conditionOfBranch(branch)))
    .filter((test) => {
      const step = fn.lastStepOf(test);
      const isRepeated = !!step && fn.repeats(loop, step) && routineAround(test) === routineAround(node);
      return isRepeated && !isOfOnePass(site, test) && constantTruthOf(test) === undefined;
    });
}

function proposalFor(site: Site, test: ts.Expression): Proposal | undefined {
  const { fn, anchor, copier, space } = site;
  const value = valueNumberOf(fn.project, test);
  const occurrences = new Set<ts.Node>();
  const isOccurrence = (other: ts.Expression): boolean =>
    valueNumberOf(fn.project, other) === value && !!occurrences.add(other);
  const copies = [true, false].map(
    (truth) => new Specialiser(site, { truthOf: (other) => (isOccurrence(other) ? truth : undefined) }),
  );
  const [whenTrue, whenFalse] = copies.map((copy) => copy.copy(anchor.node));
  if (!copies.some((copy) => copy.drops(test))) return undefined;

  function* conditions(): Iterable<Legality> {
    yield space.fixed.of(test);
    yield unless("not safe earlier", isSafeToSpeculate(fn, test, site, []) ? undefined : test);
    yield mayBeCopied(site);
    // Code that only one copy keeps has stood behind the same test before, unless it is the test or leads up to it.
    const leadsToTest = (use: ts.Node): boolean =>
      [...occurrences].some((other) => use.pos < other.end && encloses(wholeConditionOf(other), use));
    const isNarrowedAnew = (use: ts.Node): boolean =>
      leadsToTest(use) ? copies.some((copy) => !copy.drops(use)) : copies.every((copy) => !copy.drops(use));
    yield survivesNarrowing(site, narrowedByTest(test), isNarrowedAnew);
    yield* survivesDropping(site, copies);
  }
  return {
    kind: "proposal",
    title: ["Unswitch the loop on ", code(test)],
    gain: "Expect little gain, since the processor predicts such a branch.",
    legality: allOf(conditions()),
    write: () => [
      joined(copier.block(joined("if (", copier.copy(test), ")"), whenTrue), " ", copier.block("else", whenFalse)),
    ],
  };
}

function wholeConditionOf(part: ts.Node): ts.Node {
  const { parent } = part;
  return isJunction(parent) || isNot(parent) || isWrapper(parent) ? wholeConditionOf(parent) : part;
}
