import { FONT_SIZE } from "../../shared/diagram-style";
import { append } from "../graph/collections";
import type { Arrow, Box, Diagram, Group } from "./diagram";
import { plainTextOf, titleOf, visible } from "./metrics";

type Attributes = Record<string, string | number | boolean | undefined>;

const ARROW_LOOKS: Record<Arrow["kind"], Attributes> = {
  plain: {},
  back: { color: "#0969da", penwidth: 2 },
  "back exit": { color: "#0969da", penwidth: 2, style: "dashed" },
  retreating: { color: "#0969da", penwidth: 2 },
  exit: { color: "#bc4c00", style: "dashed" },
  cross: { color: "#bc4c00", style: "dashed" },
  forward: { color: "#0b7f78", style: "dashed" },
  throws: { color: "#cf222e", style: "dotted" },
  order: { style: "invis" },
};

/** The diagram in Graphviz's language. `attributesOf` says what is in a box. */
export function dotOf(diagram: Diagram, attributesOf: (box: Box) => Attributes = labelled): string {
  const isTree = diagram.shape === "outline";
  const font = { fontname: "Courier", fontsize: FONT_SIZE.small };
  const hasLabels = diagram.arrows.some(({ label }) => label);
  const lines = [
    `graph ${listed({
      ...font,
      rankdir: isTree ? "LR" : "TB",
      ordering: isTree ? "out" : undefined,
      newrank: true,
      nodesep: 0.3,
      ranksep: hasLabels ? 0.26 : 0.36,
      labeljust: "l",
    })}`,
    `node ${listed({ ...font, shape: "box", style: "rounded,filled", fillcolor: "white" })}`,
    `edge ${listed({ ...font, arrowsize: 0.7 })}`,
    ...nested(diagram, (box) => `${quoted(box.id)} ${listed(attributesOf(box))}`),
    ...diagram.arrows.map(statementOf),
  ];
  return `digraph {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}

function labelled(box: Box): Attributes {
  const label = [titleOf(box), ...box.lines.map(plainTextOf)].map((line) => `${line}\n`).join("");
  const hasInvariant = box.lines.flat().some(({ invariant }) => invariant);
  return { label, fillcolor: hasInvariant ? "#fff1a8" : undefined };
}

/** The statements of the boxes, each inside the clusters of its groups. */
function nested({ boxes, groups }: Diagram, statementOfBox: (box: Box) => string): string[] {
  const members = new Map<Group | undefined, (Group | string)[]>();
  for (const box of boxes) append(members, box.group, statementOfBox(box));
  for (const group of groups) append(members, group.parent, group);
  const lines: string[] = [];
  const pending = members.get(undefined)?.toReversed() ?? [];
  for (let next; (next = pending.pop());) {
    if (typeof next === "string") {
      lines.push(next);
      continue;
    }
    const color = next.hue === "improper" ? "#cf222e" : "#0969da";
    const look = { label: next.label, style: "rounded,filled", color, fillcolor: `${color}10`, margin: 12 };
    lines.push(`subgraph ${quoted(clusterNameOf(next))} {`, `graph ${listed(look)}`);
    pending.push("}");
    for (const member of members.get(next)?.toReversed() ?? []) pending.push(member);
  }
  return lines;
}

export function clusterNameOf({ id }: Group): string {
  return `cluster-${id}`;
}

/** An upward arrow is written from its head to its tail, or Graphviz might turn another one round to break the cycle. */
function statementOf({ from, to, kind, label, isUpward }: Arrow, index: number): string {
  const ends = isUpward ? [to, from] : [from, to];
  const weight = kind === "plain" || kind === "order" ? 8 : 1;
  const attributes = { id: index, label: label && ` ${label} `, dir: isUpward ? "back" : undefined, weight };
  return `${ends.map(quoted).join(" -> ")} ${listed({ ...attributes, ...ARROW_LOOKS[kind] })}`;
}

function listed(attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `[${given.map(([name, value]) => `${name}=${typeof value === "string" ? quoted(value) : value}`).join(", ")}]`;
}

/** Graphviz reads escapes and HTML entities in every label. A line that ends in `\l` is set flush left. */
function quoted(text: string): string {
  const escape = (line: string): string => visible(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${text.split("\n").map(escape).join("\\l")}"`;
}
