// Which framework's compiler a file is written for.
import ts from "typescript";
import { indexOf } from "../index/code-index";
import type { Directory } from "../index/directory";
import { SOLID } from "../models/frameworks";
import { moduleNamedBy } from "../syntax/modules";
import { withWrappers } from "../syntax/nodes";

const OTHER_JSX = /^(p?react|vue)(\/|$)/;

export class Compilers {
  constructor(
    private readonly directory: Directory,
    private readonly options: ts.CompilerOptions,
  ) {}

  get isSolidProject(): boolean {
    return !!SOLID.modules?.test(this.options.jsxImportSource ?? "");
  }

  /** Whether its JSX is Solid's. The bundler decides that, so the file and its project can only give signs. */
  isSolid(file: ts.SourceFile): boolean {
    if (file.languageVariant !== ts.LanguageVariant.JSX) return false;
    const pragma = /@jsxImportSource\s+(\S+)/.exec(file.text.slice(0, file.statements.at(0)?.getStart()))?.[1];
    if (pragma) return !!SOLID.modules?.test(pragma);
    if (indexOf(file).hazards.has(SOLID.name) || this.isSolidProject) return true;
    const importsOther = (): boolean => file.statements.some((node) => OTHER_JSX.test(moduleNamedBy(node)?.text ?? ""));
    return !this.options.jsxImportSource && this.directory.has(SOLID.name, "hazards") && !importsOther();
  }

  /** Solid passes a component an object of getters. */
  isSolidProps({ parent: code, name }: ts.ParameterDeclaration): boolean {
    if (code.parameters[0].name !== name || !this.isSolid(code.getSourceFile())) return false;
    const { parent } = ts.isExpression(code) ? withWrappers(code) : code;
    const own = (ts.isVariableDeclaration(parent) ? parent : code).name?.getText();
    return own === undefined ? ts.isExportAssignment(parent) || ts.isSourceFile(parent) : /^\p{Lu}/u.test(own);
  }
}
