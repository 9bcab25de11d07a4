import type { LoopShape } from "../outlines/loop-shapes";
import { Outline } from "../outlines/outline";
import type { ShapeBuilder } from "../outlines/regions";
import { translate } from "./formats";
import { spanInSource, type Translation } from "./translation";

/** The loops of a component, in its own offsets. */
export class ComponentOutline {
  /** A script that lacks one has a note that says so. */
  readonly lacksBrace = false;
  shapes: readonly LoopShape[] = [];
  private last: { readonly translation: Translation; readonly outline: Outline } | undefined;

  constructor(
    private readonly fileName: string,
    private readonly buildShapes: ShapeBuilder,
  ) {}

  update(source: string): void {
    const { last } = this;
    const translation = last?.translation.source === source ? undefined : translate(this.fileName, source);
    if (!translation) return;
    const { language, code } = translation;
    const outline =
      last?.translation.language === language
        ? last.outline
        : new Outline(`${this.fileName}.${language}`, code, this.buildShapes);
    outline.update(code);
    this.last = { translation, outline };
    this.shapes = outline.shapes.flatMap((shape) => {
      const [span, extent] = [shape.span, shape.extent].map((part) => spanInSource(translation, part));
      return span && extent ? { ...shape, span, extent } : [];
    });
  }
}
