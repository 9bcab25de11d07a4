import type ts from "typescript";
import { closureOf } from "../graph/traversal";
import { type Field, overlaps } from "../models/fields";
import type { AbstractObject, AccessPath, AllocationSite, Root, SiteRole, Value } from "./abstract-objects";

/** Longer paths are merged, which is what makes the analysis of a walk along a list end. */
const MAX_KEYS = 3;
/** So are those past this many from one root. Without types every property may be an object, and they multiply. */
const MAX_PATHS = 32;

/** What may point to what, anywhere in one routine. It only grows. */
export class Heap {
  readonly abstractObjects: AbstractObject[] = [];
  readonly unknown: AccessPath = this.newPath({ kind: "unknown" });
  /** Counts every change, so that a pass can tell whether it learnt anything. */
  changes = 0;
  private readonly pathCounts = new Map<Root, number>();
  private readonly sites = new Map<string, AllocationSite>();

  newPath(root: Root, keys: readonly Field[] = [], isBelow = false): AccessPath {
    const path: AccessPath = { kind: "path", root, keys, isBelow, fields: new Map(), children: new Map() };
    this.abstractObjects.push(path);
    return path;
  }

  site(node: ts.Node, step: number, role: SiteRole, variant = ""): AllocationSite {
    const key = `${step} ${role} ${variant}`;
    let site = this.sites.get(key);
    if (!site) {
      site = { kind: "site", node, step, role, fields: new Map(), escapesAt: role === "foreign" ? -1 : Infinity };
      this.sites.set(key, site);
      this.abstractObjects.push(site);
    }
    return site;
  }

  /** What `field` of `objects` may hold, counting what other code may have put there by step `horizon`. */
  load(objects: Value, field: Field, horizon: number): Value {
    const found = new Set<AbstractObject>();
    for (const obj of objects) {
      for (const [stored, contents] of obj.fields) {
        if (overlaps(stored, field)) for (const content of contents) found.add(content);
      }
      if (obj.kind === "path") found.add(this.childOf(obj, field));
      else if (obj.role === "foreign") found.add(obj);
      else if (obj.escapesAt <= horizon) found.add(this.unknown);
    }
    return found;
  }

  /** All that can be reached from `objects` in one move or more. */
  below(objects: Value, horizon: number): Value {
    const found = new Set<AbstractObject>();
    const pending = new Set(objects);
    const [opened, held] = [new Set<AbstractObject>(), new Set<AbstractObject>()];
    for (const obj of pending) {
      if (obj.kind === "site" && obj.role === "foreign") found.add(obj);
      else if (obj.kind === "site" && obj.escapesAt <= horizon) found.add(this.unknown);
      else if (obj.kind === "path") found.add(this.childOf(obj, "below"));
      // One path stands for all that are longer, but not for what was put into those.
      const holders = [obj];
      for (const holder of holders) {
        if (opened.size === opened.add(holder).size) continue;
        if (holder.kind === "path") holders.push(...holder.children.values());
        for (const contents of holder.fields.values()) {
          for (const content of contents) {
            if (held.has(content)) continue;
            held.add(content);
            found.add(content);
            pending.add(content);
          }
        }
      }
    }
    return found;
  }

  store(objects: Value, field: Field, value: Value, step: number): void {
    if (value.size === 0) return;
    for (const obj of objects) {
      const contents = obj.fields.get(field) ?? new Set();
      obj.fields.set(field, contents);
      this.add(contents, value);
      this.escape(value, obj.kind === "path" ? step : Math.max(step, obj.escapesAt));
    }
  }

  add(cell: Set<AbstractObject>, value: Value): void {
    const before = cell.size;
    for (const obj of value) cell.add(obj);
    this.changes += cell.size - before;
  }

  escape(value: Value, step: number): void {
    const pending = [...value];
    for (let obj; (obj = pending.pop());) {
      if (obj.kind === "path" || obj.escapesAt <= step) continue;
      obj.escapesAt = step;
      this.changes++;
      for (const contents of obj.fields.values()) for (const content of contents) pending.push(content);
    }
  }

  private childOf(path: AccessPath, field: Field | "below"): AccessPath {
    if (path.isBelow || path === this.unknown) return path;
    const known = path.children.get(field);
    if (known) return known;
    const count = this.pathCounts.get(path.root) ?? 0;
    const isMerged = count >= MAX_PATHS || path.keys.length >= MAX_KEYS || path.keys.includes(field as Field);
    const key = isMerged ? "below" : field;
    let child = path.children.get(key);
    if (!child) {
      child = key === "below" ? this.newPath(path.root, path.keys, true) : this.newPath(path.root, [...path.keys, key]);
      path.children.set(key, child);
      this.pathCounts.set(path.root, count + 1);
    }
    path.children.set(field, child);
    return child;
  }
}

/** `value`, and all that this routine has put into it, at any depth. */
export function withContents(value: Iterable<AbstractObject>): Value {
  return closureOf(value, ({ fields }) => [...fields.values()].flatMap((contents) => [...contents]));
}
