// Whether an index that is built once can answer a search on every pass.
import ts from "typescript";
import type { Extent, Step } from "../../flow/flow-graph";
import { remember } from "../../graph/collections";
import type { AnalyzedFunction, Loop } from "../../invariants/analyzed-function";
import { boldestOf, checkAgainst } from "../../invariants/interference";
import { ModSet } from "../../invariants/mod-set";
import { varyingOperandIn } from "../../invariants/operands";
import { ownEffects } from "../../invariants/own-effects";
import { doubtsAboutSearch } from "../../invariants/searches";
import type { Target } from "../../invariants/speculation";
import type { Invariant, Verdict } from "../../invariants/verdict";
import { isUnknownCall, type Verdicts } from "../../invariants/verdicts";
import { isBindingName } from "../../syntax/names";
import { findAll, type MethodCall, unwrap } from "../../syntax/nodes";
import { thisOwnerOf } from "../../syntax/routines";
import { choicesOf, isEmptyArray, reductionOf } from "../accumulators";
import { type Match, type Search, searchOf } from "./search";

/** A search, with the key that an index for it would have. */
export interface Lookup {
  readonly search: Search;
  readonly match: Match;
  /** The first conditions, which an element must pass before its key can be read. */
  readonly guards: readonly ts.Expression[];
  /** The steps that building the index would run too: the walk over the list, the guards and the key. */
  readonly reads: readonly Extent[];
  readonly target: Target;
  readonly verdict: Invariant;
  /** The calls of `push` by which the loop adds to the list. It changes the list in no other way. */
  readonly appends: readonly ts.CallExpression[];
}

const UNCHANGED: Invariant = { kind: "invariant", assumptions: [], dependencies: [] };
const lookups = new WeakMap<Verdicts, Map<ts.Node, Lookup | undefined>>();

/** `call` must pass `mayBeSearch`. */
export function lookupAt(verdicts: Verdicts, call: MethodCall): Lookup | undefined {
  const known = lookups.get(verdicts) ?? new Map<ts.Node, Lookup | undefined>();
  lookups.set(verdicts, known);
  return remember(known, call, () => {
    const { fn } = verdicts;
    const step = fn.lastStepOf(call);
    const [innermost] = step ? fn.loopsAround(step) : [];
    const listSteps = fn.flow.extents.get(call.expression.expression);
    if (!step || !innermost || !listSteps) return undefined;
    // Most searches are of a list that belongs to one pass, which is told without types.
    const list = call.expression.expression;
    if (varyingOperandIn(fn, listSteps, list, innermost) && !isHandedOn(fn, list, innermost)) return undefined;

    const search = searchOf(fn.project, call);
    for (const match of search ? byPromise(fn, search.matches) : []) {
      const lookup = search && lookupBy(verdicts, search, match, step);
      if (lookup) return lookup;
    }
    return undefined;
  });
}

/** The keys that tell most elements apart come first. */
function byPromise({ project: { types } }: AnalyzedFunction, matches: readonly Match[]): Match[] {
  const promiseOf = ({ key, sought }: Match): number => {
    const hasFewValues = types.alternativesOf(types.of(key ?? sought)).every(({ flags }) => flags & ts.TypeFlags.Unit);
    const name = key?.getText() ?? "id";
    if (hasFewValues || /(type|kind|status|source|currency|role|category)$/i.test(name)) return 0;
    return /\bid$/i.test(name) ? 3 : /(id|key|name|symbol|sku|path|code|email)$/i.test(name) ? 2 : 1;
  };
  return matches.length > 1 ? matches.toSorted((a, b) => promiseOf(b) - promiseOf(a)) : [...matches];
}

function lookupBy(verdicts: Verdicts, search: Search, match: Match, step: Step): Lookup | undefined {
  const { fn } = verdicts;
  const { call, list, predicate } = search;
  const scan = fn.loops.find(({ node }) => node === call);
  if (predicate && !scan) return undefined;
  const walk = extentOf(scan ? fn.flow.steps[scan.extent.first] : step);
  const guards = guardsOf(fn, search, match, fn.loopsAround(step)[0]);
  const parts = [...guards, ...(match.key ? [match.key] : [])];
  const keyReads = [
    ...(scan && predicate ? predicate.element.stepsFor(fn, fn.stepsIn(scan.extent), parts).map(extentOf) : []),
    ...parts.flatMap((part) => fn.flow.extents.get(part) ?? []),
  ];

  // The index spares the test for most elements, and what is sought is evaluated once for all.
  const skipped = predicate?.conditions.slice(guards.length, match.position) ?? [];
  const ofOneSearch = joined([
    predicate ? ownEffects(fn, walk, call) : { ...UNCHANGED, assumptions: doubtsAboutSearch(fn, call) },
    ...skipped.map((condition) => ownEffects(fn, fn.flow.extents.get(condition) ?? walk, call)),
    ...(scan ? [verdicts.invarianceOf(match.sought, scan)] : []),
  ]);
  if (ofOneSearch.kind === "blocked") return undefined;

  const found = verdicts.destinationOf(step, (loop) => {
    const ofList = isHandedOn(fn, list, loop) ? UNCHANGED : verdicts.verdictOn(list, loop);
    if (ofList.kind === "blocked") return ofList;
    const appends = new Set<ts.Node>(appendsIn(fn, list, loop));
    const others = (): Step[] => fn.stepsIn(loop.extent).filter((it) => fn.repeats(loop, it) && !appends.has(it.node));
    const modSet = appends.size > 0 ? new ModSet(fn, others()) : fn.modSetOf(loop);
    return joined([
      checkAgainst(fn, modSet, walk, ofList, "memory"),
      ...keyReads.map((extent) => verdicts.invarianceOf(predicate?.node ?? call, loop, extent)),
      ...(appends.size > 0 ? [] : laterChangesTo(fn, walk, loop)),
      ofOneSearch,
    ]);
  });
  if (!found) return undefined;
  const { target, verdict } = found;
  const appends = appendsIn(fn, list, target.loop);
  // An index gains nothing where every pass seeks the same.
  const sought = verdicts.invarianceOf(match.sought, target.loop);
  if (sought.kind === "invariant" && !sought.assumptions.some(isUnknownCall)) return undefined;
  return { search, match, guards, reads: [walk, ...keyReads], target, verdict, appends };
}

/** A callback that pauses goes on after its loop, when the rest of the function has run. */
function laterChangesTo(fn: AnalyzedFunction, walk: Extent, loop: Loop): Verdict[] {
  const later = fn.deferred.find(({ extent }) => extent.first <= walk.first && walk.first < extent.end);
  return later && fn.modSetOf(loop).opaque.has("pause")
    ? [checkAgainst(fn, fn.modSetAfter(later), walk, UNCHANGED, "memory")].filter(({ kind }) => kind === "blocked")
    : [];
}

function guardsOf(fn: AnalyzedFunction, { predicate }: Search, { key, position }: Match, loop: Loop): ts.Expression[] {
  if (!predicate || !key || position === 0 || !(isNarrowedIn(fn, key) || mayFail(fn, key))) return [];
  const leading = predicate.conditions.slice(0, position);
  const end = leading.findIndex((condition) => {
    const extent = fn.flow.extents.get(condition);
    return !extent || !!varyingOperandIn(fn, extent, predicate.node, loop);
  });
  return end < 0 ? leading : leading.slice(0, end);
}

/** Whether a variable or a property in `node` has its type from a test that comes before. */
export function isNarrowedIn({ project }: AnalyzedFunction, node: ts.Expression): boolean {
  const isReference = (part: ts.Node): part is ts.Identifier | ts.PropertyAccessExpression =>
    isBindingName(part) || ts.isPropertyAccessExpression(part);
  return findAll(node, isReference).some((reference) => project.typeText.isNarrowed(reference));
}

export function mayFail(fn: AnalyzedFunction, node: ts.Expression): boolean {
  const extent = fn.flow.extents.get(node);
  return !extent || fn.stepsIn(extent).some((step) => fn.project.throwing.mayFail(step));
}

/** Whether `list` is a parameter in which `loop` gives its callback the same array on every pass. */
export function isHandedOn(fn: AnalyzedFunction, list: ts.Expression, loop: Loop): boolean {
  const { variables } = fn.project;
  const name = unwrap(list);
  const variable = ts.isIdentifier(name) ? variables.of(name) : undefined;
  const { callback } = loop;
  if (!variable || !callback || variable.declaration?.parent !== callback.body) return false;
  const reduction = reductionOf(fn, loop);
  if (reduction?.accumulator === variable) {
    const isSame = (result: ts.Expression | undefined): boolean =>
      !!result && choicesOf(result).every((choice) => variables.namedBy(choice) === variable);
    return isEmptyArray(reduction.initial) && reduction.results.every(isSame);
  }
  const parameter = callback.body.parameters.at(/^reduce/.test(callback.method.text) ? 3 : 2);
  const isOfArray = fn.project.callees.onlyBuiltinOf(callback.call)?.name.startsWith("Array#");
  const isPlain = parameter === variable.declaration && !parameter.dotDotDotToken;
  return (
    !!isOfArray && isPlain && callback.body.parameters[0].name.getText() !== "this" && variables.isConstant(variable)
  );
}

function appendsIn(fn: AnalyzedFunction, list: ts.Expression, loop: Loop): ts.CallExpression[] {
  return fn.stepsIn(loop.extent).flatMap((step) => {
    const { node } = step;
    if (step.kind !== "evaluate" || !ts.isCallExpression(node) || !fn.repeats(loop, step)) return [];
    const callee = node.expression;
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "push") return [];
    const isOnList = isSameReference(fn, callee.expression, list);
    return isOnList && fn.project.callees.onlyBuiltinOf(node)?.name === "Array#push" ? [node] : [];
  });
}

/** Whether both are the same variable, or the same chain of properties from one. */
export function isSameReference(fn: AnalyzedFunction, first: ts.Expression, second: ts.Expression): boolean {
  const [a, b] = [unwrap(first), unwrap(second)];
  if (ts.isPropertyAccessExpression(a) && ts.isPropertyAccessExpression(b))
    return a.name.text === b.name.text && isSameReference(fn, a.expression, b.expression);
  if (ts.isIdentifier(a) && ts.isIdentifier(b)) return fn.project.variables.of(a) === fn.project.variables.of(b);
  return a.kind === ts.SyntaxKind.ThisKeyword && b.kind === a.kind && thisOwnerOf(a) === thisOwnerOf(b);
}

function extentOf({ index }: Step): Extent {
  return { first: index, end: index + 1 };
}

function joined(verdicts: readonly Verdict[]): Verdict {
  const invariants = verdicts.filter((verdict) => verdict.kind === "invariant");
  return (
    verdicts.find(({ kind }) => kind === "blocked") ?? {
      kind: "invariant",
      assumptions: boldestOf(invariants.flatMap(({ assumptions }) => assumptions)),
      dependencies: invariants.flatMap(({ dependencies }) => dependencies),
    }
  );
}
