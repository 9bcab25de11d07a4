import ts from "typescript";
import { arrayKindOf, lengthGivenTo } from "../dependence/arrays";
import { type CountedLoop, countedLoopAt } from "../dependence/counted-loops";
import { IterationSpace } from "../dependence/iteration-space";
import { magnitudeOf } from "../dependence/magnitudes";
import { Polynomial } from "../dependence/polynomial";
import { jumpsOutOf } from "../flow/loops";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { runsOnEveryPass } from "../invariants/speculation";
import { isAssigned } from "../syntax/access";
import { namesIn } from "../syntax/names";
import { isAccess, unwrap, withWrappers } from "../syntax/nodes";
import { goesNowhere } from "../syntax/operands";
import { routineAround } from "../syntax/routines";
import { code, linkToLoop, strong } from "./phrases";
import type { Rule } from "./rule";

export const outOfBounds: Rule<ts.ElementAccessExpression> = {
  id: "out-of-bounds",
  documentation: {
    summary: "A loop's index is proved to pass the end of its array.",
    description: `The element there is \`undefined\`, and a typed array ignores a write to it. Mostly \`<=\` stands for \`<\`.

Nothing is reported where the code allows for that: behind a test, in a loop that may stop earlier, or where the element
is compared or given a default.`,
    before: `export function sum(values: number[]) {
  let total = 0;
  for (let i = 0; i <= values.length; i++) total += values[i];
  return total;
}
`,
    after: `export function sum(values: number[]) {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}
`,
  },

  mayApply: (node): node is ts.ElementAccessExpression =>
    ts.isElementAccessExpression(node) && !ts.isOptionalChain(node) && !!loopIndexing(node),

  planAt(node, { fn }) {
    const { project } = fn;
    const statement = loopIndexing(node);
    const counted = statement && countedLoopAt(fn, statement);
    if (!counted || !mayPassEnd(fn, counted, node) || jumpsOutOf(counted.node).length > 0) return undefined;
    const step = fn.lastStepOf(node) ?? fn.flow.steps.find((other) => other.node === node);
    if (!step || !runsOnEveryPass(fn, step, counted.loop) || !isHarmful(fn, counted, node)) return undefined;
    const kind = arrayKindOf(project, node.expression);
    // A store past the end makes a plain array longer.
    if (isPlainStore(node) ? kind !== "TypedArray" : !kind && !project.types.isOnly(node.expression, "string"))
      return undefined;

    const pass = passBeyondEnd(new IterationSpace(fn, counted.loop), counted, node);
    if (!pass) return undefined;
    return {
      node,
      loop: counted.loop,
      assumptions: [],
      claim: [code(node), " is past the end of ", code(node.expression), ` on the ${pass} pass`],
      explanation: [
        strong("Out of bounds."),
        ` On the ${pass} pass of the loop at `,
        linkToLoop(counted),
        ", ",
        code(node.argumentExpression),
        " is not below the length of ",
        code(node.expression),
        ".",
      ],
    };
  },
};

/** The nearest `for` statement that sets a variable of the subscript. */
function loopIndexing(node: ts.ElementAccessExpression): ts.ForStatement | undefined {
  const setsIndex = ({ incrementor }: ts.ForStatement): boolean =>
    !!incrementor && [...namesIn(incrementor)].some((name) => namesIn(node.argumentExpression).has(name));
  const loop = ts.findAncestor(node, (outer): outer is ts.ForStatement => ts.isForStatement(outer) && setsIndex(outer));
  return loop && routineAround(loop) === routineAround(node) ? loop : undefined;
}

/** Spares the usual loops the analysis of effects. */
function mayPassEnd({ project }: AnalyzedFunction, counted: CountedLoop, node: ts.ElementAccessExpression): boolean {
  const { start, bound, step, isInclusive } = counted;
  const highest = project.variables.trace(step > 0 ? bound : start);
  const isUsual = step > 0 ? !isInclusive && !highest.getText().includes("+") : /- *1$/.test(highest.getText());
  const length = `${node.expression.getText().replaceAll("!", "")}.length`;
  const parts = [highest, node.argumentExpression].flatMap((part) =>
    ts.isBinaryExpression(part) ? [part.left, part.right].map((side) => project.variables.trace(side)) : [part],
  );
  const namesLength = parts.some((part) => part.getText().replaceAll("!", "").includes(length));
  const isAllocated = lengthGivenTo(project, project.variables.trace(node.expression)) !== undefined;
  return (!isUsual || !ts.isIdentifier(node.argumentExpression)) && (namesLength || isAllocated);
}

function passBeyondEnd(
  space: IterationSpace,
  counted: CountedLoop,
  node: ts.ElementAccessExpression,
): "first" | "last" | undefined {
  const { start, bound, step, isInclusive } = counted;
  const [index, from, to] = [node.argumentExpression, start, bound].map((part) => space.affineOf(part)?.value);
  const pass = space.passOf(counted);
  const isBeyondOn = (number: Polynomial): boolean => {
    const there = index?.plus(index.coefficientOf(pass).times(number.minus(Polynomial.symbol(pass))));
    return !!there && space.lengthsOf(node.expression).some(({ value }) => (there.minus(value).constant ?? -1) >= 0);
  };
  if (isBeyondOn(Polynomial.of(0))) return "first";
  if (!from || !to || Math.abs(step) !== 1 || magnitudeOf(space.fn.project, start) === undefined) return undefined;
  const last = to
    .minus(from)
    .times(step)
    .minus(isInclusive ? 0 : 1);
  return (last.constant ?? 0) >= 0 && isBeyondOn(last) ? "last" : undefined;
}

/** To pass on `xs[i + 1]`, which may be missing, is an idiom. To pass on a missing `xs[i]` is not. */
function isHarmful(fn: AnalyzedFunction, { loop }: CountedLoop, element: ts.ElementAccessExpression): boolean {
  const uses = usesOfValue(fn, element);
  const isSure = (use: ts.Expression): boolean => {
    const step = fn.lastStepOf(use);
    return use === element || (!!step && runsOnEveryPass(fn, step, loop));
  };
  const isCounter = ts.isIdentifier(unwrap(element.argumentExpression));
  return !uses.some(allowsForAbsence) && uses.some((use) => isSure(use) && (isCounter || needsValue(use)));
}

/** The element itself, or else the uses of the constant that it goes into. */
function usesOfValue(fn: AnalyzedFunction, element: ts.Expression): ts.Expression[] {
  const { variables } = fn.project;
  const { parent } = withWrappers(element);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return [element];
  return fn.usesOf(variables.of(parent.name)).filter((use) => use !== parent.name);
}

function allowsForAbsence(use: ts.Expression): boolean {
  const outer = withWrappers(use);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent))
    return /^([=!]==?|[<>]=?|\?\?=?|\|\|=?|&&|\||>>>?)$/.test(parent.operatorToken.getText());
  return ts.isOptionalChain(parent) || ts.isSwitchStatement(parent) || goesNowhere(outer);
}

function needsValue(use: ts.Expression): boolean {
  const outer = withWrappers(use);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent) && /^([-+*/%]|\*\*)=?$/.test(parent.operatorToken.getText())) return true;
  return isAssigned(use) || (isAccess(parent) && parent.expression === outer);
}

function isPlainStore(element: ts.Expression): boolean {
  const { parent } = withWrappers(element);
  return isAssigned(element) && !(ts.isBinaryExpression(parent) && /^[-+*/%]=$/.test(parent.operatorToken.getText()));
}
