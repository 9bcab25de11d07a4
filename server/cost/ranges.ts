import ts from "typescript";
import type { Project } from "../effects/project";
import type { SourceLoop, Step } from "../flow/flow-graph";
import { Memo } from "../index/dependencies";
import { nameOfAccess, nameOfKey } from "../syntax/access";
import { encloses, isAccess, isFunctionLiteral, isLogicalOperator, unwrap } from "../syntax/nodes";
import type { Routine } from "../syntax/routines";
import type { Variable } from "../types/variables";
import { boundByName, boundByType, fixedValueOf, SHORT } from "./bounds";
import { referenceTo } from "./references";
import type { Nest, Repeats } from "./repeats";
import { constant, largestOf, type NamedSize, type Size, UNKNOWN } from "./size";

/** Follows no more definitions and operands than this. */
const MAX_DEPTH = 12;

const Syntax = ts.SyntaxKind;
const SCALINGS = new Set([
  Syntax.MinusToken,
  Syntax.AsteriskToken,
  Syntax.SlashToken,
  Syntax.GreaterThanGreaterThanToken,
]);

/** Tells what the loops of one routine range over, and how large its collections are. */
export class Ranges {
  private readonly ranges: Memo<SourceLoop, Size>;
  private depth = 0;

  constructor(
    private readonly project: Project,
    readonly repeats: Repeats,
    /** The bound on what a routine returns, or on its property `key`, if there is one. */
    private readonly sizeOfResult: (routine: Routine, key?: string) => Size,
  ) {
    this.ranges = new Memo(project.dependencies);
  }

  /** How many passes it makes each time that it is entered. */
  ofLoop(loop: SourceLoop): Size {
    return this.ranges.of(loop, () => this.passesOf(loop), UNKNOWN);
  }

  /** The size of a collection, or the value of a number, where the loops `around` repeat it. */
  sizeOf(expression: ts.Expression, around: Nest): Size {
    if (this.depth >= MAX_DEPTH) return UNKNOWN;
    this.depth++;
    const size = this.measure(unwrap(ts.isSpreadElement(expression) ? expression.expression : expression), around);
    this.depth--;
    return size;
  }

  private passesOf(loop: SourceLoop): Size {
    const { node } = loop;
    const around = this.repeats.loopsAround(loop.preheader);
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return this.sizeOf(node.expression, around);
    if (!ts.isCallExpression(node)) return this.ofCountedLoop(loop, around);
    const scanned = this.project.callees.scannedBy(node);
    return scanned ? this.sizeOf(scanned, around) : UNKNOWN;
  }

  private ofCountedLoop(loop: SourceLoop, around: Nest): Size {
    const { repeats } = this;
    const { start, step, direction, bound } = repeats.counterOf(loop) ?? {};
    if (start?.source.kind !== "expression" || (step && this.sizeOf(step, around).kind !== "constant")) return UNKNOWN;
    // A counter that goes on from where it was makes all its passes only once.
    if (repeats.loopsAround(start.block).length < around.length) return UNKNOWN;
    const [low, high] = direction === "up" ? [start.source.node, bound] : [bound, start.source.node];
    if (!high) return UNKNOWN;
    const top = this.sizeOf(high, around);
    if (!low || this.sizeOf(low, around).kind === "constant") return top;
    const isTriangle = repeats.countedBy(low, around) && !repeats.variesIn(high, around.slice(-1));
    return isTriangle && top.kind === "named" ? top : UNKNOWN;
  }

  private measure(node: ts.Expression, around: Nest): Size {
    const largest = (nodes: readonly ts.Expression[]): Size =>
      largestOf(nodes.map((part) => this.sizeOf(part, around)));
    if (ts.isLiteralExpression(node)) return constant(ts.isNumericLiteral(node) ? Number(node.text) : node.text.length);
    if (ts.isArrayLiteralExpression(node))
      return largestOf(
        node.elements.map((part) => (ts.isSpreadElement(part) ? this.sizeOf(part, around) : constant(1))),
      );
    if (ts.isObjectLiteralExpression(node)) {
      const given = node.properties.flatMap(sizeGivenBy);
      return given.length > 0 ? largest(given) : constant(node.properties.length);
    }
    if (ts.isConditionalExpression(node)) return largest([node.whenTrue, node.whenFalse]);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.ofCall(node, largest);
    if (ts.isBinaryExpression(node)) return this.ofOperation(node, around);
    if (isAccess(node) && /^(length|size)$/.test(nameOfAccess(node) ?? "")) return this.sizeOf(node.expression, around);
    const bound = boundByType(this.project, node);
    if (bound) return bound;
    if (ts.isIdentifier(node)) return this.ofVariable(node, around);
    const value = fixedValueOf(this.project, node);
    const fixed = value ? (isEmpty(value) ? UNKNOWN : this.sizeOf(value, [])) : boundByName(this.project, node);
    // A list of one is mostly the seed of a stack or a queue.
    return fixed?.kind === "constant" && fixed.atMost > 1
      ? fixed
      : (referenceTo(this.repeats, node, around) ?? UNKNOWN);
  }

  private ofOperation({ left, right, operatorToken: { kind } }: ts.BinaryExpression, around: Nest): Size {
    const [a, b] = [this.sizeOf(left, around), this.sizeOf(right, around)];
    const isSymmetric = kind === Syntax.PlusToken || kind === Syntax.AsteriskToken || isLogicalOperator(kind);
    if (a.kind === "constant" && b.kind === "constant" && (isSymmetric || SCALINGS.has(kind)))
      return kind === Syntax.AsteriskToken ? constant(a.atMost * b.atMost) : isSymmetric ? largestOf([a, b]) : a;
    if (isSymmetric && a.kind === "constant") return b;
    const isRemainder = kind === Syntax.MinusToken && this.repeats.countedBy(right, around);
    const isScaled = b.kind === "constant" && (isSymmetric || SCALINGS.has(kind));
    return isScaled || isRemainder || isLogicalOperator(kind) ? a : UNKNOWN;
  }

  private ofCall(node: ts.CallExpression | ts.NewExpression, largest: (nodes: readonly ts.Expression[]) => Size): Size {
    const { callees } = this.project;
    const target = unwrap(node.expression);
    const args: readonly ts.Expression[] = node.arguments ?? [];
    const builtin = ts.isNewExpression(node) ? callees.builtinConstructedBy(target) : callees.of(target).builtins.at(0);
    if (args.length > 0 && isFunctionLiteral(args[0]) && /\buseMemo$/.test(target.getText()))
      return this.sizeOfResult(args[0]);
    if (!builtin) {
      const { routines, isOpen } = callees.of(target);
      return !isOpen && routines.length === 1
        ? this.sizeOfResult(routines[0])
        : (boundByType(this.project, node) ?? UNKNOWN);
    }
    const { name, row } = builtin;
    if (/^(Array\.(new|call)|Math#(floor|ceil|round))$/.test(name)) return largest(args);
    if (name === "Array#slice" && isAccess(target)) {
      const limit = limitOfSlice(args);
      const most = limit ? largest([limit]) : UNKNOWN;
      return most.kind === "constant" ? most : args.length > 1 ? UNKNOWN : largest([target.expression]);
    }
    if (isAccess(target) && (name === "Array#concat" || row.gives === "iterator"))
      return largest([target.expression, ...args]);
    const isCopy = row.gives && row.gives !== "item" && !/#(flat|splice)/.test(name);
    const source = isCopy && callees.scannedBy(node);
    return source ? largest([source]) : UNKNOWN;
  }

  private ofVariable(node: ts.Identifier, around: Nest): Size {
    const { repeats, project } = this;
    const variable = project.variables.of(node);
    const counted = repeats.countedBy(node, around);
    if (counted) return this.ofLoop(counted);
    const ofCallback = this.ofCallbackParameter(variable, around);
    if (ofCallback) return ofCallback;
    const own = referenceTo(repeats, node, around);
    if (!own || repeats.isScratch(variable)) return UNKNOWN;

    const { declaration } = variable;
    const first = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    const usual = first
      ? undefined
      : (this.ofDefault(variable) ?? this.ofPartOfResult(variable) ?? boundByName(project, node));
    if (usual) return usual;
    const initial = first
      ? this.sizeOf(
          first,
          around.filter((loop) => encloses(loop.node, first)),
        )
      : UNKNOWN;
    const growth = repeats.growthOf(variable);
    if (first && growth && (initial.kind === "constant" || isEmpty(first)))
      return this.ofAccumulator(own, growth, first, around);
    if (repeats.isReassignedIn(variable, around)) return UNKNOWN;
    if (!first || !project.variables.isConstant(variable) || isEmpty(first)) return own;
    if (initial.kind === "constant") return initial;
    if (initial.kind === "unknown" || !repeats.isLocal(variable)) return own;
    // A number, or a second name, goes by the name of what it measures.
    const isMeasure =
      ts.isIdentifier(unwrap(first)) ||
      /\.(length|size)$/.test(first.getText()) ||
      project.types.isOnly(node, "number");
    return isMeasure ? initial : { ...initial, name: node.text };
  }

  /** As in `const { columns } = useTable()`. */
  private ofPartOfResult({ declaration }: Variable): Size | undefined {
    if (!declaration || !ts.isBindingElement(declaration) || !ts.isObjectBindingPattern(declaration.parent))
      return undefined;
    const call = declaration.parent.parent.initializer;
    const routine = call && ts.isCallExpression(call) ? this.project.members.functionIn(call.expression) : undefined;
    const size = routine && this.sizeOfResult(routine, nameOfKey(declaration.propertyName ?? declaration.name) ?? "");
    return size?.kind === "constant" ? size : undefined;
  }

  /** A list that stands in for a missing argument shows how long the argument usually is. */
  private ofDefault({ declaration }: Variable): Size | undefined {
    const fallback =
      declaration && (ts.isParameter(declaration) || ts.isBindingElement(declaration))
        ? declaration.initializer
        : undefined;
    const size =
      fallback && !isEmpty(fallback) && !this.project.types.givesPrimitive(fallback) && this.sizeOf(fallback, []);
    return size && size.kind === "constant" ? size : undefined;
  }

  /** A callback is given the collection that it walks. The total of a `reduce` that starts empty is an accumulator. */
  private ofCallbackParameter({ declaration }: Variable, around: Nest): Size | undefined {
    const loop = around.find(({ callback }) => callback?.body === declaration?.parent);
    if (!loop?.callback || !declaration) return undefined;
    const { method, body, call } = loop.callback;
    const position = body.parameters.findIndex((parameter) => parameter === declaration);
    if (!method.text.startsWith("reduce")) return position === 2 ? this.ofLoop(loop) : undefined;
    if (position === 0) return call.arguments.length > 1 && isEmpty(call.arguments[1]) ? this.ofLoop(loop) : UNKNOWN;
    return position === 3 ? this.ofLoop(loop) : undefined;
  }

  /** What starts empty and gains on each pass ends up as long as the loop. */
  private ofAccumulator(own: NamedSize, growth: Step, first: ts.Node, around: Nest): Size {
    const filling = this.repeats.loopsAround(growth.block).filter((loop) => !encloses(loop.node, first));
    if (filling.length === 0) return growth.node.parent.parent.getText().includes("...") ? own : constant(SHORT);
    const range = filling.length === 1 ? this.ofLoop(filling[0]) : UNKNOWN;
    if (range.kind === "unknown") return { ...own, source: undefined };
    return range.kind === "constant" || around.includes(filling[0]) ? range : { ...range, name: own.name };
  }
}

/** What makes an object literal large: a spread, or the `length` of `Array.from({ length })`. */
function sizeGivenBy(member: ts.ObjectLiteralElementLike): ts.Expression[] {
  if (ts.isSpreadAssignment(member)) return [member.expression];
  if (member.name.getText() !== "length") return [];
  return ts.isPropertyAssignment(member)
    ? [member.initializer]
    : ts.isShorthandPropertyAssignment(member)
      ? [member.name]
      : [];
}

/** The `n` of `slice(0, n)` and `slice(-n)`. */
function limitOfSlice([start, end]: readonly ts.Expression[]): ts.Expression | undefined {
  if (end) return ts.isPrefixUnaryExpression(end) ? undefined : end;
  return start && ts.isPrefixUnaryExpression(start) ? start.operand : undefined;
}

function isEmpty(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isNewExpression(node)) return !node.arguments?.length;
  return ts.isArrayLiteralExpression(node)
    ? node.elements.length === 0
    : ts.isObjectLiteralExpression(node) && node.properties.length === 0;
}
