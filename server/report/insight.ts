import ts from "typescript";
import { isAtLeast, type Payoff } from "../../shared/payoff";
import { Project } from "../effects/project";
import { callbackLoopOf, hostOf } from "../flow/callbacks";
import { hostsWithLoops, keywordSpanOf } from "../flow/loops";
import { isRoutine, type Routine, routineAround } from "../flow/routines";
import { nodeCovering, type Span, spanOf, walk } from "../flow/syntax";
import { remember } from "../graph/collections";
import { Hoists } from "../invariants/hoists";
import { Host } from "../invariants/host";
import { isSafe } from "../invariants/verdict";
import type { Plan } from "../rewrite/changes";
import { rewrite } from "../rewrite/rewrite";
import { joinEdits } from "../rewrite/text-edit";
import { explainExpression } from "./expression-hover";
import { ignoredIn } from "./ignore";
import { opportunitiesIn } from "./opportunities";
import type { Explanation, Finding, Fix, HoistRound, LoopReport, RoutineReport } from "./report";
import { plansAt } from "./selection";
import { messageOf, titleOf } from "./wording";

/** All that the analyses can say about one program. It holds nodes and types, so it goes when the program does. */
export class Insight {
  private readonly project: Project;
  private readonly hoists = new Map<Routine, Hoists>();
  private readonly ignored = new Map<ts.SourceFile, (node: ts.Node) => boolean>();

  /** Without `onError`, an error in the analysis of a routine is thrown. With it, only that routine's results are lost. */
  constructor(
    program: ts.Program,
    private readonly onError?: (error: unknown, routine: Routine) => void,
  ) {
    this.project = new Project(program);
  }

  /** `consulted` has the other routines whose bodies the report depends on. */
  report(host: Routine, minPayoff: Payoff): { report: RoutineReport; consulted: ReadonlySet<Routine> } {
    const loops: LoopReport[] = [];
    const findings: Finding[] = [];
    const consulted = new Set<Routine>();
    for (const routine of this.contained(host, () => this.typedHostsIn(host)) ?? []) {
      this.contained(routine, () => {
        const hoists = this.hoistsOf(routine);
        const report = this.reportOn(hoists, minPayoff);
        for (const loop of report.loops) loops.push(loop);
        for (const finding of report.findings) findings.push(finding);
        for (const other of hoists.host.facts.consulted) consulted.add(other);
      });
    }
    return { report: { loops, findings: findings.sort((a, b) => a.span.start - b.span.start) }, consulted };
  }

  explain(file: ts.SourceFile, offset: number): Explanation | undefined {
    const node = nodeCovering(file, { start: offset, end: offset });
    return this.inHostOf(node, (hoists) => explainExpression(hoists, node));
  }

  fixesAt(file: ts.SourceFile, span: Span): Fix[] {
    const node = nodeCovering(file, span);
    const fixesIn = (hoists: Hoists): Fix[] =>
      plansAt(hoists, node, span, () => this.plansOf(hoists, "medium")).flatMap((plan) => {
        const { edits } = rewrite(this.project, [plan]);
        return edits.length > 0
          ? [{ title: titleOf(plan), verdict: verdictOf(plan), span: spanOf(plan.node), edits }]
          : [];
      });
    return this.inHostOf(node, fixesIn) ?? [];
  }

  hoistRound(file: ts.SourceFile, minPayoff: Payoff): HoistRound {
    const hosts = hostsWithLoops(file).flatMap((host) => this.contained(host, () => this.typedHostsIn(host)) ?? []);
    const plans = hosts.flatMap(
      (host) => this.contained(host, () => this.plansOf(this.hoistsOf(host), minPayoff).filter(isSafe)) ?? [],
    );
    const { changes, edits } = rewrite(this.project, plans);
    return { count: changes.size, edits: joinEdits(edits) };
  }

  private reportOn(hoists: Hoists, minPayoff: Payoff): RoutineReport {
    const { host } = hoists;
    const counted = this.plansOf(hoists, "medium");
    const plans =
      minPayoff === "low" ? this.plansOf(hoists, "low") : counted.filter(({ payoff }) => isAtLeast(payoff, minPayoff));
    const loopsLeftBy = (plan: Plan): ts.Node[] => {
      const around = host.loopsAround(host.lastStepOf(plan.node) ?? host.flow.steps[0]);
      return around.slice(0, around.indexOf(plan.loop) + 1).map(({ node }) => node);
    };
    const hoistable = new Map<ts.Node, number>();
    for (const node of counted.filter(isSafe).flatMap(loopsLeftBy)) hoistable.set(node, (hoistable.get(node) ?? 0) + 1);
    return {
      loops: host.flow.sourceLoops.map(({ node, callback }) => ({
        span: keywordSpanOf(node),
        isCallback: !!callback,
        hoistable: hoistable.get(node) ?? 0,
      })),
      findings: plans.map((plan) => ({
        rule: plan.kind === "hoist" ? "invariant" : plan.kind,
        span: spanOf(plan.node),
        message: messageOf(plan),
        depth: host.flow.loopNest.depthOf(host.lastStepOf(plan.node)?.block ?? 0),
        verdict: verdictOf(plan),
        payoff: plan.payoff,
      })),
    };
  }

  private plansOf(hoists: Hoists, minPayoff: Payoff): Plan[] {
    const file = hoists.host.routine.getSourceFile();
    return opportunitiesIn(
      hoists,
      minPayoff,
      remember(this.ignored, file, () => ignoredIn(file)),
    );
  }

  /** The routines in `host` that have loops, once the types have told which callbacks are loops. */
  private typedHostsIn(host: Routine): Routine[] {
    const { isLoop } = this.project.callees;
    const hosts = new Set<Routine>();
    walk(host, (node) => {
      if (node !== host && isRoutine(node) && hostOf(node) !== host) return false;
      const loop = callbackLoopOf(node);
      if (loop ? isLoop(loop) : ts.isIterationStatement(node, false)) hosts.add(hostOf(routineAround(node), isLoop));
      return true;
    });
    return [...hosts];
  }

  private inHostOf<T>(node: ts.Node, answer: (hoists: Hoists) => T): T | undefined {
    const routine = routineAround(node);
    const isLoop = (outer: ts.Node): boolean => ts.isIterationStatement(outer, false) || !!callbackLoopOf(outer);
    if (!ts.findAncestor(node, isLoop)) return undefined;
    return this.contained(routine, () => answer(this.hoistsOf(hostOf(routine, this.project.callees.isLoop))));
  }

  private hoistsOf(routine: Routine): Hoists {
    return remember(this.hoists, routine, () => new Hoists(new Host(this.project, routine)));
  }

  private contained<T>(routine: Routine, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!this.onError) throw error;
      this.onError(error, routine);
      return undefined;
    }
  }
}

function verdictOf(plan: Plan): Fix["verdict"] {
  return isSafe(plan) ? "safe" : "assumed";
}
