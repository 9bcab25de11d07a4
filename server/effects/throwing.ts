import ts from "typescript";
import { isRestPart, keyOfPart } from "../flow/build-patterns";
import type { Pattern, Source, Step } from "../flow/flow-graph";
import { operandsOf } from "../flow/operands";
import { isAsync, isGenerator, type Routine, routineAround } from "../flow/routines";
import { isAccess, isFunctionLiteral, isIncrement, isLogicalOperator, unwrap, withWrappers } from "../flow/syntax";
import { useOf } from "./builtins/row";
import { type Builtin, isHostLibrary, isLibrary } from "./builtins/table";
import { merge, type Targets } from "./members";
import type { Origin } from "./origins";
import type { Project } from "./project";
import { nameOfAccess } from "./project-index";
import { flagsOf } from "./regexes";
import { effectsOf } from "./routine-effects";
import { Trust } from "./trust";
import type { Kind } from "./types";

/** Tells what is sure to finish normally. Whatever it has no rule for may throw, or never end. */
export class Throwing {
  private readonly routines = new Map<Routine, boolean>();
  readonly trust: Trust;

  constructor(private readonly project: Project) {
    this.trust = new Trust(project);
  }

  /** Where the step stands, with the types that its operands have there. */
  mayFail(step: Step): boolean {
    switch (step.kind) {
      case "read":
        return this.mayBeUninitialised(step.node);
      case "evaluate":
        return this.mayFailToEvaluate(step.node);
      case "write":
        return !ts.isVariableDeclaration(step.node.parent) && !this.isAssignable(step.node);
      case "destructure":
        return this.mayFailToDestructure(step.node, step.source);
      case "advance":
        return ts.isForOfStatement(step.node) && (!!step.node.awaitModifier || !this.isIterable(step.node.expression));
      case "return":
        return false;
      default:
        return true;
    }
  }

  private mayFailToRun({ routines, isOpen }: Targets): boolean {
    return isOpen || routines.some((routine) => this.mayRoutineFail(routine));
  }

  private mayRoutineFail(routine: Routine): boolean {
    if (!this.routines.has(routine)) {
      // A recursion meets this answer, and may indeed never end.
      this.routines.set(routine, true);
      const { summaries } = this.project;
      if (isAsync(routine) || isGenerator(routine) || !summaries.of(routine)) return true;
      const mayThrow = summaries.flowOf(routine).steps.some((step) => step.block !== undefined && this.mayFail(step));
      this.routines.set(routine, mayThrow || this.mayHang(routine));
    }
    return this.routines.get(routine) ?? true;
  }

  /** A walk over a collection ends, unless it writes to what it walks. */
  private mayHang(routine: Routine): boolean {
    const { steps, sourceLoops } = this.project.summaries.flowOf(routine);
    if (sourceLoops.length === 0) return false;
    const isWalk = (node: ts.Node): boolean =>
      ts.isCallExpression(node) || ts.isForInStatement(node) || ts.isForOfStatement(node);
    if (!sourceLoops.every(({ node }) => isWalk(node))) return true;
    const { effects } = effectsOf(this.project, routine);
    const objectsOf = (some: readonly Step[], kind: "read" | "write"): Origin[] =>
      some.flatMap(({ index }) =>
        effects[index].flatMap((effect) => (effect.kind === kind ? [...effect.objects] : [])),
      );
    return sourceLoops.some(({ node, extent }) => {
      const inside = steps.slice(extent.first, extent.end);
      const advances = inside.filter((step) => step.kind === "advance" && step.node === node);
      const walked = new Set(objectsOf(advances, "read"));
      return objectsOf(inside, "write").some((origin) => walked.has(origin));
    });
  }

  private mayBeUninitialised(node: ts.Identifier): boolean {
    const { declaration, owner, name } = this.project.variables.of(node);
    if (!declaration) return name !== "undefined" && !ts.isTypeOfExpression(withWrappers(node).parent);
    if (!owner && mayBeMissing(declaration, node)) return !ts.isTypeOfExpression(withWrappers(node).parent);
    if (!owner || ts.isFunctionLike(declaration) || declaration.getSourceFile() !== node.getSourceFile()) return false;
    const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    // A `case` can be entered below a declaration.
    if (ts.isVariableDeclaration(root) && ts.isCaseOrDefaultClause(root.parent.parent.parent)) {
      if (node.pos >= root.parent.parent.parent.end) return true;
    }
    const isInOwnClass = ts.isClassLike(declaration) && ts.isFunctionLike(routineAround(node));
    return node.pos < (isInOwnClass ? declaration.pos : declaration.end);
  }

  private isAssignable(node: ts.Identifier): boolean {
    const { declaration } = this.project.variables.of(node);
    if (!declaration || declaration === node.parent) return !!declaration;
    return !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) && !this.mayBeUninitialised(node);
  }

  private mayFailToEvaluate(node: ts.Expression): boolean {
    if (isAccess(node)) return this.mayFailToAccess(node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.mayFailToCall(node);
    if (ts.isBinaryExpression(node)) return this.mayFailToOperate(node);
    if (ts.isTemplateExpression(node)) return !operandsOf(node).every((operand) => this.isPrintable(operand));
    if (ts.isPrefixUnaryExpression(node) || isIncrement(node)) {
      return node.operator !== ts.SyntaxKind.ExclamationToken && !this.trust.isAmong(node.operand, NUMERIC);
    }
    if (ts.isArrayLiteralExpression(node)) return !this.spreadsIterables(node.elements);
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.some((member) =>
        ts.isSpreadAssignment(member)
          ? this.mayFailToCopy(member.expression)
          : ts.isComputedPropertyName(member.name) && !this.isPrintable(member.name.expression),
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
    if (variables.namedBy(node)) return false;
    const kinds = this.trust.kindsOf(node.expression);
    if (kinds.includes("any") || (kinds.includes("nullish") && !node.questionDotToken)) return true;
    const name = nameOfAccess(node);
    if (name === undefined && !this.isPrintable((node as ts.ElementAccessExpression).argumentExpression)) return true;
    const accessors = types
      .alternativesOf(types.of(node.expression))
      .map((type) =>
        name === undefined ? members.anyAccessorOf(type, "get") : members.accessorsOf(type, name, "get"),
      );
    return this.mayFailToRun(merge(accessors));
  }

  private mayFailToCopy(source: ts.Expression): boolean {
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
      return !builtin || this.mayBuiltinFail(builtin, node);
    }
    const callee = callees.of(node.expression);
    if (callee.isGuess || callee.builtins.some((builtin) => this.mayBuiltinFail(builtin, node))) return true;
    if (callee.routines.length === 0) return callee.isOpen;
    // The routine takes its parameters' types on trust.
    const isDoubtful = (value: ts.Expression): boolean => ts.isSpreadElement(value) || !this.trust.isTrusted(value);
    return (
      args.some(isDoubtful) || this.trust.kindsOf(node.expression).includes("nullish") || this.mayFailToRun(callee)
    );
  }

  private mayBuiltinFail({ row, name }: Builtin, node: ts.CallExpression | ts.NewExpression): boolean {
    const args: readonly ts.Expression[] = node.arguments ?? [];
    const target = unwrap(node.expression);
    const receiver = name.includes("#") && isAccess(target) ? target.expression : undefined;
    if (row.throws === true) return !(row.each === "total and item" && args.length > 1) || this.mayFailToUse(args[0]);
    if (row.throws) return throwsOnLiterals(row.throws, args);
    if (
      row.self === "use up" ||
      row.self === "host" ||
      (row.self?.startsWith("coerce") && !this.holdsOnly(receiver, PRINTABLE))
    ) {
      if (!(row.each === "two items" && args.length > 0)) return true;
    }
    return args.some((argument, position) => {
      if (ts.isSpreadElement(argument)) {
        return !!row.args || !this.isIterable(argument.expression) || !this.holdsOnly(argument.expression, NUMERIC);
      }
      switch (useOf(row, position)) {
        case "ignored":
        case "compared":
        case "added":
        case "flattened":
          return false;
        case "coerced":
          return !this.trust.isAmong(argument, NUMERIC);
        case "pattern":
          return !this.trust.isAmong(argument, ["string"]) && !this.isOwnPattern(argument);
        case "callback":
          return this.mayFailToUse(argument);
        case "iterated":
          return !this.isIterable(argument) || (/^Set#/.test(name) && !this.trust.isAmong(argument, ["Set"]));
        case "pairs":
          return (
            !this.trust.isAmong(argument, ["Map"]) &&
            !(this.isIterable(argument) && this.holdsOnly(argument, ["Array"]))
          );
        case "keys":
          return this.trust.kindsOf(argument).some((kind) => kind === "any" || kind === "nullish");
        case "properties":
          return this.trust.kindsOf(argument).includes("nullish") || this.mayFailToCopy(argument);
        default:
          return true;
      }
    });
  }

  /** A global search resets `lastIndex`, so starting one early could be seen on an expression that others use too. */
  private isOwnPattern(pattern: ts.Expression): boolean {
    const flags = flagsOf(this.project, pattern);
    return flags !== undefined && (!flags.includes("g") || unwrap(pattern) === this.project.variables.trace(pattern));
  }

  private mayFailToUse(callback: ts.Expression): boolean {
    if (this.trust.isAmong(callback, ["string"])) return false;
    const { builtins, ...targets } = this.project.callees.of(callback);
    return builtins.some(({ name }) => name !== "Boolean.call") || this.mayFailToRun(targets);
  }

  private mayFailToDestructure(pattern: Pattern, source: Source): boolean {
    if (ts.isExpression(pattern) || !this.project.types.isChecked(pattern)) return true;
    const { types, members } = this.project;
    if (source.kind === "expression" && !this.trust.isTrusted(source.node)) return true;
    if (source.kind === "part" || source.kind === "default") return true;
    return types.alternativesOf(types.of(source.kind === "expression" ? source.node : pattern)).some((type) => {
      const kind = types.kindOf(type);
      if (ts.isArrayBindingPattern(pattern)) return kind !== "Array";
      const isPlain = pattern.elements.every(
        (part) => isRestPart(part) || !ts.isComputedPropertyName(keyOfPart(part) ?? part),
      );
      return kind === "any" || kind === "nullish" || !isPlain || this.mayFailToRun(members.anyAccessorOf(type, "get"));
    });
  }

  private spreadsIterables(elements: readonly ts.Expression[]): boolean {
    return elements.every((element) => !ts.isSpreadElement(element) || this.isIterable(element.expression));
  }

  private isIterable(node: ts.Expression): boolean {
    const { types, members } = this.project;
    const isBuiltIn = (type: ts.Type): boolean => members.methodsOf(type, "@iterator").routines.length === 0;
    return this.trust.isAmong(node, ITERABLE) && types.alternativesOf(types.of(node)).every(isBuiltIn);
  }

  private isPrintable(node: ts.Expression): boolean {
    return this.trust.isAmong(node, PRINTABLE);
  }

  private holdsOnly(list: ts.Expression | undefined, kinds: readonly Kind[]): boolean {
    const { types } = this.project;
    const elements =
      list && types.alternativesOf(types.of(list)).flatMap((type) => types.kindsOf(types.elementOf(type)));
    return !!elements?.every((kind) => kinds.includes(kind));
  }
}

/** Code often runs where `document`, or a constant that a bundler defines, does not exist. */
function mayBeMissing(declaration: ts.Declaration, use: ts.Identifier): boolean {
  if (isLibrary(declaration))
    return isHostLibrary(declaration) && !/^(URL|URLSearchParams|TextEncoder|console)$/.test(use.text);
  const file = declaration.getSourceFile();
  const isInGlobalBlock = !!ts.findAncestor(declaration, ({ flags }) => !!(flags & ts.NodeFlags.GlobalAugmentation));
  return file === use.getSourceFile() || !ts.isExternalModule(file) || isInGlobalBlock;
}

const NUMERIC: readonly Kind[] = ["number", "string", "boolean", "nullish"];
const PRINTABLE: readonly Kind[] = [...NUMERIC, "bigint"];
const ITERABLE: readonly Kind[] = ["string", "Array", "TypedArray", "Set", "Map", "Iterator"];

const { SyntaxKind: Syntax } = ts;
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

/** Tries the built-in here, on arguments that are written out as strings. */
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
  if (node.kind === Syntax.TrueKeyword || node.kind === Syntax.FalseKeyword) return node.kind === Syntax.TrueKeyword;
  if (ts.isIdentifier(node) && node.text === "undefined") return undefined;
  if (!ts.isObjectLiteralExpression(node)) return NOT_LITERAL;
  const entries = node.properties.map((member) =>
    ts.isPropertyAssignment(member) && ts.isIdentifier(member.name)
      ? [member.name.text, literalValueOf(unwrap(member.initializer))]
      : ["", NOT_LITERAL],
  );
  return entries.some(([, value]) => value === NOT_LITERAL) ? NOT_LITERAL : Object.fromEntries(entries);
}
