import ts from "typescript";
import type { FlowGraph, Step } from "../../flow/flow-graph";
import { remember } from "../../graph/collections";
import { type Field, FIELDS } from "../../models/fields";
import { isCallee, unwrap } from "../../syntax/nodes";
import { goesNowhere } from "../../syntax/operands";
import type { Routine } from "../../syntax/routines";
import {
  type AbstractObject,
  type AllocationSite,
  type Nature,
  PRIMITIVE,
  type SiteRole,
  unionOf,
  type Value,
} from "../abstract-objects";
import type { Deed, Effect, IdentityUse, OpaqueCause } from "../effect";
import { Heap } from "../heap";
import type { Project } from "../project";
import { Scope } from "./scope";

/** A value on its way into an operation. The type is asked for only when it matters, since asking is costly. */
export interface Operand {
  readonly value: Value;
  readonly type: () => ts.Type;
  readonly node?: ts.Expression;
}

/** The state of running one routine on abstract objects instead of values. */
export class Machine {
  readonly heap = new Heap();
  readonly scope: Scope;
  /** By step. */
  readonly effects: Effect[][];
  /** What was handed to code that we cannot see. */
  readonly leaked = new Set<AbstractObject>();
  /** The routines whose summaries were used. */
  readonly consulted = new Set<Routine>();
  /** By step, the end of the outermost loop around it: all up to there may have happened before. */
  readonly horizons: Int32Array;
  /** What the parts of each pattern take their values from. */
  readonly destructured = new Map<ts.Node, Operand>();
  step: Step;
  private readonly values = new Map<ts.Node, Value>();
  private readonly notes = new Map<string, Set<AbstractObject>>();
  private readonly returns = new Map<Routine, Set<AbstractObject>>();

  constructor(
    readonly project: Project,
    readonly flow: FlowGraph,
    /** Whether a caller will replay the effects, and may know what the parameters are. */
    readonly isForSummary: boolean,
  ) {
    this.scope = new Scope(this);
    this.effects = flow.steps.map(() => []);
    this.step = flow.steps[0];
    this.horizons = Int32Array.from(flow.steps, ({ index }) => index);
    for (const { extent } of flow.sourceLoops) {
      if (this.horizons[extent.first] < extent.end) this.horizons.fill(extent.end, extent.first, extent.end);
    }
  }

  /** Of an expression, a pattern, or the parameter or loop that a step has given a value. */
  valueOf(node: ts.Node): Value {
    return this.values.get(ts.isExpression(node) ? unwrap(node) : node) ?? PRIMITIVE;
  }

  setValue(node: ts.Node, value: Value): void {
    if (value.size > 0) this.values.set(node, value);
  }

  operand(expression: ts.Expression): Operand {
    const node = unwrap(expression);
    return { value: this.valueOf(node), node, type: () => this.project.types.of(node) };
  }

  untyped(value: Value): Operand {
    return { value, type: () => this.project.types.any };
  }

  /** `value`, unless the type of `node` says that it is a primitive, or it goes nowhere. */
  asTypeOf(node: ts.Node, value: Value): Value {
    if (value.size === 0 || goesNowhere(node)) return PRIMITIVE;
    return !isCallee(node) && this.project.types.givesPrimitive(node) ? PRIMITIVE : value;
  }

  returnedFrom(routine: Routine): Set<AbstractObject> {
    return remember(this.returns, routine, () => new Set());
  }

  /** A value that this step keeps from one pass to the next. */
  noteOf(topic: string): Set<AbstractObject> {
    return remember(this.notes, `${this.step.index} ${topic}`, () => new Set());
  }

  /** `deed` itself becomes the effect, since V8 is slow to copy objects of many shapes. */
  record(deed: Deed): void {
    this.add(Object.assign(deed, { at: this.step.node }));
  }

  add(effect: Effect): void {
    if (effect.kind === "write variable" || !("objects" in effect) || effect.objects.size > 0) {
      this.effects[this.step.index].push(effect);
    }
  }

  site(role: SiteRole, variant?: string): AllocationSite {
    return this.heap.site(this.step.node, this.step.index, role, variant);
  }

  /** A new object that holds `contents`. */
  create(field: Field, contents: Value, role: SiteRole = "result"): Value {
    const created = new Set([this.site(role)]);
    this.link(created, field, contents);
    return created;
  }

  /** Data stands for its own parts too. */
  createOfNature(nature: Nature): Value {
    const site = this.site("part", nature);
    site.nature = nature;
    const created = new Set([site]);
    if (nature === "data") this.link(created, FIELDS.anything, created);
    return created;
  }

  /** Fills an object that is being made, which is not an effect. */
  link(objects: Value, field: Field, contents: Value): void {
    this.heap.store(objects, field, contents, this.step.index);
  }

  /** Looks into objects without that counting as an effect. */
  peek(objects: Value, field: Field): Value {
    return objects.size === 0 ? PRIMITIVE : this.heap.load(objects, field, this.horizons[this.step.index]);
  }

  below(objects: Value): Value {
    return this.heap.below(objects, this.horizons[this.step.index]);
  }

  read(objects: Value, field: Field): void {
    this.record({ kind: "read", objects, field });
  }

  readDeeply(objects: Value): void {
    this.read(unionOf([objects, this.below(objects)]), FIELDS.anything);
  }

  load(objects: Value, field: Field): Value {
    this.read(objects, field);
    return this.peek(objects, field);
  }

  write(objects: Value, field: Field, contents: Value = PRIMITIVE): void {
    this.record({ kind: "write", objects, field });
    this.identify(contents, "stored");
    this.link(objects, field, contents);
  }

  identify(objects: Value, how: IdentityUse): void {
    this.record({ kind: "identify", objects, how });
  }

  escape(objects: Value): void {
    this.heap.add(this.leaked, objects);
    this.heap.escape(objects, this.step.index);
  }

  /** Gives objects away for good. */
  release(objects: Value, how: IdentityUse): void {
    this.identify(objects, how);
    this.escape(objects);
  }

  /** Runs code that we cannot see on `inputs`, and gives what that returns. */
  runUnknown(cause: OpaqueCause, inputs: Value): Value {
    this.record({ kind: "opaque", cause });
    this.readDeeply(inputs);
    this.release(inputs, "passed on");
    return new Set([this.site("foreign")]);
  }

  /** Notes that `objects` are taken for plain data, though they may have code of their own. */
  doubt(cause: OpaqueCause, objects: Value): void {
    const isData = (obj: AbstractObject): boolean =>
      obj.kind === "site" && obj.nature === "data" && obj.escapesAt === Infinity;
    if ((cause === "accessor" || cause === "coercion") && objects.size > 0 && [...objects].every(isData)) return;
    this.record({ kind: "opaque", cause });
    this.escape(objects);
  }
}
