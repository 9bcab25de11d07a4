// What declarations show of a collection's size. These bounds guide what is reported, and no fix relies on them.
import ts from "typescript";
import type { Project } from "../effects/project";
import { nameOfKey } from "../syntax/access";
import { hasModifier } from "../syntax/nodes";
import { constant, type ConstantSize } from "./size";

/** For what is plainly short, though nothing says how short. */
export const SHORT = 8;

/** A tuple, an enum, an object with named properties, a number that is written out, or a choice among a few options. */
export function boundByType({ types }: Project, node: ts.Expression): ConstantSize | undefined {
  const alternatives = types.alternativesOf(types.of(node)).filter((type) => types.kindOf(type) !== "nullish");
  const countIn = (type: ts.Type): number => {
    const length = types.kindOf(type) === "Array" ? types.typeOfProperty(type, "length") : type;
    if (length.isNumberLiteral()) return Math.abs(length.value);
    return types.kindOf(type) === "object" ? type.getProperties().length : SHORT;
  };
  const isEnum = (type: ts.Type): boolean =>
    !!(type.flags & ts.TypeFlags.Object && type.symbol?.flags & ts.SymbolFlags.Enum);
  if (types.hasFixedSize(node) || alternatives.some(isEnum)) return constant(Math.max(0, ...alternatives.map(countIn)));

  const isList = alternatives.length > 0 && alternatives.every((type) => /^(Array|Set)$/.test(types.kindOf(type)));
  const options = isList ? alternatives.flatMap((type) => types.alternativesOf(types.elementOf(type))) : [];
  const isOption = (type: ts.Type): boolean => type.isStringLiteral() || !!(type.flags & ts.TypeFlags.EnumLiteral);
  return options.length > 0 && options.every(isOption) ? constant(options.length) : undefined;
}

/** A constant or an enum that cannot be seen is taken at its capitals, and a command line is short. */
export function boundByName({ variables }: Project, node: ts.Expression): ConstantSize | undefined {
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  if (!ts.isIdentifier(name)) return undefined;
  const { declaration } = variables.namedBy(node) ?? {};
  const isArgument = !!declaration && ts.isParameter(declaration);
  const isEnum = !!declaration && ts.isImportSpecifier(declaration) && /^[A-Z][a-z]/.test(name.text);
  return isEnum || (/^([A-Z][A-Z\d_]{2,}|argv)$/.test(name.text) && !isArgument) ? constant(SHORT) : undefined;
}

/** What an export, a field or a property of a constant object starts with and keeps. */
export function fixedValueOf(
  { variables, types, implementations }: Project,
  node: ts.Expression,
): ts.Expression | undefined {
  const imported = variables.trace(node);
  if (imported !== node || !ts.isPropertyAccessExpression(node)) return imported !== node ? imported : undefined;
  const member = types.propertyOf(types.of(node.expression), node.name.text)?.valueDeclaration;
  const isFixed =
    member &&
    (ts.isPropertyDeclaration(member)
      ? hasModifier(member, ts.SyntaxKind.ReadonlyKeyword) ||
        hasModifier(member, ts.SyntaxKind.StaticKeyword) ||
        implementations.isNeverReplaced(member, node.name.text)
      : ts.isPropertyAssignment(member) && ts.isObjectLiteralExpression(variables.trace(node.expression)));
  return isFixed ? (member as ts.PropertyDeclaration | ts.PropertyAssignment).initializer : undefined;
}

export function valueInLiteral(literal: ts.Expression, key: string): ts.Expression | undefined {
  const member = ts.isObjectLiteralExpression(literal)
    ? literal.properties.find(({ name }) => name && nameOfKey(name) === key)
    : undefined;
  if (member && ts.isShorthandPropertyAssignment(member)) return member.name;
  return member && ts.isPropertyAssignment(member) ? member.initializer : undefined;
}
