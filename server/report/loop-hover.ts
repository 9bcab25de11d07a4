import ts from "typescript";
import type { Counter } from "../cost/counters";
import type { Ranges } from "../cost/ranges";
import { type Factor, formulaOf, type Size, type Term } from "../cost/size";
import { constantTruthOf } from "../flow/build-expressions";
import type { SourceLoop } from "../flow/flow-graph";
import { conditionOf, jumpsOutOf, keywordSpanOf } from "../flow/loops";
import type { AnalyzedFunction, Loop } from "../invariants/analyzed-function";
import { isDeclaredIn } from "../invariants/operands";
import { isSafe } from "../invariants/verdict";
import { code, link, linkToLoop, list, paragraph, series, strong } from "../rules/phrases";
import type { Plan } from "../rules/rule";
import { callbackLoopOf } from "../syntax/callbacks";
import { isAccess, unwrap } from "../syntax/nodes";
import type { Explanation, Phrase, Section } from "./report";

const MAX_LISTED = 8;

export interface LoopFacts {
  readonly ranges: Ranges;
  readonly cost: Term | undefined;
  readonly plans: readonly Plan[];
  readonly isEndless: boolean;
}

export function explainLoop(fn: AnalyzedFunction, source: SourceLoop, facts: LoopFacts): Explanation {
  const span = keywordSpanOf(source.node);
  const loop = fn.loops.find(({ node }) => node === source.node);
  if (!loop)
    return { span, sections: [paragraph(strong("Never repeats."), " Every path through its body leaves it.")] };
  const around = facts.ranges.repeats.loopsAround(loop.preheader);
  const inside = around.length > 0 ? [", inside ", ...series(around.slice(-MAX_LISTED).map(linkToLoop))] : [];
  const range = describeRange(facts.ranges.repeats.counterOf(source), facts.ranges.ofLoop(source));
  const findings = facts.plans.map((plan): Phrase => [
    code(plan.node),
    ` (${plan.worth?.payoff} payoff${isSafe(plan) ? "" : ", assumed"}, `,
    link(plan.node),
    ")",
  ]);
  return {
    span,
    sections: [
      paragraph(strong(`Loop at depth ${loop.natural.depth}`), ...inside, "."),
      ...list([range, describeExits(loop, facts.isEndless), describeWrites(fn, loop)]),
      ...explainCost(facts.cost),
      ...(findings.length > 0 ? [paragraph("It repeats for nothing:"), ...list(findings.slice(0, MAX_LISTED))] : []),
    ],
  };
}

function describeRange(counter: Counter | undefined, size: Size): Phrase {
  const range =
    size.kind === "named" ? ["It ranges over ", code(size.name), "."] : [`The number of passes is ${size.kind}.`];
  if (!counter) return range;
  const { variable, start, direction, step, bound } = counter;
  const from = start?.source.kind === "expression" ? [" from ", code(start.source.node)] : [];
  return [
    "Counter ",
    code(variable.name),
    ...from,
    ", step ",
    code(`${direction === "up" ? "+" : "-"}${step?.getText() ?? 1}`),
    ", bound ",
    code(bound ?? "0"),
    ". ",
    ...range,
  ];
}

function describeExits(loop: Loop, isEndless: boolean): Phrase {
  if (isEndless) return ["Its condition never changes, and nothing else leaves it."];
  const condition = conditionOf(loop.node);
  const hasElements =
    ts.isCallExpression(loop.node) || ts.isForOfStatement(loop.node) || ts.isForInStatement(loop.node);
  const own = hasElements
    ? [["its last element"]]
    : condition && !constantTruthOf(condition)
      ? [["its condition"]]
      : [];
  const jumps = jumpsOutOf(loop.callback?.body ?? loop.node).map((jump) => [
    code(jump.getFirstToken() ?? jump),
    " at ",
    link(jump),
  ]);
  const exits = [...own, ...jumps.slice(0, MAX_LISTED)];
  if (exits.length === 0) return ["Nothing but an exception leaves it."];
  return ["Exits: ", ...exits.flatMap((exit, index) => (index > 0 ? [", ", ...exit] : exit)), "."];
}

function describeWrites(fn: AnalyzedFunction, loop: Loop): Phrase {
  const written = new Set<string>();
  for (const step of fn.stepsIn(loop.extent)) {
    const variable = step.kind === "write" ? fn.project.variables.of(step.node) : undefined;
    if (
      variable &&
      !isDeclaredIn(loop.callback?.body ?? (loop.node as ts.IterationStatement).statement, variable) &&
      step.kind === "write" &&
      step.source.kind !== "element"
    )
      written.add(variable.name);
    for (const effect of fn.effectsAt(step)) {
      if (effect.kind === "write variable") written.add(effect.variable.name);
      const isOuter =
        effect.kind === "write" &&
        [...effect.objects].some((obj) => obj.kind === "path" || obj.step < loop.extent.first);
      if (isOuter) written.add(targetOf(step.node).getText());
    }
  }
  const names = series([...written].slice(0, MAX_LISTED).map(code));
  const unknown = fn.modSetOf(loop).opaque.has("call");
  if (names.length === 0)
    return [
      unknown ? "It writes nothing that can be seen, but calls unknown code." : "It writes nothing outside itself.",
    ];
  return [
    "It writes ",
    ...names,
    written.size > MAX_LISTED ? ", among others" : "",
    unknown ? ", and calls unknown code." : ".",
  ];
}

/** What a store or a method call writes to, as far as its text shows. */
function targetOf(node: ts.Node): ts.Node {
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
  if (callee && isAccess(callee)) return callee.expression;
  return ts.isElementAccessExpression(node) ? node.expression : node;
}

function explainCost(cost: Term | undefined): Section[] {
  return cost
    ? [
        paragraph("It costs ", code(formulaOf(cost)), ":"),
        ...list(cost.filter(({ size }) => size.kind !== "constant").map(describeFactor)),
      ]
    : [];
}

function describeFactor({ size, at }: Factor): Phrase {
  const name = code(size.kind === "named" ? size.name : "?");
  if (!ts.isIterationStatement(at, false) && !callbackLoopOf(at))
    return [name, ": ", code(at), " walks it, at ", link(at)];
  return [name, ": the loop at ", linkToLoop({ node: at as SourceLoop["node"] })];
}
