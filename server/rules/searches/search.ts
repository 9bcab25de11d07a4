// Reads a call such as `users.find((user) => user.id === id)` as a search by key.
import ts from "typescript";
import type { Project } from "../../effects/project";
import { analyzedRoutineOf } from "../../syntax/callbacks";
import { namesIn } from "../../syntax/names";
import {
  findAll,
  isFunctionLiteral,
  isMethodCall,
  type MethodCall,
  unwrap,
  withParentheses,
  withWrappers,
} from "../../syntax/nodes";
import { goesNowhere } from "../../syntax/operands";
import { isAsync, isGenerator, routineAround } from "../../syntax/routines";
import { ElementParameter } from "../element-parameter";

/** What a search tells of the elements that pass its test. */
export type Answer = "element" | "position" | "whether" | "all";

export interface Search {
  readonly call: MethodCall;
  readonly list: ts.Expression;
  /** The call, with a comparison such as `!== -1` that only asks whether there is a match. */
  readonly node: ts.Expression;
  readonly answer: Answer;
  /** Whether `node` is true when nothing matches. */
  readonly isNegated: boolean;
  /** Absent for `indexOf` and `includes`. */
  readonly predicate?: Predicate;
  /** In the order of the conditions. */
  readonly matches: readonly Match[];
}

export interface Predicate {
  readonly node: ts.ArrowFunction | ts.FunctionExpression;
  readonly element: ElementParameter;
  /** The operands of its `&&`. */
  readonly conditions: readonly ts.Expression[];
}

/** A condition that compares something of the element with something that is the same for all elements. */
export interface Match {
  /** Absent if it is the element itself. */
  readonly key?: ts.Expression;
  readonly sought: ts.Expression;
  /** Among the conditions. */
  readonly position: number;
  readonly equality: "===" | "==" | "includes";
}

const ANSWERS: Readonly<Record<string, Answer>> = {
  find: "element",
  findLast: "element",
  findIndex: "position",
  findLastIndex: "position",
  indexOf: "position",
  lastIndexOf: "position",
  some: "whether",
  every: "whether",
  includes: "whether",
  filter: "all",
};
const METHODS = Object.keys(ANSWERS);

/** Goes by syntax alone. */
export function mayBeSearch(node: ts.Node): node is MethodCall {
  if (!isMethodCall(node, ...METHODS) || node.arguments.length !== 1 || node.questionDotToken) return false;
  if (takesValue(node)) return true;
  const callback = unwrap(node.arguments[0]);
  const test = isFunctionLiteral(callback) && callback.parameters.length === 1 && resultOf(callback);
  return !!test && conditionsOf(test).some((condition) => equalityOf(condition, node) !== undefined);
}

/** `call` must pass `mayBeSearch`. */
export function searchOf(project: Project, call: MethodCall): Search | undefined {
  const { types, callees, members } = project;
  const { expression: list, name } = call.expression;
  if (callees.onlyBuiltinOf(call)?.name !== `Array#${name.text}`) return undefined;
  if (takesValue(call) && callees.of(call.expression).isGuess && !looksLikeArray(list) && !isId(call.arguments[0]))
    return undefined;

  const test = ANSWERS[name.text] === "position" ? membershipTestOf(call) : undefined;
  // `new Set(list)` runs the list's iterator, and any other index is built by more of its methods.
  const hasOwnWays = (type: ts.Type): boolean =>
    members.methodsOf(type, "@iterator").routines.length > 0 ||
    (name.text !== "includes" && types.isSubclassOfBuiltIn(type));
  if (types.alternativesOf(types.of(list)).some(hasOwnWays) || (name.text === "lastIndexOf" && !test)) return undefined;
  const common = {
    call,
    list,
    node: test?.node ?? call,
    answer: test ? "whether" : ANSWERS[name.text],
    isNegated: test?.isNegated ?? name.text === "every",
  };
  if (takesValue(call)) {
    const equality = name.text === "includes" ? "includes" : "===";
    return { ...common, matches: [{ sought: call.arguments[0], position: 0, equality }] };
  }
  const predicate = predicateOf(project, unwrap(call.arguments[0]));
  if (!predicate || (name.text === "every" && predicate.conditions.length > 1)) return undefined;
  const matches = predicate.conditions.flatMap((condition, position): Match[] => {
    const equality = equalityOf(condition, call);
    if (!equality || !ts.isBinaryExpression(condition)) return [];
    const { left, right } = condition;
    const [key, sought] = predicate.element.isUsedIn(left) ? [left, right] : [right, left];
    if (!predicate.element.isUsedIn(key) || predicate.element.isUsedIn(sought)) return [];
    const isElement = ts.isIdentifier(key) && ts.isIdentifier(predicate.element.node.name);
    return [{ ...(!isElement && { key }), sought, position, equality }];
  });
  return { ...common, predicate, matches };
}

export function takesValue(call: MethodCall): boolean {
  return /^(indexOf|lastIndexOf|includes)$/.test(call.expression.name.text);
}

/** Nobody seeks an id in a string. */
function isId(node: ts.Expression): boolean {
  return /(\b_?id|[a-z]Id)$/.test(node.getText());
}

/** For a value without a type, which may as well be a string. */
function looksLikeArray(list: ts.Expression): boolean {
  const node = unwrap(list);
  if (isMethodCall(node, ...ARRAY_METHODS, "split", "keys", "values")) return true;
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : "";
  const isUsedAsArray = (call: ts.Node): call is MethodCall =>
    isMethodCall(call, ...ARRAY_METHODS) && call.expression.expression.getText() === node.getText();
  // A constant in capitals is a fixed list, if it is one, and mostly short.
  if (/^[A-Z_\d]+$/.test(name)) return false;
  return (
    (/(list|array|[^sui]s)$/i.test(name) && !/(contents|headers|options|flags|details|alias)$/i.test(name)) ||
    findAll(analyzedRoutineOf(routineAround(node)), isUsedAsArray).length > 0
  );
}

const ARRAY_METHODS = ["push", "map", "filter", "forEach", "join", "sort", "some", "every", "flat", "flatMap"];

function predicateOf(project: Project, node: ts.Expression): Predicate | undefined {
  if (!isFunctionLiteral(node) || isAsync(node) || isGenerator(node) || node.typeParameters) return undefined;
  if (ts.isFunctionExpression(node) && usesOwnContext(node)) return undefined;
  const element = ElementParameter.of(project, node.parameters[0]);
  const test = resultOf(node);
  return element && test && { node, element, conditions: conditionsOf(test) };
}

/** Whether code that is taken out of the function would mean something else. */
export function usesOwnContext({ body, name }: ts.FunctionExpression): boolean {
  const isThis = (node: ts.Node): node is ts.Node => node.kind === ts.SyntaxKind.ThisKeyword || ts.isMetaProperty(node);
  return findAll(body, isThis).length > 0 || ["arguments", name?.text ?? ""].some((own) => namesIn(body).has(own));
}

/** The expression that is all there is to a function. */
export function resultOf({ body }: ts.ArrowFunction | ts.FunctionExpression): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [statement] = body.statements;
  return body.statements.length === 1 && ts.isReturnStatement(statement) ? statement.expression : undefined;
}

export function conditionsOf(test: ts.Expression): ts.Expression[] {
  const node = unwrap(test);
  const isConjunction =
    ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  return isConjunction ? [...conditionsOf(node.left), ...conditionsOf(node.right)] : [node];
}

/** `every` stops at the first element that fails, so it searches for one with `!==`. */
function equalityOf(condition: ts.Expression, call: MethodCall): "===" | "==" | undefined {
  const operator = ts.isBinaryExpression(condition) && condition.operatorToken.getText();
  const first = call.expression.name.text === "every" ? "!" : "=";
  return operator === `${first}==` ? "===" : operator === `${first}=` ? "==" : undefined;
}

/** Whether each comparison holds for -1 alone, or for all but -1. */
const MEMBERSHIP_TESTS = new Map([
  ...["x === -1", "x == -1", "x < 0", "x <= -1", "-1 === x", "-1 == x", "0 > x"].map((test) => [test, true] as const),
  ...["x !== -1", "x != -1", "x > -1", "x >= 0", "-1 !== x", "-1 != x", "-1 < x", "0 <= x"].map(
    (test) => [test, false] as const,
  ),
]);

function membershipTestOf(call: MethodCall): { node: ts.Expression; isNegated: boolean } | undefined {
  const operand = withParentheses(call);
  const node = operand.parent;
  if (ts.isOptionalChain(call)) return undefined;
  const isComplement = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.TildeToken;
  if (isComplement) return isOnlyTested(node) ? { node, isNegated: false } : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  const parts = [node.left, node.operatorToken, node.right].map((part) => (part === operand ? "x" : part.getText()));
  const isNegated = MEMBERSHIP_TESTS.get(parts.join(" "));
  return isNegated === undefined ? undefined : { node, isNegated };
}

/** Whether only the truth of `node` counts, be it as the result of a predicate. */
export function isOnlyTested(node: ts.Expression): boolean {
  const { parent } = withWrappers(node);
  if (ts.isBinaryExpression(parent)) return /^(&&|\|\|)$/.test(parent.operatorToken.getText()) && isOnlyTested(parent);
  const callback = ts.isReturnStatement(parent) ? routineAround(parent) : parent;
  if (!isFunctionLiteral(callback)) return !ts.isTypeOfExpression(parent) && goesNowhere(node);
  return (
    !callback.type &&
    !isAsync(callback) &&
    isMethodCall(callback.parent, "filter", "find", "findIndex", "some", "every")
  );
}
