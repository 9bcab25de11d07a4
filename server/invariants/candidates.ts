import ts from "typescript";
import { isAssigned } from "../syntax/access";
import {
  isAccess,
  isFunctionLiteral,
  isJavaScript,
  isLogicalAssignmentOperator,
  isLogicalOperator,
  isWrapper,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import type { AnalyzedFunction } from "./analyzed-function";

/** Only generated code has longer expressions. Their parts are still looked at. */
const MAX_STEPS = 400;

/** Whether `node` computes a value that a variable could stand in for. */
export function isCandidate(fn: AnalyzedFunction, node: ts.Node): node is ts.Expression {
  if (!ts.isExpression(node) || isWrapper(node) || isTrivial(node)) return false;
  const { first = 0, end = 0 } = fn.flow.extents.get(node) ?? {};
  const step = end - first <= MAX_STEPS ? fn.lastStepOf(node) : undefined;
  if (step?.kind !== "evaluate" || step.node !== node || fn.project.variables.namedBy(node)) return false;
  const outer = withWrappers(node);
  if (!hasValueUsed(outer) || isAssigned(node) || isReference(outer) || isCached(outer) || startsWithCast(node))
    return false;
  // A symbol that is put in another variable loses its unique type.
  return !isAccess(node) || !(isLibraryConstant(fn, node) || fn.project.types.isOnly(node, "symbol"));
}

/** A cast in JavaScript is a comment in front of the expression, which an edit would leave behind. */
function startsWithCast(node: ts.Expression): boolean {
  return isJavaScript(node) && /@(type|satisfies)\b/.test(node.getSourceFile().text.slice(node.pos, node.getStart()));
}

function isTrivial(node: ts.Expression): boolean {
  if (ts.isRegularExpressionLiteral(node)) return false;
  if (ts.isPrefixUnaryExpression(node)) return ts.isLiteralExpression(unwrap(node.operand));
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  // A function takes its name, and the types of its parameters, from where it stands, so only a declared one can move.
  if (isFunctionLiteral(node)) return !ts.isVariableDeclaration(node.parent);
  return ts.isToken(node) || ts.isMetaProperty(node) || ts.isVoidExpression(node);
}

/** `Math.PI` and `Object.keys` are names already. */
function isLibraryConstant({ project }: AnalyzedFunction, { expression }: ts.AccessExpression): boolean {
  return (
    ts.isIdentifier(expression) &&
    /^[A-Z]/.test(expression.text) &&
    project.variables.isLibraryName(expression.text, expression)
  );
}

function hasValueUsed(outer: ts.Expression): boolean {
  const { parent } = outer;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || ts.isAwaitExpression(parent)) return false;
  if (ts.isForStatement(parent)) return parent.condition === outer;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken && parent.left === outer)
    return false;
  return true;
}

/** Whether what is around it needs more than its value: a receiver, a short circuit, or a name that the compiler reads. */
function isReference(outer: ts.Expression): boolean {
  const { parent } = outer;
  const isHead = (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === outer;
  if (isHead && ts.isOptionalChain(outer) && ts.isOptionalChain(parent) && !parent.questionDotToken) return true;
  const isCalled =
    (isHead && ts.isCallExpression(parent)) || (ts.isTaggedTemplateExpression(parent) && parent.tag === outer);
  if (isCalled) return isAccess(unwrap(outer));
  if (ts.isTaggedTemplateExpression(parent) || ts.isHeritageClause(parent) || ts.isEnumMember(parent)) return true;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isComputedPropertyName(parent) || ts.isDecorator(parent)) return true;
  return (isAccess(parent) && ts.isJsxOpeningLikeElement(parent.parent)) || ts.isJsxAttribute(parent);
}

/** Whether `node` fills a variable or a property that is tested first, as in `t ??= e`, and so runs once already. */
export function isCached(node: ts.Node): boolean {
  const fills = (inner: ts.Node): boolean | "quit" => {
    const { parent } = inner;
    if (!parent || ts.isStatement(inner) || ts.isFunctionLike(inner)) return "quit";
    if (!ts.isBinaryExpression(parent) || parent.right !== inner) return false;
    const { kind } = parent.operatorToken;
    return isLogicalAssignmentOperator(kind) || (kind === ts.SyntaxKind.EqualsToken && isGuardedByTarget(parent));
  };
  return ts.findAncestor(node, fills) !== undefined;
}

function isGuardedByTarget(assignment: ts.BinaryExpression): boolean {
  const target = assignment.left.getText();
  const isTarget = (node: ts.Expression): boolean => unwrap(node).getText() === target;
  const isDefault = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) && isLogicalOperator(node.operatorToken.kind) && isTarget(node.left);
  const { parent } = withWrappers(assignment);
  if (isDefault(unwrap(assignment.right)) || isDefault(parent)) return true;
  const branch = ts.isBlock(parent.parent) ? parent.parent : parent;
  const test =
    branch.parent &&
    ts.isIfStatement(branch.parent) &&
    branch.parent.thenStatement === branch &&
    unwrap(branch.parent.expression);
  if (!test) return false;
  if (ts.isPrefixUnaryExpression(test)) return isTarget(test.operand);
  return (
    ts.isBinaryExpression(test) &&
    isTarget(test.left) &&
    /^===?\s*(undefined|null|void 0)$/.test(test.getText().slice(test.left.getWidth()).trim())
  );
}

const NEWS =
  /(^|[._])(next|now|read|poll|take|rand|uuid|generate|create|new|fetch|advance|consume|dequeue|hrtime|moment$|v[147]$|cuid$|ulid$)/i;

/** Whatever their arguments. React counts the calls of a hook. */
const ALWAYS_NEWS = /^(use[A-Z0-9]|random|nanoid$|uuidv?\d?$)/;

/** Whether unknown code is called under a name that promises another answer each time. */
export function asksForNews(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(node.expression);
  const name = (ts.isPropertyAccessExpression(callee) ? callee.name : callee).getText();
  return ALWAYS_NEWS.test(name) || (node.arguments.length === 0 && NEWS.test(name));
}
