// Whether the accesses to memory in a nest allow its two loops to be permuted.
import ts from "typescript";
import { aliasing } from "../effects/abstract-objects";
import type { Extent } from "../flow/flow-graph";
import { overlaps } from "../models/fields";
import { type Access, accessesIn, type Element } from "./accesses";
import { hasOwnRows, holdDifferentKinds } from "./arrays";
import { type Direction, disproveDependence, type Subscripted } from "./dependence-test";
import { valueNumberOf } from "./fixed-values";
import type { IterationSpace } from "./iteration-space";
import { allOf, assuming, type Legality, obstacle, type Obstacle, SAFE } from "./legality";
import { isLength } from "./magnitudes";

/** The one direction vector that would point backwards once its two entries are swapped. */
const FORBIDDEN: readonly Direction[] = ["<", ">"];

export function* memoryOrderIn(space: IterationSpace, body: Extent): Iterable<Legality> {
  const accesses = accessesIn(space, body);
  const writes = accesses.filter(({ isWrite }) => isWrite);
  for (const { node, element } of writes)
    yield element ? space.fixed.of(element.root) : obstacle("ordered effect", node);
  for (const [position, write] of writes.entries()) {
    const others = [...accesses.filter(({ isWrite }) => !isWrite), ...writes.slice(position)];
    for (const other of others) if (write.element) yield orderOf(space, write, write.element, other);
  }
}

function orderOf(space: IterationSpace, write: Access, written: Element, other: Access): Legality {
  const { fn } = space;
  const overlap = overlapOf(space, write, other);
  const { element: used } = other;
  const root = used && space.fixed.of(used.root);
  if (used && root?.kind === "legal" && haveSameRoot(space, written, used))
    return allOf([root, orderInOneArray(space, written, used, other.isWrite)]);
  if (overlap === "none" || (used && holdDifferentKinds(fn.project, written.node.expression, used.node.expression)))
    return SAFE;

  const length = isLength(other.node) ? space.fixed.of(other.node) : undefined;
  if (length?.kind === "legal") return length;
  const evenIfSame = used && orderIfSameRow(space, written, used, other.isWrite);
  if (evenIfSame?.kind === "legal") return evenIfSame;
  if (overlap === "evident") return { kind: "obstacle", reason: "shared memory", at: write.node, other: other.node };
  if (!used) return assuming({ kind: "is distinct", at: write.node, read: other.node });
  const hasRows = written.subscripts.length > 1 || used.subscripts.length > 1;
  const kind = hasRows ? "shares no row" : written.kind === "Array" ? "is another array" : "shares no buffer";
  return assuming({ kind, at: written.root, other: used.root });
}

function orderInOneArray(space: IterationSpace, written: Element, used: Element, isWrite: boolean): Legality {
  const [depth, otherDepth] = [written.subscripts.length, used.subscripts.length];
  // The way to a row is only read, unless the nest replaces rows as it uses them.
  if (otherDepth < depth && !isWrite) return SAFE;
  if (otherDepth !== depth) return { kind: "obstacle", reason: "shared memory", at: written.node, other: used.node };
  const order = orderOfElements(space, written, used, isWrite);
  if (depth === 1 || order.kind === "obstacle") return order;
  const evenIfSame = orderIfSameRow(space, written, used, isWrite);
  if (evenIfSame?.kind === "legal") return evenIfSame;
  const areDistinct = depth === 2 && hasOwnRows(space.fn, written.root, space.loop);
  return areDistinct ? order : allOf([assuming({ kind: "has distinct rows", at: written.root }), order]);
}

/** Two plain arrays are one or are apart, so the last subscripts can settle it. Typed arrays may overlap anywhere. */
function orderIfSameRow(
  space: IterationSpace,
  written: Element,
  used: Element,
  isWrite: boolean,
): Legality | undefined {
  const inRow = ({ node, subscripts }: Element): Subscripted => ({ node, subscripts: subscripts.slice(-1) });
  const arePlain = written.kind === "Array" && used.kind === "Array";
  return arePlain ? orderOfElements(space, inRow(written), inRow(used), isWrite) : undefined;
}

function orderOfElements(space: IterationSpace, written: Subscripted, used: Subscripted, isWrite: boolean): Legality {
  const dependence = (kind: "flow" | "anti"): Obstacle => {
    const odd = [...written.subscripts, ...used.subscripts].find((subscript) => !space.affineOf(subscript));
    if (odd) return obstacle("not affine", odd);
    return { kind: "obstacle", reason: `${isWrite ? "output" : kind} dependence`, at: written.node, other: used.node };
  };
  return allOf([
    disproveDependence(space, written, used, FORBIDDEN) ?? dependence("flow"),
    disproveDependence(space, used, written, FORBIDDEN) ?? dependence("anti"),
  ]);
}

function haveSameRoot({ fn: { project } }: IterationSpace, a: Element, b: Element): boolean {
  // A second name for a variable that is assigned later need not hold the same array.
  const nameOf = ({ root }: Element): string => {
    const traced = project.variables.trace(root);
    const isStable = ts.isIdentifier(traced)
      ? project.variables.isConstant(project.variables.of(traced))
      : ts.isIdentifier(root);
    return isStable && !ts.isIdentifier(traced)
      ? `${traced.getSourceFile().fileName}:${traced.pos}`
      : valueNumberOf(project, isStable ? traced : root);
  };
  return nameOf(a) === nameOf(b);
}

function overlapOf({ fn, loop }: IterationSpace, a: Access, b: Access): ReturnType<typeof aliasing> {
  if (!a.fields.some((field) => b.fields.some((other) => overlaps(field, other)))) return "none";
  const { horizon } = fn.modSetOf(loop);
  const degrees = [...a.objects].flatMap((obj) => [...b.objects].map((other) => aliasing(obj, other, horizon)));
  return degrees.includes("evident") ? "evident" : degrees.includes("possible") ? "possible" : "none";
}
