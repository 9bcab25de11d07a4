// What evaluating an expression costs. `npm run bench -- payoff` measures the kinds.
import ts from "typescript";
import type { Project } from "../effects/project";
import type { FlowGraph, Step } from "../flow/flow-graph";
import { Memo } from "../index/dependencies";
import { isCached } from "../invariants/candidates";
import { isLayoutProperty } from "../models/builtins/document";
import { type Builtin, isHostLibrary } from "../models/builtins/table";
import { nameOfAccess } from "../syntax/access";
import { isAccess, isCallee, isMethodCall, unwrap } from "../syntax/nodes";
import { operandsOf } from "../syntax/operands";
import type { Routine } from "../syntax/routines";
import { type Costs, isOnTheSide, spreadsOf } from "./costs";
import type { Ranges } from "./ranges";
import { estimateOf, type Size, UNKNOWN } from "./size";

export type Work =
  /** Arithmetic, a lookup or a short string, which a fix makes little quicker. */
  | { readonly kind: "trivial" }
  /** Takes text apart, compiles a pattern or looks for a flag in a list. */
  | { readonly kind: "small" }
  /** A known set-up or parse, of a microsecond or more. */
  | { readonly kind: "heavy call" }
  /** `search` is a walk that an index would replace, and the index must be built first. */
  | { readonly kind: "walk" | "search"; readonly size: Size }
  /** Waits for a database, a server or the disk. */
  | { readonly kind: "request" };

const TRIVIAL: Work = { kind: "trivial" };
const SMALL: Work = { kind: "small" };

/** A walk over this many elements is no more than a few string operations. */
export const MAX_SHORT_WALK = 32;
const MAX_CALL_DEPTH = 3;

const NANOSECONDS = { trivial: 10, small: 100, "heavy call": 2_000, walk: 20, search: 10, request: 500_000 };

export function nanosecondsOf(work: Work): number {
  return NANOSECONDS[work.kind] * ("size" in work ? estimateOf(work.size) : 1);
}

export class WorkEstimator {
  private readonly routines: readonly Memo<Routine, readonly Work[]>[];

  constructor(
    private readonly project: Project,
    private readonly costs: Costs,
  ) {
    this.routines = Array.from({ length: MAX_CALL_DEPTH }, () => new Memo(project.dependencies));
  }

  /** The costliest thing that the steps of `flow` do. */
  of(flow: FlowGraph, steps: readonly Step[]): Work {
    const ranges = this.costs.rangesIn(flow);
    return costliestOf(steps.flatMap((step) => this.ofStep(ranges, step, MAX_CALL_DEPTH)));
  }

  private ofStep(ranges: Ranges, step: Step, depth: number): Work[] {
    const { node, block } = step;
    if (step.kind !== "evaluate" || !mayBeCostly(this.project, step)) return [];
    const around = ranges.repeats.loopsAround(block);
    const walkOver = (list: ts.Expression): Work =>
      this.isText(list) ? SMALL : { kind: "walk", size: ranges.sizeOf(list, around) };
    const spreads = spreadsOf(node).map(walkOver);
    if (isAccess(node) && readsLayout(this.project, node)) return [{ kind: "heavy call" }];
    if (isAccess(node)) return this.gettersOf(node).flatMap((getter) => this.ofRoutine(getter, depth));
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return spreads;

    const { callees } = this.project;
    const borrowed = ts.isCallExpression(node) ? callees.borrowedBy(node) : undefined;
    if (borrowed?.isSpread && node.arguments?.[1]) spreads.push(walkOver(node.arguments[1]));
    const callee = borrowed?.callee ?? (ts.isCallExpression(node) ? callees.of(node.expression) : undefined);
    const builtin = callee ? callee.builtins.at(0) : callees.builtinConstructedBy(node.expression);
    const routines = callee?.routines ?? this.constructorsOf(node.expression);
    const inCallees = routines.flatMap((routine) =>
      this.ofRoutine(routine, depth).map((work): Work =>
        "size" in work && work.size.kind === "named" && work.size.source && ts.isCallExpression(node)
          ? { kind: "walk", size: this.costs.inCaller(work.size, routine, node, ranges, around) }
          : work,
      ),
    );
    return [...spreads, ...inCallees, builtin ? this.ofBuiltin(builtin, node, walkOver) : TRIVIAL];
  }

  private ofBuiltin(
    { name, row }: Builtin,
    call: ts.CallExpression | ts.NewExpression,
    walkOver: (list: ts.Expression) => Work,
  ): Work {
    const { callees, types, variables } = this.project;
    const args: readonly ts.Expression[] = call.arguments ?? [];
    const scanned = callees.scannedBy(call);
    // What is searched for one fixed value is mostly a few roles, permissions or flags.
    if (scanned && /#(includes|indexOf)$/.test(name)) return SMALL;
    // `Array.from({ length })` is mostly the head of a longer walk.
    if (scanned) return ts.isObjectLiteralExpression(scanned) && args.length === 1 ? TRIVIAL : walkOver(scanned);
    if (row.scans !== undefined || !row.cost) return TRIVIAL;
    if (row.external?.startsWith("reads file")) return { kind: "request" };
    if (row.cost !== "high")
      return WORKS_ON_TEXT.test(name) &&
        !inputsOf(call).every((input) => ts.isLiteralExpression(variables.trace(input)))
        ? SMALL
        : TRIVIAL;
    if (name === "Date.new")
      return args.length === 1 && types.kindsOf(types.of(args[0])).some((kind) => /string|any/.test(kind))
        ? { kind: "heavy call" }
        : TRIVIAL;
    if (!COPIES_ITS_ARGUMENT.test(name) || args.length === 0) return { kind: "heavy call" };
    const data = variables.trace(args[name === "Object.assign" ? args.length - 1 : 0]);
    const isSmall =
      name === "JSON#parse" ? ts.isLiteralExpression(data) : types.givesPrimitive(data) || this.isFlatLiteral(data);
    return isSmall ? TRIVIAL : name === "Object.assign" ? walkOver(data) : { kind: "heavy call" };
  }

  /** In the routine's own terms. What it does on the side, such as on a first call, counts for little. */
  private ofRoutine(routine: Routine, depth: number): readonly Work[] {
    if (depth === 0) return [];
    return this.routines[depth - 1].of(routine, () => {
      const ranges = this.costs.rangesOf(routine);
      const { flow } = ranges.repeats;
      const counted = (node: ts.Node, works: readonly Work[]): readonly Work[] =>
        isCached(node)
          ? []
          : isOnTheSide(node, routine)
            ? works.map((work) => (isCostly(work) ? SMALL : TRIVIAL))
            : works;
      const loops = flow.sourceLoops.flatMap((loop) =>
        loop.callback || !flow.loopNest.loopHeadedBy(loop.header)
          ? []
          : counted(loop.node, [{ kind: "walk", size: ranges.ofLoop(loop) }]),
      );
      const steps = flow.steps.flatMap((step): readonly Work[] => {
        if (step.block === undefined) return [];
        const isRecursive =
          step.kind === "read" && isCallee(step.node) && this.project.members.functionIn(step.node) === routine;
        return isRecursive
          ? [{ kind: "walk", size: UNKNOWN }]
          : counted(step.node, this.ofStep(ranges, step, depth - 1));
      });
      const all = [...loops, ...steps];
      // Which walk is the longest depends on the arguments.
      return [
        ...all.filter((work) => "size" in work && work.size.kind === "named").slice(0, 4),
        costliestOf(all.filter((work) => !("size" in work && work.size.kind === "named"))),
      ];
    });
  }

  private gettersOf(node: ts.AccessExpression): Routine[] {
    const { types, members } = this.project;
    const name = nameOfAccess(node) ?? "";
    return types
      .alternativesOf(types.of(node.expression))
      .flatMap((type) => members.accessorsOf(type, name, "get").routines);
  }

  private constructorsOf(expression: ts.Expression): Routine[] {
    const owner = this.project.callees.classIn(expression);
    const constructor = owner && this.project.members.constructionOf(owner).constructor;
    return constructor ? [constructor] : [];
  }

  /** Whether it is the parts of a string. Those are few, unless they are its lines. */
  private isText(list: ts.Expression): boolean {
    let node = this.project.variables.trace(list);
    while (isMethodCall(node, "map", "filter", "slice", "reverse")) node = unwrap(node.expression.expression);
    return isMethodCall(node, "split") && !/\\n/.test(node.arguments.at(0)?.getText() ?? "");
  }

  private isFlatLiteral(node: ts.Expression): boolean {
    const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    return isLiteral && operandsOf(node).every((part) => this.project.types.givesPrimitive(part));
  }
}

const WORKS_ON_TEXT =
  /^(RegExp\.(new|call)|String#(split|replace|replaceAll|match|matchAll|normalize)|path\.(join|normalize|resolve|relative)|lodash\.(\w+Case|deburr|escapeRegExp))$/;
const COPIES_ITS_ARGUMENT = /^(JSON#|structuredClone$|Object\.assign$|lodash\.(cloneDeep|isEqual)$)/;

function inputsOf(call: ts.CallExpression | ts.NewExpression): readonly ts.Expression[] {
  return ts.isCallExpression(call) && isAccess(call.expression) ? [call.expression.expression] : (call.arguments ?? []);
}

function isCostly(work: Work): boolean {
  return (
    work.kind === "heavy call" ||
    work.kind === "request" ||
    ("size" in work && (work.size.kind !== "constant" || work.size.atMost > MAX_SHORT_WALK))
  );
}

function costliestOf(works: readonly Work[]): Work {
  const weightOf = (work: Work): number =>
    isCostly(work) ? 1_000 + nanosecondsOf(work) : work.kind === "small" ? 999 : nanosecondsOf(work);
  return works.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a), TRIVIAL);
}

/** Goes by declarations alone. A getter that merely could stand behind a property does not make it costly. */
export function mayBeCostly(project: Project, { kind, node }: Step): boolean {
  if (kind !== "evaluate") return false;
  if (spreadsOf(node).length > 0 || ts.isNewExpression(node)) return true;
  if (isAccess(node))
    return readsLayout(project, node) || project.members.isGetter(node.expression, nameOfAccess(node));
  if (!ts.isCallExpression(node)) return false;
  if (project.callees.borrowedBy(node)) return true;
  const { builtins, routines } = project.callees.of(node.expression);
  return routines.length > 0 || builtins.some(({ row }) => row.cost);
}

function readsLayout({ types }: Project, node: ts.AccessExpression): boolean {
  const name = nameOfAccess(node);
  if (!name || !isLayoutProperty(name)) return false;
  // Where a measure has been stored, it mostly keeps its name.
  const isRecord = /(state|props|options|config|settings|data|rect|metrics|layout)$/i.test(node.expression.getText());
  return types
    .alternativesOf(types.of(node.expression))
    .some(
      (type) =>
        (types.kindOf(type) === "any" && !isRecord) || types.propertyOf(type, name)?.declarations?.some(isHostLibrary),
    );
}
