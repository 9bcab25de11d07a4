import type { Diagram } from "./diagram";
import type { Layout, Point, Rectangle, Route } from "./layout";
import { sizeOf } from "./metrics";

const INDENT = 26;
const GAP = 6;
const STEM = 11;
const HEAD = 6;

/** A tree of wide boxes fits beside an editor only as an indented list, and then it reads like the code. */
export function outlineLayoutOf({ boxes, arrows }: Diagram): Layout {
  const parents = new Map(arrows.map(({ from, to }) => [to, from]));
  const places = new Map<string | undefined, Rectangle>();
  let [width, height] = [0, 0];
  for (const box of boxes) {
    const parent = places.get(parents.get(box.id));
    const place = { x: parent ? parent.x + INDENT : 0, y: places.size > 0 ? height + GAP : 0, ...sizeOf(box) };
    places.set(box.id, place);
    [width, height] = [Math.max(width, place.x + place.width), place.y + place.height];
  }
  return {
    bounds: { x: 0, y: 0, width, height },
    boxes: [...places.values()],
    groups: [],
    routes: arrows.map(({ from, to }) => {
      const [parent, child] = [places.get(from), places.get(to)];
      return parent && child && elbowBetween(parent, child);
    }),
  };
}

function elbowBetween(parent: Rectangle, child: Rectangle): Route {
  const [x, y] = [parent.x + STEM, child.y + child.height / 2];
  const start: Point = [x, parent.y + parent.height];
  const bend: Point = [x, y - HEAD];
  const corner: Point = [x, y];
  return {
    points: [start, start, bend, bend, corner, corner, [child.x - HEAD, y]],
    tip: [child.x, y],
    labelCentre: undefined,
  };
}
