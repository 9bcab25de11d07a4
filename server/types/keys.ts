// Which members a computed key may name.
import ts from "typescript";
import { closureOf } from "../graph/traversal";
import { nameOfConstant, nameOfKey } from "../syntax/access";
import { isJavaScript, isLogicalOperator, unwrap } from "../syntax/nodes";

/** The name that a key of this type, which is no union, is sure to be. */
export function nameOfKeyType(type: ts.Type): string[] {
  if (type.flags & ts.TypeFlags.UniqueESSymbol) return [`@${type.symbol.name}`];
  return type.isStringLiteral() || type.isNumberLiteral() ? [String(type.value)] : [];
}

/** Nearly every key is a counter or, in JavaScript, `any`, which takes the checker long to find out. */
export function mayTypeNameIt(key: ts.Expression, checker: ts.TypeChecker): boolean {
  if (!ts.isIdentifier(key)) return !isJavaScript(key) || ts.isStringLiteralLike(key);
  const symbol = checker.getSymbolAtLocation(key);
  const declaration = symbol?.declarations?.at(0);
  if (!symbol || !declaration || isCounter(declaration)) return false;
  const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const isSymbol = !!value && ts.isCallExpression(value) && /^Symbol\b/.test(value.expression.getText());
  return !isJavaScript(key) || !!(symbol.flags & ts.SymbolFlags.Alias) || isSymbol;
}

/** What its declarations first make it. The types forget that: a copy of `Symbol.iterator` is only a `symbol`. */
export function initialNamesOf(key: ts.Expression, checker: ts.TypeChecker): string[] {
  const sources = closureOf<ts.Node>([key], (node) => sourcesOf(node, checker));
  return [...sources].flatMap(
    (node) => (ts.isBindingElement(node) ? symbolTakenBy(node) : ts.isExpression(node) && nameOfConstant(node)) || [],
  );
}

function sourcesOf(source: ts.Node, checker: ts.TypeChecker): ts.Node[] {
  if (!ts.isExpression(source)) {
    return ts.hasOnlyExpressionInitializer(source) && source.initializer && !isCounter(source)
      ? [source.initializer]
      : [];
  }
  const node = unwrap(source);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return isLogicalOperator(node.operatorToken.kind) ? [node.left, node.right] : [];
  const declaration = nameOfConstant(node) === undefined && declarationOf(node, checker);
  return declaration ? [declaration] : [];
}

/** A property counts only outside functions, where its type is cheap and an edit to it is followed by name. */
function declarationOf(node: ts.Expression, checker: ts.TypeChecker): ts.Declaration | undefined {
  const isProperty = ts.isPropertyAccessExpression(node);
  const isNamed = isProperty ? isOutsideFunctions(declarationOf(node.expression, checker)) : ts.isIdentifier(node);
  const named = isNamed ? checker.getSymbolAtLocation(node) : undefined;
  const symbol = checker.getShorthandAssignmentValueSymbol(named?.valueDeclaration) ?? named;
  const original = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return !isProperty || isOutsideFunctions(original?.valueDeclaration) ? original?.valueDeclaration : undefined;
}

function isOutsideFunctions(declaration: ts.Node | undefined): boolean {
  return !!declaration && !ts.findAncestor(declaration.parent, ts.isFunctionLike);
}

function isCounter(node: ts.Node): boolean {
  if (!ts.isVariableDeclaration(node) || node.type || node.parent.flags & ts.NodeFlags.Const) return false;
  return !!node.initializer && ts.isNumericLiteral(node.initializer);
}

/** As in `const { iterator } = Symbol`. */
function symbolTakenBy({ parent, propertyName, name }: ts.BindingElement): string | undefined {
  return parent.parent.initializer?.getText() === "Symbol" ? `@${nameOfKey(propertyName ?? name)}` : undefined;
}
