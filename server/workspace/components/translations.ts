import ts from "typescript";
import { setFences } from "../../edits/fences";
import { componentFormatOf } from "../languages";
import { translate } from "./formats";
import type { Translation } from "./translation";

const SCRIPT_KINDS = { ts: ts.ScriptKind.TS, tsx: ts.ScriptKind.TSX, js: ts.ScriptKind.JS };

/** The files as the compiler sees them: a component as its translation, and any other file as it is. */
export class Translations {
  private readonly byName = new Map<string, Translation>();

  constructor(
    private readonly readFile: (fileName: string) => string | undefined,
    /** The file must be parsed anew, and not from its earlier tree. */
    private readonly onLanguageChange: (fileName: string) => void,
  ) {}

  get isEmpty(): boolean {
    return this.byName.size === 0;
  }

  /** Undefined unless the file is a component. */
  of(fileName: string): Translation | undefined {
    const source = componentFormatOf(fileName) && this.readFile(fileName);
    if (source === undefined) return undefined;
    const known = this.byName.get(fileName);
    if (known?.source === source) return known;
    const translation = translate(fileName, source);
    if (translation) this.byName.set(fileName, translation);
    if (known && known.language !== translation?.language) this.onLanguageChange(fileName);
    return translation;
  }

  codeOf(fileName: string): string | undefined {
    return this.of(fileName)?.code ?? this.readFile(fileName);
  }

  /** Undefined where the extension tells. */
  scriptKindOf(fileName: string): ts.ScriptKind | undefined {
    const translation = this.of(fileName);
    return translation && SCRIPT_KINDS[translation.language];
  }

  /** Keeps the fixes in `file` to what its component allows. */
  fenceIn(file: ts.SourceFile): void {
    const translation = this.of(file.fileName);
    if (translation) setFences(file, translation.fences);
  }
}
