// The untyped tier. It keeps no syntax tree, only a tree of function bodies with the shapes of their loops, so an edit
// costs a parse of one function however large the file is.
import type { Span } from "../../report/report";
import { type Change, changeBetween, growthOf, isInside, spanAfter } from "./changes";
import { type LoopShape, movedShape } from "./loop-shapes";
import { type Region, RegionParser, type ShapeBuilder } from "./regions";

export class Outline {
  private readonly parser: RegionParser;
  private root: Region;
  private flattened: LoopShape[] | undefined;

  constructor(
    fileName: string,
    public text: string,
    buildShapes: ShapeBuilder,
  ) {
    this.parser = new RegionParser(fileName, buildShapes);
    this.root = this.parser.parseFile(text);
  }

  /** In source order. */
  get shapes(): readonly LoopShape[] {
    return (this.flattened ??= flatten(this.root));
  }

  get lacksBrace(): boolean {
    return this.root.lacksBrace;
  }

  update(text: string): void {
    if (text === this.text) return;
    const { parser, root } = this;
    const change = changeBetween(this.text, text);
    if (!parser.isEntangled && !this.updateWithin(root, "", text, change)) {
      this.root = parser.parseFile(text, { region: root, change });
    }
    if (parser.isEntangled) {
      parser.isEntangled = false;
      this.root = parser.parseFile(text);
    }
    this.text = text;
    this.flattened = undefined;
  }

  /**
   * Parses the innermost body in `region` that holds the change and still ends where it did. False if there is none.
   * `text` and `change` are relative to the region's start, and `context` is the code that leads up to there.
   */
  private updateWithin(region: Region, context: string, text: string, change: Change): boolean {
    const index = region.children.findIndex(({ span }) => isInside(change, span));
    if (index < 0) return false;

    const child = region.children[index];
    const { start, end } = grown(child.span, change);
    const body = text.slice(start, end);
    const inner = { start: change.start - start, oldEnd: change.oldEnd - start, newEnd: change.newEnd - start };
    if (!this.updateWithin(child.region, context + child.opening, body, inner)) {
      const parsed = this.parser.parseBody(context + child.opening, body, { region: child.region, change: inner });
      if (!parsed) return false;
      child.region = parsed;
    }
    for (const later of region.children.slice(index)) later.span = grown(later.span, change);
    region.shapes = region.shapes.map(({ span, extent, nesting }) => ({
      span: grown(span, change),
      extent: grown(extent, change),
      nesting,
    }));
    return true;
  }
}

/** For a span that the change either misses or lies within. */
function grown(span: Span, change: Change): Span {
  return spanAfter(span, change) ?? { start: span.start, end: span.end + growthOf(change) };
}

function flatten(root: Region): LoopShape[] {
  const shapes: LoopShape[] = [];
  const pending = [{ region: root, start: 0 }];
  for (let next; (next = pending.pop());) {
    for (const shape of next.region.shapes) shapes.push(movedShape(shape, next.start));
    for (const { region, span } of next.region.children) {
      if (region.shapes.length + region.children.length > 0) pending.push({ region, start: next.start + span.start });
    }
  }
  return shapes.sort((a, b) => a.span.start - b.span.start);
}
