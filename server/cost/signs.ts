// The signs, in syntax alone, that a function may do the same costly work on each call. Most functions have none.
import ts from "typescript";
import { routinesWithLoops } from "../flow/loops";
import { BUILTINS } from "../models/builtins/table";
import { LIBRARY_FUNCTIONS } from "../models/libraries/table";
import { analyzedRoutineOf } from "../syntax/callbacks";
import { gatherer } from "../syntax/gather";
import { isBindingName, namesIn } from "../syntax/names";
import { nodeCache } from "../syntax/node-cache";
import { findAll, isFunctionLiteral, unwrap, walk, withWrappers } from "../syntax/nodes";
import { type FunctionWithBody, isFunctionWithBody, isGenerator, type Routine } from "../syntax/routines";

const SET_UPS = String.raw`Intl\.\w+|Set|Map|RegExp|URL`;
const SEARCHES = "includes|indexOf|find|findIndex|some|filter";
const LOCALISED = String.raw`toLocale\w*String|localeCompare`;
const COSTLY = [...BUILTINS.values(), ...LIBRARY_FUNCTIONS.values()]
  .filter(({ name, row }) => row.cost === "high" && !row.varies && !/\.(new|call)$/.test(name))
  .map(({ name, owner }) => name.slice(owner ? owner.length + 1 : 0));
const WORK = `${[...new Set(COSTLY)].join("|")}|(?:build|compile|load|parse)[A-Z]\\w*`;

const [IS_SET_UP, IS_SEARCH, IS_LOCALISED, IS_WORK] = [SET_UPS, SEARCHES, LOCALISED, WORK].map(
  (names) => new RegExp(`^(?:${names})$`),
);
const IN_TEXT = new RegExp(String.raw`\b(?:new (?:${SET_UPS}|Date)|${WORK}|${LOCALISED})\s*[(<]`);

/** False for a text in which no function can have a sign. */
export function mayShowSigns(text: string): boolean {
  return IN_TEXT.test(text);
}

const functionsWithSignsIn = gatherer<Routine>((node, found) => {
  if (mayRepeatWork(node)) found.push(node);
});

/** The routines that have loops, and those that may repeat work if a loop calls them. */
export function routinesToReportOn(file: ts.SourceFile): Routine[] {
  return [...new Set([...routinesWithLoops(file), ...functionsWithSignsIn(file)])];
}

const answers = nodeCache<boolean>();

export function mayRepeatWork(node: ts.Node): node is FunctionWithBody {
  if (!isFunctionWithBody(node) || !nameOfFunction(node) || isGenerator(node) || analyzedRoutineOf(node) !== node)
    return false;
  if (!answers.has(node)) answers.set(node, hasSign(node, []) || mayRepeatKeys(node));
  return !!answers.get(node);
}

const COSTLY_KEY = /\b(new (Date|URL)|parse(ISO)?|dayjs|split|normalize|replace|match)\(/g;

/** Whether it looks like a comparator that does the same costly thing to both sides. */
export function mayRepeatKeys(node: ts.Node): boolean {
  const isOfTwo = isFunctionWithBody(node) && node.parameters.length === 2 && node.getWidth() < 1000;
  const calls: readonly string[] = (isOfTwo && node.getText().match(COSTLY_KEY)) || [];
  return new Set(calls).size < calls.length;
}

/** The name that it is called by, also behind a wrapper such as `useCallback`. */
export function nameOfFunction(code: FunctionWithBody): ts.Node | undefined {
  if (ts.isFunctionDeclaration(code) || ts.isMethodDeclaration(code)) return code.name;
  if (!isFunctionLiteral(code)) return undefined;
  const { parent } = withWrappers(code);
  const isWrapped =
    ts.isCallExpression(parent) && /(^|\.)(useCallback|memo|observer|forwardRef)$/.test(parent.expression.getText());
  const holder = isWrapped ? parent.parent : parent;
  if (ts.isBinaryExpression(holder) && ts.isPropertyAccessExpression(holder.left)) return holder.left.name;
  const isNamed =
    ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  return isNamed ? holder.name : undefined;
}

/** `fixed` are the parameters that get the same argument on each call. */
export function hasSign(code: FunctionWithBody, fixed: readonly ts.Node[]): boolean {
  const varying = new Set(
    code.parameters
      .filter((parameter) => !fixed.includes(parameter))
      .flatMap(({ name }) => findAll(name, isBindingName))
      .map(({ text }) => text),
  );
  const isFixed = (node: ts.Node): boolean =>
    ![...namesIn(node)].some((name) => varying.has(name) || /^use[A-Z]/.test(name));
  let found = false;
  walk(code.body, (node) => {
    if (ts.isVariableDeclaration(node) && !(node.initializer && isFixed(node.initializer)))
      for (const { text } of findAll(node.name, isBindingName)) varying.add(text);
    found ||= isSign(node, isFixed);
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}

function isSign(node: ts.Node, isFixed: (node: ts.Node) => boolean): boolean {
  if (ts.isNewExpression(node)) {
    const name = node.expression.getText();
    return IS_SET_UP.test(name) && (!!node.arguments?.length || name.startsWith("Intl")) && isFixed(node);
  }
  if (!ts.isCallExpression(node) || ts.isExpressionStatement(node.parent)) return false;
  const callee = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(callee))
    return ts.isIdentifier(callee) && IS_WORK.test(callee.text) && isFixed(node);
  const name = callee.name.text;
  if (IS_LOCALISED.test(name)) return node.arguments.length > 1 && node.arguments.slice(-2).every(isFixed);
  if (IS_SEARCH.test(name)) return !ts.isArrayLiteralExpression(callee.expression) && isFixed(callee.expression);
  return IS_WORK.test(name) && isFixed(node);
}
