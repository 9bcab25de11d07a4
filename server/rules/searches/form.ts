// Which kind of index a search needs, when that can be built, and what the edit must assume.
import ts from "typescript";
import { keepsComments } from "../../edits/printer";
import type { AnalyzedFunction } from "../../invariants/analyzed-function";
import { narrowsLaterCode } from "../../invariants/narrowing";
import { ownEffects } from "../../invariants/own-effects";
import { isSafe } from "../../invariants/verdict";
import { namesIn } from "../../syntax/names";
import { continuesChain, isReference, unwrap } from "../../syntax/nodes";
import { code } from "../phrases";
import { type Plan, stated, type StatedAssumption } from "../rule";
import { isNarrowedIn, type Lookup, mayFail } from "./lookup";
import { availabilityOf, canFollow, isMadeAsArray, startsEmpty } from "./placement";
import { type Answer, isOnlyTested } from "./search";

/** What an index holds for a key: nothing, the first element, its position, all elements, or those with positions. */
export type Contents = "keys" | "first" | "position" | "groups" | "entries";

export interface Form extends Lookup {
  /** The code that is replaced. */
  readonly node: ts.Expression;
  readonly contents: Contents;
  /** Whether the key alone decides. Otherwise the predicate stays, and runs over the elements with that key. */
  readonly isExact: boolean;
  /** Ahead of the loop, from the list or empty as that is, or else where the first search was. */
  readonly built: "early" | "empty" | "lazily";
  /** Whether the list may be missing ahead of the loop. */
  readonly isOptional: boolean;
  /** Whether the types prove that the search itself finds an array, or skips a missing one. */
  readonly isSurelyThere: boolean;
  /** A Map finds NaN, and `===` does not. */
  readonly skipsNaN: boolean;
  /** Whether what is sought may throw, and so must stay unevaluated for an empty list. */
  readonly testsLength: boolean;
  readonly assumptions: Plan["assumptions"];
}

const EXACT: Readonly<Record<Answer, Contents>> = {
  whether: "keys",
  element: "first",
  position: "position",
  all: "groups",
};

const NEEDS = ["Map", "Set", "Number.isNaN", "??"] as const;

/** What each search gives when nothing matches. */
export const MISSES: Readonly<Record<Answer, string>> = {
  whether: "false",
  element: "undefined",
  position: "-1",
  all: "[]",
};

/** Undefined if no edit would keep what the program does, or its types. */
export function formOf(fn: AnalyzedFunction, lookup: Lookup): Form | undefined {
  const { features, trust, types } = fn.project;
  const { search, match, guards, target, appends } = lookup;
  const { call, list, predicate, answer } = search;
  const node = ts.isOptionalChain(call) ? nodeOfOptional(lookup) : search.node;
  const hasFeatures = [call, target.anchor.node].every((place) =>
    (answer === "whether" && match.equality === "includes" ? (["Set"] as const) : NEEDS).every((feature) =>
      features.has(feature, place),
    ),
  );
  if (!node || !hasFeatures || losesNarrowing(fn, lookup) || narrowsLaterCode(fn, search.node)) return undefined;

  const isExact =
    (predicate?.conditions.length ?? 1) === guards.length + 1 &&
    !/Last/.test(call.expression.name.text) &&
    !(predicate?.node.type && ts.isTypePredicateNode(predicate.node.type)) &&
    keepsComments(node, soughtTextOf(lookup));
  if (!isExact && !mayKeepPredicate(lookup, node)) return undefined;

  const isEmpty = appends.length > 0 && startsEmpty(fn, lookup);
  const failing = failingPartOf(fn, lookup);
  // It was not evaluated for an empty list, or for a missing one.
  const wasSkipped = !!predicate || ts.isOptionalChain(call);
  if (!predicate && wasSkipped && !isWithoutEffect(fn, match.sought)) return undefined;
  const isSoughtAtRisk = wasSkipped && mayFail(fn, match.sought);
  const doubts = [...(failing ? [canBeEvaluated(failing, list)] : []), ...doubtsAboutEquality(fn, lookup)];
  const isProved = isSafe(lookup.verdict) && doubts.length === 0;
  const testsLength = isSoughtAtRisk && isProved && !!predicate && match.position === 0 && isReference(list);
  if (isSoughtAtRisk && !testsLength && !failing) doubts.push(stated(match.sought, " does not throw"));

  const isSurelyThere =
    trust.isAmong(list, ts.isOptionalChain(call) ? ["Array", "nullish"] : ["Array"]) || isMadeAsArray(fn, list);
  const availability = isSurelyThere || !isProved ? availabilityOf(fn, lookup) : undefined;
  const built = isEmpty ? "empty" : availability ? "early" : "lazily";
  if (built === "lazily" && appends.length > 0) return undefined;
  if (!appends.every((append) => canFollow(fn, lookup, append))) return undefined;

  const mayFindNaN = isExact && match.equality !== "includes" && mayBeNaN(fn, lookup);
  // Keys without a type are mostly strings, and a test for NaN would puzzle their readers.
  const isUntyped = !isProved && !types.kindsOf(keyTypeOf(fn, lookup)).includes("number");
  if (mayFindNaN && isUntyped) doubts.push(stated(match.sought, " is never NaN"));
  return {
    ...lookup,
    node,
    contents: isExact ? EXACT[answer] : answer === "position" ? "entries" : "groups",
    isExact,
    built,
    isOptional: ts.isOptionalChain(call) || (built === "early" && (!isSurelyThere || availability === "if present")),
    isSurelyThere,
    skipsNaN: mayFindNaN && !isUntyped,
    testsLength,
    assumptions: [...lookup.verdict.assumptions, ...doubts],
  };
}

/** With the comments that stand beside it in a call. */
export function soughtTextOf({ search: { call, predicate }, match: { sought } }: Lookup): string {
  const text = predicate ? sought.getText() : call.getSourceFile().text.slice(call.arguments.pos, call.end - 1);
  return /\/[/*]/.test(text) ? text : sought.getText();
}

function isWithoutEffect(fn: AnalyzedFunction, node: ts.Expression): boolean {
  const extent = fn.flow.extents.get(node);
  const verdict = extent && ownEffects(fn, extent, node);
  return verdict?.kind === "invariant" && (isSafe(verdict) || (!fn.project.trust.isTrusted(node) && isReference(node)));
}

/** For `list?.find(…)`: the code that takes a missing list for an empty one, if any does. */
function nodeOfOptional({ search: { call, answer, isNegated } }: Lookup): ts.Expression | undefined {
  const { parent } = call;
  if (isNegated) return undefined;
  if (answer === "element") {
    return ts.isNonNullExpression(parent) || continuesChain(call) ? undefined : call;
  }
  if (answer === "whether" && isOnlyTested(call)) return call;
  const isDefaulted =
    ts.isBinaryExpression(parent) &&
    parent.left === call &&
    parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken &&
    parent.right.getText() === MISSES[answer];
  return isDefaulted ? parent : undefined;
}

function mayKeepPredicate({ search }: Lookup, node: ts.Expression): boolean {
  const { predicate, call, answer } = search;
  const method = call.expression.name.text;
  if (!predicate || method === "every" || (method === "findLastIndex" && answer === "whether")) return false;
  const hasTypes = !!predicate.node.type || !!predicate.element.node.type;
  if (answer === "position" && (hasTypes || !ts.isArrowFunction(predicate.node))) return false;
  return keepsComments(node, (answer === "position" ? predicate.node.body : predicate.node).getText());
}

/** Whether the key, or what is sought, has its type from a condition that it would no longer follow. */
function losesNarrowing(fn: AnalyzedFunction, { search, match, guards }: Lookup): boolean {
  const leading = search.predicate?.conditions.slice(0, match.position) ?? [];
  const reliesOn = (conditions: readonly ts.Expression[], node: ts.Expression | undefined): boolean =>
    !!node &&
    conditions.some((condition) => [...namesIn(node), "this"].some((name) => condition.getText().includes(name))) &&
    isNarrowedIn(fn, node);
  return reliesOn(leading.slice(guards.length), match.key) || reliesOn(leading, match.sought);
}

/** What may throw for an element that the search would not have come to, or that the index lets it skip. */
function failingPartOf(fn: AnalyzedFunction, { search, match, reads, appends }: Lookup): ts.Node | undefined {
  const { trust, throwing } = fn.project;
  const { predicate, list } = search;
  if (!predicate) return undefined;
  const parts = [...predicate.conditions.slice(0, match.position), ...(match.key ? [match.key] : [])];
  const isTrusted = [list, ...appends.flatMap((append) => append.arguments)].every((node) => trust.isTrusted(node));
  const unpacking = reads.slice(1).flatMap((extent) => fn.stepsIn(extent));
  const mayFailToUnpack = unpacking.some((step) => step.kind === "destructure" && throwing.mayFail(step));
  return parts.find((part) => mayFail(fn, part)) ?? (!isTrusted || mayFailToUnpack ? parts.at(-1) : undefined);
}

function canBeEvaluated(part: ts.Node, list: ts.Expression): StatedAssumption {
  return stated(part, " throws for no element of ", code(list));
}

/** `==` converts, unless both sides are of one kind. */
function doubtsAboutEquality(fn: AnalyzedFunction, { match: { key, sought, equality } }: Lookup): StatedAssumption[] {
  const { trust } = fn.project;
  if (equality !== "==") return [];
  const isOfOneKind = (["string", "number"] as const).some(
    (kind) => !!key && trust.isAmong(key, [kind]) && trust.isAmong(sought, [kind]),
  );
  return isOfOneKind ? [] : [stated(sought, " has the same type as what it is compared with")];
}

/** Whether both the key and what is sought may be NaN. */
export function mayBeNaN(fn: AnalyzedFunction, lookup: Lookup): boolean {
  const { types } = fn.project;
  const { key, sought } = lookup.match;
  // A type such as `{}` admits numbers too.
  const admitsNaN = (type: ts.Type): boolean =>
    !(type.flags & ts.TypeFlags.Unit) && (/^(number|any)$/.test(types.kindOf(type)) || types.admitsNumbers(type));
  const keyType = key ? types.of(unwrap(key)) : keyTypeOf(fn, lookup);
  return [keyType, types.of(unwrap(sought))].every((type) => types.alternativesOf(type).some(admitsNaN));
}

export function keyTypeOf(fn: AnalyzedFunction, { search, match }: Lookup): ts.Type {
  return match.key ? fn.project.types.of(match.key) : elementTypeOf(fn, search.list);
}

export function elementTypeOf({ project: { types } }: AnalyzedFunction, list: ts.Expression): ts.Type {
  return types.elementOf(types.withoutNullish(types.of(list)));
}
