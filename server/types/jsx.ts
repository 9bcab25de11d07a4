import ts from "typescript";
import { remember } from "../graph/collections";

/** Their factories make an element and nothing else. Emotion's and Next's hand it to React's. */
const ALLOCATING = /^(react|react-dom|react-native|preact|next|@emotion\/react|theme-ui)(\/|$)/;
const OTHER = /^(solid-js|vue|hono|svelte|mithril|inferno|@builder\.io\/qwik|@stencil\/core|jsx-dom)(\/|$)/;

/** Tells whose factory builds the JSX of a file. The bundler decides that, so a project can only give signs. */
export class Jsx {
  private readonly answers = new Map<ts.SourceFile, boolean>();
  private isReactProject: boolean | undefined;

  constructor(
    private readonly files: readonly ts.SourceFile[],
    private readonly options: ts.CompilerOptions,
  ) {}

  onlyAllocates(file: ts.SourceFile): boolean {
    return remember(this.answers, file, () => {
      const header = file.text.slice(0, file.statements.at(0)?.getStart());
      const source = /@jsxImportSource\s+([^\s*]+)/.exec(header)?.[1] ?? this.options.jsxImportSource;
      const factory = /@jsx\s+([\w$]+)/.exec(header)?.[1] ?? this.options.jsxFactory?.split(".")[0];
      if (factory && factory !== "React")
        return importsIn(file).some(({ module, clause }) => ALLOCATING.test(module) && mentions(clause, factory));
      if (source) return ALLOCATING.test(source);
      if (imports(file, OTHER)) return false;
      const isAutomatic = this.options.jsx === ts.JsxEmit.ReactJSX || this.options.jsx === ts.JsxEmit.ReactJSXDev;
      return imports(file, ALLOCATING) || (this.isReactProject ??= this.judgeProject(isAutomatic));
    });
  }

  private judgeProject(isAutomatic: boolean): boolean {
    const sources = this.files.filter(({ isDeclarationFile }) => !isDeclarationFile);
    const isUsed = (modules: RegExp): boolean => sources.some((file) => imports(file, modules));
    return (isAutomatic || isUsed(ALLOCATING)) && !isUsed(OTHER);
  }
}

function imports(file: ts.SourceFile, modules: RegExp): boolean {
  return importsIn(file).some(({ module }) => modules.test(module));
}

function importsIn({ statements }: ts.SourceFile): { module: string; clause: ts.ImportClause | undefined }[] {
  return statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier, importClause }) => ({
    module: moduleSpecifier.getText().slice(1, -1),
    clause: importClause,
  }));
}

function mentions(clause: ts.ImportClause | undefined, name: string): boolean {
  return !!clause
    ?.getText()
    .split(/[^\w$]+/)
    .includes(name);
}
