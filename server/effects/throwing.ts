import ts from "typescript";
import { merge, type Targets } from "../calls/members";
import { isRestPart, keyOfPart } from "../flow/build-patterns";
import type { Pattern, Source, Step } from "../flow/flow-graph";
import { Memo } from "../index/dependencies";
import { nameOfAccess, nameOfKey } from "../syntax/access";
import { isAccess, isFunctionLiteral, isIncrement, isLogicalOperator } from "../syntax/nodes";
import { operandsOf } from "../syntax/operands";
import { isAsync, isGenerator, type Routine } from "../syntax/routines";
import type { Kind } from "../types/types";
import type { AbstractObject } from "./abstract-objects";
import { mayBuiltinFail } from "./builtin-failure";
import { isAssignable, mayBeUninitialised } from "./initialisation";
import type { Project } from "./project";
import { effectsOf } from "./routine-effects";
import { NUMERIC, PRINTABLE, type Trust } from "./trust";

/** Tells what is sure to finish normally. Whatever it has no rule for may throw, or never end. */
export class Throwing {
  private readonly routines: Memo<Routine, boolean>;

  constructor(
    private readonly project: Project,
    private readonly trust: Trust,
  ) {
    this.routines = new Memo(project.dependencies);
  }

  /** Where the step stands, with the types that its operands have there. */
  mayFail(step: Step): boolean {
    switch (step.kind) {
      case "read":
        return mayBeUninitialised(this.project.variables, step.node);
      case "evaluate":
        return this.mayFailToEvaluate(step.node);
      case "write":
        return !ts.isVariableDeclaration(step.node.parent) && !isAssignable(this.project.variables, step.node);
      case "destructure":
        return this.mayFailToDestructure(step.node, step.source);
      case "advance":
        return (
          ts.isForOfStatement(step.node) && (!!step.node.awaitModifier || !this.trust.isIterable(step.node.expression))
        );
      case "return":
        return false;
      default:
        return true;
    }
  }

  mayFailToRun({ routines, isOpen }: Targets): boolean {
    // A recursion is taken to fail, and may indeed never end.
    return isOpen || routines.some((routine) => this.routines.of(routine, () => this.mayRoutineFail(routine), true));
  }

  /** Whether it has a `throw`, or a routine that it is known to run has. */
  throwsIn(routine: Routine): boolean {
    const { summaries, flowOf } = this.project;
    const reached = summaries.of(routine)?.consulted ?? [routine];
    return [...reached].some((other) => flowOf(other).steps.some(({ kind }) => kind === "throw"));
  }

  private mayRoutineFail(routine: Routine): boolean {
    const { summaries, flowOf } = this.project;
    if (isAsync(routine) || isGenerator(routine) || !summaries.of(routine)) return true;
    const mayThrow = flowOf(routine).steps.some((step) => step.block !== undefined && this.mayFail(step));
    return mayThrow || this.mayHang(routine);
  }

  /** A walk over a collection ends, unless it writes to what it walks. */
  private mayHang(routine: Routine): boolean {
    const { steps, sourceLoops } = this.project.flowOf(routine);
    if (sourceLoops.length === 0) return false;
    const isWalk = (node: ts.Node): boolean =>
      ts.isCallExpression(node) || ts.isForInStatement(node) || ts.isForOfStatement(node);
    if (!sourceLoops.every(({ node }) => isWalk(node))) return true;
    const { effectsAt } = effectsOf(this.project, this.project.flowOf(routine));
    const objectsOf = (some: readonly Step[], kind: "read" | "write"): AbstractObject[] =>
      some.flatMap((step) => effectsAt(step).flatMap((effect) => (effect.kind === kind ? [...effect.objects] : [])));
    return sourceLoops.some(({ node, extent }) => {
      const inside = steps.slice(extent.first, extent.end);
      const advances = inside.filter((step) => step.kind === "advance" && step.node === node);
      const walked = new Set(objectsOf(advances, "read"));
      return objectsOf(inside, "write").some((obj) => walked.has(obj));
    });
  }

  private mayFailToEvaluate(node: ts.Expression): boolean {
    if (isAccess(node)) return this.mayFailToAccess(node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.mayFailToCall(node);
    if (ts.isBinaryExpression(node)) return this.mayFailToOperate(node);
    if (ts.isTemplateExpression(node)) return !operandsOf(node).every((operand) => this.trust.isPrintable(operand));
    if (ts.isPrefixUnaryExpression(node) || isIncrement(node)) {
      return node.operator !== ts.SyntaxKind.ExclamationToken && !this.trust.isAmong(node.operand, NUMERIC);
    }
    if (ts.isArrayLiteralExpression(node)) return !this.spreadsIterables(node.elements);
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.some((member) =>
        ts.isSpreadAssignment(member)
          ? this.mayFailToCopy(member.expression)
          : ts.isComputedPropertyName(member.name) && !this.trust.isPrintable(member.name.expression),
      );
    }
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.trust.mayPrecedeSuper(node);
    const isLiteral = ts.isLiteralExpression(node) || LITERAL_KEYWORDS.has(node.kind) || isFunctionLiteral(node);
    return (
      !isLiteral && !ts.isConditionalExpression(node) && !ts.isTypeOfExpression(node) && !ts.isVoidExpression(node)
    );
  }

  private mayFailToAccess(node: ts.AccessExpression): boolean {
    const { types, members, variables } = this.project;
    if (variables.namedBy(node) || this.project.callees.isLibraryNamespace(node)) return false;
    const kinds = this.trust.kindsOf(node.expression);
    if (kinds.includes("any") || (kinds.includes("nullish") && !node.questionDotToken)) return true;
    const name = nameOfAccess(node);
    // A subclass inherits static methods, but not the private fields that they read.
    const isOfClass = (): boolean =>
      types.alternativesOf(types.of(node.expression)).some((type) => type.getConstructSignatures().length > 0);
    if (name?.startsWith("#") && !this.project.callees.classIn(node.expression) && isOfClass()) return true;
    const { argumentExpression: key } = node as ts.ElementAccessExpression;
    if (name === undefined && !this.trust.isPrintable(key)) return true;
    const accessors = types
      .alternativesOf(types.of(node.expression))
      .map((type) => members.accessorsReachedBy(name ?? key, type, "get"));
    return this.mayFailToRun(merge(accessors));
  }

  mayFailToCopy(source: ts.Expression): boolean {
    const { types, members } = this.project;
    if (this.trust.kindsOf(source).includes("any")) return true;
    return types.alternativesOf(types.of(source)).some((type) => this.mayFailToRun(members.anyAccessorOf(type, "get")));
  }

  private mayFailToOperate({ left, right, operatorToken: { kind } }: ts.BinaryExpression): boolean {
    if (isLogicalOperator(kind) || NEVER_FAILING.has(kind)) return false;
    const areAmong = (kinds: readonly Kind[]): boolean =>
      [left, right].every((side) => this.trust.isAmong(side, kinds));
    if (kind === ts.SyntaxKind.EqualsEqualsToken || kind === ts.SyntaxKind.ExclamationEqualsToken) {
      return !areAmong(PRINTABLE) && ![left, right].some((side) => this.trust.isAmong(side, ["nullish"]));
    }
    if (kind === ts.SyntaxKind.InKeyword || kind === ts.SyntaxKind.InstanceOfKeyword) return true;
    // A bigint can be divided by zero, or grow too large, and mixes with nothing else.
    return !areAmong(NUMERIC) && !(EXACT_ON_BIGINTS.has(kind) && this.areBigInts(left, right));
  }

  private areBigInts(...nodes: ts.Expression[]): boolean {
    return nodes.every((node) => this.trust.isAmong(node, ["bigint"]));
  }

  private mayFailToCall(node: ts.CallExpression | ts.NewExpression): boolean {
    const { callees } = this.project;
    const args: readonly ts.Expression[] = node.arguments ?? [];
    if (ts.isNewExpression(node)) {
      const builtin = callees.builtinConstructedBy(node.expression);
      return !builtin || mayBuiltinFail(this.project, builtin, node);
    }
    const callee = callees.of(node.expression);
    if (callee.isGuess || callee.builtins.some((builtin) => mayBuiltinFail(this.project, builtin, node))) return true;
    if (callee.routines.length === 0) return callee.isOpen;
    // The routine takes its parameters' types on trust.
    const isDoubtful = (value: ts.Expression): boolean => ts.isSpreadElement(value) || !this.trust.isTrusted(value);
    return (
      args.some(isDoubtful) || this.trust.kindsOf(node.expression).includes("nullish") || this.mayFailToRun(callee)
    );
  }

  private mayFailToDestructure(pattern: Pattern, source: Source): boolean {
    if (ts.isExpression(pattern) || !this.project.types.isChecked(pattern)) return true;
    const { types, members } = this.project;
    if (source.kind === "expression" && !this.trust.isTrusted(source.node)) return true;
    if (this.project.claims.mayBeMissing(source.kind === "expression" ? source.node : pattern.parent)) return true;
    if (source.kind === "default" || (source.kind === "part" && !this.isDeclaredPart(pattern.parent))) return true;
    return types.alternativesOf(types.of(source.kind === "expression" ? source.node : pattern)).some((type) => {
      const kind = types.kindOf(type);
      if (ts.isArrayBindingPattern(pattern)) return kind !== "Array";
      const isPlain = pattern.elements.every(
        (part) => isRestPart(part) || !ts.isComputedPropertyName(keyOfPart(part) ?? part),
      );
      return kind === "any" || kind === "nullish" || !isPlain || this.mayFailToRun(members.anyAccessorOf(type, "get"));
    });
  }

  /** Whether the type that is taken apart names the part, as it does not name an element or an entry. */
  private isDeclaredPart(part: ts.Node): boolean {
    const { types } = this.project;
    if (!ts.isBindingElement(part) || !ts.isObjectBindingPattern(part.parent) || part.initializer) return false;
    const name = part.propertyName && nameOfKey(part.propertyName);
    return !!name && types.alternativesOf(types.of(part.parent)).every((type) => types.hasRequiredProperty(type, name));
  }

  private spreadsIterables(elements: readonly ts.Expression[]): boolean {
    return elements.every((element) => !ts.isSpreadElement(element) || this.trust.isIterable(element.expression));
  }
}

const Syntax = ts.SyntaxKind;
const LITERAL_KEYWORDS = new Set([
  Syntax.TrueKeyword,
  Syntax.FalseKeyword,
  Syntax.NullKeyword,
  Syntax.OmittedExpression,
]);
const NEVER_FAILING = new Set([
  Syntax.CommaToken,
  Syntax.EqualsToken,
  Syntax.EqualsEqualsEqualsToken,
  Syntax.ExclamationEqualsEqualsToken,
]);
const EXACT_ON_BIGINTS = new Set([
  Syntax.PlusToken,
  Syntax.MinusToken,
  Syntax.AsteriskToken,
  Syntax.LessThanToken,
  Syntax.GreaterThanToken,
  Syntax.LessThanEqualsToken,
  Syntax.GreaterThanEqualsToken,
]);
