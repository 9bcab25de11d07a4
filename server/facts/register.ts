import ts from "typescript";
import { firstPassing, remember } from "../graph/collections";

/** The number of a thing that has been met. For a node, the positions of the children that lead down from it may follow. */
export type Address = readonly number[];

/**
 * Numbers nodes, types and variables in the order in which they are met. While two programs give the same answers, a
 * number stands for the same thing in both.
 */
export class Register {
  private readonly things: object[] = [];
  private readonly numbers = new Map<object, number>();
  private readonly children = new Map<ts.Node, ts.Node[]>();

  has(thing: object): boolean {
    return this.numbers.has(thing);
  }

  numberOf(thing: object): number {
    return remember(this.numbers, thing, () => this.things.push(thing) - 1);
  }

  /** `node` and the nodes around it, outermost first, as far as they have not been met. Now they have. */
  meet(node: ts.Node): { readonly from: number | undefined; readonly path: readonly ts.Node[] } {
    const path: ts.Node[] = [];
    let outer: ts.Node | undefined = node;
    for (; outer && !this.has(outer); outer = outer.parent) path.push(outer);
    for (const step of path.reverse()) this.numberOf(step);
    return { from: outer && this.numberOf(outer), path };
  }

  addressOf(node: ts.Node): Address {
    const { from, path } = this.meet(node);
    if (from === undefined) throw new Error(`No answer has led to ${node.getSourceFile().fileName}.`);
    return [from, ...path.map((step) => this.positionOf(step))];
  }

  /** It meets the same nodes as `addressOf` did. */
  find([number, ...positions]: Address): object | undefined {
    let thing: object | undefined = this.things[number];
    for (const position of positions) {
      thing = thing && this.childrenOf(thing as ts.Node)[position];
      if (thing) this.numberOf(thing);
    }
    return thing;
  }

  private positionOf(node: ts.Node): number {
    const siblings = this.childrenOf(node.parent);
    return siblings.indexOf(
      node,
      firstPassing(siblings, ({ pos }) => pos >= node.pos),
    );
  }

  private childrenOf(node: ts.Node): ts.Node[] {
    return remember(this.children, node, () => {
      const children: ts.Node[] = [];
      ts.forEachChild(node, (child) => void children.push(child));
      return children;
    });
  }
}
