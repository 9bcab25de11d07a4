// A run's time, by the code of the project that spent it.
import { realpathSync } from "node:fs";
import { count } from "../../../shared/check";
import { percent } from "../../../shared/cpu-share";
import { append, firstPassing, remember } from "../../graph/collections";
import type { Span } from "../../syntax/nodes";
import { type Source, UnavailableError } from "../answers";
import { pathFrom } from "../files/gitignore";
import { partIn, type Portion, portionsOf } from "./attribution";
import { type CallNode, type CallTree, readCallTrees } from "./call-tree";
import { offsetMap } from "./offset-map";
import { type Placed, Placement, type ProfiledFile } from "./placement";
import { type FunctionLayout, SourceLayout } from "./source-layout";

interface Activation {
  readonly node: CallNode;
  readonly tree: CallTree;
  readonly portions: readonly Portion[];
}

interface FileTimes {
  readonly file: ProfiledFile;
  readonly byFunction: Map<FunctionLayout, Activation[]>;
}

/** Shares are from 0 to 1. Undefined stands for code that no sample has met, which may not have run at all. */
export interface Shares {
  of(span: Span): number | undefined;
  /** Of the text that was asked about. */
  readonly layout: SourceLayout;
}

export class Profile {
  /** Sentences that say how far the shares can be trusted. */
  readonly notes: readonly string[];
  private readonly files = new Map<string, FileTimes>();
  private readonly trees: readonly CallTree[];
  private readonly total: number;
  private last: { readonly source: Source; readonly shares: Shares } | undefined;

  /** The profiles at `paths` add up. Throws `UnavailableError` if one is none, or if none is of the code in `roots`. */
  constructor(paths: readonly string[], roots: readonly string[]) {
    this.trees = paths.flatMap(readCallTrees);
    this.total = this.trees.reduce((sum, { nodes }) => sum + nodes[0].total, 0);
    const placement = new Placement(roots.map(realPathOf));
    const times = { placed: 0, guessed: 0 };
    for (const tree of this.trees) this.add(tree, placement.placerFor(tree), times);
    if (times.placed === 0) {
      const subject = paths.length === 1 ? `"${paths[0]}" has` : "the profiles have";
      throw new UnavailableError(
        `${subject} no sample in this project's code: it may be of another project, or of a bundle whose source map is not here`,
      );
    }
    const samples = this.trees.reduce((sum, tree) => sum + tree.samples, 0);
    const guesses =
      times.guessed / this.total >= 0.01
        ? ` For ${percent(times.guessed / this.total)} they show only the function, whose loops then share it by depth.`
        : "";
    const summary = `The profile has ${count(samples, "sample")} over ${Math.round(this.total / 1000)} ms, and ${percent(times.placed / this.total)} of that is placed in this project. Samples tell lines apart, but not the code on one line.${guesses}`;
    const changed = [...placement.changed].map(
      (path) =>
        `${pathFrom(realPathOf(roots[0]), path)} has changed since the profile was made, so its shares may be off.`,
    );
    this.notes = [summary, ...changed];
  }

  /** Undefined if no sample has met the file. */
  sharesIn(source: Source): Shares | undefined {
    if (this.last?.source.fileName === source.fileName && this.last.source.text === source.text)
      return this.last.shares;
    const times = this.files.get(realPathOf(source.fileName));
    if (!times) return undefined;
    const { layout } = times.file;
    const present = layout.text === source.text ? layout : new SourceLayout(source.fileName, source.text);
    const earlier = offsetMap(layout.text, source.text);
    const of = (span: Span): number | undefined => {
      const [start, last] = [earlier(span.start), earlier(span.end - 1)];
      return start === undefined || last === undefined ? undefined : this.shareOf(times, { start, end: last + 1 });
    };
    const shares = { of, layout: present };
    this.last = { source: { ...source }, shares };
    return shares;
  }

  /** Time counts as placed with the nearest function of the project on its stack. */
  private add(
    tree: CallTree,
    place: (node: CallNode) => Placed | undefined,
    times: { placed: number; guessed: number },
  ): void {
    let placedUpTo = 0;
    const ours = tree.nodes.filter((node) => node.total > 0 && place(node));
    const holdsOurs = ({ first, end }: CallNode): boolean =>
      (ours.at(firstPassing(ours, (node) => node.first >= first))?.first ?? end) < end;
    for (const node of ours) {
      const placed = place(node);
      if (!placed) continue;
      const portions = portionsOf(node, placed, place);
      const { byFunction } = remember(this.files, placed.file.path, () => ({
        file: placed.file,
        byFunction: new Map(),
      }));
      append(byFunction, placed.function, { node, tree, portions });
      if (node.first >= placedUpTo) times.placed += node.total;
      placedUpTo = Math.max(placedUpTo, node.end);
      for (const { isGuess, callee, time } of portions)
        if (isGuess && !(callee && holdsOurs(callee))) times.guessed += time;
    }
  }

  private shareOf({ file, byFunction }: FileTimes, span: Span): number | undefined {
    // A callback without a sample has no more time than the function that passes it spends there.
    let around: FunctionLayout | undefined = file.layout.functionAround(span);
    while (around && !byFunction.has(around)) around = around.caller;
    const isInside = ({ start, end }: Span): boolean => span.start <= start && end <= span.end;
    const functions = [...byFunction.keys()].filter((layout) => layout === around || isInside(layout));
    if (functions.length === 0) return undefined;

    const activations = functions.flatMap((layout) =>
      (byFunction.get(layout) ?? []).map((activation) => ({ ...activation, isWhole: isInside(layout) })),
    );
    let time = 0;
    for (const tree of this.trees) {
      // A recursion or a callback must not count again what a caller has counted.
      const counted: { node: CallNode; rest: number }[] = [];
      const pending: typeof counted = [];
      for (const { node, portions, isWhole } of activations
        .filter((it) => it.tree === tree)
        .sort((a, b) => a.node.first - b.node.first)) {
        while (pending.length > 0 && pending[pending.length - 1].node.first <= node.first)
          counted.push(pending.pop() as (typeof counted)[0]);
        while (counted.length > 0 && counted[counted.length - 1].node.end <= node.first) counted.pop();
        const rest = counted.at(-1)?.rest ?? 1;
        const callees: typeof counted = [];
        for (const portion of portions) {
          const part = isWhole ? 1 : partIn(portion, span);
          time += rest * part * portion.time;
          if (portion.callee) callees.push({ node: portion.callee, rest: rest * (1 - part) });
        }
        for (const callee of callees.sort((a, b) => b.node.first - a.node.first)) pending.push(callee);
      }
    }
    return Math.min(Math.round((time / this.total) * 1e4) / 1e4, 1);
  }
}

function realPathOf(fileName: string): string {
  try {
    return realpathSync(fileName);
  } catch {
    return fileName;
  }
}
