import type { Graph } from "../../server/graph/graph";

/** A listing in which each block is named by its number. */
export function textOfGraph({ successors, entry }: Graph) {
  const lineOf = (block: number) => (successors[block].length > 0 ? `${block} -> ${successors[block]}` : `${block}`);
  return [...new Set([entry, ...successors.keys()])].map(lineOf).join("\n");
}

export const NESTED = `export function matches(orders: Order[], rules: Rule[], blocked: string[]) {
  const found: Match[] = [];
  for (const order of orders) {
    if (new Set(blocked).has(order.user)) continue;
    for (const item of order.items) {
      for (const rule of rules) {
        if (rule.sku !== item.sku) continue;
        found.push({ item, rule });
        break;
      }
    }
  }
  return found;
}

export function total(items: Item[]) {
  let sum = 0;
  for (const item of items) sum += item.price;
  return sum;
}

type Item = { sku: string; price: number };
type Order = { user: string; items: Item[] };
type Rule = { sku: string; discount: number };
type Match = { item: Item; rule: Rule };
`;

/** A function of more than 2,000 blocks. */
export const HUGE = `export function huge(xs: number[], n: number) {
${Array.from({ length: 500 }, (_, index) => `  for (const x of xs) if (x > ${index}) n += x;`).join("\n")}
  return n;
}
`;

/** Code that would be markup in HTML, SVG and DOT. */
export const MARKUP = String.raw`f("</text><script>f()</script>&amp;]]>", "\"]; x->y \N\l")`;
