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

/** An invariant expression, from a variable and a string that is typed into. */
export interface Probe {
  readonly name: string;
  readonly opening: string;
  readonly closing: string;
  /** The hover and the fix are asked for at the first occurrence of this text. */
  readonly spot: string;
}

/** The second needs the types and effects of the whole function, and the first only those of its operands. */
export const PROBES: readonly Probe[] = [
  { name: "arithmetic", opening: "", closing: "", spot: "typeof" },
  { name: "a call", opening: "JSON.stringify(", closing: ")", spot: "stringify" },
];

/** Types into a line of its own at the top of the subject's loop. */
export class Typist {
  readonly editor: Editor;
  /** A place on the invariant expression of that line. */
  readonly expression: number;
  readonly variable: number;
  private readonly caret: number;
  private typed = 0;

  constructor(
    client: LspClient,
    subject: Subject,
    text: string,
    private readonly probe: Probe,
  ) {
    const lineStart = text.indexOf(subject.loop) + subject.loop.length + 1;
    const line = `const probe = ${probe.opening}typeof ${subject.variable} + "`;
    this.expression = lineStart + line.indexOf(probe.spot);
    this.variable = lineStart + line.lastIndexOf(subject.variable);
    this.caret = lineStart + line.length;
    const opened = `${text.slice(0, lineStart)}${line}"${probe.closing};\n${text.slice(lineStart)}`;
    this.editor = client.open(join(packageDirectory(subject.name), subject.file), opened);
  }

  /** Where the invariant expression ends now. */
  get expressionEnd(): number {
    return this.caret + this.typed + 1 + this.probe.closing.length;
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
