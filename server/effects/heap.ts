import type ts from "typescript";
import { closureOf } from "../graph/traversal";
import { type Field, overlaps } from "./fields";
import type { Origin, Path, Root, Site, SiteRole, Value } from "./origins";

/** Longer paths are merged, which is what makes the analysis of a walk along a list end. */
const MAX_KEYS = 3;
/** So are those past this many from one root. Without types every property may be an object, and they multiply. */
const MAX_PATHS = 32;

/** What may point to what, anywhere in one routine. It only grows. */
export class Heap {
  readonly origins: Origin[] = [];
  readonly unknown: Path = this.newPath({ kind: "unknown" });
  /** Counts every change, so that a pass can tell whether it learnt anything. */
  changes = 0;
  private readonly pathCounts = new Map<Root, number>();
  private readonly sites = new Map<string, Site>();

  newPath(root: Root, keys: readonly Field[] = [], isBelow = false): Path {
    const path: Path = { kind: "path", root, keys, isBelow, fields: new Map(), children: new Map() };
    this.origins.push(path);
    return path;
  }

  site(node: ts.Node, step: number, role: SiteRole, variant = ""): Site {
    const key = `${step} ${role} ${variant}`;
    let site = this.sites.get(key);
    if (!site) {
      site = { kind: "site", node, step, role, fields: new Map(), escapesAt: role === "foreign" ? -1 : Infinity };
      this.sites.set(key, site);
      this.origins.push(site);
    }
    return site;
  }

  /** What `field` of `objects` may hold, counting what other code may have put there by step `horizon`. */
  load(objects: Value, field: Field, horizon: number): Value {
    const found = new Set<Origin>();
    for (const origin of objects) {
      for (const [stored, contents] of origin.fields) {
        if (overlaps(stored, field)) for (const content of contents) found.add(content);
      }
      if (origin.kind === "path") found.add(this.childOf(origin, field));
      else if (origin.role === "foreign") found.add(origin);
      else if (origin.escapesAt <= horizon) found.add(this.unknown);
    }
    return found;
  }

  /** All that can be reached from `objects` in one move or more. */
  below(objects: Value, horizon: number): Value {
    const found = new Set<Origin>();
    const pending = new Set(objects);
    for (const origin of pending) {
      if (origin.kind === "site" && origin.role === "foreign") found.add(origin);
      else if (origin.kind === "site" && origin.escapesAt <= horizon) found.add(this.unknown);
      else if (origin.kind === "path") found.add(this.childOf(origin, "below"));
      // One path stands for all that are longer, but not for what was put into those.
      for (const holder of origin.kind === "path" ? closureOf([origin], (path) => path.children.values()) : [origin]) {
        for (const contents of holder.fields.values()) {
          for (const content of contents) for (const set of [found, pending]) set.add(content);
        }
      }
    }
    return found;
  }

  store(objects: Value, field: Field, value: Value, step: number): void {
    if (value.size === 0) return;
    for (const origin of objects) {
      const contents = origin.fields.get(field) ?? new Set();
      origin.fields.set(field, contents);
      this.add(contents, value);
      this.escape(value, origin.kind === "path" ? step : Math.max(step, origin.escapesAt));
    }
  }

  add(cell: Set<Origin>, value: Value): void {
    const before = cell.size;
    for (const origin of value) cell.add(origin);
    this.changes += cell.size - before;
  }

  escape(value: Value, step: number): void {
    const pending = [...value];
    for (let origin; (origin = pending.pop());) {
      if (origin.kind === "path" || origin.escapesAt <= step) continue;
      origin.escapesAt = step;
      this.changes++;
      for (const contents of origin.fields.values()) for (const content of contents) pending.push(content);
    }
  }

  private childOf(path: Path, field: Field | "below"): Path {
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
export function withContents(value: Iterable<Origin>): Value {
  return closureOf(value, ({ fields }) => [...fields.values()].flatMap((contents) => [...contents]));
}
