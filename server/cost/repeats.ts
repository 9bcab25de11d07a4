import ts from "typescript";
import { Definitions, type Write } from "../flow/definitions";
import type { FlowGraph, SourceLoop, Step } from "../flow/flow-graph";
import { remember } from "../graph/collections";
import { isAssigned } from "../syntax/access";
import { isBindingName } from "../syntax/names";
import { findAll, isAccess, unwrap } from "../syntax/nodes";
import type { Variable, Variables } from "../types/variables";
import { type Counter, counterOf } from "./counters";

/** Loops that are one inside the next, outermost first. */
export type Nest = readonly SourceLoop[];

/** What the loops of one routine repeat, and what that does to its variables. */
export class Repeats {
  private readonly definitions: Definitions<Variable>;
  private readonly byHeader: ReadonlyMap<number, SourceLoop>;
  private readonly counters = new Map<SourceLoop, Counter | undefined>();
  private readonly growths = new Map<Variable, Step | undefined>();

  constructor(
    readonly variables: Variables,
    readonly flow: FlowGraph,
  ) {
    this.definitions = new Definitions(flow, (node) => variables.of(node));
    this.byHeader = new Map(flow.sourceLoops.map((loop) => [loop.header, loop]));
  }

  loopsAround(block: number | undefined): Nest {
    const around = block === undefined ? [] : this.flow.loopNest.loopsAround(block);
    return around.reverse().flatMap(({ header }) => this.byHeader.get(header) ?? []);
  }

  counterOf(loop: SourceLoop): Counter | undefined {
    return remember(this.counters, loop, () => counterOf(this.flow, this.definitions, this.variables, loop));
  }

  /** The loop whose counter `expression` is, give or take a constant. */
  countedBy(expression: ts.Expression, around: Nest): SourceLoop | undefined {
    let node = unwrap(expression);
    while (ts.isBinaryExpression(node) && ts.isNumericLiteral(node.right)) node = unwrap(node.left);
    const variable = ts.isIdentifier(node) && this.variables.of(node);
    return around.find((loop) => this.counterOf(loop)?.variable === variable);
  }

  /** Whether `node` uses a variable that gets a value on each pass. */
  variesIn(node: ts.Node, around: Nest): boolean {
    return findAll(node, isBindingName).some((name) => this.writesIn(this.variables.of(name), around).length > 0);
  }

  isReassignedIn(variable: Variable, around: Nest): boolean {
    return this.writesIn(variable, around).some(({ node }) => node.parent !== variable.declaration);
  }

  isLocal(variable: Variable): boolean {
    return this.definitions.writesOf(variable).some(({ node }) => node.parent === variable.declaration);
  }

  /** The most deeply nested step that adds to a local collection. */
  growthOf(variable: Variable): Step | undefined {
    const depthOf = ({ block }: Step): number => this.flow.loopNest.depthOf(block ?? 0);
    return remember(this.growths, variable, () => {
      const reads = this.isLocal(variable) ? this.definitions.readsOf(variable) : [];
      return reads.filter(({ node }) => isAddedTo(node) || isExtended(node)).sort((a, b) => depthOf(b) - depthOf(a))[0];
    });
  }

  /** An outer array that the routine empties and fills is working space, and its size means nothing to the reader. */
  isScratch(variable: Variable): boolean {
    const first = this.variables.initializerOf(variable);
    if (!first || !ts.isArrayLiteralExpression(first) || first.elements.length > 0 || this.isLocal(variable))
      return false;
    return this.definitions.readsOf(variable).some(({ node: { parent } }) => isAccess(parent) && isAssigned(parent));
  }

  private writesIn(variable: Variable, [outermost]: Nest): Write[] {
    const { loopNest } = this.flow;
    const loop = outermost && loopNest.loopHeadedBy(outermost.header);
    if (!loop) return [];
    return this.definitions
      .writesOf(variable)
      .filter(({ block }) => block !== undefined && loopNest.contains(loop, block));
  }
}

/** `list.push(x)` */
function isAddedTo({ parent }: ts.Node): boolean {
  return ts.isPropertyAccessExpression(parent) && /^(push|unshift|add|set)$/.test(parent.name.text);
}

/** `list = [...list, x]` */
function isExtended(name: ts.Node): boolean {
  const { parent } = name;
  const isConcatenated = ts.isPropertyAccessExpression(parent) && parent.name.text === "concat";
  if (!isConcatenated && !ts.isSpreadElement(parent) && !ts.isSpreadAssignment(parent)) return false;
  const assignment = parent.parent.parent;
  return ts.isBinaryExpression(assignment) && assignment.left.getText() === name.getText();
}
