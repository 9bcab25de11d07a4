import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import { Costs } from "../cost/costs";
import { type Grounds, type Lookup, lookupsIn } from "../effects/lookups";
import { Project, type ProjectOptions, type TypedProgram } from "../effects/project";
import { callbackLoopOf, hostOf } from "../flow/callbacks";
import { hostsWithLoops } from "../flow/loops";
import { isRoutine, type Routine, routineAround } from "../flow/routines";
import { isFunctionLiteral, nodeCovering, type Span, walk } from "../flow/syntax";
import { remember } from "../graph/collections";
import { isSafe } from "../invariants/verdict";
import { rewrite } from "../rewrite/rewrite";
import { ignoredIn } from "./ignore";
import type { Explanation, Fix, HoistRound, RoutineReport } from "./report";
import { RoutineInsight } from "./routine-insight";

export interface InsightOptions extends ProjectOptions {
  /** Without it, an error in the analysis of a routine is thrown. With it, only that routine's results are lost. */
  readonly onError?: (error: unknown, routine: Routine) => void;
}

/** A report, with what it rests on. */
export interface Judgement {
  readonly report: RoutineReport;
  /** The other routines whose bodies were read. */
  readonly consulted: ReadonlySet<Routine>;
  readonly lookups: readonly Lookup[];
}

/** All that the analyses can say about one program. It holds nodes and types, so it goes when the program does. */
export class Insight {
  private readonly project: Project;
  private readonly costs: Costs;
  private readonly routines = new Map<Routine, RoutineInsight>();
  private readonly grounds = new Map<Routine, Grounds>();
  private readonly ignored = new Map<ts.SourceFile, (node: ts.Node) => boolean>();

  constructor(
    program: TypedProgram,
    private readonly options: InsightOptions = {},
  ) {
    this.project = new Project(program, options);
    this.costs = new Costs(this.project);
  }

  report(host: Routine, minPayoff: Payoff): Judgement {
    const grounds: Grounds = new Set();
    const parts = this.project.lookups.within(grounds, () =>
      this.askEachIn(host, (routine) => [routine.report(minPayoff)]),
    );
    const findings = parts.flatMap((part) => part.findings).sort((a, b) => a.span.start - b.span.start);
    return {
      report: { loops: parts.flatMap(({ loops }) => loops), findings },
      consulted: new Set(parts.flatMap(({ consulted }) => consulted)),
      lookups: lookupsIn(grounds),
    };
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
    const plans = hostsWithLoops(file).flatMap((host) => this.askEachIn(host, (routine) => routine.plansOf(minPayoff)));
    const { changes, edits } = rewrite(this.project, plans.filter(isSafe));
    return { count: changes.size, edits };
  }

  /** Asks each routine in `host` that has loops, once the types have told which callbacks are loops. */
  private askEachIn<T>(host: Routine, ask: (routine: RoutineInsight) => readonly T[]): T[] {
    const { isLoop } = this.project.callees;
    const routines = new Set<Routine>();
    this.contained(host, () =>
      walk(host, (node) => {
        if (node !== host && isRoutine(node) && hostOf(node) !== host) return false;
        const loop = callbackLoopOf(node);
        if (loop ? isLoop(loop) : ts.isIterationStatement(node, false))
          routines.add(hostOf(routineAround(node), isLoop));
        return true;
      }),
    );
    return [...routines].flatMap((routine) => this.contained(routine, () => this.askOne(routine, ask)) ?? []);
  }

  private askAround<T>(node: ts.Node, ask: (routine: RoutineInsight) => T): T | undefined {
    const mayBeLoop = (outer: ts.Node): boolean => ts.isIterationStatement(outer, false) || !!callbackLoopOf(outer);
    if (!ts.findAncestor(node, mayBeLoop)) return undefined;
    // The head of a function is about the function, and not about the code in it.
    const inner = routineAround(node);
    const isHead = isFunctionLiteral(inner) && node.end <= inner.body.pos && ts.isVariableDeclaration(inner.parent);
    const routine = isHead ? routineAround(inner) : inner;
    return this.contained(routine, () => this.askOne(hostOf(routine, this.project.callees.isLoop), ask));
  }

  /** A `RoutineInsight` keeps what it finds for one question, so each rests on the lookups of those before it. */
  private askOne<T>(routine: Routine, ask: (routine: RoutineInsight) => T): T {
    const grounds = remember(this.grounds, routine, () => new Set());
    return this.project.lookups.within(grounds, () => ask(this.insightOf(routine)));
  }

  private insightOf(routine: Routine): RoutineInsight {
    const file = routine.getSourceFile();
    const isIgnored = remember(this.ignored, file, () => ignoredIn(file));
    return remember(this.routines, routine, () => new RoutineInsight(this.project, this.costs, routine, isIgnored));
  }

  private contained<T>(routine: Routine, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!this.options.onError) throw error;
      this.options.onError(error, routine);
      return undefined;
    }
  }
}
