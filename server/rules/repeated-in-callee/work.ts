// What a function would do again, if its calls were the passes of a loop.
import ts from "typescript";
import { keepsCache } from "../../cost/frequency";
import type { Work } from "../../cost/work";
import { buildGraphOfCalls } from "../../flow/build-calls";
import type { RepeatedCalls } from "../../flow/flow-graph";
import { AnalyzedFunction } from "../../invariants/analyzed-function";
import { callbackLoopOf } from "../../syntax/callbacks";
import type { FunctionWithBody } from "../../syntax/routines";
import { invariant } from "../invariant/rule";
import type { Plan, Rule, RuleContext } from "../rule";
import { includesToSet } from "../searches/includes-to-set";
import { keyedSearch } from "../searches/keyed-search";
import { mayBeSearch } from "../searches/search";
import { sharedCollator } from "../shared-collator";
import { sharedFormatter } from "../shared-formatter";
import { callsWithinOneLoop } from "./placement";

export interface RepeatedWork {
  readonly plan: Plan;
  readonly work: Work;
}

/** Those that need nothing of a loop but its passes, and a place ahead of it. */
const RULES: readonly Rule[] = [invariant, includesToSet, keyedSearch, sharedCollator, sharedFormatter];

/** What the function's own loops repeat is reported for those, and is left out here. */
export function repeatedWorkIn(outer: RuleContext, code: FunctionWithBody, calls: RepeatedCalls): RepeatedWork[] {
  const { project } = outer.fn;
  project.dependencies.add(code);
  const fn = new AnalyzedFunction(project, code, buildGraphOfCalls(code, calls, project.callees.isLoop));
  const context = outer.contextFor(fn, RULES);
  return context.reported("medium").flatMap(({ plan }) => {
    const step = fn.lastStepOf(plan.node);
    if (!step || fn.loopsAround(step).length > 1) return [];
    return { plan, work: workSavedBy(plan, context) };
  });
}

function workSavedBy({ node, operand, subsumes }: Plan, { payoffs }: RuleContext): Work {
  if (operand && ts.isExpression(operand)) return { kind: "search", size: payoffs.sizeOf(operand) };
  // What is left is the set-up that hides in a call such as `toLocaleString`.
  return subsumes ? payoffs.workOf(node) : { kind: "heavy call" };
}

/** `repeatedWorkIn` where no fix is wanted: only what is costly, and is done on most calls. */
export function wasteIn(context: RuleContext, code: FunctionWithBody, fixed: ReadonlySet<ts.Node>): RepeatedWork[] {
  return repeatedWorkIn(context, code, callsWithinOneLoop(code, fixed)).filter(
    ({ plan }) =>
      plan.worth?.payoff === "high" && !isInBranch(plan.node, code) && !keepsCache(code) && !isWalkedAnyway(plan),
  );
}

function isInBranch(node: ts.Node, code: FunctionWithBody): boolean {
  const isBranch = (parent: ts.Node, inner: ts.Node): boolean =>
    ts.isIfStatement(parent)
      ? parent.expression !== inner
      : ts.isCaseOrDefaultClause(parent) || ts.isCatchClause(parent);
  return !!ts.findAncestor(node, (inner) => (inner === code ? "quit" : isBranch(inner.parent, inner)));
}

/** Keeping a list saves little if each call goes through all of it again, in a way that no index could replace. */
function isWalkedAnyway({ node, operand }: Plan): boolean {
  const { parent } = node;
  if (operand || !ts.isPropertyAccessExpression(parent)) return !operand && ts.isForOfStatement(parent);
  return !!callbackLoopOf(parent.parent) && !mayBeSearch(parent.parent);
}
