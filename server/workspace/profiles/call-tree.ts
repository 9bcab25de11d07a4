// Reads V8's .cpuprofile, as Node, Chrome and VS Code write it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { member } from "../../../shared/settings";
import { UnavailableError } from "../answers";

/** A function as V8 saw it. Lines and columns count from 0. */
export interface Frame {
  readonly functionName: string;
  readonly url: string;
  readonly lineNumber: number;
  readonly columnNumber: number;
}

/** A function, as called by way of its ancestors. Times are in microseconds. */
export interface CallNode {
  readonly frame: Frame;
  readonly children: CallNode[];
  /** How many samples each line had by itself. These lines count from 1. */
  readonly lineTicks: readonly { readonly line: number; readonly ticks: number }[];
  self: number;
  total: number;
  /** Its place in preorder, and the place after its last descendant. */
  first: number;
  end: number;
}

export interface CallTree {
  readonly path: string;
  readonly savedAt: number;
  /** In preorder. The first is the root, whose total leaves out idle time. */
  readonly nodes: readonly CallNode[];
  readonly samples: number;
  /** By URL. `record` adds the maps that a loader such as tsx has only in memory. */
  readonly sourceMaps: unknown;
}

/** A folder stands for the profiles in it. */
export function readCallTrees(path: string): CallTree[] {
  try {
    if (!statSync(path).isDirectory()) return [callTreeOf(path)];
    const names = readdirSync(path).filter((name) => name.endsWith(".cpuprofile"));
    if (names.length === 0) throw new UnavailableError(`"${path}" holds no .cpuprofile file`);
    return names.sort().map((name) => callTreeOf(join(path, name)));
  } catch (error) {
    const code = member(error, "code");
    if (typeof code !== "string") throw error;
    throw new UnavailableError(
      `cannot read the profile "${path}": ${code === "ENOENT" ? "no such file or directory" : code}`,
    );
  }
}

function callTreeOf(path: string): CallTree {
  const refuse = (why: string): never => {
    throw new UnavailableError(`"${path}" ${why}`);
  };
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return refuse(/^\s*\{/.test(text) ? "is cut short or damaged; record it again" : "is not a CPU profile");
  }
  const listed = member(json, "nodes");
  if (member(json, "snapshot") || member(member(json, "head"), "selfSize") !== undefined)
    return refuse("is a heap profile, which measures memory; record a CPU profile, as with node --cpu-prof");
  if (member(json, "traceEvents") || Array.isArray(json))
    return refuse("is a trace; save the recording as a .cpuprofile");
  if (!Array.isArray(listed) || listed.length === 0 || !listed.every((node) => isFrame(member(node, "callFrame"))))
    return refuse("is not a CPU profile");

  const byId = new Map(listed.map((node): [unknown, CallNode] => [member(node, "id"), nodeOf(node)]));
  for (const node of listed) {
    const self = byId.get(member(node, "id"));
    for (const id of listIn(node, "children")) if (byId.has(id)) self?.children.push(byId.get(id) as CallNode);
    if (self) byId.get(member(node, "parent"))?.children.push(self);
  }
  const [samples, deltas] = [listIn(json, "samples"), listIn(json, "timeDeltas")];
  let busy = 0;
  const charge = (id: unknown, time: unknown, count = 1): void => {
    const node = byId.get(id);
    if (!node || node.frame.functionName === "(idle)") return;
    node.self += typeof time === "number" ? Math.max(time, 0) * count : 0;
    busy += count;
  };
  // A delta is the time before its sample, so the first holds the profiler's own start.
  samples.forEach((id, index) => charge(id, deltas[index + 1] ?? deltas[index] ?? USUAL_INTERVAL));
  if (samples.length === 0)
    for (const node of listed) charge(member(node, "id"), USUAL_INTERVAL, Number(member(node, "hitCount")) || 0);

  const nodes = inPreorder([...byId.values()][0]) ?? refuse("is damaged: its calls form no tree");
  return { path, savedAt: statSync(path).mtimeMs, nodes, samples: busy, sourceMaps: member(json, "sourceMaps") };
}

const USUAL_INTERVAL = 1_000;

function nodeOf(listed: unknown): CallNode {
  const isTick = (tick: unknown): tick is CallNode["lineTicks"][number] =>
    typeof member(tick, "line") === "number" && Number(member(tick, "ticks")) > 0;
  const lineTicks = listIn(listed, "positionTicks").filter(isTick);
  return {
    frame: member(listed, "callFrame") as Frame,
    children: [],
    lineTicks,
    self: 0,
    total: 0,
    first: -1,
    end: -1,
  };
}

/** Numbers the nodes and adds up their times. Undefined if one is reached twice. */
function inPreorder(root: CallNode): CallNode[] | undefined {
  const nodes: CallNode[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    if (node.first >= 0) return undefined;
    node.first = nodes.push(node) - 1;
    for (const child of node.children) pending.push(child);
  }
  for (const node of nodes.toReversed()) {
    node.total = node.children.reduce((sum, { total }) => sum + total, node.self);
    node.end = node.children.reduce((last, { end }) => Math.max(last, end), node.first + 1);
  }
  return nodes;
}

function listIn(value: unknown, name: string): readonly unknown[] {
  const list = member(value, name);
  return Array.isArray(list) ? list : [];
}

function isFrame(frame: unknown): frame is Frame {
  return (
    typeof member(frame, "functionName") === "string" &&
    typeof member(frame, "url") === "string" &&
    typeof member(frame, "lineNumber") === "number"
  );
}
