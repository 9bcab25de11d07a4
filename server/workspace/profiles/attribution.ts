// Which code of a function its time belongs to. V8 counts a function's own samples by line, and those of its callees
// by function alone, so the call that led to a callee has to be found by name.
import type { Span } from "../../syntax/nodes";
import type { CallNode } from "./call-tree";
import type { Placed } from "./placement";
import type { Site } from "./source-layout";

/** Time that belongs to one of `sites`, each as likely as its weight says. */
export interface Portion {
  readonly time: number;
  readonly sites: readonly Site[];
  /** Whether the samples show only the function, and the sites are its loops. */
  readonly isGuess: boolean;
  /** Present if it is the time of a callee. */
  readonly callee?: CallNode;
}

export function portionsOf(node: CallNode, placed: Placed, place: (node: CallNode) => Placed | undefined): Portion[] {
  const { calls, loops, start, end } = placed.function;
  const anywhere = loops.length > 0 ? loops : [{ start, end, weight: 1 }];
  const allTicks = node.lineTicks.reduce((sum, { ticks }) => sum + ticks, 0);
  const own = (allTicks > 0 ? node.lineTicks : [{ line: 0, ticks: 1 }]).map(({ line, ticks }): Portion => {
    const lines = line > 0 ? placed.linesOf(line).map((span) => ({ ...span, weight: 1 })) : [];
    // Code that V8 has optimised in the middle of a loop is often put down to the function's first line.
    const isGuess =
      lines.length === 0 ||
      (loops.length > 0 && start > 0 && lines[0].start <= start && lines[0].end <= loops[0].start);
    return { time: (node.self * ticks) / (allTicks || 1), sites: isGuess ? anywhere : lines, isGuess };
  });

  const ofCallees = node.children.map((callee): Portion => {
    const target = place(callee)?.function;
    const name = target?.name || callee.frame.functionName.replace(/^.*[. ]/, "");
    const sites =
      target?.caller === placed.function
        ? [{ ...target, weight: 1 }]
        : calls.filter(({ names }) => names.includes(name));
    return { time: callee.total, sites: sites.length > 0 ? sites : anywhere, isGuess: sites.length === 0, callee };
  });
  return [...own, ...ofCallees].filter(({ time }) => time > 0);
}

/** How likely it is that the portion's time was spent in `span`, or on a line with it. */
export function partIn({ sites, callee, isGuess }: Portion, span: Span): number {
  const isCall = callee && !isGuess;
  const counts = ({ start, end }: Site): boolean =>
    isCall ? span.start <= start && end <= span.end : start < span.end && span.start < end;
  const weightOf = (some: readonly Site[]): number => some.reduce((sum, { weight }) => sum + weight, 0);
  return weightOf(sites.filter(counts)) / weightOf(sites);
}
