// Calls whose repeated part is hidden inside a built-in, and comes out only when another built-in takes its place.
import ts from "typescript";
import type { Payoff } from "../../shared/payoff";
import { isShortList, isShortLoop, mayStopEarly } from "../cost/break-even";
import { throwsOnLiterals } from "../effects/builtin-failure";
import type { Extent, Step } from "../flow/flow-graph";
import { type Hoists, reachThrough } from "../rules/invariant/hoists";
import type { AnalyzedFunction, Loop } from "./analyzed-function";
import { anchorOf } from "./anchor";
import { checkAgainst } from "./interference";
import { isSafeToSpeculate, runsOnEveryPass, survivesPrefix, type Target } from "./speculation";
import type { Assumption, Invariant, Verdict } from "./verdict";

export type MethodCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export interface Substitution extends Target {
  readonly kind: "includes-to-set" | "shared-collator";
  readonly node: MethodCall;
  readonly assumptions: readonly Assumption[];
  readonly payoff: Payoff;
  readonly isLazy: boolean;
}

export function substitutionOf(hoists: Hoists, node: ts.Node): Substitution | undefined {
  if (!mayBeSubstituted(node)) return undefined;
  const { fn } = hoists;
  const step = fn.lastStepOf(node);
  const { builtins, routines, isOpen } = fn.project.callees.of(node.expression);
  if (!step || builtins.length !== 1 || routines.length > 0 || isOpen) return undefined;
  if (builtins[0].name === "Array#includes") return setFor(hoists, node, step);
  return builtins[0].name === "String#localeCompare" ? collatorFor(hoists, node, step) : undefined;
}

export function mayBeSubstituted(node: ts.Node): node is MethodCall {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement)) return false;
  const callee = node.expression;
  return (
    ts.isPropertyAccessExpression(callee) &&
    callee.expression.kind !== ts.SyntaxKind.SuperKeyword &&
    /^(includes|localeCompare)$/.test(callee.name.text)
  );
}

function setFor(hoists: Hoists, node: MethodCall, step: Step): Substitution | undefined {
  const { fn } = hoists;
  const { types, members, variables, trust } = fn.project;
  const list = node.expression.expression;
  const [type, ...others] = types.alternativesOf(types.of(list));
  if (node.arguments.length !== 1 || others.length > 0 || types.kindOf(type) !== "Array") return undefined;
  if (isShortList(fn.project, list) || members.methodsOf(type, "@iterator").routines.length > 0) return undefined;

  const search: Extent = { first: step.index, end: step.index + 1 };
  const found = farthest(fn, step, (loop) => {
    const verdict = hoists.verdictOn(list, loop);
    return verdict.kind === "blocked" ? verdict : checkAgainst(fn, fn.modSetOf(loop), search, verdict, "memory");
  });
  if (!found || !variables.isLibraryName("Set", node)) return undefined;
  const { target, verdict } = found;
  const isEarly =
    verdict.dependencies.length === 0 &&
    trust.isAmong(list, ["Array"]) &&
    !target.anchor.isConditional &&
    runsOnEveryPass(fn, step, target.loop) &&
    isSafeToSpeculate(fn, list, target, []) &&
    survivesPrefix(fn, search, target.anchor);
  const isPure = verdict.assumptions.every(({ kind }) => kind !== "is pure");
  const mayPay = isPure && !found.loops.every((loop) => isShortLoop(fn, loop));
  // A search in a branch, or in a loop that stops at its first hit, may run too seldom to repay the Set.
  const isSureToPay = runsOnEveryPass(fn, step, target.loop) && !found.loops.every(mayStopEarly);
  const payoff = mayPay ? (isSureToPay ? "high" : "medium") : "low";
  return { kind: "includes-to-set", ...target, node, assumptions: verdict.assumptions, payoff, isLazy: !isEarly };
}

function collatorFor(hoists: Hoists, node: MethodCall, step: Step): Substitution | undefined {
  const { fn } = hoists;
  const { throwing, trust, variables, types } = fn.project;
  const [other, ...settings] = node.arguments;
  // Without options, V8 has a fast path that is seven times quicker than a collator.
  const first = settings.length === 2 ? fn.flow.extents.get(settings[0])?.first : undefined;
  const start = fn.flow.extents.get(node)?.first;
  if (first === undefined || start === undefined || /\/[/*]/.test(node.getText())) return undefined;
  const text = node.expression.expression;
  const isSure = trust.isAmong(text, ["string"]) && types.isOnly(other, "string");
  const isUntyped = !types.isChecked(text) || types.isOnly(text, "any");
  if ((!isSure && !isUntyped) || !variables.isLibraryName("Intl", node)) return undefined;

  // A collator that may be refused is made before the operands are evaluated, so they must do nothing that shows.
  const isLazy = throwsOnLiterals((locale, options) => new Intl.Collator(locale, options), settings);
  const isUnseen = (operand: Step): boolean =>
    operand.kind !== "write" &&
    !throwing.mayFail(operand) &&
    fn.effectsAt(operand).every(({ kind }) => /^(read|work)/.test(kind));
  if (isLazy && !fn.stepsIn({ first: start, end: first }).every(isUnseen)) return undefined;

  const fixed: Invariant = { kind: "invariant", assumptions: [], dependencies: [] };
  const found = farthest(fn, step, (loop) =>
    isLazy ? hoists.invarianceOf(node, loop, { first, end: step.index + 1 }) : fixed,
  );
  if (!found) return undefined;
  const doubts: Assumption[] = isSure ? [] : [{ kind: "is pure", cause: "guess", at: node }];
  const assumptions = [...doubts, ...found.verdict.assumptions];
  return {
    kind: "shared-collator",
    ...found.target,
    node,
    assumptions,
    payoff: "high",
    isLazy,
  };
}

function farthest(
  fn: AnalyzedFunction,
  step: Step,
  judge: (loop: Loop) => Verdict,
): { target: Target; verdict: Invariant; loops: Loop[] } | undefined {
  const reach = reachThrough(fn.loopsAround(step), judge);
  const levels = reach.kind === "reach" ? reach.levels : [];
  for (const [index, { loop, verdict }] of [...levels.entries()].reverse()) {
    const anchor = anchorOf(fn, loop);
    if (anchor)
      return { target: { loop, anchor }, verdict, loops: levels.slice(0, index + 1).map((level) => level.loop) };
  }
  return undefined;
}
