// Names that a person would give to the value of an expression.
import ts from "typescript";
import { nameOfAccess } from "../syntax/access";
import { isAccess, isFunctionLiteral, isMethodCall, unwrap } from "../syntax/nodes";

/** Past this depth, the parts of an expression add nothing to its name. */
const MAX_DEPTH = 6;
const MAX_WORDS = 4;

/** The first of the suggestions that is free, or else the last with a number. */
export function chooseName(suggestions: readonly string[], isTaken: (name: string) => boolean): string {
  const names = suggestions.map(camelCase).filter((name) => /^\p{ID_Start}/u.test(name));
  const isFree = (name: string): boolean => !isTaken(name) && !isReserved(name);
  const base = names.at(0) ?? "value";
  let name = names.find(isFree) ?? base;
  for (let number = 2; !isFree(name); number++) name = `${base}${number}`;
  return name;
}

/** Phrases such as "lower query", best first. */
export function suggestNames(node: ts.Expression): string[] {
  const phrase = describe(node, 0);
  const access = unwrap(node);
  const owner = isAccess(access) ? describe(access.expression, 1) : "";
  return [phrase, ...(owner ? [`${owner} ${phrase}`] : []), `${phrase} value`];
}

export function suggestSetNames(list: ts.Expression): string[] {
  return [`${singular(nounOf(describe(list, 1))) || "lookup"} set`];
}

function describe(expression: ts.Expression | undefined, depth: number): string {
  if (!expression || depth > MAX_DEPTH) return "";
  const node = unwrap(ts.isSpreadElement(expression) ? expression.expression : expression);
  const part = (inner: ts.Expression | undefined): string => describe(inner, depth + 1);
  if (ts.isIdentifier(node)) return node.text;
  if (isAccess(node)) return describeAccess(node, part);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return describeCall(node, part);
  if (ts.isBinaryExpression(node)) return describeOperation(node, part);
  if (ts.isConditionalExpression(node))
    return part(node.whenTrue) || part(node.whenFalse) || `${part(node.condition)} choice`;
  if (ts.isTemplateExpression(node)) return `${part(node.templateSpans[0].expression)} text`;
  if (ts.isTypeOfExpression(node)) return `${part(node.expression)} type`;
  if (ts.isRegularExpressionLiteral(node)) return "pattern";
  if (ts.isObjectLiteralExpression(node)) return parameterNameOf(node) ?? "options";
  if (ts.isArrayLiteralExpression(node)) {
    const [first] = node.elements;
    if (!first || !ts.isSpreadElement(first)) return "items";
    if (node.elements.length > 1) return `all ${plural(part(node.elements.at(-1)))}`;
    return ts.isCallExpression(first.expression) ? part(first) : `${singular(part(first))} list`;
  }
  if (!ts.isPrefixUnaryExpression(node)) return "";
  return `${node.operator === ts.SyntaxKind.ExclamationToken ? "not" : node.operator === ts.SyntaxKind.MinusToken ? "minus" : "numeric"} ${part(node.operand)}`;
}

type Part = (inner: ts.Expression | undefined) => string;

function parameterNameOf({ parent }: ts.Node): string | undefined {
  return ts.isPropertyAssignment(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
}

function describeAccess(node: ts.AccessExpression, part: Part): string {
  const name = nameOfAccess(node);
  const owner = part(node.expression);
  if (name === "length" || name === "size")
    return singular(owner) === owner ? `${owner} ${name}` : `${singular(owner)} count`;
  // A ref is known by its own name.
  if ((name === "value" || name === "current") && owner) return owner;
  if (name === "0") return `first ${singular(owner)}`;
  if (name !== undefined && !/^\d/.test(name)) return name;
  const key = ts.isElementAccessExpression(node) ? part(node.argumentExpression) : "";
  return singular(owner) === owner ? `${key.length > 2 ? key : owner} entry` : singular(owner);
}

/** `*` is the receiver, or the first argument of a function or a static method, and `1` is one of those. */
const PHRASES: Readonly<Record<string, string>> = {
  "toLowerCase toLocaleLowerCase": "lower *",
  "toUpperCase toLocaleUpperCase": "upper *",
  "trim trimStart trimEnd": "trimmed *",
  "padStart padEnd": "padded *",
  "replace replaceAll": "clean *",
  normalize: "normalized *",
  repeat: "repeated *",
  split: "* parts",
  join: "joined *",
  "toString toFixed String": "* text",
  toISOString: "* iso",
  "parseInt parseFloat Number": "* number",
  "encodeURI encodeURIComponent encode": "encoded *",
  "decodeURI decodeURIComponent": "decoded *",
  "sort toSorted": "sorted *",
  "reverse toReversed": "reversed *",
  "slice substring": "* slice",
  "concat flat flatMap": "all *",
  filter: "filtered *",
  map: "mapped *",
  "reduce reduceRight": "* total",
  "find findLast": "found 1",
  "findIndex indexOf lastIndexOf": "1 index",
  some: "any 1 matches",
  every: "all * match",
  "match exec": "* match",
  from: "1 list",
  max: "max 1",
  min: "min 1",
  getTime: "* time",
  stringify: "* json",
  parse: "parsed *",
  structuredClone: "* copy",
  "keys getOwnPropertyNames": "1 keys",
  values: "1 values",
  entries: "1 entries",
  fromEntries: "1 record",
  groupBy: "1 groups",
  resolve: "resolved *",
  matchAll: "* matches",
  Set: "1 set",
  Map: "1 map",
  RegExp: "* regex",
  Date: "* date",
  URL: "* url",
};
const PHRASE_BY_NAME = new Map(
  Object.entries(PHRASES).flatMap(([names, phrase]) => names.split(" ").map((name) => [name, phrase])),
);

/** Only the last thing that was done to a value goes into its name. */
function nounOf(phrase: string): string {
  const noun = phrase.replace(/^(\w+ed|clean|all) /, "");
  return noun.endsWith(" list") ? plural(noun.slice(0, -" list".length)) : noun;
}

function describeCall(node: ts.CallExpression | ts.NewExpression, part: Part): string {
  const callee = unwrap(node.expression);
  const name = (isAccess(callee) ? nameOfAccess(callee) : part(callee)) ?? "";
  const receiver = isAccess(callee) ? part(callee.expression) : "";
  const [first] = node.arguments ?? [];
  const isStatic = !receiver || name === "encode" || /^([A-Z][a-z]+|JSON|path)$/.test(receiver);
  const subject = lastWords(nounOf(isStatic && name !== "repeat" ? part(first) : receiver), MAX_WORDS - 1);

  if (/^(call|apply)$/.test(name)) return `${part(node.arguments?.at(1))} ${receiver}`;
  const picked = first && isFunctionLiteral(first) && part(pickedBy(first));
  if (picked && name === "map" && !picked.startsWith("first ")) return `${singular(subject)} ${plural(picked)}`;
  if (picked && name === "filter") return `${picked.replace(/^is(?=[A-Z])/, "")} ${subject}`;
  // A Set of what is picked from a list is those things: `blockedIds`.
  if (name === "Set" && first && isMethodCall(unwrap(first), "map") && !/^mapped /.test(part(first)))
    return part(first);
  const phrase = PHRASE_BY_NAME.get(name);
  if (phrase) {
    const filled = phrase.replace(/[*1]/, (mark) => (mark === "*" ? subject : singular(subject)));
    return wordsOf(subject).at(-1) === wordsOf(phrase).at(-1) ? subject : filled;
  }
  if (ts.isNewExpression(node)) return name;
  if (name === "get") return `${singular(subject)} for ${part(first) || "key"}`;
  if (/^(has|includes|startsWith|endsWith|test)$/.test(name)) return `${subject} ${name} ${part(first)}`;
  const noun = name.replace(/^(get|compute|calculate|create|make|build|find|to)(?=[A-Z])/, "");
  const isOfOperation = isStatic && !!first && ts.isBinaryExpression(first);
  return noun === name && !isOfOperation ? `${subject} ${name}` : noun;
}

/** The property that a callback gives: `id`, for `(user) => user.id` or `({ id }) => { return id; }`. */
function pickedBy({ body, parameters }: ts.ArrowFunction | ts.FunctionExpression): ts.Expression | undefined {
  const [first] = ts.isBlock(body) ? body.statements : [];
  const result = ts.isBlock(body) ? (first && ts.isReturnStatement(first) ? first.expression : undefined) : body;
  const isDestructured = parameters.length > 0 && ts.isObjectBindingPattern(parameters[0].name);
  return result && (isAccess(result) || (isDestructured && ts.isIdentifier(result))) ? result : undefined;
}

const OPERATORS = new Map([
  [ts.SyntaxKind.PlusToken, "plus"],
  [ts.SyntaxKind.MinusToken, "minus"],
  [ts.SyntaxKind.AsteriskToken, "times"],
  [ts.SyntaxKind.SlashToken, "over"],
  [ts.SyntaxKind.PercentToken, "mod"],
  [ts.SyntaxKind.AsteriskAsteriskToken, "to the"],
  [ts.SyntaxKind.AmpersandAmpersandToken, "and"],
  [ts.SyntaxKind.LessThanToken, "below"],
  [ts.SyntaxKind.GreaterThanToken, "above"],
  [ts.SyntaxKind.EqualsEqualsEqualsToken, "is"],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, "is not"],
]);

function describeOperation({ left, right, operatorToken: { kind } }: ts.BinaryExpression, part: Part): string {
  const wordOf = (side: ts.Expression): string => (ts.isLiteralExpression(side) ? side.text : part(side));
  const operator = OPERATORS.get(kind);
  if (kind === ts.SyntaxKind.AsteriskAsteriskToken && wordOf(right) === "2") return `${part(left)} squared`;
  if (kind === ts.SyntaxKind.PlusToken && [left, right].some(ts.isStringLiteralLike))
    return `${part(left) || part(right)} text`;
  const phrase = operator && part(left) ? `${part(left)} ${operator} ${wordOf(right)}` : "";
  return phrase && wordsOf(phrase).length <= MAX_WORDS + 1 ? phrase : part(left) || part(right);
}

/** In ASCII only. Other letters may be no letters at all to a compiler that takes the file for another encoding. */
function wordsOf(phrase: string): string[] {
  const plain = phrase.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
  return (plain.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
}

function lastWords(phrase: string, count: number): string {
  return wordsOf(phrase).slice(-count).join(" ");
}

function camelCase(phrase: string): string {
  const words = wordsOf(phrase).slice(-MAX_WORDS - 1);
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

export function singular(phrase: string): string {
  if (/(ss|us|is)$/i.test(phrase)) return phrase;
  return phrase
    .replace(/children$/i, "child")
    .replace(/(?<=ind|vert)ices$/i, "ex")
    .replace(/(?<=..)ies$/i, "y")
    .replace(/(?<=ss|[a-z]x|ch|sh)es$|(?<=[a-z])s$/i, "");
}

export function plural(phrase: string): string {
  return phrase.endsWith("s") ? phrase : `${phrase.replace(/(?<=[^aeiou])y$/, "ie")}s`;
}

function isReserved(name: string): boolean {
  return /^(arguments|eval)$/.test(name) || ts.identifierToKeywordKind(ts.factory.createIdentifier(name)) !== undefined;
}
