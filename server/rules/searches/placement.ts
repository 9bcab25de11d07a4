// Whether an index can be built ahead of its loop, and kept up to date in it.
import ts from "typescript";
import { keepsComments } from "../../edits/printer";
import type { Extent } from "../../flow/flow-graph";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { isDeclaredIn } from "../../invariants/operands";
import {
  isComputed,
  isInScopeAt,
  isSafeToSpeculate,
  readsLaterBinding,
  survivesPrefix,
  type Target,
} from "../../invariants/speculation";
import { isBindingName } from "../../syntax/names";
import { encloses, findAll, isFunctionLiteral, isReference, unwrap } from "../../syntax/nodes";
import { isEmptyArray } from "../accumulators";
import { isHandedOn, type Lookup, mayFail } from "./lookup";

/** "if present" when the list has its type from a test that it is not missing. Undefined if it cannot be indexed early. */
export function availabilityOf(fn: AnalyzedFunction, lookup: Lookup): "always" | "if present" | undefined {
  const { search, reads, target, verdict } = lookup;
  const areKeysAvailable =
    verdict.dependencies.length === 0 &&
    freeNamesOf(fn, lookup).every((node) => isSafeToSpeculate(fn, node, target, [])) &&
    reads.every((extent) => canRunAt(fn, extent, target));
  if (!areKeysAvailable) return undefined;
  if (isSafeToSpeculate(fn, search.list, target, [])) return "always";
  return isOnlyNarrowedFromNullish(fn, search.list, target) ? "if present" : undefined;
}

function canRunAt(fn: AnalyzedFunction, extent: Extent, { anchor }: Target): boolean {
  return (
    survivesPrefix(fn, extent, anchor) &&
    !readsLaterBinding(fn, extent, anchor) &&
    !fn.stepsIn(extent).some((step) => isComputed(fn, step))
  );
}

function isOnlyNarrowedFromNullish(fn: AnalyzedFunction, list: ts.Expression, target: Target): boolean {
  const { types, variables } = fn.project;
  const extent = fn.flow.extents.get(list);
  if (!extent || !isReference(list) || mayFail(fn, list) || !canRunAt(fn, extent, target)) return false;
  if (!isInScopeAt(fn, list, target.anchor, []) || /@ts-/.test(target.anchor.node.getFullText())) return false;
  const name = ts.isIdentifier(list) && ts.getNameOfDeclaration(variables.of(list).declaration);
  const isOwnerAvailable = ts.isPropertyAccessExpression(list) && isSafeToSpeculate(fn, list.expression, target, []);
  const declared = isOwnerAvailable
    ? types.typeOfProperty(types.withoutNullish(types.of(list.expression)), list.name.text)
    : name && types.of(name);
  return (
    !!declared &&
    types.isChecked(list) &&
    types.withoutNullish(declared) === types.withoutNullish(types.of(list)) &&
    types.isOnly(list, "Array")
  );
}

/** The variables from outside the predicate that the guards and the key use. */
function freeNamesOf({ project, flow }: AnalyzedFunction, { search, match, guards }: Lookup): ts.Expression[] {
  const isFree = (node: ts.Node): node is ts.Expression =>
    node.kind === ts.SyntaxKind.ThisKeyword ||
    (isBindingName(node) && flow.extents.has(node) && !isDeclaredIn(search.call, project.variables.of(node)));
  return [...guards, ...(match.key ? [match.key] : [])].flatMap((part) => findAll(part, isFree));
}

export function isMadeAsArray({ project }: AnalyzedFunction, list: ts.Expression): boolean {
  const node = project.variables.trace(list);
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return ts.isArrayLiteralExpression(node);
  return project.callees.onlyBuiltinOf(node)?.row.gives === "array" && !project.callees.of(node.expression).isGuess;
}

/** Whether the list is `[]` when the loop starts, and the key can be spelt anywhere. */
export function startsEmpty(fn: AnalyzedFunction, lookup: Lookup): boolean {
  const { variables } = fn.project;
  const { list } = lookup.search;
  const { loop, anchor } = lookup.target;
  if (lookup.verdict.dependencies.length > 0 || !ts.isIdentifier(list)) return false;
  if (isHandedOn(fn, list, loop)) return /^reduce/.test(loop.callback?.method.text ?? "") && isFirstParameter(fn, list);
  const variable = variables.of(list);
  const { declaration } = variable;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !isEmptyArray(variables.initializerOf(variable)))
    return false;
  const isInTime = (name: ts.Identifier): boolean => {
    if (name.parent === declaration || variables.of(name) !== variable) return true;
    const isHoisted = ts.findAncestor(name, (it) => ts.isFunctionDeclaration(it) && !encloses(it, declaration));
    return !isHoisted && (name.pos >= anchor.node.end || encloses(bodyOf(loop.node), name));
  };
  const isAbove = declaration.parent.parent.parent === anchor.node.parent && declaration.end <= anchor.node.pos;
  return isAbove && !variables.isShared(variable) && fn.identifiersNamed(variable.name).every(isInTime);
}

function isFirstParameter({ project }: AnalyzedFunction, name: ts.Identifier): boolean {
  const { declaration } = project.variables.of(name);
  return !!declaration && ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration;
}

function bodyOf(loop: ts.IterationStatement | ts.CallExpression): ts.Node {
  return ts.isCallExpression(loop) ? (loop.arguments.find(isFunctionLiteral) ?? loop.arguments[0]) : loop.statement;
}

/** Whether a statement that updates the index can be put after `append`. */
export function canFollow(fn: AnalyzedFunction, lookup: Lookup, append: ts.CallExpression): boolean {
  const { variables } = fn.project;
  const [added, ...others] = append.arguments;
  if (!ts.isExpressionStatement(append.parent) || !added || others.length > 0 || ts.isSpreadElement(added))
    return false;
  // A constant would give a function its name.
  if (isFunctionLiteral(unwrap(added)) || ts.isClassExpression(unwrap(added))) return false;
  const meansTheSame = (name: ts.Expression): boolean =>
    ts.isIdentifier(name) &&
    !isDeclaredIn(lookup.target.anchor.node, variables.of(name)) &&
    fn.identifiersNamed(name.text).every((other) => variables.of(other) === variables.of(name));
  return (
    !ts.isOptionalChain(append) &&
    !hasNarrowerType(fn, lookup, added) &&
    !encloses(append, lookup.search.call) &&
    keepsComments(append.parent, added.getText()) &&
    fn.project.features.has("Number.isNaN", append) &&
    freeNamesOf(fn, lookup).every(meansTheSame)
  );
}

/** Whether a test in the guards or the key may be a compile error for `added`, whose type already decides it. */
function hasNarrowerType(fn: AnalyzedFunction, { search, match, guards }: Lookup, added: ts.Expression): boolean {
  const { types } = fn.project;
  if (guards.length === 0 && (!match.key || isReference(match.key))) return false;
  const element = types.elementOf(types.withoutNullish(types.of(search.list)));
  return ts.isIdentifier(added) ? types.of(added) !== element : element.isUnion();
}
