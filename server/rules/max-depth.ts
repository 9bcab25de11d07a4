import type { Span } from "../syntax/nodes";
import type { RuleDescription } from "./rule";

export const maxDepth: RuleDescription = {
  id: "max-depth",
  documentation: {
    summary: "A loop is nested deeper than the limit.",
    description: `There is no limit unless you set one, with \`maxDepth\` in \`loop-insight.json\` or with \`--max-depth\`. Callbacks such as those of \`map\` count as loops. The example has a limit of 2.`,
    before: `export function total(pages: number[][][]) {
  let sum = 0;
  for (const page of pages) for (const row of page) for (const cell of row) sum += cell;
  return sum;
}
`,
    after: `export function total(pages: number[][][]) {
  let sum = 0;
  for (const cell of pages.flat(2)) sum += cell;
  return sum;
}
`,
  },
};

interface NestedLoop {
  readonly span: Span;
  readonly depth: number;
  readonly runs: "repeatedly" | "once" | "never";
  readonly isDepthIgnored?: true;
}

export function loopsDeeperThan(
  limit: number | undefined,
  loops: readonly NestedLoop[],
): (Pick<NestedLoop, "span" | "depth"> & { rule: string; message: string })[] {
  return loops
    .filter(
      ({ depth, runs, isDepthIgnored }) => depth > (limit ?? Infinity) && runs === "repeatedly" && !isDepthIgnored,
    )
    .map(({ span, depth }) => ({
      rule: maxDepth.id,
      span,
      depth,
      message: `This loop is at depth ${depth}, and the limit is ${limit}.`,
    }));
}
