import ts from "typescript";
import type { Project } from "../effects/project";
import type { Extent, Step } from "../flow/flow-graph";
import { remember } from "../graph/collections";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { checkAgainst, isSealed } from "../invariants/interference";
import { ModSet } from "../invariants/mod-set";
import { assigned, isDeclaredIn, variablesReadAt } from "../invariants/operands";
import { ownEffects } from "../invariants/own-effects";
import { holds, type Verdict } from "../invariants/verdict";
import { isBindingName } from "../syntax/names";
import { encloses, findAll, isAccess, unwrap } from "../syntax/nodes";
import { holdDifferentKinds } from "./arrays";
import { type CountedLoop, countedLoopsAround } from "./counted-loops";
import { allOf, assuming, type Legality, obstacle, SAFE } from "./legality";
import { argumentsOfMath, integerIn, isLength } from "./magnitudes";

/**
 * Tells which expressions keep their value from where they stand to the end of a loop. Unlike a hoist, it may stand
 * ahead of the loop, and a store that stays within an array is seen to leave the length alone.
 */
export class FixedValues {
  private readonly known = new Map<ts.Node, Legality>();

  constructor(
    private readonly fn: AnalyzedFunction,
    private readonly loop: Loop,
  ) {}

  of(expression: ts.Expression): Legality {
    const node = unwrap(expression);
    return remember(this.known, node, () => {
      const { project, flow } = this.fn;
      const extent = flow.extents.get(node);
      if (ts.isLiteralExpression(node)) return SAFE;
      if (!extent || !this.fn.lastStepOf(node)) {
        const isConstant = ts.isIdentifier(node) && project.variables.isConstant(project.variables.of(node));
        return isConstant ? SAFE : obstacle("unknown code", node);
      }
      const later = this.stepsAfter(node, extent);
      const operands = operandsOfArithmetic(project, node);
      if (!operands) return legalityOf(this.check(node, extent, later), node);
      const interfering = later.filter((step) => !this.isHarmlessStore(step, node));
      const own = this.check(node, { first: extent.end - 1, end: extent.end }, interfering);
      return allOf([...operands.map((operand) => this.of(operand)), legalityOf(own, node)]);
    });
  }

  /** What may run between the evaluation of `node` and any step of the loop. */
  private stepsAfter(node: ts.Node, { end }: Extent): Step[] {
    const { fn, loop } = this;
    if (holds(loop.extent, end - 1)) return fn.stepsIn(loop.extent).filter((step) => fn.repeats(loop, step));
    const outermost = fn.loops.find((other) => encloses(other.node, loop.node) && !holds(other.extent, end - 1));
    // The declaration of a constant that comes later in the text has run before a callback, or not at all.
    const first = node.pos < loop.node.end ? end : 0;
    return [...fn.stepsIn({ first, end: (outermost ?? loop).extent.end })];
  }

  private check(node: ts.Expression, extent: Extent, interfering: readonly Step[]): Verdict {
    const { fn } = this;
    const read = fn.stepsIn(extent).flatMap((step) => variablesReadAt(fn, step));
    for (const variable of read.filter((other) => !isDeclaredIn(node, other))) {
      const write = fn.definitions.writesOf(variable).find((other) => interfering.includes(other));
      if (write) return assigned(variable, write.node);
    }
    const own = ownEffects(fn, extent, node);
    if (own.kind === "blocked" || isSealed(fn, extent)) return own;
    return checkAgainst(fn, new ModSet(fn, interfering), extent, own, "memory and variables");
  }

  private isHarmlessStore({ kind, node }: Step, read: ts.Expression): boolean {
    const { fn } = this;
    if (kind !== "store" || !ts.isElementAccessExpression(node) || !isAccess(read)) return false;
    if (holdDifferentKinds(fn.project, node.expression, read.expression)) return true;
    if (!isLength(read) || !fn.project.types.isOnly(read.expression, "Array")) return false;
    const index = fn.project.variables.namedBy(unwrap(node.argumentExpression));
    const counted = countedLoopsAround(fn, node, this.loop).find(({ counter }) => counter === index);
    return !!counted && this.staysBelow(counted, read);
  }

  private staysBelow({ start, bound, step, isInclusive }: CountedLoop, length: ts.Expression): boolean {
    const { project } = this.fn;
    const highest = unwrap(step > 0 ? bound : start);
    const isLess =
      ts.isBinaryExpression(highest) &&
      highest.operatorToken.kind === ts.SyntaxKind.MinusToken &&
      (integerIn(project, highest.right) ?? 0) > 0;
    if (!isLess && (step < 0 || isInclusive)) return false;
    const limit = isLess ? highest.left : highest;
    return (
      project.variables.trace(limit) === length || valueNumberOf(project, limit) === valueNumberOf(project, length)
    );
  }
}

/** The operands of an access, an arithmetic operator or a function of `Math`, whose last step does all the rest. */
function operandsOfArithmetic(project: Project, node: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isOptionalChain(node) || project.variables.namedBy(node)) return undefined;
  if (ts.isElementAccessExpression(node)) return [node.expression, node.argumentExpression];
  if (ts.isPropertyAccessExpression(node)) return [node.expression];
  if (!ts.isBinaryExpression(node)) return argumentsOfMath(project, node, /./);
  return /^([-+*/%]|[<>]=?|[=!]==)$/.test(node.operatorToken.getText()) ? [node.left, node.right] : undefined;
}

function legalityOf(verdict: Verdict, at: ts.Node): Legality {
  return verdict.kind === "blocked"
    ? { kind: "obstacle", reason: "varies", at, cause: verdict }
    : assuming(...verdict.assumptions);
}

/** The same for expressions that apply the same operations to the same variables. It has no space in it. */
export function valueNumberOf(project: Project, expression: ts.Expression): string {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node))
    return `${valueNumberOf(project, node.expression)}${node.questionDotToken ? "?" : ""}.${node.name.text}`;
  const variables = findAll(node, isBindingName).map((name) => project.variables.of(name).id);
  return `${node.getText().replaceAll("_", "__").replaceAll(" ", "_.")}@${variables.join()}`;
}
