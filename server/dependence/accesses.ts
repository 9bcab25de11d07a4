// The reads and writes of memory in the body of a nest.
import ts from "typescript";
import type { AbstractObject, Value } from "../effects/abstract-objects";
import { withContents } from "../effects/heap";
import type { Extent, Step } from "../flow/flow-graph";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { holds } from "../invariants/verdict";
import type { Field } from "../models/fields";
import { encloses, unwrap } from "../syntax/nodes";
import { type ArrayKind, arrayKindOf } from "./arrays";
import type { Subscripted } from "./dependence-test";
import type { IterationSpace } from "./iteration-space";

export interface Access {
  readonly node: ts.Node;
  readonly isWrite: boolean;
  readonly objects: Value;
  readonly fields: readonly Field[];
  /** Absent for all but the elements of arrays, and for what a called function does. */
  readonly element: Element | undefined;
}

/** `root[s₁][s₂]…` */
export interface Element extends Subscripted {
  readonly node: ts.ElementAccessExpression;
  readonly root: ts.Expression;
  /** Of the array that the last subscript goes into. */
  readonly kind: ArrayKind;
}

/** Leaves out those of objects that one pass makes and no other can reach. */
export function accessesIn(space: IterationSpace, body: Extent): Access[] {
  const { fn } = space;
  const isNew = (obj: AbstractObject): boolean =>
    obj.kind === "site" && obj.role !== "foreign" && holds(body, obj.step);
  const shared = withContents(fn.facts.abstractObjects.filter((obj) => !isNew(obj)));
  return fn
    .stepsIn(body)
    .flatMap((step) => accessesAt(fn, step, elementAt(space, step)))
    .filter(({ objects }) => [...objects].some((obj) => shared.has(obj)));
}

function accessesAt(fn: AnalyzedFunction, step: Step, element: Element | undefined): Access[] {
  const { node } = step;
  const accesses = fn
    .effectsAt(step)
    .filter((effect) => effect.kind === "read" || effect.kind === "write")
    .map(({ kind, objects, field }) => ({ node, isWrite: kind === "write", objects, fields: [field], element }));
  return element && accesses.length > 0
    ? [{ ...accesses[0], fields: accesses.flatMap(({ fields }) => fields) }]
    : accesses;
}

/** A row that the loop keeps in a constant is seen through. */
export function elementAt({ fn, loop }: IterationSpace, { node }: Step): Element | undefined {
  const { project } = fn;
  if (!ts.isElementAccessExpression(node) || ts.isDeleteExpression(node.parent)) return undefined;
  const subscripts: ts.Expression[] = [];
  let root: ts.Expression = node;
  while (ts.isElementAccessExpression(root) && isIndexing(fn, root)) {
    subscripts.unshift(root.argumentExpression);
    const traced = project.variables.trace(root.expression);
    root = encloses(loop.node, traced) ? traced : unwrap(root.expression);
  }
  const kind = arrayKindOf(project, node.expression);
  return kind && subscripts.length > 0 ? { node, root, subscripts, kind } : undefined;
}

function isIndexing(
  { project }: AnalyzedFunction,
  { expression, argumentExpression: key }: ts.ElementAccessExpression,
): boolean {
  return (
    !!arrayKindOf(project, expression) && (project.types.isOnly(key, "number") || project.types.isOnly(key, "any"))
  );
}
