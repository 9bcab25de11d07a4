// Finds the loop in which a copy takes the place of what it was copied from.
import ts from "typescript";
import type { Step } from "../../flow/flow-graph";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { isDeclaredIn, varyingOperandIn } from "../../invariants/operands";
import { nameOfAccess } from "../../syntax/access";
import { isAccess, isMethodCall, unwrap } from "../../syntax/nodes";
import type { Variable } from "../../types/variables";
import { choicesOf, reductionOf } from "../accumulators";
import { type Copy, mayBeCopy, sourcesOf, withChoices, withoutDefault } from "./copy";

export interface Accumulation {
  /** The outermost loop over which the collection grows. */
  readonly loop: Loop;
  /** What is copied. */
  readonly source: ts.Expression;
  /** Present when the collection is all that a variable, or the first parameter of `reduce`, holds. */
  readonly holder?: Holder;
}

export interface Holder {
  readonly variable: Variable;
  /** What it holds before the loop. Undefined stands for a value that is not written out. */
  readonly initials: readonly (ts.Expression | undefined)[];
  /** What the loop assigns to it, or returns in its place. Each is a copy of it, itself, or a choice among those. */
  readonly updates: readonly ts.Expression[];
  readonly isOfReduce: boolean;
}

export function accumulationOf(fn: AnalyzedFunction, copy: Copy): Accumulation | undefined {
  const step = fn.lastStepOf(copy);
  const loops = step ? fn.loopsAround(step) : [];
  if (!step || loops.length === 0) return undefined;
  for (const source of sourcesOf(copy)) {
    const found =
      (ts.isIdentifier(source) && (ofReduce(fn, copy, source, loops) ?? ofVariable(fn, copy, source, step))) ||
      ofMember(fn, copy, source, loops);
    if (found) return found;
  }
  return undefined;
}

function ofReduce(
  fn: AnalyzedFunction,
  copy: Copy,
  source: ts.Identifier,
  [loop]: readonly Loop[],
): Accumulation | undefined {
  const reduction = reductionOf(fn, loop);
  const variable = fn.project.variables.of(source);
  if (reduction?.accumulator !== variable || !reduction.results.includes(withChoices(copy))) return undefined;
  const updates = reduction.results.filter((result) => !!result);
  if (!updates.every((update) => keepsAll(fn, update, variable))) return undefined;
  const holder = { variable, initials: [reduction.initial], updates, isOfReduce: true };
  return { loop, source, ...(updates.length === reduction.results.length && { holder }) };
}

function ofVariable(fn: AnalyzedFunction, copy: Copy, source: ts.Identifier, step: Step): Accumulation | undefined {
  const variable = fn.project.variables.of(source);
  const writes = fn.definitions.writesOf(variable);
  const valueOf = ({ source: value }: (typeof writes)[number]): ts.Expression | undefined =>
    value.kind === "expression" ? value.node : undefined;
  if (!writes.some((write) => valueOf(write) === withChoices(copy))) return undefined;

  // A loop that also empties or trims the collection may keep it short.
  const onlyGrows = (loop: Loop): boolean =>
    writes.every((write) => {
      const value = valueOf(write);
      return !fn.repeats(loop, write) || (!!value && keepsAll(fn, value, variable));
    }) && !fn.definitions.readsOf(variable).some((read) => fn.repeats(loop, read) && isTrimmed(read.node));
  const loops = fn.loopsAround(step);
  const end = loops.findIndex((loop) => !onlyGrows(loop));
  const loop = end < 0 ? loops.at(-1) : loops[end - 1];
  if (!loop) return undefined;
  const initials = fn.definitions
    .reachingAt(variable, fn.flow.steps[loop.extent.first])
    .filter((write) => write === "entry" || !fn.repeats(loop, write))
    .map((write) => (write === "entry" ? undefined : valueOf(write)));
  const updates = writes.flatMap((write) => (fn.repeats(loop, write) && valueOf(write)) || []);
  return { loop, source, holder: { variable, initials, updates, isOfReduce: false } };
}

function isTrimmed({ parent }: ts.Node): boolean {
  return ts.isPropertyAccessExpression(parent) && /^(pop|shift|splice)$/.test(parent.name.text);
}

/** Whether `value` has all that `variable` had. */
function keepsAll({ project: { variables } }: AnalyzedFunction, value: ts.Expression, variable: Variable): boolean {
  const isIt = (node: ts.Expression): boolean => ts.isIdentifier(node) && variables.of(node) === variable;
  return choicesOf(value).every((choice) => isIt(choice) || (mayBeCopy(choice) && sourcesOf(choice).some(isIt)));
}

/** `groups[key] = [...groups[key], item]`, and the same for a Map, or for a part of what `reduce` hands on. */
function ofMember(
  fn: AnalyzedFunction,
  copy: Copy,
  copied: ts.Expression,
  loops: readonly Loop[],
): Accumulation | undefined {
  const source = withoutDefault(fn.project.variables.trace(withoutDefault(copied)));
  const owner = isAccess(source) ? source.expression : isMethodCall(source, "get") && source.expression.expression;
  const steps = owner && fn.flow.extents.get(owner);
  if (!owner || !steps || !isStoredBack(withChoices(copy), source)) return undefined;
  const root = ts.isIdentifier(unwrap(owner)) ? fn.project.variables.namedBy(unwrap(owner)) : undefined;
  const lasts = (loop: Loop): boolean =>
    !varyingOperandIn(fn, steps, owner, loop) ||
    (!!root && (!isDeclaredIn(loop.node, root) || reductionOf(fn, loop)?.accumulator === root));
  const end = loops.findIndex((loop) => !lasts(loop));
  const loop = end < 0 ? loops.at(-1) : loops[end - 1];
  return loop && { loop, source: withoutDefault(copied) };
}

function isStoredBack(value: ts.Expression, source: ts.Expression): boolean {
  const { parent } = value;
  const isSame = (a: ts.Node, b: ts.Node): boolean =>
    a.getText().replace(/[\s?!]/g, "") === b.getText().replace(/[\s?!]/g, "");
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && isSame(parent.left, source);
  if (isMethodCall(parent, "set") && isMethodCall(source, "get")) {
    const [key, stored] = parent.arguments;
    const isSameMap = isSame(parent.expression.expression, source.expression.expression);
    return stored === value && isSameMap && source.arguments.length === 1 && isSame(key, source.arguments[0]);
  }
  if (!ts.isPropertyAssignment(parent) || !isAccess(source)) return false;
  const { name } = parent;
  const isSameKey = ts.isComputedPropertyName(name)
    ? ts.isElementAccessExpression(source) && isSame(name.expression, source.argumentExpression)
    : name.text === nameOfAccess(source);
  const next = withChoices(parent.parent).parent;
  const isHandedOn =
    ts.isReturnStatement(next) ||
    ts.isArrowFunction(next) ||
    (ts.isBinaryExpression(next) && isSame(next.left, source.expression));
  const owner = ts.findAncestor(next, ts.isFunctionLike);
  return (
    isSameKey &&
    isHandedOn &&
    (ts.isBinaryExpression(next) ||
      (!!owner?.parameters[0] &&
        isSame(owner.parameters[0].name, source.expression) &&
        isMethodCall(owner.parent, "reduce", "reduceRight")))
  );
}
