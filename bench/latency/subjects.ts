import { join } from "node:path";
import type { Editor, LspClient } from "../../test/support/lsp-client";
import { packageDirectory, type PackageName } from "../../test/support/packages";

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

/** A line with an invariant expression, which holds a string that is typed into. */
export interface Probe {
  readonly name: string;
  /** The line up to the caret. The peer is asked about the operand of its `typeof`. */
  readonly opening: (variable: string) => string;
  /** The rest of the expression, and then the rest of the line. */
  readonly closing: readonly [string, string];
  /** The hover and the fix are asked for at the first occurrence of this text. */
  readonly spot: string;
  /** From an answer to the next keystroke. */
  readonly pauseMs: number;
}

/** The first needs only the types of its operands, and the others the types and effects of the whole function. */
export const PROBES: readonly Probe[] = [
  {
    name: "arithmetic",
    opening: (v) => `const probe = typeof ${v} + "`,
    closing: ['"', ";"],
    spot: "typeof",
    pauseMs: 50,
  },
  {
    name: "a call",
    opening: (v) => `const probe = JSON.stringify(typeof ${v} + "`,
    closing: ['")', ";"],
    spot: "stringify",
    pauseMs: 50,
  },
  {
    name: "a condition, with pauses",
    opening: () => 'if (JSON.stringify(typeof Math + "1',
    closing: ['") === ""', ") throw 0;"],
    spot: "stringify",
    pauseMs: 700,
  },
];

/** Types into a line of its own at the top of the subject's loop. */
export class Typist {
  readonly editor: Editor;
  /** A place on the invariant expression of that line. */
  readonly expression: number;
  readonly variable: number;
  readonly variableName: string;
  private readonly caret: number;
  private typed = 0;

  constructor(
    client: LspClient,
    subject: Subject,
    text: string,
    private readonly probe: Probe,
  ) {
    const lineStart = text.indexOf(subject.loop) + subject.loop.length + 1;
    const line = probe.opening(subject.variable);
    this.variableName = /typeof (\w+)/.exec(line)![1];
    this.expression = lineStart + line.indexOf(probe.spot);
    this.variable = lineStart + line.lastIndexOf(this.variableName);
    this.caret = lineStart + line.length;
    const opened = `${text.slice(0, lineStart)}${line}${probe.closing.join("")}\n${text.slice(lineStart)}`;
    this.editor = client.open(join(packageDirectory(subject.name), subject.file), opened);
  }

  /** Where the invariant expression ends now. */
  get expressionEnd(): number {
    return this.caret + this.typed + this.probe.closing[0].length;
  }

  /** One more character in the string, up to ten, and then back to none. */
  typeCharacter(): void {
    if (this.typed === 10) this.editor.replace(this.caret, "", this.typed);
    else this.editor.replace(this.caret, "x");
    this.typed = (this.typed + 1) % 11;
  }

  /** Puts an inner loop after the line, or takes it out again. */
  setInnerLoop(isThere: boolean): void {
    const loop = " for (const inner of []) inner;";
    this.editor.replace(
      this.expressionEnd + this.probe.closing[1].length,
      isThere ? loop : "",
      isThere ? 0 : loop.length,
    );
  }
}
