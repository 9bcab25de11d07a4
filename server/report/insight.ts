import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import { Costs } from "../cost/costs";
import type { Draft } from "../edits/draft";
import { rewrite } from "../edits/rewrite";
import { Project, type ProjectOptions, type TypedProgram } from "../effects/project";
import { type Facts, Inquiry } from "../facts/inquiry";
import { routinesWithLoops } from "../flow/loops";
import { remember } from "../graph/collections";
import { type Lookup, lookupsIn } from "../index/dependencies";
import { analyzedRoutineOf, callbackLoopOf } from "../syntax/callbacks";
import { isFunctionLiteral, nodeCovering, type Span, walk } from "../syntax/nodes";
import { isRoutine, type Routine, routineAround } from "../syntax/routines";
import { ignoredIn } from "./ignore";
import type { Explanation, Fix, HoistRound, RoutineReport } from "./report";
import { RoutineInsight } from "./routine-insight";

export interface InsightOptions extends ProjectOptions {
  /** Without it, an error in the analysis of a routine is thrown. With it, only that routine's results are lost. */
  readonly onError?: (error: unknown, routine: Routine) => void;
}

/** Where an edit must be, or what it must give or take, to change the facts of a report. */
export interface Footing {
  /** The other routines whose bodies were read. */
  readonly consulted: ReadonlySet<Routine>;
  readonly lookups: readonly Lookup[];
}

export interface Judgement extends Footing {
  readonly report: RoutineReport;
  readonly facts: Facts;
}

/** All that a judgement learns from outside its host comes from these. */
interface Informants extends Project {
  readonly costs: Costs;
  readonly comments: { readonly isIgnored: (node: ts.Node) => boolean };
}

/** All that the analyses can say about one program. It holds nodes and types, so it goes when the program does. */
export class Insight {
  private readonly project: Project;
  private readonly informants: Informants;
  private readonly routines = new Map<Routine, RoutineInsight>();
  private failures = 0;

  constructor(
    program: TypedProgram,
    private readonly options: InsightOptions = {},
  ) {
    this.project = new Project(program, options);
    const ignored = new Map<ts.SourceFile, (node: ts.Node) => boolean>();
    const isIgnored = (node: ts.Node): boolean =>
      remember(ignored, node.getSourceFile(), () => ignoredIn(node.getSourceFile()))(node);
    this.informants = { ...this.project, costs: new Costs(this.project), comments: { isIgnored } };
  }

  report(host: Routine, minPayoff: Payoff): RoutineReport {
    return this.reportOn(host, this.project, (routine) => this.insightOf(routine).report(minPayoff));
  }

  /** A report that can outlive this program. It shares nothing with earlier answers but through its informants. */
  judge(host: Routine, minPayoff: Payoff): Judgement {
    const inquiry = new Inquiry(this.informants, host);
    const { costs, comments, ...doors } = inquiry.recorders();
    // These two give no facts. The graph of the host follows from its text, and from which callbacks are loops.
    const { lookups, flowOf } = this.project;
    const project = { ...doors, lookups, flowOf };
    const ownCosts = new Costs(project, costs);
    const reportOf = (routine: Routine): RoutineReport =>
      new RoutineInsight(project, ownCosts, routine, comments.isIgnored).report(minPayoff);
    const { value, grounds } = lookups.track(() => this.reportOn(host, project, reportOf));
    return { report: value, facts: inquiry.facts, consulted: inquiry.consulted, lookups: lookupsIn(grounds) };
  }

  /** The present footing of a report from another program, if all its facts hold in this one. */
  confirm(host: Routine, facts: Facts): Footing | undefined {
    const inquiry = new Inquiry(this.informants, host);
    const { value, grounds } = this.project.lookups.track(() => this.contained(host, () => inquiry.confirms(facts)));
    return value ? { consulted: inquiry.consulted, lookups: lookupsIn(grounds) } : undefined;
  }

  explain(file: ts.SourceFile, offset: number): Explanation | undefined {
    const node = nodeCovering(file, { start: offset, end: offset });
    return this.askAround(node, (routine) => routine.explain(node, offset));
  }

  fixesAt(file: ts.SourceFile, span: Span): Fix[] {
    const node = nodeCovering(file, span);
    return this.askAround(node, (routine) => routine.fixesAt(node, span)) ?? [];
  }

  hoistRound(file: ts.SourceFile, minPayoff: Payoff): HoistRound {
    const fixesOf = (routine: Routine): Draft[] => this.insightOf(routine).safeFixesOf(minPayoff);
    const drafts = routinesWithLoops(file).flatMap((host) => this.askEachIn(host, this.project, fixesOf));
    const { changes, edits } = rewrite(this.project, drafts);
    return { count: changes.size, edits };
  }

  private reportOn(host: Routine, project: Project, reportOf: (routine: Routine) => RoutineReport): RoutineReport {
    const { failures } = this;
    const report = joined(this.askEachIn(host, project, (routine) => [reportOf(routine)]));
    return this.failures > failures ? { ...report, hasFailed: true } : report;
  }

  /** Asks each routine in `host` that has loops, once the types have told which callbacks are loops. */
  private askEachIn<T>(host: Routine, { callees }: Project, ask: (routine: Routine) => readonly T[]): T[] {
    const { isLoop } = callees;
    const routines = new Set<Routine>();
    this.contained(host, () =>
      walk(host, (node) => {
        if (node !== host && isRoutine(node) && analyzedRoutineOf(node) !== host) return false;
        const loop = callbackLoopOf(node);
        if (loop ? isLoop(loop) : ts.isIterationStatement(node, false))
          routines.add(analyzedRoutineOf(routineAround(node), isLoop));
        return true;
      }),
    );
    return [...routines].flatMap((routine) => this.contained(routine, () => ask(routine)) ?? []);
  }

  private askAround<T>(node: ts.Node, ask: (routine: RoutineInsight) => T): T | undefined {
    const mayBeLoop = (outer: ts.Node): boolean => ts.isIterationStatement(outer, false) || !!callbackLoopOf(outer);
    if (!ts.findAncestor(node, mayBeLoop)) return undefined;
    // The head of a function is about the function, and not about the code in it.
    const inner = routineAround(node);
    const isHead = isFunctionLiteral(inner) && node.end <= inner.body.pos && ts.isVariableDeclaration(inner.parent);
    const routine = isHead ? routineAround(inner) : inner;
    return this.contained(routine, () => ask(this.insightOf(analyzedRoutineOf(routine, this.project.callees.isLoop))));
  }

  private insightOf(routine: Routine): RoutineInsight {
    const { costs, comments } = this.informants;
    return remember(this.routines, routine, () => new RoutineInsight(this.project, costs, routine, comments.isIgnored));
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
