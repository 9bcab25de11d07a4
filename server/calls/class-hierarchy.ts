import ts from "typescript";
import { append, remember } from "../graph/collections";
import { closureOf } from "../graph/traversal";
import { aliasOf, DEFAULT_EXPORT, mentionsIn, mentionsInBaseOf, namesOfClass } from "../index/class-names";
import type { Directory } from "../index/directory";
import { isAmbient, type Variables } from "../types/variables";

/** A name that a class goes by, or its declaration. */
type Handle = string | ts.ClassLikeDeclaration;

/** Finds the classes that inherit from a class: by every name that it goes by, less those that mean something else. */
export class ClassHierarchy {
  private readonly descendants = new Map<ts.Node, ReadonlySet<ts.ClassLikeDeclaration>>();
  private readonly children = new Map<ts.Node, readonly ts.ClassLikeDeclaration[]>();
  private readonly aliases = new Map<Handle, readonly string[]>();
  private defaultImports: ReadonlyMap<Handle, readonly string[]> | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly variables: Variables,
  ) {}

  /** With the class itself. */
  of(ancestor: ts.ClassLikeDeclaration): ReadonlySet<ts.ClassLikeDeclaration> {
    return remember(this.descendants, ancestor, () =>
      closureOf([ancestor], (parent) => remember(this.children, parent, () => this.childrenOf(parent))),
    );
  }

  private childrenOf(parent: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
    const names = closureOf<Handle>([...namesOfClass(parent), parent], (handle) => this.aliasesOf(handle));
    const mayMeanParent = (mention: ts.Expression): boolean => {
      const value = this.variables.trace(mention);
      const variable = this.variables.namedBy(value);
      if (!variable)
        return value === parent || value === mention || mentionsIn(value).some(({ name }) => names.has(name));
      const { declaration } = variable;
      return declaration === parent || !declaration || !(ts.isClassLike(declaration) || ts.isFunctionLike(declaration));
    };
    return [...names]
      .flatMap((name) => (typeof name === "string" ? this.directory.find(name, "subclasses") : []))
      .filter(ts.isClassLike)
      .filter((child) => mentionsInBaseOf(child).some(({ name, node }) => names.has(name) && mayMeanParent(node)));
  }

  private aliasesOf(handle: Handle): readonly string[] {
    return remember(this.aliases, handle, () => {
      const isOwnName = typeof handle === "string" && handle !== DEFAULT_EXPORT;
      const renamed = isOwnName ? this.directory.find(handle, "aliases").map(aliasOf) : [];
      return [...new Set([...renamed, ...((this.defaultImports ??= this.findDefaultImports()).get(handle) ?? [])])];
    });
  }

  /** By name alone, every default import would be an alias of every default export. So these are resolved. */
  private findDefaultImports(): Map<Handle, string[]> {
    const imports = new Map<Handle, string[]>();
    for (const node of this.directory.find(DEFAULT_EXPORT, "aliases"))
      for (const handle of this.importedBy(node)) append(imports, handle, aliasOf(node));
    return imports;
  }

  /** One that does not lead to the project's code may be any default export, as under a bundler's own paths. */
  private importedBy(node: ts.Node): Handle[] {
    const { name } = node as ts.NamedDeclaration;
    const symbol = name && this.checker.getSymbolAtLocation(name);
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    const declaration = isAlias ? this.checker.getAliasedSymbol(symbol).valueDeclaration : undefined;
    if (!declaration || isAmbient(declaration)) return [DEFAULT_EXPORT];
    if (ts.isClassLike(declaration)) return [declaration];
    if (ts.isExportAssignment(declaration)) return mentionsIn(declaration.expression).map(({ name }) => name);
    if (ts.isFunctionDeclaration(declaration)) return [];
    return [ts.isVariableDeclaration(declaration) ? aliasOf(declaration) : DEFAULT_EXPORT];
  }
}
