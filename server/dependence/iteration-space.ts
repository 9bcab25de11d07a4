import ts from "typescript";
import { remember } from "../graph/collections";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { unwrap } from "../syntax/nodes";
import { allocatedLengthOf } from "./arrays";
import { type CountedLoop, countedLoopsAround } from "./counted-loops";
import { FixedValues, valueNumberOf } from "./fixed-values";
import { above, atLeast, type Constraint } from "./fourier-motzkin";
import type { Premise } from "./legality";
import { argumentsOfMath, integerIn, isNegation, magnitudeOf } from "./magnitudes";
import { Polynomial } from "./polynomial";

/** A number in terms of the loops' pass numbers, and of symbols for what the outermost loop leaves fixed. */
export interface Affine {
  readonly value: Polynomial;
  readonly premises: readonly Premise[];
  /** How many of its operands may be fractions, with which arithmetic rounds. */
  readonly fractions: number;
}

export interface Fact extends Constraint {
  readonly premises: readonly Premise[];
}

/** Only generated code has a subscript with more levels of operators and constants. */
const MAX_DEPTH = 12;

/**
 * The passes of one loop and of the counted loops in it. Each loop is normalised: it has a pass number that goes up
 * from 0, and its counter is `start + step × pass`.
 */
export class IterationSpace {
  readonly fixed: FixedValues;
  /** The expression that each fixed symbol stands for. */
  readonly invariants = new Map<string, ts.Expression>();
  private readonly integers = new Set<string>();
  private readonly forms = new Map<ts.Node, Affine | undefined>();
  private readonly nests = new Map<ts.Node, CountedLoop[]>();

  constructor(
    readonly fn: AnalyzedFunction,
    readonly loop: Loop,
  ) {
    this.fixed = new FixedValues(fn, loop);
  }

  /** A prime marks the symbol of a second pass. */
  readonly isInteger = (symbol: string): boolean => this.integers.has(symbol.replace(/′$/, ""));

  /** From the outside in. */
  loopsAround(node: ts.Node): CountedLoop[] {
    return remember(this.nests, node, () => countedLoopsAround(this.fn, node, this.loop));
  }

  passOf({ node }: CountedLoop): string {
    const symbol = `pass:${node.pos}`;
    this.integers.add(symbol);
    return symbol;
  }

  counterOf(counted: CountedLoop): Affine {
    const start = this.affineOf(counted.start) ?? this.symbolFor(counted.start, `start:${counted.node.pos}`, []);
    return { ...start, value: start.value.plus(Polynomial.symbol(this.passOf(counted)).times(counted.step)) };
  }

  affineOf(expression: ts.Expression, depth = 0): Affine | undefined {
    const node = unwrap(expression);
    return depth > MAX_DEPTH ? undefined : remember(this.forms, node, () => this.translate(node, depth + 1));
  }

  /** As the head of a loop would name it, which means nothing unless one does, and as the allocation gave it. */
  lengthsOf(array: ts.Expression): Affine[] {
    const named = Polynomial.symbol(`${valueNumberOf(this.fn.project, array)}.length`);
    const given = allocatedLengthOf(this.fn, array, this.loop);
    const form = given && this.affineOf(given);
    return [{ value: named, premises: [], fractions: 0 }, ...(form?.premises.length === 0 ? [form] : [])];
  }

  /** What the heads of the loops around `node` say of their pass numbers there. */
  factsAt(node: ts.Node): Fact[] {
    const { project } = this.fn;
    return this.loopsAround(node).flatMap((counted) => {
      const { bound, step, isInclusive } = counted;
      const counter = this.counterOf(counted);
      const parts = argumentsOfMath(project, project.variables.trace(bound), step > 0 ? /^min$/ : /^max$/) ?? [];
      const limits = [bound, ...parts].flatMap((limit) => this.affineOf(limit) ?? []);
      return [
        { ...atLeast(Polynomial.symbol(this.passOf(counted)), 0), premises: [] },
        ...limits.map(({ value, premises }) => ({
          ...(isInclusive ? atLeast : above)(value.minus(counter.value).times(Math.sign(step)), 0),
          premises: [...premises, ...counter.premises],
        })),
      ];
    });
  }

  private translate(node: ts.Expression, depth: number): Affine | undefined {
    const integer = integerIn(this.fn.project, node);
    if (integer !== undefined) return { value: Polynomial.of(integer), premises: [], fractions: 0 };
    if (ts.isIdentifier(node)) return this.ofVariable(node, depth);
    if (isNegation(node)) {
      const operand = this.affineOf(node.operand, depth);
      return operand && { ...operand, value: operand.value.times(-1) };
    }
    const operation = ts.isBinaryExpression(node) && OPERATIONS.get(node.operatorToken.kind);
    if (!operation) return this.ofInvariant(node);
    const [left, right] = [this.affineOf(node.left, depth), this.affineOf(node.right, depth)];
    if (!left || !right) return undefined;
    return {
      value: left.value[operation](right.value),
      premises: [...left.premises, ...right.premises],
      fractions: left.fractions + right.fractions,
    };
  }

  private ofVariable(node: ts.Identifier, depth: number): Affine | undefined {
    const { variables } = this.fn.project;
    const variable = variables.of(node);
    const counted = this.loopsAround(node).find(({ counter }) => counter === variable);
    if (counted) return this.counterOf(counted);
    const initializer = variables.initializerOf(variable);
    const form = initializer && this.affineOf(initializer, depth);
    if (initializer && this.isRepeated(initializer)) return form;
    return form?.fractions === 0 && form.premises.length === 0 ? form : this.ofInvariant(node);
  }

  private isRepeated(node: ts.Node): boolean {
    const step = this.fn.lastStepOf(node);
    return !!step && this.fn.repeats(this.loop, step);
  }

  private ofInvariant(node: ts.Expression): Affine | undefined {
    const { project } = this.fn;
    const isUntyped = project.types.isOnly(node, "any");
    const legality = isUntyped || project.types.isOnly(node, "number") ? this.fixed.of(node) : undefined;
    if (legality?.kind !== "legal") return undefined;
    const symbol = valueNumberOf(project, node);
    this.invariants.set(symbol, node);
    const doubts: Premise[] = isUntyped ? [{ kind: "is number", at: node }] : [];
    return this.symbolFor(node, symbol, [...legality.premises, ...doubts]);
  }

  private symbolFor(node: ts.Expression, symbol: string, premises: readonly Premise[]): Affine {
    const isInteger = magnitudeOf(this.fn.project, node) !== undefined;
    if (isInteger) this.integers.add(symbol);
    return { value: Polynomial.symbol(symbol), premises, fractions: isInteger ? 0 : 1 };
  }
}

const OPERATIONS = new Map<ts.SyntaxKind, "plus" | "minus" | "times">([
  [ts.SyntaxKind.PlusToken, "plus"],
  [ts.SyntaxKind.MinusToken, "minus"],
  [ts.SyntaxKind.AsteriskToken, "times"],
]);
