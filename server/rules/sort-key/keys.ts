// Finds what a comparator computes alike for both of its elements.
import ts from "typescript";
import { append } from "../../graph/collections";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isDeclaredIn } from "../../invariants/operands";
import { isAssigned } from "../../syntax/access";
import { isBindingName } from "../../syntax/names";
import { encloses, findAll, isAccess, isCallee, withWrappers } from "../../syntax/nodes";
import { type FunctionWithBody, isAsync } from "../../syntax/routines";
import { ElementParameter } from "../element-parameter";
import { mayBeSearch, usesOwnContext } from "../searches/search";

export interface Comparator {
  readonly node: FunctionWithBody;
  readonly sides: readonly ElementParameter[];
}

/** One expression of an element, at each place where the comparator computes it. */
export type Key = readonly { readonly node: ts.Expression; readonly side: ElementParameter }[];

/** Each part of a longer one would be spelt out to find its twin. */
const MAX_COMPARATOR_LENGTH = 4_000;

export function comparatorOf(
  { project }: AnalyzedFunction,
  node: FunctionWithBody | undefined,
): Comparator | undefined {
  if (!node || node.parameters.length !== 2 || node.getWidth() > MAX_COMPARATOR_LENGTH) return undefined;
  if (isAsync(node) || node.typeParameters || (ts.isFunctionExpression(node) && usesOwnContext(node))) return undefined;
  const sides = node.parameters.map((parameter) => ElementParameter.of(project, parameter));
  return sides.every((side) => !!side) ? { node, sides } : undefined;
}

/** The largest expressions with a call in them that stand there for both elements, and use nothing else of the comparator. */
export function keysOf(fn: AnalyzedFunction, { node: comparator, sides }: Comparator): Key[] {
  const { variables } = fn.project;
  const bySpelling = new Map<string, Key[number][]>();
  for (const node of findAll(comparator.body, mayBeKey)) {
    const [side, other] = sides.filter((each) => each.isUsedIn(node));
    const usesLocal = findAll(node, isBindingName).some((name) => {
      const variable = variables.of(name);
      return isDeclaredIn(comparator.body, variable) && !isDeclaredIn(node, variable);
    });
    const isOfComparator = ts.findAncestor(node, ts.isFunctionLike) === comparator;
    if (side && !other && !usesLocal && isOfComparator && fn.lastStepOf(node) && !searchesOtherList(node, side))
      append(bySpelling, side.textOf(node, "_"), { node, side });
  }
  const keys: Key[] = [];
  for (const places of [...bySpelling].sort(([a], [b]) => b.length - a.length).map(([, all]) => all)) {
    const free = places.filter(
      ({ node }) => !keys.flat().some((taken) => encloses(taken.node, node) || encloses(node, taken.node)),
    );
    if (sides.every((side) => free.some((place) => place.side === side))) keys.push(free);
  }
  return keys.sort(([a], [b]) => a.node.pos - b.node.pos);
}

function mayBeKey(node: ts.Node): node is ts.Expression {
  if (!isCall(node) && !isAccess(node) && !ts.isBinaryExpression(node) && !ts.isConditionalExpression(node))
    return false;
  const outer = withWrappers(node);
  const isMethod = isCallee(outer) || ts.isTaggedTemplateExpression(outer.parent);
  return !isMethod && !isAssigned(node) && !ts.isExpressionStatement(outer.parent) && findAll(node, isCall).length > 0;
}

function isCall(node: ts.Node): node is ts.CallExpression | ts.NewExpression {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** An index of that list saves more, and the rules for searches build one. */
function searchesOtherList(node: ts.Expression, side: ElementParameter): boolean {
  return findAll(node, mayBeSearch).some((call) => !side.isUsedIn(call.expression) && side.isUsedIn(call));
}
