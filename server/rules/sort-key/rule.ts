import ts from "typescript";
import { keepsComments } from "../../edits/printer";
import { withContents } from "../../effects/heap";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { boldestOf } from "../../invariants/interference";
import { narrowsLaterCode } from "../../invariants/narrowing";
import { ownEffects } from "../../invariants/own-effects";
import { runsOnEveryPass } from "../../invariants/speculation";
import { type Assumption, holds } from "../../invariants/verdict";
import { isBindingName, namesIn } from "../../syntax/names";
import {
  continuesChain,
  encloses,
  findAll,
  isFunctionLiteral,
  isMethodCall,
  isReference,
  type MethodCall,
  spanOf,
} from "../../syntax/nodes";
import { isFresh } from "../ownership";
import { type Rule, stated } from "../rule";
import { isNarrowedIn, mayFail } from "../searches/lookup";
import { blanksFor, decorated } from "./edit";
import { type Comparator, comparatorOf, type Key } from "./keys";
import { costliestOf, planFor, plansInNamedComparator, repeatedKeysOf } from "./repeated-keys";

export const sortKey: Rule<MethodCall> = {
  id: "sort-key",
  documentation: {
    summary: "A comparator parses, searches or normalises both elements again for each comparison.",
    description: `A sort of a thousand elements compares each about twenty times. The fix computes the keys once for each element,
and sorts the elements together with them. The comparisons are the same, so ties keep their order, and a list that was
sorted in place still is.

A comparator does not run for a list of one. So a key that could throw is computed on first use, with \`??=\`, or the fix
assumes that it does not. A comparator that is passed by name gets a suggestion without a fix.`,
    before: `export function oldestFirst(posts: { date: string }[]) {
  return posts.toSorted((a, b) => Date.parse(a.date) - Date.parse(b.date));
}
`,
    after: `export function oldestFirst(posts: { date: string }[]) {
  return posts.map((post) => ({ post, parsedDate: Date.parse(post.date) })).sort((a, b) => a.parsedDate - b.parsedDate).map(({ post }) => post);
}
`,
  },

  mayApply: (node): node is MethodCall => isMethodCall(node, "sort", "toSorted") && node.arguments.length === 1,

  plansForCalls: plansInNamedComparator,

  planAt(call, context) {
    const { fn } = context;
    const loop = fn.loops.find(({ node }) => node === call);
    const comparator = loop && comparatorOf(fn, loop.callback?.body);
    if (!loop || !comparator || !fn.project.callees.onlyBuiltinOf(call)?.name.startsWith("Array#")) return undefined;
    const found = repeatedKeysOf(comparator, loop, context);
    const best = costliestOf(found);
    if (!best) return undefined;

    const movable = found.filter(({ key }) => mayBeComputedAhead(fn, key, loop));
    const keys = movable.map(({ key }) => key);
    const { expression: list, name: method } = call.expression;
    const isInPlace = method.text === "sort" && !isFresh(fn, list);
    const ofList = movable.includes(best) ? doubtsAboutList(fn, call, comparator, isInPlace) : undefined;
    const failing = keys.flat().find(({ node }) => mayFail(fn, node) || !fn.project.trust.isTrusted(list))?.node;
    const doubts = boldestOf([...movable.flatMap(({ assumptions }) => assumptions), ...(ofList ?? [])]);
    const isProvedIfLazy =
      failing && doubts.length === 0 && best.worth.payoff === "high" && isFull(fn, list, comparator);
    const blanks = isProvedIfLazy ? blanksFor(fn.project, call, keys) : undefined;
    const edits = ofList && decorated(fn.project, call, comparator, keys, { isInPlace, blanks });
    const isFixable =
      !!edits &&
      keys.every(([first, ...others]) => others.every(({ node }) => keepsComments(node, first.node.getText())));
    return {
      ...planFor(best, loop),
      assumptions: isFixable
        ? [...doubts, ...(failing && !blanks ? [stated(failing, " throws for no element")] : [])]
        : [],
      ...(isFixable && {
        fix: {
          title: ["Compute the sort keys once for each element"],
          anchor:
            ts.findAncestor(
              call,
              (outer): outer is ts.Statement | ts.Expression =>
                ts.isStatement(outer) || ts.isArrowFunction(outer.parent),
            ) ?? call,
          claims: [spanOf(call)],
          ...(blanks && { whyLazy: "may throw" }),
          write: () => ({ lines: [], edits }),
        },
      }),
    };
  },
};

/** Whether no element is undefined, which a sort would not hand to the comparator. */
function isFull({ project }: AnalyzedFunction, list: ts.Expression, { sides }: Comparator): boolean {
  return project.trust.isTrusted(list) && !sides.some(({ node }) => project.claims.mayBeMissing(node));
}

/** Whether the key can be computed for every element, and one result can serve all comparisons. */
function mayBeComputedAhead(fn: AnalyzedFunction, key: Key, loop: Loop): boolean {
  const isUnconditional = (side: Key[number]["side"]): boolean =>
    key.some((place) => {
      const step = fn.lastStepOf(place.node);
      return place.side === side && !!step && runsOnEveryPass(fn, step, loop);
    });
  const keepsTypes = ({ node }: Key[number]): boolean =>
    !narrowsLaterCode(fn, node) &&
    !reliesOnTestOutside(fn, node, key) &&
    (!continuesChain(node) || mayEndChain(fn, node));
  return (
    key.every(keepsTypes) &&
    key.every(({ node, side }) => !mayFail(fn, node) || isUnconditional(side)) &&
    !key.some(({ node }) => isResultUsedUp(fn, node, loop))
  );
}

/** Whether `node` may have a type from a test in the comparator. One in the key itself goes along with it. */
function reliesOnTestOutside(fn: AnalyzedFunction, node: ts.Expression, key: Key): boolean {
  const body = ts.findAncestor(node, isFunctionLiteral)?.body ?? node;
  const isOutside = (name: ts.Identifier): boolean =>
    name.end <= node.pos && !key.some((it) => encloses(it.node, name));
  return (
    findAll(body, isBindingName).some((name) => isOutside(name) && namesIn(node).has(name.text)) &&
    isNarrowedIn(fn, node)
  );
}

/** Whether `key?.rest` skips the rest just when the chain did. */
function mayEndChain({ project }: AnalyzedFunction, key: ts.Expression): boolean {
  const builtin = ts.isCallExpression(key) ? project.callees.onlyBuiltinOf(key) : undefined;
  return (
    ts.isPropertyAccessExpression(key.parent) && /^String#(to|trim|normalize|replace|split)/.test(builtin?.name ?? "")
  );
}

/** Whether the comparator changes an object that the key makes, or cares which it is. */
function isResultUsedUp(fn: AnalyzedFunction, key: ts.Expression, loop: Loop): boolean {
  const extent = fn.flow.extents.get(key) ?? loop.extent;
  const made = [...withContents(fn.facts.valueOf(key))].filter((obj) => obj.kind === "site" && holds(extent, obj.step));
  return fn
    .stepsIn(loop.extent)
    .filter(({ index }) => !holds(extent, index))
    .flatMap((step) => fn.effectsAt(step))
    .some(
      (effect) =>
        (effect.kind === "write" || effect.kind === "identify") && made.some((obj) => effect.objects.has(obj)),
    );
}

/** Undefined unless the list can be mapped in the place of being sorted. */
function doubtsAboutList(
  fn: AnalyzedFunction,
  call: MethodCall,
  { node, sides }: Comparator,
  isInPlace: boolean,
): Assumption[] | undefined {
  const { types, features, callees } = fn.project;
  const list = call.expression.expression;
  const type = types.of(list);
  const isPlainList =
    !type.isUnion() && !type.isTypeParameter() && !types.isSubclassOfBuiltIn(type) && !types.hasProperty(type, "0");
  // A sort puts undefined last without asking the comparator.
  const isDense = !types.kindsOf(types.elementOf(type)).includes("nullish");
  const hasPlainHead =
    sides.every((side) => keepsComments(side.node, "")) && !/@ts-(ignore|expect-error)/.test(node.getText());
  if (!isPlainList || !isDense || !hasPlainHead || ts.isOptionalChain(call)) return undefined;
  const guesses: Assumption[] = callees.of(call.expression).isGuess
    ? [{ kind: "is pure", cause: "guess", at: call }]
    : [];
  if (!isInPlace) return guesses;

  const extent = fn.flow.extents.get(list);
  const again =
    extent && isReference(list) && features.has("Object.assign", call) ? ownEffects(fn, extent, list) : undefined;
  return again?.kind === "invariant" ? [...guesses, ...again.assumptions] : undefined;
}
