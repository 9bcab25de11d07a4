import ts from "typescript";
import { closureOf } from "../graph/traversal";
import { aliasOf, mentionsIn, mentionsInBaseOf, namesOfClass } from "../index/class-names";
import { Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import type { Variables } from "../types/variables";

/** Finds the classes that inherit from a class: by every name that it goes by, less those that mean something else. */
export class ClassHierarchy {
  private readonly hierarchy: Memo<ts.ClassLikeDeclaration, ReadonlySet<ts.ClassLikeDeclaration>>;

  constructor(
    private readonly directory: Directory,
    private readonly variables: Variables,
  ) {
    this.hierarchy = new Memo(directory.dependencies);
  }

  /** With the class itself. */
  of(ancestor: ts.ClassLikeDeclaration): ReadonlySet<ts.ClassLikeDeclaration> {
    return this.hierarchy.of(ancestor, () => closureOf([ancestor], (parent) => this.childrenOf(parent)));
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
