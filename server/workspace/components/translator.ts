import ts from "typescript";
import type { Fence } from "../../edits/fences";
import { type IgnoreComment, ignoreCommentsIn } from "../../report/ignore-comments";
import type { Span } from "../../syntax/nodes";
import { firstSyntaxErrorIn } from "../compiler/internals";
import { type Code, code, partsOf, shown, textOf, written } from "./code";
import { isConstant, namesBoundBy, namesDeclaredIn, parseCode, variablesIn, wordsIn } from "./syntax";
import { type Correspondence, type Note, type ScriptLanguage, spanInSource, type Translation } from "./translation";

export interface Script extends Span {
  /** Its `lang` attribute. */
  readonly lang: string | undefined;
}

const LANGUAGES = new Map<string | undefined, ScriptLanguage>([
  [undefined, "js"],
  ["js", "js"],
  ["jsx", "js"],
  ["javascript", "js"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

/** White space to the compiler, but no indentation to an edit on the line of a `<script>` tag. */
const BLANK = "\u00a0";

const UNREAD_ADVICE = "There is no fix, since a part of this component cannot be read.";

/** Puts a translation together from what an adapter finds in a component. */
export class Translator {
  readonly language: ScriptLanguage;
  /** The scripts as they are written, in their places. */
  readonly file: ts.SourceFile;
  private readonly scripts: readonly Script[];
  private text: string;
  private readonly appendix: Code[] = [];
  private readonly fences: Fence[] = [];
  private readonly ignored: IgnoreComment[] = [];
  private note: Note | undefined;
  private hasFixes = true;

  constructor(
    readonly source: string,
    scripts: readonly Script[],
  ) {
    this.scripts = scripts.filter(({ lang }) => LANGUAGES.has(lang)).sort((a, b) => a.start - b.start);
    const languages = this.scripts.map(({ lang }) => LANGUAGES.get(lang));
    this.language = (["tsx", "ts"] as const).find((language) => languages.includes(language)) ?? "js";
    this.text = withOnlyScripts(source, this.scripts);
    this.file = parseCode(this.text, this.language);
    for (const script of scripts) this.check(script);
  }

  statementsIn(script: Span): ts.Statement[] {
    return this.file.statements.filter(({ end }) => script.start < end && end <= script.end);
  }

  /** Adds top-level statements after the scripts. */
  append(statements: Code): void {
    this.appendix.push(statements);
  }

  /** Declares a value that only has a type. */
  declare(name: string, type: string): void {
    this.append(
      this.language === "js" ? `/** @type {${type}} */\nvar ${name};\n` : `declare const ${name}: ${type};\n`,
    );
  }

  /** Replaces as many characters as `text` has. No fix may change or copy them. */
  overwrite(start: number, text: string): void {
    const end = start + text.length;
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.fence({ start, end, isClosed: true });
  }

  fence(fence: Fence): void {
    this.fences.push(fence);
  }

  /** `next` is the tag or the block after a comment in the markup. */
  honourIgnore(comment: string, next: Span | undefined): void {
    const [found] = ignoreCommentsIn(`<!--${comment.trim()}`);
    if (next && found && found.reach !== "file") this.ignored.push({ ...found, span: next });
  }

  /** Takes all fixes away, since what the component does is not known. */
  withholdFixes(span: Span, cause: string): void {
    if (this.hasFixes) this.note = { span, message: `This component gets no fixes: ${cause}.` };
    this.hasFixes = false;
  }

  syntaxError(span: Span, message: string): void {
    this.withholdFixes(span, `it has a syntax error (${message.split("\n")[0].replace(/\.$/, "")})`);
  }

  /** Code for markup in a language that we cannot read: it may use each name that it has, and write each variable. */
  unreadMarkup(span: Span, lang: string): Code {
    const message = `Markup in "${lang}" cannot be read, so its loops are not shown. The scripts are analyzed.`;
    this.note ??= { span: { start: span.start, end: span.start }, message };
    const variables = variablesIn(this.file.statements).filter((variable) => !isConstant(variable));
    const writable = new Set(variables.flatMap(({ name }) => namesBoundBy(name)));
    return wordsIn(this.source.slice(span.start, span.end)).map((word) =>
      writable.has(word) ? written(word) : shown(word),
    );
  }

  /** `advice` says how to take repeated work out of a loop in this framework's markup. */
  finish(advice: string): Translation {
    const { source, language, scripts, ignored } = this;
    const correspondences: Correspondence[] = [];
    let text = this.text;
    for (const part of partsOf(code`\n${this.appendix}export {};\n`)) {
      const start = text.length;
      text += textOf(part);
      if (typeof part !== "string" && part.text)
        correspondences.push({ code: { start, end: text.length }, source: { start: part.start, end: part.end } });
    }
    const translation = { source, code: text, language, scripts, correspondences, ignored, fences: [] };
    const error = firstSyntaxErrorIn(parseCode(text.slice(source.length), language));
    if (error) {
      const start = source.length + error.start;
      const last = correspondences.findLast((other) => other.code.start <= start);
      this.syntaxError((last && spanInSource(translation, last.code)) ?? { start: 0, end: 0 }, error.message);
    }
    const fences: Fence[] = [
      { start: source.length, end: text.length, isClosed: true, advice },
      ...(this.hasFixes ? this.fences : [{ start: -1, end: source.length, isClosed: true, advice: UNREAD_ADVICE }]),
    ];
    // Reports are kept for as long as the code stays the same, and they tell whether there is a fix.
    const mark = this.hasFixes ? "" : "// No fixes.\n";
    return { ...translation, code: text + mark, fences, note: this.note };
  }

  private check(script: Script): void {
    const head = { start: script.start, end: script.start };
    if (!LANGUAGES.has(script.lang)) return this.withholdFixes(head, `a script in "${script.lang}" cannot be read`);
    this.fence({ start: script.start - 1, end: script.end });

    const error = firstSyntaxErrorIn(this.file);
    if (error) {
      const start = Math.min(error.start, this.scripts.at(-1)?.end ?? 0);
      return this.syntaxError({ start, end: start }, error.message);
    }
    // In the translation the scripts share one scope.
    const others = this.scripts.filter((other) => other !== script).flatMap((other) => this.statementsIn(other));
    const taken = new Set(namesDeclaredIn(others));
    const shared = namesDeclaredIn(this.statementsIn(script)).find((name) => taken.has(name));
    if (shared) this.withholdFixes(head, `both of its scripts declare "${shared}"`);
  }
}

function withOnlyScripts(source: string, scripts: readonly Span[]): string {
  let text = "";
  for (const { start, end } of scripts) {
    const gap = blanked(source.slice(text.length, start), BLANK);
    // An empty block keeps the last statement of one script from running on into the next.
    const separator = text === "" ? "" : /[\r\n]/.test(gap) ? "{}" : "\n{}";
    const room = gap.lastIndexOf(BLANK.repeat(separator.length));
    text += gap.slice(0, room) + separator + gap.slice(room + separator.length) + source.slice(start, end);
  }
  return text + blanked(source.slice(text.length), BLANK);
}

export function blanked(text: string, blank = " "): string {
  return text.replace(/[^\r\n]+/g, (line) => blank.repeat(line.length));
}
