import ts from "typescript";
import { findAll, isAccess, isConstAssertion, isWrapper, withParentheses } from "../syntax/nodes";
import { thisOwnerOf } from "../syntax/routines";
import { inOlderTerms } from "./older-types";
import type { Types } from "./types";

/** What the checker can narrow. */
export type Reference = ts.Identifier | ts.ThisExpression | ts.AccessExpression;

/** Longer annotations would bury the edit. */
const MAX_LENGTH = 160;

/** The printer ends each member with a semicolon, where people leave out the last. */
const STRING_OR_LAST_SEMICOLON = /("(?:\\.|[^"\\])*")|;(?= })/g;

const PRINTING =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.UseFullyQualifiedType |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope;

/** Writes types as source text that means the same at another place, and tells what the checker sees where. */
export class TypeText {
  private readonly printer = ts.createPrinter({ removeComments: true });

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
  ) {}

  /** The type of `expression`, as it can be written at `place`. */
  of(expression: ts.Expression, place: ts.Node): string | undefined {
    const lookup = this.lookupInLiteral(expression);
    if (!lookup) return this.ofType(this.typeToKeep(expression), place) ?? this.asReturnType(expression, place);
    if (lookup.expression !== withParentheses(expression)) return undefined;
    const entry = this.ofType(this.checker.getTypeAtLocation(lookup), place);
    return entry && `{ [key: string]: ${entry} }`;
  }

  /** Fit to stand in a union. Undefined if a name in it means nothing at `place`, or something else. */
  ofType(type: ts.Type, place: ts.Node): string | undefined {
    const node = this.checker.typeToTypeNode(type, place, PRINTING);
    if (!node || !this.isMeaningfulAt(node, place)) return undefined;
    const printed = this.printer.printNode(ts.EmitHint.Unspecified, node, place.getSourceFile());
    const text = inOlderTerms(printed, this.types.options);
    const oneLine = text.replace(/\s*\n\s*/g, " ").replace(STRING_OR_LAST_SEMICOLON, "$1");
    if (oneLine.length > MAX_LENGTH) return undefined;
    const needsParentheses =
      ts.isFunctionTypeNode(node) || ts.isConstructorTypeNode(node) || ts.isConditionalTypeNode(node);
    return needsParentheses ? `(${oneLine})` : oneLine;
  }

  /** Whether `const t = expression` might get another type than the expression has where it stands. */
  dependsOnContext(expression: ts.Expression): boolean {
    if (this.lookupInLiteral(expression)) return true;
    if (isConstAssertion(expression)) return false;
    const type = this.checker.getTypeAtLocation(expression);
    if (type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean | ts.TypeFlags.Any))
      return false;
    if (findAll(expression, takesTypeFromContext).length === 0 && !this.isGenericCall(expression)) return false;
    // As a key, a template has the type of the names that it can spell. A constant would make that `string`.
    if (ts.isTemplateExpression(expression) && ts.isElementAccessExpression(withParentheses(expression).parent))
      return true;
    let outer: ts.Node = expression.parent;
    while (ts.isArrayLiteralExpression(outer) || ts.isObjectLiteralExpression(outer) || ts.isPropertyAssignment(outer))
      outer = outer.parent;
    if (isConstAssertion(outer)) return true;
    const contextual = this.checker.getContextualType(expression);
    return !!contextual && !(contextual.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  }

  /** The checker lets any string or number index an object literal, but not a variable that holds one. */
  private lookupInLiteral(expression: ts.Expression): ts.ElementAccessExpression | undefined {
    const isLiteral = (type: ts.Type): boolean =>
      !!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.ObjectLiteral);
    if (findAll(expression, ts.isObjectLiteralExpression).length === 0) return undefined;
    for (let node: ts.Node = expression; passesOn(node.parent, node); node = node.parent) {
      const { parent } = node;
      if (!ts.isElementAccessExpression(parent)) continue;
      const keys = this.types.alternativesOf(this.checker.getTypeAtLocation(parent.argumentExpression));
      const isAnyKey = keys.some(({ flags }) => flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Any));
      if (isAnyKey && this.types.alternativesOf(this.checker.getTypeAtLocation(node)).some(isLiteral)) return parent;
    }
    return undefined;
  }

  /** A type argument that no argument gives, as in `empty()`, comes from where the call stands. */
  private isGenericCall(node: ts.Expression): boolean {
    const isBare = ts.isCallExpression(node) && node.arguments.length === 0 && !node.typeArguments;
    return isBare && !!this.checker.getResolvedSignature(node)?.declaration?.typeParameters;
  }

  /** Whether the call narrows the type of an argument or of its receiver. */
  isGuard(call: ts.CallExpression): boolean {
    const signature = this.checker.getResolvedSignature(call);
    return !!signature && this.checker.getTypePredicateOfSignature(signature) !== undefined;
  }

  /** Whether the checker has narrowed the type of a variable or a property where `reference` stands. */
  isNarrowed(reference: Reference): boolean {
    if (reference.kind === ts.SyntaxKind.ThisKeyword) return this.isThisNarrowed(reference);
    const name = ts.isElementAccessExpression(reference) ? reference.argumentExpression : reference;
    const symbol = this.checker.getSymbolAtLocation(name);
    const actual = this.checker.getTypeAtLocation(reference);
    if (symbol && !(ts.isElementAccessExpression(reference) && !ts.isLiteralExpression(name))) {
      return (
        !this.checker.isTypeAssignableTo(this.checker.getTypeOfSymbol(symbol), actual) || this.isLoose(symbol, actual)
      );
    }
    if (ts.isIdentifier(reference)) return false;
    const container = this.checker.getNonNullableType(this.checker.getTypeAtLocation(reference.expression));
    const declared = container.getNumberIndexType() ?? container.getStringIndexType();
    const isChecked = this.types.options.noUncheckedIndexedAccess ?? false;
    if (!declared) return container.getProperties().some((key) => this.checker.getTypeOfSymbol(key).isUnion());
    return isChecked ? !this.types.kindsOf(actual).includes("nullish") : declared !== actual;
  }

  private isThisNarrowed(node: ts.Node): boolean {
    const symbol = this.checker.getSymbolAtLocation(node);
    const actual = this.checker.getTypeAtLocation(node);
    const isParameter = symbol && symbol.flags & ts.SymbolFlags.Variable;
    if (isParameter) return actual !== this.checker.getTypeOfSymbol(symbol);
    // In a class, `this` has a type parameter for its type until something narrows it.
    const isInClass = ts.isClassLike(thisOwnerOf(node).parent ?? node);
    return actual.isUnionOrIntersection() || (isInClass && actual.isClassOrInterface());
  }

  private asReturnType(call: ts.Expression, place: ts.Node): string | undefined {
    if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.questionDotToken) return undefined;
    const { text } = call.expression;
    const signatures = this.checker.getTypeAtLocation(call.expression).getCallSignatures();
    const found = this.checker.resolveName(text, place, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    const isSame = found?.declarations?.[0] === this.checker.getSymbolAtLocation(call.expression)?.declarations?.[0];
    return isSame && signatures.length === 1 && !signatures[0].typeParameters
      ? `ReturnType<typeof ${text}>`
      : undefined;
  }

  /** `any` is assignable to whatever it was narrowed to. */
  private isLoose(symbol: ts.Symbol, actual: ts.Type): boolean {
    return !!(this.checker.getTypeOfSymbol(symbol).flags & ts.TypeFlags.Any) && !(actual.flags & ts.TypeFlags.Any);
  }

  /** A literal takes its type from its context: `["r", "w"]` may be a `Mode[]`, or a tuple. */
  private typeToKeep(expression: ts.Expression): ts.Type {
    const type = this.checker.getTypeAtLocation(expression);
    const isLiteral = ts.isArrayLiteralExpression(expression) || ts.isObjectLiteralExpression(expression);
    const contextual = isLiteral ? this.checker.getContextualType(expression) : undefined;
    // What a pattern expects, such as `[any]` for `[first]`, is only a hint.
    const named = contextual && !contextual.pattern && this.checker.getNonNullableType(contextual);
    const isUseful = named && this.types.kindsOf(named).join() === this.types.kindOf(type);
    return isUseful && this.checker.isTypeAssignableTo(named, type) ? named : type;
  }

  private isMeaningfulAt(type: ts.TypeNode, place: ts.Node): boolean {
    const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value;
    const isInScope = (name: ts.EntityName): boolean => {
      if (ts.isQualifiedName(name)) return isInScope(name.left);
      const found = this.checker.resolveName(name.text, place, meaning, false);
      const meant = (name as { symbol?: ts.Symbol }).symbol;
      const target = (symbol: ts.Symbol): ts.Symbol =>
        this.checker.getExportSymbolOfSymbol(
          symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol,
        );
      return !!found && (!meant || target(found) === target(meant));
    };
    const own = new Set(findAll(type, ts.isTypeParameterDeclaration).map(({ name }) => name.text));
    const isOwn = (name: ts.EntityName): boolean => ts.isIdentifier(name) && own.has(name.text);
    return (
      findAll(type, ts.isImportTypeNode).length === 0 &&
      findAll(type, ts.isTypeOperatorNode).every(({ operator }) => operator !== ts.SyntaxKind.UniqueKeyword) &&
      findAll(type, ts.isTypeReferenceNode).every(({ typeName }) => isOwn(typeName) || isInScope(typeName)) &&
      findAll(type, ts.isTypeQueryNode).every(({ exprName }) => isInScope(exprName))
    );
  }
}

/** Whether the type of `parent` may be made of that of `node`. */
function passesOn(parent: ts.Node, node: ts.Node): boolean {
  if (isAccess(parent)) return parent.expression === node;
  return (
    isWrapper(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent)
  );
}

function takesTypeFromContext(node: ts.Node): node is ts.Expression {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const isOnText = ts.isPropertyAccessExpression(node.expression) && node.expression.name.text === "split";
    return (
      !isOnText &&
      !node.typeArguments &&
      (node.arguments ?? []).every(ts.isLiteralExpression) &&
      !(ts.isCallExpression(node) && node.arguments.length === 0)
    );
  }
  return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isTemplateExpression(node);
}
