import { join } from "node:path";
import { packageDirectory, type PackageName } from "../../test/support/packages";
import type { Editor, LspClient } from "../../test/support/lsp-client";

/** A loop in a real file. */
export interface Subject {
  readonly name: PackageName;
  readonly file: string;
  /** The first occurrence of this text ends with the loop's opening brace. */
  readonly loop: string;
  /** A variable that the loop uses and does not assign. */
  readonly variable: string;
}

export const SUBJECTS: readonly Subject[] = [
  { name: "effect", file: "src/internal/stream.ts", loop: "while (loop && until < chunk.length) {", variable: "chunk" },
  {
    name: "three",
    file: "src/core/BufferGeometry.js",
    loop: "for ( let i = 0, il = position.count; i < il; i ++ ) {",
    variable: "position",
  },
  {
    name: "typescript",
    file: "lib/typescript.js",
    loop: "const len = types.length;\n    let i = len;\n    let count = 0;\n    while (i > 0) {",
    variable: "types",
  },
];

/** Types into a line of its own at the top of the subject's loop. */
export class Typist {
  readonly editor: Editor;
  /** Where the invariant expression of that line starts. */
  readonly expression: number;
  readonly variable: number;
  private readonly lineStart: number;
  private readonly caret: number;
  private typed = 0;

  constructor(client: LspClient, subject: Subject, text: string) {
    this.lineStart = text.indexOf(subject.loop) + subject.loop.length + 1;
    const line = `const probe = typeof ${subject.variable} + "`;
    this.expression = this.lineStart + line.indexOf("typeof");
    this.variable = this.expression + "typeof ".length;
    this.caret = this.lineStart + line.length;
    const opened = `${text.slice(0, this.lineStart)}${line}";\n${text.slice(this.lineStart)}`;
    this.editor = client.open(join(packageDirectory(subject.name), subject.file), opened);
  }

  /** Where the invariant expression ends now. */
  get expressionEnd(): number {
    return this.caret + this.typed + 1;
  }

  /** One more character in the string, up to ten, and then back to none. */
  typeCharacter(): void {
    if (this.typed === 10) this.editor.replace(this.caret, "", this.typed);
    else this.editor.replace(this.caret, "x");
    this.typed = (this.typed + 1) % 11;
  }

  /** Puts an inner loop after the line, or takes it out again. */
  setInnerLoop(isThere: boolean): void {
    const loop = " for (const inner of probe) inner;";
    this.editor.replace(this.expressionEnd + 1, isThere ? loop : "", isThere ? 0 : loop.length);
  }
}
