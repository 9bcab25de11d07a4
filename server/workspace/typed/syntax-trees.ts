import ts from "typescript";
import { changeBetween } from "../changes";
import { isStackOverflow } from "../limits";

/** Used only for its knowledge of which options affect how a file is parsed and bound. */
const registry = ts.createDocumentRegistry();

/** The parsed files of all projects. Those with like options share them, above all the compiler's libraries. */
export class SyntaxTrees {
  private readonly byName = new Map<string, Map<string, ts.SourceFile>>();
  private readonly usedUp = new WeakSet<ts.SourceFile>();

  static keyOf(options: ts.CompilerOptions): string {
    return registry.getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
  }

  /** Undefined if the text is nested too deeply to parse. An earlier tree of the file is used up. */
  get(fileName: string, text: string, optionsKey: string, how: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    let variants = this.byName.get(fileName);
    if (!variants) this.byName.set(fileName, (variants = new Map()));
    const key = `${optionsKey} ${how.impliedNodeFormat}`;
    const earlier = variants.get(key);
    if (earlier?.text === text) return earlier;

    variants.delete(key);
    if (earlier) this.usedUp.add(earlier);
    try {
      const file = earlier ? reparse(earlier, text) : ts.createSourceFile(fileName, text, how);
      variants.set(key, file);
      return file;
    } catch (error) {
      if (isStackOverflow(error)) return undefined;
      throw error;
    }
  }

  /** Whether a later version of the file has taken over its nodes. */
  isUsedUp(file: ts.SourceFile): boolean {
    return this.usedUp.has(file);
  }

  forget(fileName: string): void {
    this.byName.delete(fileName);
  }

  retain(programs: readonly ts.Program[]): void {
    const used = new Set(programs.flatMap((program) => program.getSourceFiles()));
    for (const [fileName, variants] of this.byName) {
      for (const [key, file] of variants) if (!used.has(file)) variants.delete(key);
      if (variants.size === 0) this.byName.delete(fileName);
    }
  }
}

function reparse(earlier: ts.SourceFile, text: string): ts.SourceFile {
  const { start, oldEnd, newEnd } = changeBetween(earlier.text, text);
  return ts.updateSourceFile(earlier, text, { span: { start, length: oldEnd - start }, newLength: newEnd - start });
}
