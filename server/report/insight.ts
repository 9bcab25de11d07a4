import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import { Costs } from "../cost/costs";
import { mayRepeatWork, routinesToReportOn } from "../cost/signs";
import { rewrite } from "../edits/rewrite";
import { Project, type ProjectOptions, type TypedProgram } from "../effects/project";
import { remember } from "../graph/collections";
import { type Dependency, flattened } from "../index/dependencies";
import { isSafe } from "../invariants/verdict";
import { describeAssumptions } from "../rules/plan-hover";
import type { Plan } from "../rules/rule";
import { analyzedRoutineOf, callbackLoopOf } from "../syntax/callbacks";
import { isFunctionLiteral, nodeCovering, type Span, walk } from "../syntax/nodes";
import { isRoutine, type Routine, routineAround } from "../syntax/routines";
import { ignoredIn, type IsIgnored } from "./ignore";
import type { Explanation, Fix, FixScope, HoistRound, RoutineReport } from "./report";
import { RoutineInsight } from "./routine-insight";

export interface InsightOptions extends ProjectOptions {
  /** Without it, an error in the analysis of a routine is thrown. With it, only that routine's results are lost. */
  readonly onError?: (error: unknown, routine: Routine) => void;
}

export interface Judgement {
  readonly report: RoutineReport;
  readonly dependencies: readonly Dependency[];
}

/** All that the analyses can say about one program. It holds nodes and types, so it goes when the program does. */
export class Insight {
  private readonly project: Project;
  private readonly costs: Costs;
  private readonly ignored = new Map<ts.SourceFile, IsIgnored>();
  private readonly routines = new Map<Routine, RoutineInsight>();
  private failures = 0;

  constructor(
    program: TypedProgram,
    private readonly options: InsightOptions = {},
  ) {
    this.project = new Project(program, options);
    this.costs = new Costs(this.project);
  }

  /** It takes nothing from an earlier hover or fix in the function, whose dependencies nobody has kept. */
  report(outermost: Routine, minPayoff: Payoff): RoutineReport {
    const { failures } = this;
    const report = joined(this.askEachIn(outermost, (routine) => [this.newInsightOf(routine).report(minPayoff)]));
    return this.failures > failures ? { ...report, hasFailed: true } : report;
  }

  /** A report that can outlive this program. */
  judge(outermost: Routine, minPayoff: Payoff): Judgement {
    const { value, dependencies } = this.project.dependencies.track(() => this.report(outermost, minPayoff));
    return { report: value, dependencies: flattened(dependencies) };
  }

  explain(file: ts.SourceFile, offset: number): Explanation | undefined {
    const node = nodeCovering(file, { start: offset, end: offset });
    return this.askAround(node, (routine) => routine.explain(node, offset));
  }

  fixesAt(file: ts.SourceFile, span: Span): Fix[] {
    const node = nodeCovering(file, span);
    return this.askAround(node, (routine) => routine.fixesAt(node, span)) ?? [];
  }

  hoistRound(file: ts.SourceFile, scope: FixScope): HoistRound {
    const plansOf = (routine: Routine): Plan[] => this.insightOf(routine).plansToFix(scope);
    const plans = routinesToReportOn(file).flatMap((outer) => this.askEachIn(outer, plansOf));
    const { changes, edits } = rewrite(
      this.project,
      plans.flatMap(({ fix }) => fix ?? []),
    );
    const assumed = plans.filter((plan) => plan.fix && changes.has(plan.fix) && !isSafe(plan));
    return { count: changes.size, assumptions: assumed.map(describeAssumptions), edits };
  }

  /** Asks each routine in `outermost` that has loops, once the types have told which callbacks are loops. */
  private askEachIn<T>(outermost: Routine, ask: (routine: Routine) => readonly T[]): T[] {
    const { isLoop } = this.project.callees;
    const routines = new Set<Routine>(mayRepeatWork(outermost) ? [outermost] : []);
    this.contained(outermost, () =>
      walk(outermost, (node) => {
        if (node !== outermost && isRoutine(node) && analyzedRoutineOf(node) !== outermost) return false;
        const loop = callbackLoopOf(node);
        if (loop ? isLoop(loop) : ts.isIterationStatement(node, false))
          routines.add(analyzedRoutineOf(routineAround(node), isLoop));
        return true;
      }),
    );
    return [...routines].flatMap((routine) => this.contained(routine, () => ask(routine)) ?? []);
  }

  private askAround<T>(node: ts.Node, ask: (routine: RoutineInsight) => T): T | undefined {
    const mayBeLoop = (outer: ts.Node): boolean =>
      ts.isIterationStatement(outer, false) || !!callbackLoopOf(outer) || mayRepeatWork(outer);
    if (!ts.findAncestor(node, mayBeLoop)) return undefined;
    // The head of a function is about the function, and not about the code in it.
    const inner = routineAround(node);
    const isHead = isFunctionLiteral(inner) && node.end <= inner.body.pos && ts.isVariableDeclaration(inner.parent);
    const routine = isHead ? routineAround(inner) : inner;
    return this.contained(routine, () => ask(this.insightOf(analyzedRoutineOf(routine, this.project.callees.isLoop))));
  }

  private insightOf(routine: Routine): RoutineInsight {
    return remember(this.routines, routine, () => this.newInsightOf(routine));
  }

  private newInsightOf(routine: Routine): RoutineInsight {
    const file = routine.getSourceFile();
    const isIgnored: IsIgnored = (node, rule) => remember(this.ignored, file, () => ignoredIn(file))(node, rule);
    return new RoutineInsight(this.project, this.costs, routine, isIgnored);
  }

  private contained<T>(routine: Routine, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!this.options.onError) throw error;
      this.options.onError(error, routine);
      this.failures++;
      return undefined;
    }
  }
}

export function joined(parts: readonly RoutineReport[]): RoutineReport {
  const findings = parts.flatMap((part) => part.findings).sort((a, b) => a.span.start - b.span.start);
  return { loops: parts.flatMap(({ loops }) => loops), findings };
}
