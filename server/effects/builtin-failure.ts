// Whether a call of a built-in may throw, going by its row and by what its arguments are sure to be.
import ts from "typescript";
import { useOf } from "../models/builtins/row";
import type { Builtin } from "../models/builtins/table";
import { isAccess, unwrap } from "../syntax/nodes";
import { simpleKeyIn } from "./interpret/library-inputs";
import type { Project } from "./project";
import { flagsOf } from "./regexes";
import { NUMERIC, PRINTABLE } from "./trust";

export function mayBuiltinFail(
  project: Project,
  { row, name }: Builtin,
  node: ts.CallExpression | ts.NewExpression,
): boolean {
  const { trust } = project;
  const args: readonly ts.Expression[] = node.arguments ?? [];
  const target = unwrap(node.expression);
  const receiver = name.includes("#") && isAccess(target) ? target.expression : undefined;
  if (row.throws === true) return !(row.each === "total and item" && args.length > 1) || mayFailToUse(project, args[0]);
  if (row.throws) return throwsOnLiterals(row.throws, args);
  if (
    row.self === "use up" ||
    row.self === "host" ||
    (row.self?.startsWith("coerce") && !trust.holdsOnly(receiver, PRINTABLE))
  ) {
    if (!(row.each === "two items" && args.length > 0)) return true;
  }
  return args.some((argument, position) => {
    if (ts.isSpreadElement(argument)) {
      return !!row.args || !trust.isIterable(argument.expression) || !trust.holdsOnly(argument.expression, NUMERIC);
    }
    switch (useOf(row, position)) {
      case "ignored":
      case "compared":
      case "added":
      case "flattened":
        return false;
      case "coerced":
        return !trust.isAmong(argument, NUMERIC);
      case "stateless pattern":
        return !trust.isAmong(argument, NUMERIC) && flagsOf(project, argument) === undefined;
      case "text":
        return !trust.isAmong(argument, ["string"]);
      case "pattern":
        return !trust.isAmong(argument, ["string"]) && !isOwnPattern(project, argument);
      case "callback":
        return mayFailToUse(project, argument);
      case "iteratee":
        return (
          simpleKeyIn(argument) === undefined &&
          (trust.isAmong(argument, ["string"]) || mayFailToUse(project, argument))
        );
      case "collection":
        return (
          !trust.isAmong(argument, ["Array"]) || !trust.isTrusted(argument) || mayFailToReadElements(project, argument)
        );
      case "date":
        return !trust.isAmong(argument, ["Date", "number", "string"]);
      case "iterated":
        return !trust.isIterable(argument) || (/^Set#/.test(name) && !trust.isAmong(argument, ["Set"]));
      case "pairs":
        return (
          !trust.isAmong(argument, ["Map"]) && !(trust.isIterable(argument) && trust.holdsOnly(argument, ["Array"]))
        );
      case "keys":
        return trust.kindsOf(argument).some((kind) => kind === "any" || kind === "nullish");
      case "properties":
        return trust.kindsOf(argument).includes("nullish") || project.throwing.mayFailToCopy(argument);
      default:
        return true;
    }
  });
}

/** A global search resets `lastIndex`, so starting one early could be seen on an expression that others use too. */
function isOwnPattern(project: Project, pattern: ts.Expression): boolean {
  const flags = flagsOf(project, pattern);
  return flags !== undefined && (!flags.includes("g") || unwrap(pattern) === project.variables.trace(pattern));
}

function mayFailToReadElements({ types, members, throwing }: Project, list: ts.Expression): boolean {
  const elements = types.alternativesOf(types.of(list)).flatMap((type) => types.alternativesOf(types.elementOf(type)));
  return elements.some(
    (type) => types.kindOf(type) === "any" || throwing.mayFailToRun(members.anyAccessorOf(type, "get")),
  );
}

function mayFailToUse(project: Project, callback: ts.Expression): boolean {
  if (project.trust.isAmong(callback, ["string"])) return false;
  const { builtins, ...targets } = project.callees.of(callback);
  return builtins.some(({ name }) => name !== "Boolean.call") || project.throwing.mayFailToRun(targets);
}

/** Tries the built-in here, on arguments that are written out. */
export function throwsOnLiterals(attempt: (...literals: never[]) => unknown, args: readonly ts.Expression[]): boolean {
  const literals = args.map((argument) => literalValueOf(unwrap(argument)));
  if (literals.includes(NOT_LITERAL)) return true;
  try {
    attempt(...(literals as never[]));
    return false;
  } catch {
    return true;
  }
}

const NOT_LITERAL = Symbol("not a literal");

function literalValueOf(node: ts.Expression): unknown {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  if (ts.isIdentifier(node) && node.text === "undefined") return undefined;
  if (!ts.isObjectLiteralExpression(node)) return NOT_LITERAL;
  const entries = node.properties.map((member) =>
    ts.isPropertyAssignment(member) && ts.isIdentifier(member.name)
      ? [member.name.text, literalValueOf(unwrap(member.initializer))]
      : ["", NOT_LITERAL],
  );
  return entries.some(([, value]) => value === NOT_LITERAL) ? NOT_LITERAL : Object.fromEntries(entries);
}
