import ts from "typescript";
import { Memo } from "../index/dependencies";
import { isLibrary } from "../models/builtins/table";
import { nameOfAccess } from "../syntax/access";
import { callbackLoopRunning, collectionOf } from "../syntax/callbacks";
import { findAll, isAccess, isFunctionLiteral, isLogicalOperator, isWrapper, unwrap } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import { isRoutine, type Routine, thisOwnerOf } from "../syntax/routines";
import type { Kind } from "../types/types";
import type { Variable } from "../types/variables";
import type { Project } from "./project";

/** What converts to a number, and to a string, without fail. */
export const NUMERIC: readonly Kind[] = ["number", "string", "boolean", "nullish"];
export const PRINTABLE: readonly Kind[] = [...NUMERIC, "bigint"];
const ITERABLE: readonly Kind[] = ["string", "Array", "TypedArray", "Set", "Map", "Iterator"];

/** Tells whether a type proves anything. The compiler lets `xs[0]`, `x!` and casts claim more than it knows. */
export class Trust {
  private readonly trusted: Memo<ts.Node | Variable, boolean>;

  constructor(private readonly project: Project) {
    this.trusted = new Memo(project.dependencies);
  }

  /** What `node` is sure to be among. */
  kindsOf(node: ts.Expression): Kind[] {
    const kinds = this.kindsOnSightOf(node);
    const isOpen = kinds.includes("any") || kinds.includes("nullish");
    return !isOpen && this.project.claims.mayBeMissing(node) ? [...kinds, "nullish"] : kinds;
  }

  /** With the types of parameters and fields taken for true. */
  private kindsOnSightOf(node: ts.Expression): Kind[] {
    const { types } = this.project;
    const kinds = types.kindsOf(types.of(node));
    if (this.isTrusted(node)) return kinds;
    // A missing element is undefined, and nothing worse.
    return isAccess(node) && this.isTrusted(node.expression) ? [...kinds, "nullish"] : ["any"];
  }

  isAmong(node: ts.Expression, kinds: readonly Kind[]): boolean {
    const fits = (kind: Kind): boolean => kinds.includes(kind);
    return this.kindsOnSightOf(node).every(fits) && (fits("nullish") || !this.project.claims.mayBeMissing(node));
  }

  isTrusted(node: ts.Expression): boolean {
    return this.once(node, () => this.judge(node));
  }

  isIterable(node: ts.Expression): boolean {
    const { types, members } = this.project;
    const isBuiltIn = (type: ts.Type): boolean => members.methodsOf(type, "@iterator").routines.length === 0;
    return this.isAmong(node, ITERABLE) && types.alternativesOf(types.of(node)).every(isBuiltIn);
  }

  isPrintable(node: ts.Expression): boolean {
    return this.isAmong(node, PRINTABLE);
  }

  holdsOnly(list: ts.Expression | undefined, kinds: readonly Kind[]): boolean {
    const { types } = this.project;
    const elements =
      list && types.alternativesOf(types.of(list)).flatMap((type) => types.kindsOf(types.elementOf(type)));
    return !!elements?.every((kind) => kinds.includes(kind));
  }

  /** In the constructor of a derived class, `this` throws until `super()` has returned. */
  mayPrecedeSuper(node: ts.Node): boolean {
    const owner = thisOwnerOf(node);
    return ts.isConstructorDeclaration(owner) && baseOf(owner.parent) !== undefined;
  }

  private judge(node: ts.Expression): boolean {
    const { types, variables } = this.project;
    if (isWrapper(node)) {
      const claims =
        ts.isNonNullExpression(node) || (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type));
      return !claims && !ts.getJSDocTypeTag(node) && this.isTrusted(node.expression);
    }
    if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node) || isFunctionLiteral(node)) return true;
    if (ts.isArrayLiteralExpression(node)) {
      return node.elements.every((element) =>
        this.isTrusted(ts.isSpreadElement(element) ? element.expression : element),
      );
    }
    if (ts.isObjectLiteralExpression(node)) return node.properties.every((member) => this.isTrustedMember(member));
    if (node.kind === ts.SyntaxKind.NullKeyword) return true;
    if (ts.isNewExpression(node)) {
      const isBuiltIn = this.project.callees.builtinConstructedBy(node.expression) !== undefined;
      return isBuiltIn || (node.arguments ?? []).every((argument) => this.isTrusted(argument));
    }
    const variable = variables.namedBy(node);
    if (variable && !variable.owner && (!variable.declaration || isLibrary(variable.declaration))) return true;
    if (!types.isChecked(node) || types.kindsOf(types.of(node)).includes("any")) return false;

    if (variable) return this.once(variable, () => this.judgeVariable(variable));
    if (isAccess(node)) return this.isTrusted(node.expression) && this.isDeclaredProperty(node);
    if (ts.isConditionalExpression(node)) return this.isTrusted(node.whenTrue) && this.isTrusted(node.whenFalse);
    if (ts.isAwaitExpression(node)) return this.isTrusted(node.expression);
    if (ts.isCallExpression(node)) return this.isTrustedResult(node);
    if (!ts.isBinaryExpression(node)) return true;
    const { kind } = node.operatorToken;
    if (kind === ts.SyntaxKind.AmpersandAmpersandToken && !this.isTrusted(node.left)) return false;
    const givesRight =
      isLogicalOperator(kind) || kind === ts.SyntaxKind.CommaToken || kind === ts.SyntaxKind.EqualsToken;
    return !givesRight || this.isTrusted(node.right);
  }

  /** A call passes on the doubts about what it is given, and about what its functions return. */
  private isTrustedResult(call: ts.CallExpression): boolean {
    const { callees } = this.project;
    const { builtins, routines, isOpen } = callees.of(call.expression);
    if (!isOpen && routines.length === 0 && builtins.every(({ row }) => !row.gives || row.of === "primitives"))
      return true;
    const callee = unwrap(call.expression);
    const args = call.arguments.map((argument) => (ts.isSpreadElement(argument) ? argument.expression : argument));
    const inputs = isAccess(callee) && !callees.isLibraryNamespace(callee) ? [callee.expression, ...args] : args;
    const code = [...routines, ...args.flatMap((argument) => this.project.members.functionIn(argument) ?? [])];
    return inputs.every((input) => this.isTrusted(input)) && code.every((routine) => this.returnsTrusted(routine));
  }

  private returnsTrusted(routine: Routine): boolean {
    const body = "body" in routine ? routine.body : undefined;
    if (!body) return true;
    if (!ts.isBlock(body)) return this.isTrusted(body);
    return this.once(body, () =>
      findAll(body, ts.isReturnStatement).every(({ expression }) => !expression || this.isTrusted(expression)),
    );
  }

  private isTrustedMember(member: ts.ObjectLiteralElementLike): boolean {
    if (ts.isPropertyAssignment(member)) return this.isTrusted(member.initializer);
    if (ts.isShorthandPropertyAssignment(member)) return this.isTrusted(member.name);
    return !ts.isSpreadAssignment(member) || this.isTrusted(member.expression);
  }

  private isDeclaredProperty(node: ts.AccessExpression): boolean {
    const { types } = this.project;
    const name = nameOfAccess(node);
    return types.alternativesOf(types.of(node.expression)).every((type) => {
      if (types.kindOf(type) === "nullish") return true;
      const symbol = name === undefined ? undefined : types.propertyOf(type, name);
      const field = symbol?.valueDeclaration;
      if (field && ts.isGetAccessorDeclaration(field)) return this.returnsTrusted(field);
      if (!field || !ts.isPropertyDeclaration(field)) return !!symbol;
      // `field!: T` is a claim too.
      return !field.exclamationToken && (!field.initializer || this.isTrusted(field.initializer));
    });
  }

  /** A variable passes on the doubts about what it was given. */
  private judgeVariable(variable: Variable): boolean {
    const { declaration } = variable;
    const assignments = this.project.variables.assignmentsOf(variable);
    const stores = assignments === "anywhere" ? [] : assignments;
    return [declaration, ...stores].every((source) => !source || this.isTrustedSource(source));
  }

  private isTrustedSource(source: ts.Node): boolean {
    const { parent } = source;
    if (ts.isIdentifier(source)) {
      if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return true;
      return ts.isBinaryExpression(parent) && !ts.isArrayLiteralExpression(parent.parent) && this.isTrusted(parent);
    }
    const fallback = ts.isBindingElement(source) || ts.isParameter(source) ? source.initializer : undefined;
    if (fallback && !this.isTrusted(fallback)) return false;
    const loop = ts.isParameter(source) && isRoutine(source.parent) && callbackLoopRunning(source.parent);
    const walked = loop && collectionOf(loop);
    if (walked) return this.isTrusted(walked);
    if (ts.isBindingElement(source)) {
      const { types } = this.project;
      const key = ts.isArrayBindingPattern(source.parent)
        ? String(source.parent.elements.indexOf(source))
        : (source.propertyName ?? source.name).getText();
      const isDeclared = types.alternativesOf(types.of(parent)).every((type) => types.propertyOf(type, key));
      return (isDeclared || !!source.dotDotDotToken) && this.isTrustedSource(parent.parent);
    }
    if (!ts.isVariableDeclaration(source)) return true;
    if (ts.isForOfStatement(parent.parent)) return this.isTrusted(parent.parent.expression);
    // A `var` is undefined until its declaration has run, and so is a `let` without a value.
    const isBound = !!(parent.flags & ts.NodeFlags.BlockScoped) && !source.exclamationToken;
    return isBound && (source.initializer ? this.isTrusted(source.initializer) : ts.isForInStatement(parent.parent));
  }

  /** What depends on itself is not trusted. */
  private once(key: ts.Node | Variable, judge: () => boolean): boolean {
    return this.trusted.of(key, judge, false);
  }
}
