import ts from "typescript";
import { isLibrary } from "../models/builtins/table";
import { isAmbient } from "./variables";

/** Resolves a name one step at a time, so that the imports on the way can be seen, also those that lead nowhere. */
export class Bindings {
  constructor(private readonly checker: ts.TypeChecker) {}

  /** Of a name, or of the module that a specifier names. */
  declarationsOf(name: ts.Node): readonly ts.Declaration[] {
    const { checker } = this;
    const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name;
    return ownDeclarationsOf(
      isShorthand ? checker.getShorthandAssignmentValueSymbol(name.parent) : checker.getSymbolAtLocation(name),
    );
  }

  /** What an import or an export stands for. */
  targetsOf(declaration: ts.Node): readonly ts.Declaration[] {
    const { name } = declaration as ts.NamedDeclaration;
    const symbol = name && this.checker.getSymbolAtLocation(name);
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return isAlias ? ownDeclarationsOf(this.checker.getImmediateAliasedSymbol(symbol)) : [];
  }

  exportsNamed(name: string, module: ts.SourceFile | ts.ModuleDeclaration): readonly ts.Declaration[] {
    const symbol = this.checker.getSymbolAtLocation(ts.isSourceFile(module) ? module : module.name);
    return ownDeclarationsOf(symbol && this.checker.tryGetMemberInModuleExports(name, symbol));
  }

  /** Whether only the environment or a declaration file can give it a value. */
  isUndeclared(name: ts.Identifier): boolean {
    return this.declarationsOf(name).every(isAmbient);
  }

  /** Whether `node` is a name that no source file of the project gives a value. */
  isExternal(node: ts.Node): boolean {
    if (!ts.isIdentifier(node)) return false;
    const symbol = this.checker.getSymbolAtLocation(node);
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return (target?.declarations ?? []).every((declaration) => declaration.getSourceFile().isDeclarationFile);
  }
}

function ownDeclarationsOf(symbol: ts.Symbol | undefined): ts.Declaration[] {
  return symbol?.declarations?.filter((declaration) => !isLibrary(declaration)) ?? [];
}
