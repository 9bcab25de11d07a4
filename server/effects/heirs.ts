import ts from "typescript";
import { closureOf } from "../graph/traversal";
import type { Directory } from "./directory";
import { aliasOf, mentionsIn, mentionsInBaseOf, namesOfClass } from "./class-names";
import { Memo } from "./lookups";
import type { Variables } from "./variables";

/** Finds the classes that inherit from a class: by every name that it goes by, less those that mean something else. */
export class Heirs {
  private readonly heirs: Memo<ts.ClassLikeDeclaration, ReadonlySet<ts.ClassLikeDeclaration>>;

  constructor(
    private readonly directory: Directory,
    private readonly variables: Variables,
  ) {
    this.heirs = new Memo(directory.lookups);
  }

  /** With the class itself. */
  of(ancestor: ts.ClassLikeDeclaration): ReadonlySet<ts.ClassLikeDeclaration> {
    return this.heirs.of(ancestor, () => closureOf([ancestor], (parent) => this.childrenOf(parent)));
  }

  private childrenOf(parent: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
    const { directory } = this;
    const names = closureOf(namesOfClass(parent), (name) => directory.find(name, "aliases").map(aliasOf));
    const mayMeanParent = (mention: ts.Expression): boolean => {
      const value = this.variables.trace(mention);
      const variable = this.variables.namedBy(value);
      if (!variable)
        return value === parent || value === mention || mentionsIn(value).some(({ name }) => names.has(name));
      const { declaration } = variable;
      return declaration === parent || !declaration || !(ts.isClassLike(declaration) || ts.isFunctionLike(declaration));
    };
    return [...names]
      .flatMap((name) => directory.find(name, "subclasses").filter(ts.isClassLike))
      .filter((child) => mentionsInBaseOf(child).some(({ name, node }) => names.has(name) && mayMeanParent(node)));
  }
}
