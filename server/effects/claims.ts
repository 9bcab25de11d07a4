// The compiler lets `rows[0]`, `x!` and casts claim more than it knows. This follows such claims through the project,
// into the parameters and fields whose types then prove nothing.
import ts from "typescript";
import { ANY_DEPTH, ANY_KEY, CALL, type Place } from "../calls/places";
import type { ValueFlow } from "../calls/value-flow";
import { type Dependencies, Memo } from "../index/dependencies";
import { referencesIn } from "../index/references";
import { nameOfAccess } from "../syntax/access";
import {
  hasModifier,
  isAccess,
  isJavaScript,
  isLogicalOperator,
  isMethodCall,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import type { Types } from "../types/types";
import { isAmbient } from "../types/variables";

/** A claim that is further away than this many places is not seen. */
const MAX_PLACES = 200;

export class Claims {
  private readonly missing: Memo<ts.Node, boolean>;
  private readonly text: Memo<ts.Node, boolean>;

  constructor(
    private readonly flow: ValueFlow,
    private readonly types: Types,
    dependencies: Dependencies,
  ) {
    this.missing = new Memo(dependencies);
    this.text = new Memo(dependencies);
  }

  /** Whether it may be null or undefined, though its type rules that out. */
  mayBeMissing(node: ts.Node): boolean {
    return this.missing.of(node, () => this.reaches(node, (place) => this.claimsPresence(place)));
  }

  /** Whether a list may be a string, as a query parameter that was given once is. */
  mayBeText(list: ts.Expression): boolean {
    return this.text.of(list, () => this.reaches(list, (place) => this.claimsList(place)));
  }

  private reaches(node: ts.Node, isClaim: (place: Place) => boolean): boolean {
    let budget = MAX_PLACES;
    // What a library does with its arguments is too uncertain to follow far.
    const isFollowed = ({ keys }: Place): boolean => !keys.includes(ANY_DEPTH);
    for (const place of this.flow.search({ node, keys: [] }, (it) => (isFollowed(it) ? this.flow.sourcesOf(it) : []))) {
      if (!place.keys.includes(CALL) && isClaim(place)) return true;
      if (--budget === 0) break;
    }
    return false;
  }

  private claimsPresence({ node, keys }: Place): boolean {
    const { types } = this;
    const key = keys.at(0);
    const isWhole = (key === undefined || key === ANY_DEPTH) && !hasFallback(node);
    if (this.isUntyped(node)) return isWhole || key !== undefined;
    const operand = operandOfCast(node);
    if (operand) {
      const claimed = types.kindsOf(types.of(node));
      const lacks = (type: ts.Type): boolean =>
        key === undefined || key === ANY_KEY
          ? !claimed.includes(types.kindOf(type))
          : !types.hasRequiredProperty(type, key);
      return (isWhole || key !== undefined) && types.alternativesOf(types.of(operand)).some(lacks);
    }
    if (!isWhole) return false;
    if (ts.isElementAccessExpression(node))
      return !isWithinBounds(node) && !this.isDeclared(node.expression, nameOfAccess(node));
    if (ts.isPropertyAccessExpression(node)) return this.isEntry(node);
    if (ts.isBindingElement(node) && ts.isArrayBindingPattern(node.parent))
      return (
        !node.initializer &&
        !node.dotDotDotToken &&
        types.isOnly(node.parent, "Array") &&
        !types.hasFixedSize(node.parent)
      );
    if (ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node)) return isSetLater(node);
    const isNullish = node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
    return ts.isNonNullExpression(node) || (isNullish && !types.isChecked(node));
  }

  private claimsList({ node, keys }: Place): boolean {
    const { types } = this;
    if (keys.includes(ANY_DEPTH)) return false;
    if (this.isUntyped(node) || isPartOfRequest(node, keys)) return true;
    const operand = operandOfCast(node);
    if (!operand || isMethodCall(operand, "split")) return false;
    return types.kindsOf(types.of(operand)).some((kind) => kind === "any" || kind === "string");
  }

  /** Whether it is data from outside, or is `any`, which fits every type. An import that does not resolve is neither. */
  private isUntyped(node: ts.Node): boolean {
    if (node.kind === ts.SyntaxKind.AnyKeyword || isParsed(node)) return true;
    const isPassed = isAccess(node) && ts.isCallExpression(node.parent) && node.parent.expression !== node;
    return isPassed && !isJavaScript(node) && this.types.of(node) === this.types.any;
  }

  private isDeclared(object: ts.Expression, name: string | undefined): boolean {
    const { types } = this;
    return name !== undefined && types.alternativesOf(types.of(object)).some((type) => types.hasProperty(type, name));
  }

  /** As `env.HOME` is, which only an index signature declares. */
  private isEntry({ expression, name }: ts.PropertyAccessExpression): boolean {
    const { types } = this;
    return (
      types.alternativesOf(types.of(expression)).some((type) => !!types.entryOf(type)) &&
      !this.isDeclared(expression, name.text)
    );
  }
}

/** The compiler does not check that a module's variable has been set when a function reads it. */
function isSetLater(node: ts.PropertyDeclaration | ts.VariableDeclaration): boolean {
  if (node.exclamationToken || node.initializer || isAmbient(node)) return !!node.exclamationToken;
  if (ts.isVariableDeclaration(node))
    return ts.isVariableStatement(node.parent.parent) && ts.isSourceFile(node.parent.parent.parent);
  const isSet = node.parent.members.some(
    (member) => ts.isConstructorDeclaration(member) && referencesIn(member).has(node.name.getText()),
  );
  return !isSet && !hasModifier(node, ts.SyntaxKind.AbstractKeyword);
}

function isParsed(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  return callee.getText() === "JSON.parse" || (callee.name.text === "json" && node.arguments.length === 0);
}

function isPartOfRequest(node: ts.Node, keys: readonly string[]): boolean {
  return (
    keys.length > 0 && ts.isPropertyAccessExpression(node) && /^(req|request|ctx|route)\.query$/.test(node.getText())
  );
}

function operandOfCast(node: ts.Node): ts.Expression | undefined {
  if (ts.isAssertionExpression(node)) return ts.isConstTypeReference(node.type) ? undefined : node.expression;
  return ts.isParenthesizedExpression(node) && ts.getJSDocTypeTag(node) ? node.expression : undefined;
}

/** As in `rows[0] ?? EMPTY`. */
function hasFallback(node: ts.Node): boolean {
  const outer = ts.isExpression(node) ? withWrappers(node) : node;
  const { parent } = outer;
  return (
    !!parent && ts.isBinaryExpression(parent) && parent.left === outer && isLogicalOperator(parent.operatorToken.kind)
  );
}

/** As `rows[i]` is in a loop while `i < rows.length`. */
function isWithinBounds({ expression: list, argumentExpression: index, parent }: ts.ElementAccessExpression): boolean {
  const bound = `${index.getText()}<${list.getText()}.length`;
  const tests = (node: ts.Node): boolean =>
    ts.isForStatement(node) && node.condition?.getText().replace(/\s/g, "") === bound;
  return ts.findAncestor(parent, tests) !== undefined;
}
