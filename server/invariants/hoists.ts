import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import { isBindingName, namesIn } from "../flow/names";
import { findAll, isFunctionLiteral, unwrap } from "../flow/syntax";
import { append, remember } from "../graph/collections";
import { anchorOf } from "./anchor";
import { asksForNews, isCandidate } from "./candidates";
import { mayRunEarly, runsOnEveryPass, type Target } from "./early";
import type { Host, Loop } from "./host";
import { isDeclaredIn } from "./operands";
import { Identity } from "./identity";
import { Invariance } from "./invariance";
import { type Movable, movableStatementOf, writeOf } from "./moves";
import { narrowsLaterCode } from "./narrowing";
import { type Assumption, type Blocked, type Invariant, isSafe, type Verdict } from "./verdict";
import { workIn } from "./work";

/** An expression that may be computed once for a loop, and how. */
export interface Hoist extends Target {
  readonly kind: "hoist";
  readonly node: ts.Expression;
  /** `node` and its equals in the loop, in source order. */
  readonly occurrences: readonly ts.Expression[];
  readonly assumptions: readonly Assumption[];
  readonly payoff: Payoff;
  readonly form: HoistForm;
}

export type HoistForm =
  /** `const t = e`, after the declarations that it needs. */
  | { readonly kind: "plain"; readonly moved: readonly Movable[] }
  /** The last of the statements is the one that holds the expression. */
  | { readonly kind: "statement"; readonly moved: readonly Movable[]; readonly name: string }
  /** `t ??= e` where it stood. */
  | { readonly kind: "lazy"; readonly reason: "may not be safe earlier" | "may not be needed" };

/** The loops that an expression is invariant in, innermost first, with the verdict for each. */
export interface Reach {
  readonly kind: "reach";
  readonly levels: readonly { readonly loop: Loop; readonly verdict: Invariant }[];
}

/** Decides, for the expressions of one routine, how far out and in which form they may go. */
export class Hoists {
  private readonly invariance = new Map<Loop, Invariance>();
  private readonly verdicts = new Map<Loop, Map<ts.Node, Verdict>>();
  private readonly hoists = new Map<ts.Node, Hoist | undefined>();
  private identity: Identity | undefined;
  private equals: Map<string, ts.Expression[]> | undefined;

  constructor(readonly host: Host) {}

  /** Whether `node`, or some of its steps, give equal results on every pass of `loop`, be they different objects. */
  invarianceOf(node: ts.Expression, loop: Loop, extent = this.host.flow.extents.get(node)): Verdict {
    if (!extent) return { kind: "blocked", reason: "unsupported", at: node };
    const verdict = remember(this.invariance, loop, () => new Invariance(this.host, loop)).of(extent, node);
    const news = verdict.kind === "invariant" && verdict.assumptions.find((a) => isUnknownCall(a) && asksForNews(a.at));
    return news ? { kind: "blocked", reason: "varies", at: news.at } : verdict;
  }

  /** Whether one result of `node` can serve every pass of `loop`. */
  verdictOn(node: ts.Expression, loop: Loop): Verdict {
    return remember(
      remember(this.verdicts, loop, () => new Map()),
      node,
      () => {
        const verdict = this.invarianceOf(node, loop);
        const extent = this.host.flow.extents.get(node);
        if (verdict.kind === "blocked" || !extent || this.host.facts.valueOf(node).size === 0) return verdict;
        return (this.identity ??= new Identity(this.host)).check(node, extent, verdict);
      },
    );
  }

  /** Undefined for what is no candidate, or is in no loop. A safe verdict is never traded for a wider assumed one. */
  reachOf(node: ts.Node): Reach | Blocked | undefined {
    const step = this.host.lastStepOf(node);
    const loops = step ? this.host.loopsAround(step) : [];
    if (loops.length === 0 || !isCandidate(this.host, node)) return undefined;
    return reachThrough(loops, (loop) => this.verdictOn(node, loop));
  }

  of(node: ts.Expression): Hoist | undefined {
    return remember(this.hoists, node, () => {
      const reach = this.reachOf(node);
      if (reach?.kind !== "reach" || narrowsLaterCode(this.host, node)) return undefined;
      for (const { loop, verdict } of reach.levels.toReversed()) {
        const anchor = anchorOf(this.host, loop);
        const hoist = anchor && this.plan(node, verdict, { loop, anchor });
        if (hoist && (!isFunctionLiteral(node) || hoist.form.kind === "statement")) return hoist;
      }
      return undefined;
    });
  }

  /** What unknown code costs, and whether it is run for its effects, we cannot tell. */
  payoffOf(node: ts.Expression, { assumptions }: Invariant, loop: Loop): Payoff {
    const { host } = this;
    const extent = host.flow.extents.get(node);
    const step = host.lastStepOf(node);
    if (!extent || !step || assumptions.some(isUnknownCall)) return "low";
    // Text that is built in a branch is mostly a message, for a case that is rare.
    const isRare = !runsOnEveryPass(host, step, loop);
    return workIn(host, extent, (part) => !isRare || !ts.isTemplateExpression(part.node));
  }

  private plan(node: ts.Expression, verdict: Invariant, target: Target): Hoist {
    const { host } = this;
    const payoff = this.payoffOf(node, verdict, target.loop);
    const occurrences = isFunctionLiteral(node) ? [node] : this.occurrencesOf(node, verdict, target.loop);
    const hoist = { kind: "hoist", ...target, node, occurrences, assumptions: verdict.assumptions, payoff } as const;

    const variables = verdict.dependencies.map(({ variable }) => variable);
    const moved = verdict.dependencies.map(({ write }) => {
      const value = write.source.kind === "expression" ? unwrap(write.source.node) : undefined;
      const shared = value && this.verdictOn(value, target.loop);
      const isShareable = shared?.kind === "invariant" && (isSafe(shared) || !isSafe(verdict));
      return (
        value &&
        isShareable &&
        mayRunEarly(host, value, target, variables) &&
        movableStatementOf(host, write, target, variables)
      );
    });
    if (!moved.every((statement) => !!statement) || !mayRunEarly(host, node, target, variables)) {
      return { ...hoist, form: { kind: "lazy", reason: "may not be safe earlier" } };
    }
    const isNeeded = (occurrence: ts.Expression): boolean => {
      const step = host.lastStepOf(occurrence);
      return !!step && !target.anchor.isConditional && runsOnEveryPass(host, step, target.loop);
    };
    if (payoff !== "low" && !occurrences.some(isNeeded))
      return { ...hoist, form: { kind: "lazy", reason: "may not be needed" } };

    const write = writeOf(host, node);
    const statement = write && movableStatementOf(host, write, target, variables);
    if (!write || !statement) return { ...hoist, form: { kind: "plain", moved } };
    // The equals of a moved statement can use its variable only if that has the same type, and keeps its value.
    const isUsable =
      ts.isVariableStatement(statement) &&
      !statement.declarationList.declarations[0].type &&
      !!(statement.declarationList.flags & ts.NodeFlags.Const) &&
      write.source.node === node &&
      // Where a callback has a parameter of that name, it is hidden.
      !findAll(target.loop.node, ts.isParameter).some(({ name }) => namesIn(name).has(write.node.text));
    const form = { kind: "statement", moved: [...moved, statement], name: write.node.text } as const;
    return { ...hoist, occurrences: isUsable ? occurrences : [node], form };
  }

  private occurrencesOf(node: ts.Expression, verdict: Invariant, loop: Loop): ts.Expression[] {
    const { host } = this;
    const { types, variables } = host.project;
    const meaningOf = (expression: ts.Expression, { dependencies }: Invariant): string => {
      const used = findAll(expression, isBindingName).map((name) => variables.of(name));
      const outer = used.filter((variable) => !isDeclaredIn(expression, variable));
      return `${outer.map(({ id }) => id).join()} ${dependencies.map(({ write }) => write.index).join()}`;
    };
    const isEqual = (other: ts.Expression): boolean => {
      const step = host.lastStepOf(other);
      if (!step || !host.repeats(loop, step) || !isCandidate(host, other)) return false;
      const its = this.verdictOn(other, loop);
      if (its.kind === "blocked" || (isSafe(verdict) && !isSafe(its))) return false;
      return (
        meaningOf(other, its) === meaningOf(node, verdict) &&
        types.of(other) === types.of(node) &&
        !narrowsLaterCode(host, other)
      );
    };
    this.equals ??= groupByShape(host);
    const text = spellingOf(node);
    return (this.equals.get(shapeOf(host, node)) ?? [node]).filter(
      (other) => other === node || (spellingOf(other) === text && isEqual(other)),
    );
  }
}

export function reachThrough(loops: readonly Loop[], judge: (loop: Loop) => Verdict): Reach | Blocked {
  const levels: { loop: Loop; verdict: Invariant }[] = [];
  for (const loop of loops) {
    const verdict = judge(loop);
    if (verdict.kind === "blocked" && levels.length === 0) return verdict;
    if (verdict.kind === "blocked" || (levels.length > 0 && isSafe(levels[0].verdict) && !isSafe(verdict))) break;
    levels.push({ loop, verdict });
  }
  return { kind: "reach", levels };
}

function isUnknownCall(assumption: Assumption): boolean {
  return assumption.kind === "is pure" && assumption.cause === "call";
}

/** Equal expressions have equal shapes, and a shape is found without reading the whole of a long one. */
function shapeOf({ flow }: Host, node: ts.Node): string {
  const { first = 0, end = 0 } = flow.extents.get(node) ?? {};
  const text = node.getSourceFile().text.slice(Math.max(node.getStart(), node.end - 256), node.end);
  return `${node.kind} ${end - first} ${text.replace(/\s+/g, "").slice(-48)}`;
}

function groupByShape(host: Host): Map<string, ts.Expression[]> {
  const groups = new Map<string, ts.Expression[]>();
  for (const step of host.flow.steps) {
    const isRepeated = step.block !== undefined && host.flow.loopNest.depthOf(step.block) > 0;
    if (isRepeated && step.kind === "evaluate") append(groups, shapeOf(host, step.node), step.node);
  }
  return groups;
}

/** The text, without the indentation of its lines unless a template makes that part of a value. */
function spellingOf(node: ts.Node): string {
  const text = node.getText();
  return text.includes("`") ? text : text.replace(/(?<!\\\r?)\n[ \t]*/g, "\n");
}
