import ts from "typescript";
import { remember } from "../graph/collections";
import type { Dependencies } from "../index/dependencies";
import { isAssigned, nameOfAccess } from "../syntax/access";
import { isBindingName } from "../syntax/names";
import { findAll, isAccess, isJavaScript, isModule } from "../syntax/nodes";
import { routineAround } from "../syntax/routines";
import type { ProjectCompilerOptions } from "./features";

const GLOBAL_OBJECT = /^(window|globalThis|self|global)$/;

/**
 * The scripts of a page share their top level. The checker sees that only if a configuration lists them: it reads other
 * files as modules, so that unrelated ones keep their own types. So this goes by names.
 */
export class Scripts {
  private readonly uses = new Map<string, readonly ts.Expression[]>();
  private scripts: ReadonlySet<ts.SourceFile> | undefined;

  constructor(
    private readonly files: readonly ts.SourceFile[],
    private readonly checker: ts.TypeChecker,
    private readonly options: ProjectCompilerOptions,
    private readonly dependencies: Dependencies,
  ) {}

  /** Whether `place` is at the top level of a script, and `name` may be reached there from outside. */
  share(name: string, place: ts.Node): boolean {
    const file = this.scriptAtTopOf(place);
    if (!file) return false;
    for (const other of this.all) if (other !== file) this.dependencies.add(other);
    return this.usesFromOutside(name, file).length > 0;
  }

  /** Whether another script, or a store into the global object, may put something else in the place of a function. */
  replace(name: string, declaration: ts.Node): boolean {
    const file = this.scriptAtTopOf(declaration);
    const givesValue = (use: ts.Expression): boolean =>
      isAssigned(use) || ts.getNameOfDeclaration(use.parent as ts.Declaration) === use;
    return !!file && this.usesFromOutside(name, file).some(givesValue);
  }

  private get all(): ReadonlySet<ts.SourceFile> {
    return (this.scripts ??= new Set(this.files.filter((file) => this.isScript(file))));
  }

  private isScript(file: ts.SourceFile): boolean {
    if (!isJavaScript(file) || !/\.jsx?$/.test(file.fileName)) return false;
    // For a module by the options alone, the compiler notes `true` where it would note the import or the export.
    const isForced =
      Reflect.get(file, "externalModuleIndicator") === true && !Reflect.get(file, "commonJsModuleIndicator");
    return !isModule(file) || (isForced && !!this.options.mayHaveScripts);
  }

  private scriptAtTopOf(node: ts.Node): ts.SourceFile | undefined {
    const routine = routineAround(node);
    return ts.isSourceFile(routine) && this.isScript(routine) ? routine : undefined;
  }

  private usesFromOutside(name: string, file: ts.SourceFile): ts.Expression[] {
    const isGlobalUse = (node: ts.Node): node is ts.Expression => {
      if (isAccess(node)) return nameOfAccess(node) === name && GLOBAL_OBJECT.test(node.expression.getText());
      if (!ts.isIdentifier(node) || node.text !== name || !isBindingName(node)) return false;
      const declaration = this.checker.resolveName(name, node, ts.SymbolFlags.Value, false)?.valueDeclaration;
      return !declaration || ts.isSourceFile(routineAround(declaration));
    };
    const uses = remember(this.uses, name, () =>
      [...this.all].filter(({ text }) => text.includes(name)).flatMap((script) => findAll(script, isGlobalUse)),
    );
    return uses.filter((use) => isAccess(use) || use.getSourceFile() !== file);
  }
}
