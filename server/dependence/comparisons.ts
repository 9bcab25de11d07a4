// The tests whose outcome follows from the heads of the loops around them.
import ts from "typescript";
import { unwrap } from "../syntax/nodes";
import { above, atLeast, type Constraint, equal, implies, mayBeSatisfied } from "./fourier-motzkin";
import type { Affine, Fact, IterationSpace } from "./iteration-space";
import type { Premise } from "./legality";
import { Polynomial } from "./polynomial";

export interface Outcome {
  readonly truth: boolean;
  readonly premises: readonly Premise[];
}

/** How a comparison with a counter, or a test of a counter's truth, comes out on the passes that meet `passes`. */
export function outcomeOf(
  space: IterationSpace,
  test: ts.Expression,
  passes: readonly Constraint[] = [],
): Outcome | undefined {
  const operator = ts.isBinaryExpression(test) ? test.operatorToken.getText() : "!==";
  if (!/^([<>]=?|[=!]==?)$/.test(operator)) return undefined;
  const operands = ts.isBinaryExpression(test) ? [test.left, test.right] : [test];
  const forms = operands.map((operand) => space.affineOf(operand));
  if (!forms.every((form) => !!form) || !isExact(operands, forms)) return undefined;
  const difference = forms[0].value.minus(forms.at(1)?.value ?? 0);
  if (!space.loopsAround(test).some((loop) => difference.symbols.includes(space.passOf(loop)))) return undefined;

  return decide(space, test, forms, (facts) => {
    const holds = (goal: Constraint): boolean => implies([...facts, ...passes], goal, space.isInteger);
    const excess = operator.startsWith("<") ? difference.times(-1) : difference;
    if (/[<>]/.test(operator)) {
      const [goal, opposite] = operator.endsWith("=") ? [atLeast, above] : [above, atLeast];
      return holds(goal(excess, 0)) ? true : holds(opposite(excess.times(-1), 0)) ? false : undefined;
    }
    if (equal(difference, 0).every(holds)) return operator.startsWith("=");
    const mayBeEqual = mayBeSatisfied([...facts, ...passes, ...equal(difference, 0)], space.isInteger);
    return mayBeEqual ? undefined : operator.startsWith("!");
  });
}

/** Whether the element is within its array on every pass. */
export function isInBounds(space: IterationSpace, element: ts.ElementAccessExpression): Outcome | undefined {
  const index = space.affineOf(element.argumentExpression);
  if (index?.fractions !== 0) return undefined;
  const lengths = space.lengthsOf(element.expression).filter(({ fractions }) => fractions === 0);
  return decide(space, element, [index], (facts) => {
    const holds = (goal: Constraint): boolean => implies(facts, goal, space.isInteger);
    return (
      (holds(atLeast(index.value, 0)) && lengths.some(({ value }) => holds(above(value, index.value)))) || undefined
    );
  });
}

export function passesFrom(space: IterationSpace, node: ts.Node, which: "first" | "later"): Constraint[] {
  const pass = Polynomial.symbol(space.passOf(space.loopsAround(node)[0]));
  return which === "first" ? equal(pass, 0) : [atLeast(pass, 1)];
}

/** Tries first without the facts that rest on a premise. */
function decide(
  space: IterationSpace,
  at: ts.Node,
  operands: readonly Affine[],
  truthGiven: (facts: readonly Fact[]) => boolean | undefined,
): Outcome | undefined {
  const all = space.factsAt(at);
  const sure = all.filter(({ premises }) => premises.length === 0);
  for (const facts of sure.length < all.length ? [sure, all] : [all]) {
    const truth = truthGiven(facts);
    if (truth !== undefined) return { truth, premises: [...operands, ...facts].flatMap(({ premises }) => premises) };
  }
  return undefined;
}

/** Arithmetic on fractions rounds, so two of them can be compared only as they stand, and one only with an offset. */
function isExact(operands: readonly ts.Expression[], forms: readonly Affine[]): boolean {
  const fractions = forms.reduce((sum, form) => sum + form.fractions, 0);
  const isBare = (operand: ts.Expression): boolean => !ts.isBinaryExpression(unwrap(operand));
  const isOnlyShifted = ({ value, fractions }: Affine, position: number): boolean =>
    fractions === 0 || (value.symbols.length > 0 && !operands[position].getText().includes("*"));
  return fractions <= 1
    ? forms.every(isOnlyShifted)
    : operands.every(isBare) && forms.every((form) => form.fractions <= 1);
}
