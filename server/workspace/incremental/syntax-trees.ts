import ts from "typescript";
import type { TypedProgram } from "../../effects/project";
import { remember } from "../../graph/collections";
import { UnavailableError } from "../answers";
import { requireBearableDepth } from "../compiler/depth";
import { graft } from "../compiler/graft";
import { type Change, changeBetween } from "../outlines/changes";
import { withinStack } from "../outlines/parse";

/** Used only for its knowledge of which options affect how a file is parsed and bound. */
const registry = ts.createDocumentRegistry();

/** Programs with equal keys can share a tree. */
export interface TreeKeys {
  readonly ofModules: string;
  /** For a file that is a script or a module as the options have it. */
  readonly ofOthers: string;
}

export function treeKeysOf(options: ts.CompilerOptions): TreeKeys {
  const { target = ts.ScriptTarget.Latest, jsx = ts.JsxEmit.None } = options;
  const relevant = {
    ...options,
    // The parser and the binder only ask whether it is ES5, and whether JSX imports its factory.
    target: Math.min(target, ts.ScriptTarget.ES2015),
    jsx: jsx < ts.JsxEmit.ReactJSX ? undefined : jsx,
    // Imports are resolved by each program, and errors are sought in a tree of their own.
    moduleResolution: undefined,
    pathsBasePath: undefined,
    noFallthroughCasesInSwitch: false,
    allowUnreachableCode: true,
    allowUnusedLabels: true,
  };
  return {
    ofModules: registry.getKeyForCompilationSettings({ ...relevant, module: undefined, moduleDetection: undefined }),
    ofOthers: registry.getKeyForCompilationSettings(relevant),
  };
}

/** The parsed files of all projects. Those with like options share them, above all the compiler's libraries. */
export class SyntaxTrees {
  private readonly byName = new Map<string, Map<string, ts.SourceFile>>();
  private readonly tooDeep = new Map<string, string>();
  private readonly usedUp = new WeakSet<ts.SourceFile>();

  /** Undefined if the text is nested too deeply to parse. An earlier tree of the file is used up. */
  get(
    fileName: string,
    text: string,
    keys: TreeKeys,
    how: ts.CreateSourceFileOptions,
    kind?: ts.ScriptKind,
  ): ts.SourceFile | undefined {
    const isExplicit = /\.d\.[cm]?ts$/.test(fileName) || /^(import|export) /m.test(text);
    const key = `${isExplicit ? keys.ofModules : keys.ofOthers} ${how.impliedNodeFormat}`;
    const earlier = this.byName.get(fileName)?.get(key);
    if (!earlier) return this.keep(fileName, key, text, () => ts.createSourceFile(fileName, text, how, false, kind));
    return earlier.text === text ? earlier : this.revise(earlier, text);
  }

  /** The next version of a tree that is kept here. With the `options` of its program, less may have to be bound again. */
  revise(earlier: ts.SourceFile, text: string, options?: ts.CompilerOptions): ts.SourceFile | undefined {
    const { fileName } = earlier;
    const variants = this.byName.get(fileName);
    const [key] = [...(variants ?? [])].find(([, file]) => file === earlier) ?? [];
    if (key === undefined) return undefined;
    return this.keep(fileName, key, text, () => {
      variants?.delete(key);
      this.usedUp.add(earlier);
      const change = changeBetween(earlier.text, text);
      return (options && graft(earlier, text, change, options)) ?? reparse(earlier, text, change);
    });
  }

  /** Whether a later version of the file has taken over its nodes. */
  isUsedUp(file: ts.SourceFile): boolean {
    return this.usedUp.has(file);
  }

  forget(fileName: string): void {
    this.byName.delete(fileName);
  }

  retain(programs: readonly TypedProgram[]): void {
    this.tooDeep.clear();
    const used = new Set(programs.flatMap((program) => program.getSourceFiles()));
    for (const [fileName, variants] of this.byName) {
      for (const [key, file] of variants) if (!used.has(file)) variants.delete(key);
      if (variants.size === 0) this.byName.delete(fileName);
    }
  }

  private keep(fileName: string, key: string, text: string, parse: () => ts.SourceFile): ts.SourceFile | undefined {
    if (this.tooDeep.get(fileName) === text) return undefined;
    try {
      const file = withinStack(parse);
      requireBearableDepth(file);
      remember(this.byName, fileName, () => new Map()).set(key, file);
      return file;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      this.tooDeep.set(fileName, text);
      return undefined;
    }
  }
}

function reparse(earlier: ts.SourceFile, text: string, { start, oldEnd, newEnd }: Change): ts.SourceFile {
  return ts.updateSourceFile(earlier, text, { span: { start, length: oldEnd - start }, newLength: newEnd - start });
}
