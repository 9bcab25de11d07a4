import { DIAGRAM_STYLE, HUES, LIGHT_PALETTE } from "../../shared/diagram-style";
import type { Arrow, Box, Diagram, Group, Hue, Invariant, Line } from "./diagram";
import type { Layout, Point, Rectangle, Route } from "./layout";
import { LINE_HEIGHT, PADDING, plainTextOf, TITLE_HEIGHT, titleOf, visible, widthOf } from "./metrics";

const MARGIN = 12;

/** With `isStandalone`, it brings its own styles and background. */
export function svgOf(title: string, diagram: Diagram, layout: Layout, isStandalone: boolean): string {
  const { x, y, width, height } = layout.bounds;
  const page = { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    class: "diagram",
    "aria-label": title,
    width: page.width,
    height: page.height,
    viewBox: [page.x, page.y, page.width, page.height].map(rounded).join(" "),
  };
  const style = `.diagram {${LIGHT_PALETTE}}\n.paper { fill: var(--paper); }${DIAGRAM_STYLE}`;
  const parts = [
    ...(isStandalone ? [element("style", {}, style), element("rect", { class: "paper", ...page })] : []),
    ...diagram.groups.map((group, index) => drawGroup(group, layout.groups[index])),
    ...diagram.arrows.flatMap((arrow, index) => drawArrow(arrow, layout.routes[index]) ?? []),
    ...diagram.groups.map((group, index) => drawCaption(group, layout.groups[index])),
    ...diagram.boxes.map((box, index) => drawBox(box, layout.boxes[index])),
  ];
  return element("svg", attributes, `\n${parts.join("\n")}\n`);
}

function drawGroup({ hue }: Group, place: Rectangle): string {
  return element("rect", { class: classes("group", classOf(hue)), ...place, rx: 10 });
}

/** It is drawn over the arrows, which Graphviz may route through it. */
function drawCaption({ label, hue }: Group, { x, y }: Rectangle): string {
  return element(
    "text",
    { class: classes("caption small badge", classOf(hue)), x: x + PADDING, y: y + 15 },
    escaped(label),
  );
}

function drawArrow({ kind, label, hue }: Arrow, route: Route | undefined): string | undefined {
  if (!route || kind === "order") return undefined;
  const { points, tip, labelCentre } = route;
  const [start, ...curves] = points.map(coordinatesOf);
  const [baseX, baseY] = points[points.length - 1];
  const [acrossX, acrossY] = [(baseY - tip[1]) * 0.45, (tip[0] - baseX) * 0.45];
  const head: Point[] = [tip, [baseX + acrossX, baseY + acrossY], [baseX - acrossX, baseY - acrossY]];
  const place = labelCentre && { x: labelCentre[0], y: labelCentre[1] + 3, "text-anchor": "middle" };
  return element(
    "g",
    { class: classes("arrow", kind, classOf(hue)) },
    element("path", { d: `M${start}C${curves.join(" ")}` }),
    element("polygon", { points: head.map(coordinatesOf).join(" ") }),
    label && place ? element("text", { class: "small", ...place }, escaped(label)) : "",
  );
}

function drawBox(box: Box, { x, y, width, height }: Rectangle): string {
  const { id, kind, hue, name, badge, lines, tooltip } = box;
  const title = { class: "small", y: y + 14.5 };
  const isPill = lines.length === 0;
  const isCentred = isPill && !badge;
  const namePlace = { x: x + (isCentred ? width / 2 : PADDING), "text-anchor": isCentred ? "middle" : "start" };
  const badgePlace = { class: "small badge", x: x + width - PADDING, "text-anchor": "end" };
  return element(
    "g",
    {
      id,
      class: classes("box", kind, classOf(hue)),
      "aria-label": [titleOf(box), ...lines.map(plainTextOf)].join(" "),
    },
    tooltip ? element("title", {}, tooltip.map(escaped).join("\n")) : "",
    element("rect", { class: "frame", x, y, width, height, rx: isPill ? height / 2 : 5 }),
    name && element("text", { ...title, ...namePlace }, escaped(name)),
    badge ? element("text", { ...title, ...badgePlace }, escaped(badge)) : "",
    ...lines.map((line, index) => drawLine(line, [x + PADDING, y + TITLE_HEIGHT + index * LINE_HEIGHT])),
  );
}

/** The text is stretched to the width that we reckoned with, so the highlights fit whatever font the reader has. */
function drawLine(line: Line, [x, y]: Point): string {
  const highlights = new Map<Invariant, { start: number; end: number }>();
  let end = x;
  for (const { text, invariant } of line) {
    const start = end;
    end += widthOf(text, "code");
    if (invariant) highlights.set(invariant, { start: highlights.get(invariant)?.start ?? start, end });
  }
  const rectangles = [...highlights].map(([{ verdict, message }, { start, end }]) => {
    const place = { x: start - 1.5, y: y - 0.5, width: end - start + 3, height: LINE_HEIGHT - 1, rx: 3 };
    return element("rect", { class: classes("invariant", verdict), ...place }, element("title", {}, escaped(message)));
  });
  const runs = line.map(({ text, style }) =>
    style ? element("tspan", { class: style }, escaped(text)) : escaped(text),
  );
  return rectangles.join("") + element("text", { x, y: y + 12, textLength: end - x }, ...runs);
}

/** `content` is markup. Attributes are escaped here. */
function element(name: string, attributes: Record<string, string | number>, ...content: string[]): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}>${content.join("")}</${name}>`;
}

function escaped(text: string): string {
  return visible(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function classOf(hue: Hue | undefined): string | undefined {
  return typeof hue === "number" ? `hue-${hue % HUES}` : hue;
}

function classes(...names: (string | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

function coordinatesOf(point: Point): string {
  return point.map(rounded).join(",");
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}
