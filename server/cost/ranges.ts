import ts from "typescript";
import type { Project } from "../effects/project";
import { isAssigned, nameOfAccess } from "../effects/project-index";
import type { Variable } from "../effects/variables";
import { Definitions } from "../flow/definitions";
import type { FlowGraph, SourceLoop, Step } from "../flow/flow-graph";
import { isBindingName } from "../flow/names";
import { encloses, findAll, isAccess, isLogicalOperator, unwrap } from "../flow/syntax";
import { remember } from "../graph/collections";
import { type Counter, counterOf } from "./counters";
import { CONSTANT, type NamedSize, type Size, UNKNOWN } from "./size";

/** Follows no more definitions and operands than this. */
const MAX_DEPTH = 12;

/** Names what the loops and collections of one routine range over. */
export class Ranges {
  private readonly definitions: Definitions<Variable>;
  private readonly byHeader: ReadonlyMap<number, SourceLoop>;
  private readonly ranges = new Map<SourceLoop, Size>();
  private readonly counters = new Map<SourceLoop, Counter | undefined>();
  private depth = 0;

  constructor(
    private readonly project: Project,
    readonly flow: FlowGraph,
  ) {
    this.definitions = new Definitions(flow, (node) => project.variables.of(node));
    this.byHeader = new Map(flow.sourceLoops.map((loop) => [loop.header, loop]));
  }

  /** The loops that repeat `block`, outermost first. */
  loopsAround(block: number | undefined): SourceLoop[] {
    const loops: SourceLoop[] = [];
    for (
      let loop = block === undefined ? undefined : this.flow.loopNest.innermostLoop(block);
      loop;
      loop = loop.parent
    ) {
      const source = this.byHeader.get(loop.header);
      if (source) loops.push(source);
    }
    return loops.reverse();
  }

  counterOf(loop: SourceLoop): Counter | undefined {
    return remember(this.counters, loop, () => counterOf(this.flow, this.definitions, this.project.variables, loop));
  }

  /** How many passes it makes each time that it is entered. */
  ofLoop(loop: SourceLoop): Size {
    return remember(this.ranges, loop, () => {
      this.ranges.set(loop, UNKNOWN);
      const { node } = loop;
      const around = this.loopsAround(loop.preheader);
      if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return this.sizeOf(node.expression, around);
      if (!ts.isCallExpression(node)) return this.ofCounter(this.counterOf(loop), around);
      const scanned = this.project.callees.scannedBy(node);
      return scanned ? this.sizeOf(scanned, around) : UNKNOWN;
    });
  }

  /** The size of a collection, or the value of a number, where the loops `around` repeat it. */
  sizeOf(expression: ts.Expression, around: readonly SourceLoop[]): Size {
    if (this.depth >= MAX_DEPTH) return UNKNOWN;
    this.depth++;
    const size = this.measure(unwrap(ts.isSpreadElement(expression) ? expression.expression : expression), around);
    this.depth--;
    return size;
  }

  private measure(node: ts.Expression, around: readonly SourceLoop[]): Size {
    if (ts.isNumericLiteral(node)) return { kind: "constant", count: Number(node.text) };
    if (ts.isLiteralExpression(node)) return CONSTANT;
    if (ts.isArrayLiteralExpression(node)) {
      const spreads = node.elements.filter(ts.isSpreadElement);
      return spreads.length > 0 ? this.largestOf(spreads, around) : { kind: "constant", count: node.elements.length };
    }
    if (ts.isObjectLiteralExpression(node)) {
      const length = node.properties.filter(ts.isPropertyAssignment).filter(({ name }) => name.getText() === "length");
      const spreads = node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
      return this.largestOf([...spreads, ...length.map(({ initializer }) => initializer)], around);
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.ofCall(node, around);
    if (ts.isBinaryExpression(node)) return this.ofOperation(node, around);
    if (ts.isConditionalExpression(node)) return this.largestOf([node.whenTrue, node.whenFalse], around);
    if (isAccess(node) && /^(length|size)$/.test(nameOfAccess(node) ?? "")) return this.sizeOf(node.expression, around);
    if (this.project.types.hasFixedSize(node)) return CONSTANT;
    if (ts.isIdentifier(node)) return this.ofVariable(node, around);
    if (node.kind === ts.SyntaxKind.ThisKeyword)
      return { kind: "named", name: "this", isChild: false, source: { root: "this", keys: [] } };
    return isAccess(node) ? this.ofMember(node, around) : UNKNOWN;
  }

  private largestOf(nodes: readonly ts.Expression[], around: readonly SourceLoop[]): Size {
    const sizes = nodes.map((node) => this.sizeOf(node, around));
    const named = sizes.filter((size) => size.kind === "named");
    return (
      named.find(({ isChild }) => !isChild) ?? named.at(0) ?? sizes.find(({ kind }) => kind === "unknown") ?? CONSTANT
    );
  }

  private ofOperation(
    { left, right, operatorToken: { kind } }: ts.BinaryExpression,
    around: readonly SourceLoop[],
  ): Size {
    const [a, b] = [this.sizeOf(left, around), this.sizeOf(right, around)];
    const isSum = kind === ts.SyntaxKind.PlusToken && (a.kind === "constant" || b.kind === "constant");
    if (isSum || isLogicalOperator(kind)) return a.kind === "constant" ? (b.kind === "constant" ? CONSTANT : b) : a;
    if (kind === ts.SyntaxKind.AsteriskToken && a.kind === "constant") return b.kind === "constant" ? CONSTANT : b;
    const isScaled = b.kind === "constant" && SCALINGS.has(kind);
    const isRemainder = kind === ts.SyntaxKind.MinusToken && this.countsAround(right, around);
    return isScaled || isRemainder ? (a.kind === "constant" ? CONSTANT : a) : UNKNOWN;
  }

  private ofCall(node: ts.CallExpression | ts.NewExpression, around: readonly SourceLoop[]): Size {
    const target = unwrap(node.expression);
    const name = isAccess(target) ? nameOfAccess(target) : target.getText();
    const isBuiltIn = ts.isNewExpression(node) || this.project.callees.of(target).builtins.length > 0;
    const args: readonly ts.Expression[] = node.arguments ?? [];
    if (isBuiltIn && name === "concat" && isAccess(target)) return this.largestOf([target.expression, ...args], around);
    if (isBuiltIn && /^(Array|floor|ceil|round)$/.test(name ?? "") && args.length === 1)
      return this.sizeOf(args[0], around);
    const isView = isBuiltIn && args.length === 0 && /^(keys|values|entries)$/.test(name ?? "");
    const source =
      isView && isAccess(target)
        ? target.expression
        : /^(flat|reduce|find)/.test(name ?? "")
          ? undefined
          : this.project.callees.scannedBy(node);
    return source ? this.sizeOf(source, around) : UNKNOWN;
  }

  private ofMember(node: ts.AccessExpression, around: readonly SourceLoop[]): Size {
    const key = nameOfAccess(node);
    const object = unwrap(node.expression);
    const owner = this.referenceTo(object, around);
    if (!owner) return UNKNOWN;
    if (key === undefined) {
      const index = (node as ts.ElementAccessExpression).argumentExpression;
      return {
        kind: "named",
        name: shortTextOf(node),
        isChild: owner.isChild || this.variesIn(index, around),
        source: owner.source && { ...owner.source, keys: [...owner.source.keys, "[]"] },
      };
    }
    const field = ts.isPropertyAccessExpression(node) ? this.project.variables.trace(node) : node;
    if (field !== node && this.sizeOf(field, []).kind === "constant") return CONSTANT;
    return {
      ...owner,
      name: shortTextOf(node),
      source: owner.source && { ...owner.source, keys: [...owner.source.keys, key] },
    };
  }

  /** A variable, `this`, or a chain of properties from one, whatever its size. */
  referenceTo(node: ts.Expression, around: readonly SourceLoop[]): NamedSize | undefined {
    if (!ts.isIdentifier(node)) {
      const size =
        node.kind === ts.SyntaxKind.ThisKeyword
          ? this.measure(node, around)
          : isAccess(node)
            ? this.ofMember(node, around)
            : UNKNOWN;
      return size.kind === "named" ? size : undefined;
    }
    if (node.text === "arguments") return undefined;
    const variable = this.project.variables.of(node);
    const value = this.project.variables.initializerOf(variable);
    const isAlias = value && this.isLocal(variable) && value.end <= node.pos;
    const traced = isAlias ? this.referenceTo(unwrap(value), around) : undefined;
    if (traced) return { ...traced, name: node.text };
    return {
      kind: "named",
      name: node.text,
      isChild: this.variesIn(node, around),
      source: { root: variable, keys: [] },
    };
  }

  private ofVariable(node: ts.Identifier, around: readonly SourceLoop[]): Size {
    const { variables } = this.project;
    const variable = variables.of(node);
    if (this.isScratch(variable)) return UNKNOWN;
    const counted = around.find((loop) => this.counterOf(loop)?.variable === variable);
    if (counted) return this.ofLoop(counted);
    const folding = around.find(
      ({ callback }) =>
        callback?.method.text.startsWith("reduce") && callback.body.parameters[0] === variable.declaration,
    );
    const walking = around.find(
      ({ callback }) =>
        callback?.body.parameters[callback.method.text.startsWith("reduce") ? 3 : 2] === variable.declaration,
    );
    if (walking && variable.declaration) return this.ofLoop(walking);
    if (folding && variable.declaration) return this.ofTotal(folding);
    const own = this.referenceTo(node, around) ?? UNKNOWN;
    const { declaration } = variable;
    const first = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    if (!first || own.kind !== "named") return this.isReassignedIn(variable, around) ? UNKNOWN : own;

    const initial = this.sizeOf(
      first,
      this.isLocal(variable) ? around.filter((loop) => encloses(loop.node, first)) : [],
    );
    const growth = this.growthOf(variable);
    if (growth && (initial.kind === "constant" || isEmptyCollection(first)))
      return this.ofAccumulator(own, growth, first, around);
    if (!variables.isConstant(variable)) return this.isReassignedIn(variable, around) ? UNKNOWN : own;
    if (initial.kind === "constant") return initial.count === 0 || isEmptyCollection(first) ? own : initial;
    if (initial.kind !== "named" || !this.isLocal(variable)) return own;
    // A number, or a second name, goes by the name of what it measures.
    const isMeasure =
      ts.isIdentifier(unwrap(first)) ||
      /\.(length|size)$/.test(first.getText()) ||
      this.project.types.isOnly(node, "number");
    return isMeasure ? initial : { ...initial, name: node.text };
  }

  /** What starts empty and gains on each pass ends up as long as the loop. */
  private ofAccumulator(own: NamedSize, growth: Step, first: ts.Node, around: readonly SourceLoop[]): Size {
    const filling = this.loopsAround(growth.block).filter((loop) => !encloses(loop.node, first));
    if (filling.length === 0) return growth.node.parent.parent.getText().includes("...") ? own : CONSTANT;
    const range = filling.length === 1 ? this.ofLoop(filling[0]) : UNKNOWN;
    if (range.kind === "constant") return CONSTANT;
    if (range.kind !== "named") return { ...own, source: undefined };
    return around.includes(filling[0]) ? range : { ...range, name: own.name };
  }

  /** The total of a `reduce` that starts with an empty collection is an accumulator too. */
  private ofTotal(loop: SourceLoop): Size {
    const start = loop.callback?.call.arguments.at(1);
    const size = start && this.sizeOf(start, []);
    const isEmpty =
      !!start &&
      (isEmptyCollection(start) || (ts.isArrayLiteralExpression(unwrap(start)) && size?.kind === "constant"));
    return isEmpty ? this.ofLoop(loop) : UNKNOWN;
  }

  /** The most deeply nested step that adds to it. */
  private growthOf(variable: Variable): Step | undefined {
    const adds = ({ node }: Step): boolean => {
      const { parent } = node;
      if (ts.isPropertyAccessExpression(parent) && /^(push|unshift|add|set)$/.test(parent.name.text)) return true;
      const copies =
        ts.isSpreadElement(parent) ||
        ts.isSpreadAssignment(parent) ||
        (ts.isPropertyAccessExpression(parent) && parent.name.text === "concat");
      const assignment = parent.parent.parent;
      return copies && ts.isBinaryExpression(assignment) && assignment.left.getText() === variable.name;
    };
    const depthOf = ({ block }: Step): number => this.flow.loopNest.depthOf(block ?? 0);
    return this.isLocal(variable)
      ? this.definitions
          .readsOf(variable)
          .filter(adds)
          .sort((a, b) => depthOf(b) - depthOf(a))[0]
      : undefined;
  }

  private ofCounter(counter: Counter | undefined, around: readonly SourceLoop[]): Size {
    const source = counter?.start?.source;
    if (
      !counter ||
      source?.kind !== "expression" ||
      (counter.step && this.sizeOf(counter.step, around).kind !== "constant")
    )
      return UNKNOWN;
    // A counter that goes on from where it was makes all its passes only once.
    if (around.length > 0 && !this.loopsAround(counter.start?.block).includes(around[around.length - 1]))
      return UNKNOWN;
    const [low, high] = counter.direction === "up" ? [source.node, counter.bound] : [counter.bound, source.node];
    if (!high) return UNKNOWN;
    const top = this.sizeOf(high, around);
    if (!low || this.sizeOf(low, around).kind === "constant") return top.kind === "constant" ? CONSTANT : top;
    return this.countsAround(low, around) && !this.variesIn(high, around.slice(-1)) && top.kind === "named"
      ? top
      : UNKNOWN;
  }

  /** Whether it is the counter of a loop around, give or take a constant. */
  private countsAround(expression: ts.Expression, around: readonly SourceLoop[]): boolean {
    let node = unwrap(expression);
    while (ts.isBinaryExpression(node) && ts.isNumericLiteral(node.right)) node = unwrap(node.left);
    const variable = ts.isIdentifier(node) && this.project.variables.of(node);
    return around.some((loop) => this.counterOf(loop)?.variable === variable);
  }

  private variesIn(node: ts.Node, around: readonly SourceLoop[]): boolean {
    const isOfPass = (variable: Variable): boolean =>
      this.definitions.writesOf(variable).some(({ block }) => this.isRepeated(block, around));
    return findAll(node, isBindingName).some((name) => isOfPass(this.project.variables.of(name)));
  }

  private isReassignedIn(variable: Variable, around: readonly SourceLoop[]): boolean {
    return this.definitions
      .writesOf(variable)
      .some(({ block, node }) => node.parent !== variable.declaration && this.isRepeated(block, around));
  }

  private isRepeated(block: number | undefined, around: readonly SourceLoop[]): boolean {
    const outermost = around.length > 0 ? this.flow.loopNest.loopHeadedBy(around[0].header) : undefined;
    return !!outermost && block !== undefined && this.flow.loopNest.contains(outermost, block);
  }

  /** An outer array that the routine empties and fills is working space, and its size means nothing to the reader. */
  private isScratch(variable: Variable): boolean {
    const isChanged = ({ node: { parent } }: Step): boolean =>
      isAccess(parent) &&
      (isAssigned(parent) || (ts.isPropertyAccessExpression(parent) && parent.name.text === "push"));
    return (
      !this.isLocal(variable) &&
      this.definitions.readsOf(variable).some(isChanged) &&
      isEmptyList(this.project.variables.initializerOf(variable))
    );
  }

  private isLocal(variable: Variable): boolean {
    return this.definitions.writesOf(variable).some(({ node }) => node.parent === variable.declaration);
  }
}

const SCALINGS = new Set([
  ts.SyntaxKind.MinusToken,
  ts.SyntaxKind.AsteriskToken,
  ts.SyntaxKind.SlashToken,
  ts.SyntaxKind.GreaterThanGreaterThanToken,
]);

function isEmptyList(node: ts.Expression | undefined): boolean {
  return !!node && ts.isArrayLiteralExpression(node) && node.elements.length === 0;
}

function isEmptyCollection(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return (
    (ts.isNewExpression(node) && !node.arguments?.length) ||
    (ts.isObjectLiteralExpression(node) && node.properties.length === 0)
  );
}

/** `this.` says nothing, and a long chain is known by its end. */
function shortTextOf(node: ts.AccessExpression): string {
  const text = node
    .getText()
    .replace(/\s+|[!?]/g, "")
    .replace(/^this\./, "");
  return text.length > 28 ? (nameOfAccess(node) ?? `${text.slice(0, 27)}…`) : text;
}
