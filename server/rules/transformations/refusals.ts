// Obstacles and premises in words.
import ts from "typescript";
import type { Obstacle, PlainReason, Premise } from "../../dependence/legality";
import { code, link, type Phrase, type PhrasePart } from "../phrases";
import type { Plan } from "../rule";
import { describeAssumption, describeBlocker } from "../wording";

/** A clause that can follow "It is refused, since". It names no place. */
export function describeObstacle(obstacle: Obstacle): Phrase {
  const at = code(ts.isIterationStatement(obstacle.at, false) ? headOf(obstacle.at) : obstacle.at);
  switch (obstacle.reason) {
    case "flow dependence":
      return [at, " needs ", code(obstacle.other), " from an earlier pass"];
    case "anti dependence":
      return [at, " overwrites ", code(obstacle.other), ", which an earlier pass needs"];
    case "output dependence":
      return obstacle.other === obstacle.at
        ? ["several passes may write the same element ", at]
        : [at, " and ", code(obstacle.other), " may write the same element in different passes"];
    case "shared memory":
      return [at, " may change what ", code(obstacle.other), " uses in another pass"];
    case "varies":
      return [at, " may differ between passes: ", ...withoutPlace(describeBlocker(obstacle.cause))];
    case "false premise":
      return ["it would assume that ", ...describeAssumption(assumptionOf(obstacle.premise)), ", against ", at];
    default:
      return REASONS[obstacle.reason](at);
  }
}

export function placeOf(obstacle: Obstacle): PhrasePart {
  return link(obstacle.reason === "varies" ? obstacle.cause.at : obstacle.at);
}

const REASONS: Readonly<Record<PlainReason, (at: PhrasePart) => Phrase>> = {
  "not counted": (at) => [at, " does not move a counter to a bound by a constant step"],
  "several variables": (at) => [at, " sets more than the counter"],
  "counter outlives loop": (at) => ["code outside the loop may see the counter of ", at],
  "counter is captured": (at) => ["a closure keeps ", at, " from one pass"],
  "imperfect nest": (at) => ["the outer loop does more than run ", at],
  "not rectangular": (at) => ["the inner loop's bound ", at, " depends on the outer counter"],
  "name clash": (at) => ["a name in ", at, " would mean another variable"],
  "leaves the nest": (at) => [at, " would skip other passes in another order"],
  "ordered effect": (at) => ["the effect of ", at, " would come in another order"],
  "unknown code": (at) => [at, " runs code that cannot be seen"],
  "may throw": (at) => [at, " may throw, and other passes would have run by then"],
  "not affine": (at) => ["the subscript ", at, " is not affine in the counters, so any two passes may meet there"],
  "floating-point sum": (at) => [at, " may round differently in another order"],
  "carried scalar": (at) => [at, " carries a value from one pass to the next"],
  "inexact product": (at) => ["a running sum may not be exactly ", at],
  "not safe earlier": (at) => [at, " may throw or differ ahead of the loop, which may run no pass"],
  "changes types": (at) => [
    "the compiler would give ",
    at,
    " a narrower type in a copy of the body, and may reject it",
  ],
  "cannot be copied": (at) => ["a copy of ", at, " would not mean the same"],
  "declares variable": (at) => ["the code that would go declares ", at],
  "leaves unused": (at) => [at, " would be left unused, which the project's compiler rejects"],
  "has directive": (at) => ["a directive comment in or above ", at, " would lose its line"],
};

/** One for each wording. */
export function assumptionsOf(premises: readonly Premise[]): Plan["assumptions"] {
  const keyOf = (assumption: Plan["assumptions"][number]): string => JSON.stringify(describeAssumption(assumption));
  return premises
    .map(assumptionOf)
    .filter((assumption, position, all) => all.findIndex((other) => keyOf(other) === keyOf(assumption)) === position);
}

function assumptionOf(premise: Premise): Plan["assumptions"][number] {
  const { at } = premise;
  const stated = (...clause: Phrase): Plan["assumptions"][number] => ({ kind: "stated", at, clause });
  switch (premise.kind) {
    case "is number":
      return stated(code(at), " is a number");
    case "is integer":
      return stated(code(at), " is an integer");
    case "is present":
      return stated(code(at), " exists on every pass");
    case "has distinct rows":
      return stated("no two rows of ", code(at), " share their memory");
    case "is another array":
      return stated(code(at), " and ", code(premise.other), " are different arrays");
    case "shares no buffer":
      return stated(code(at), " and ", code(premise.other), " share no memory");
    case "shares no row":
      return stated(code(at), " and ", code(premise.other), " share no row");
    default:
      return premise;
  }
}

function headOf(loop: ts.IterationStatement): string {
  return loop.getSourceFile().text.slice(loop.getStart(), loop.statement.pos);
}

/** The words for a blocked hoist end in a link between parentheses. */
function withoutPlace(phrase: Phrase): Phrase {
  return phrase.slice(0, phrase.findLastIndex((part) => typeof part !== "string" && part.kind === "place") - 1);
}
