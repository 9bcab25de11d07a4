import ts from "typescript";
import { type Change, lazily, type Writer } from "../edits/draft";
import { reindented } from "../edits/layout";
import { suggestSetNames } from "../edits/names";
import { caching, declaration, replacement } from "../edits/pieces";
import { spanWithGuard } from "../edits/semicolons";
import type { Extent } from "../flow/flow-graph";
import type { Anchor } from "../invariants/anchor";
import { checkAgainst } from "../invariants/interference";
import { isDeclaredIn } from "../invariants/operands";
import { doubtsAboutSearch } from "../invariants/searches";
import { isSafeToSpeculate, runsOnEveryPass, survivesPrefix } from "../invariants/speculation";
import { isUnknownCall } from "../invariants/verdicts";
import { isMethodCall, type MethodCall, spanOf, unwrap } from "../syntax/nodes";
import { code, linkToLoop, strong } from "./phrases";
import type { Rule } from "./rule";

export const includesToSet: Rule<MethodCall> = {
  id: "includes-to-set",
  documentation: {
    summary: "A loop searches the same array on every pass, where a Set would answer at once.",
    description: `Each search walks the array from its start, so the loop is quadratic. The fix builds a Set once.

A Set is a loss for a short list or for a few passes, so nothing is reported where the source shows either.`,
    before: `export function allowed(ids: string[], blocked: string[]) {
  return ids.filter((id) => !blocked.includes(id));
}
`,
    after: `export function allowed(ids: string[], blocked: string[]) {
  const blockedSet = new Set(blocked);
  return ids.filter((id) => !blockedSet.has(id));
}
`,
  },

  mayApply: (node): node is MethodCall => isMethodCall(node, "includes") && !ts.isOptionalChain(node),

  planAt(node, { fn, verdicts, payoffs }) {
    const { types, members, variables, trust, callees } = fn.project;
    const step = fn.lastStepOf(node);
    if (!step || callees.onlyBuiltinOf(node)?.name !== "Array#includes") return undefined;
    const list = node.expression.expression;
    const [type, ...others] = types.alternativesOf(types.of(list));
    if (node.arguments.length !== 1 || others.length > 0 || types.kindOf(type) !== "Array") return undefined;
    if (members.methodsOf(type, "@iterator").routines.length > 0) return undefined;

    const search: Extent = { first: step.index, end: step.index + 1 };
    const found = verdicts.destinationOf(step, (loop) => {
      const verdict = verdicts.verdictOn(list, loop);
      return verdict.kind === "blocked" ? verdict : checkAgainst(fn, fn.modSetOf(loop), search, verdict, "memory");
    });
    if (!found || !fn.project.features.has("Set", node)) return undefined;

    const { target, verdict } = found;
    const { loop, anchor } = target;
    const isEarly =
      verdict.dependencies.length === 0 &&
      trust.isAmong(list, ["Array"]) &&
      !anchor.isConditional &&
      runsOnEveryPass(fn, step, loop) &&
      isSafeToSpeculate(fn, list, target, []) &&
      survivesPrefix(fn, search, anchor);
    const worth = payoffs.of(node, loop, { kind: "search", size: payoffs.sizeOf(list) });
    if (worth.reason === "short list") return undefined;
    const variable = variables.namedBy(list);
    const isShared = variable && variables.isConstant(variable) && !isDeclaredIn(anchor.node, variable);
    return {
      node,
      loop,
      assumptions: [...doubtsAboutSearch(fn, node), ...verdict.assumptions],
      worth: verdict.assumptions.some(isUnknownCall) ? { ...worth, payoff: "low", reason: "unknown cost" } : worth,
      claim: [code(list), " is searched on every pass and does not change"],
      advice: ["A Set finds an element at once."],
      explanation: [
        strong("A hidden loop."),
        " The array is invariant in the loop at ",
        linkToLoop(loop),
        ", and each pass searches it from the start. A Set finds an element at once, which repays building it after a few dozen passes.",
      ],
      head: spanOf(node.expression),
      operand: unwrap(list),
      fix: {
        title: ["Look up in a Set of ", code(list), ", built once"],
        anchor: anchor.node,
        claims: [isEarly ? spanOf(node) : spanWithGuard(node)],
        ...(isShared && { sharingKey: [includesToSet, loop, variable, isEarly] }),
        ...(!isEarly && { whyLazy: "may not be needed, or not be safe earlier" }),
        write: (writer) => setLookup(node, anchor, !isEarly, writer),
      },
    };
  },
};

function setLookup(node: MethodCall, anchor: Anchor, isLazy: boolean, writer: Writer): Change | undefined {
  const { project, preamble, newName } = writer;
  const { expression: list, name: method } = node.expression;
  const has = { start: method.getStart(), end: method.end, text: "has" };
  if (!isLazy) {
    const name = newName(suggestSetNames(list));
    const value = `new Set(${reindented(list, preamble.indentation)})`;
    return {
      name,
      lines: [declaration(node, preamble, name, undefined, value)],
      edits: [replacement(list, name), has],
    };
  }
  const type = (): string | undefined => {
    const [array] = project.types.alternativesOf(project.types.of(list));
    const element = project.typeText.ofType(project.types.elementOf(array), anchor.node);
    return element && `Set<${element}>`;
  };
  // `new Set(undefined)` is an empty set, where `includes` would have thrown.
  const closing = project.trust.isAmong(list, ["Array"]) ? ")" : ".values())";
  return lazily(node, writer, suggestSetNames(list), type, (name) => [
    ...caching(list, name, "new Set(", closing),
    has,
  ]);
}
