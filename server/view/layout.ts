// Graphviz places the boxes and routes the arrows. It is given sizes only, and draws nothing.
import { instance, type Viz } from "@viz-js/viz";
import { type Diagram, NoGraphError } from "./diagram";
import { clusterNameOf, dotOf } from "./dot";
import { sizeOf } from "./metrics";

/** In pixels, from the top left. */
export type Point = readonly [x: number, y: number];

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Route {
  /** A start and then three points for each cubic Bézier curve, from the tail to the base of the head. */
  readonly points: readonly Point[];
  readonly tip: Point;
  readonly labelCentre: Point | undefined;
}

/** Each list is in the order of the diagram's. */
export interface Layout {
  readonly bounds: Rectangle;
  readonly boxes: readonly Rectangle[];
  readonly groups: readonly Rectangle[];
  readonly routes: readonly (Route | undefined)[];
}

/** The part of Graphviz's JSON that we read. Its y axis points up. */
interface Output {
  readonly bb: string;
  readonly objects: readonly { name: string; pos?: string; bb?: string }[];
  readonly edges?: readonly { id: string; pos?: string; lp?: string }[];
}

const PIXELS_PER_INCH = 72;

let graphviz: Promise<Viz> | undefined;

/** Most moves of the cursor, and many edits, leave every size as it was. */
let last: { dot: string; output: Output } | undefined;

export async function layoutOf(diagram: Diagram): Promise<Layout> {
  const dot = dotOf(diagram, (box) => {
    const { width, height } = sizeOf(box);
    return { label: "", fixedsize: true, width: width / PIXELS_PER_INCH, height: height / PIXELS_PER_INCH };
  });
  if (last?.dot !== dot) last = { dot, output: await run(dot) };
  const { bb, objects, edges = [] } = last.output;
  const byName = new Map(objects.map((object) => [object.name, object]));
  const byIndex = new Map(edges.map((edge) => [Number(edge.id), edge]));
  return {
    bounds: rectangleOf(bb),
    groups: diagram.groups.map((group) => rectangleOf(byName.get(clusterNameOf(group))?.bb ?? bb)),
    boxes: diagram.boxes.map((box) => {
      const [x, y] = pointOf(byName.get(box.id)?.pos ?? "0,0");
      const { width, height } = sizeOf(box);
      return { x: x - width / 2, y: y - height / 2, width, height };
    }),
    routes: diagram.arrows.map((_, index) => {
      const { pos, lp } = byIndex.get(index) ?? {};
      return pos === undefined ? undefined : routeOf(pos, lp);
    }),
  };
}

async function run(dot: string): Promise<Output> {
  const result = (await (graphviz ??= instance())).render(dot, { format: "json0" });
  if (result.status === "success") return JSON.parse(result.output) as Output;
  graphviz = undefined;
  throw new NoGraphError(
    `Graphviz could not lay out this graph: ${result.errors.at(0)?.message ?? "it gave no reason"}`,
  );
}

/** The first word is the tip: "e,x,y" when the head is at the end, and "s,x,y" when it is at the start. */
function routeOf(spline: string, label: string | undefined): Route {
  const [tip, ...rest] = spline.split(" ");
  const points = rest.map(pointOf);
  return {
    points: tip.startsWith("s") ? points.reverse() : points,
    tip: pointOf(tip.slice(2)),
    labelCentre: label === undefined ? undefined : pointOf(label),
  };
}

function pointOf(text: string): Point {
  const [x, y] = text.split(",").map(Number);
  return [x, -y];
}

function rectangleOf(text: string): Rectangle {
  const [left, bottom, right, top] = text.split(",").map(Number);
  return { x: left, y: -top, width: right - left, height: top - bottom };
}
