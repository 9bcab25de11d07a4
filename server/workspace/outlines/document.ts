import ts from "typescript";
import { mayShowSigns, routinesToReportOn } from "../../cost/signs";
import type { LoopReport, Span } from "../../report/report";
import { type Loop, UnavailableError } from "../answers";
import { ComponentOutline } from "../components/outline";
import { componentFormatOf } from "../languages";
import { isStackOverflow, MAX_FILE_LENGTH, requireBearableLength, TOO_DEEP } from "../limits";
import { changeBetween, spanAfter } from "./changes";
import { type LoopShape, loopsOf, type LoopTypes } from "./loop-shapes";
import { withBraceClosed } from "./open-brace";
import { Outline } from "./outline";
import type { ShapeBuilder } from "./regions";

/** How far from the cursor, in characters, the costly call of an expression is looked for. */
const SIGN_DISTANCE = 200;

/** What can be said about one text at once, without waiting for types. */
export class Document {
  private outline: Outline | ComponentOutline | undefined;
  /** That of the text as it would be with its missing brace. */
  private mended: { readonly from: string; readonly outline: Outline | undefined } | undefined;
  /** The last word of the types on each loop. It follows edits until the next one comes, so lenses do not flicker. */
  private typed: { readonly span: Span; readonly types: LoopTypes }[] = [];

  constructor(
    readonly fileName: string,
    public text: string,
    private readonly buildShapes: ShapeBuilder,
  ) {}

  setText(text: string): void {
    const change = changeBetween(this.text, text);
    this.text = text;
    this.typed = this.typed.flatMap(({ span, types }) => {
      const after = spanAfter(span, change);
      return after ? [{ span: after, types }] : [];
    });
  }

  loops(): Loop[] {
    const types = new Map(this.typed.map(({ span, types }) => [span.start, types]));
    return loopsOf(this.shapes(), (start) => types.get(start));
  }

  /** Whether `span` touches what may be a loop. If not, no question about it needs types. */
  hasLoopAt(span: Span): boolean {
    return touchesLoop(span, this.shapes());
  }

  /** Whether a function there may do work that a loop elsewhere repeats. The outline does not hold such functions. */
  mayRepeatWorkAt({ start, end }: Span): boolean {
    const { fileName, text } = this;
    if (!mayShowSigns(text.slice(Math.max(start - SIGN_DISTANCE, 0), end + SIGN_DISTANCE))) return false;
    if (end - start < text.length || componentFormatOf(fileName)) return true;
    return routinesToReportOn(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true)).length > 0;
  }

  /** `hasLoopAt` as of the last parse, which may be some edits behind. */
  hadLoopAt(span: Span): boolean {
    return this.text.length <= MAX_FILE_LENGTH && touchesLoop(span, this.outline?.shapes ?? []);
  }

  /** Parses what has changed, ahead of need. */
  catchUp(): void {
    try {
      this.shapes();
    } catch {
      // Whoever asks for the loops next will fail in the same way, and report it.
    }
  }

  /** A guess, for the time before the first parse. */
  get expectsLoops(): boolean {
    return !this.outline && this.text.length <= MAX_FILE_LENGTH && seemsToHaveLoop(this.text);
  }

  /** `reports` must be those of the present text. */
  learn(reports: readonly LoopReport[]): void {
    const byStart = new Map(reports.map((report) => [report.span.start, report]));
    this.typed = this.shapes().map(({ span, nesting }) => ({
      span,
      types: byStart.get(span.start) ?? (nesting.isCallback ? "no loop" : { hoistable: [] }),
    }));
  }

  private shapes(): readonly LoopShape[] {
    requireBearableLength(this.text);
    try {
      this.outline ??= componentFormatOf(this.fileName)
        ? new ComponentOutline(this.fileName, this.buildShapes)
        : new Outline(this.fileName, this.text, this.buildShapes);
      this.outline.update(this.text);
      if (!this.outline.lacksBrace) this.mended = undefined;
      else if (this.mended?.from !== this.text) this.mended = { from: this.text, outline: this.mendedOutline() };
      return (this.mended?.outline ?? this.outline).shapes;
    } catch (error) {
      this.outline = this.mended = undefined;
      throw isStackOverflow(error) ? new UnavailableError(TOO_DEEP) : error;
    }
  }

  private mendedOutline(): Outline | undefined {
    const text = withBraceClosed(this.text);
    if (text === undefined) return undefined;
    const outline = this.mended?.outline ?? new Outline(this.fileName, text, this.buildShapes);
    outline.update(text);
    return outline;
  }
}

function touchesLoop({ start, end }: Span, shapes: readonly LoopShape[]): boolean {
  return shapes.some(({ extent }) => extent.start <= end && start <= extent.end);
}

/** Whether a line, outside comments and templates, starts like a loop. */
function seemsToHaveLoop(text: string): boolean {
  for (const [, keyword] of text.matchAll(/\/\*[^]*?(?:\*\/|$)|`[^`]*`|(?:^|\n)[ \t]*(for|while) ?\(/g))
    if (keyword) return true;
  return false;
}
