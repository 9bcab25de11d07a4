import ts from "typescript";
import { isAccess } from "../flow/syntax";
import { Blends } from "./blends";
import type { Directory } from "./directory";
import { Fitting } from "./fitting";
import { ACCESSORS } from "./keys";
import { isRecord } from "./patch-types";
import { isPrototype, patchAt } from "./patches";
import type { Types } from "./types";
import { isNamespaceExport, type Variable, type Variables } from "./variables";

/** Finds all in the project that could take the place of a type's member. Each type must be no union. */
export class Rivals {
  private readonly fitting: Fitting;
  private readonly blends: Blends;

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    variables: Variables,
  ) {
    this.fitting = new Fitting(directory, checker, types, variables);
    this.blends = new Blends(directory, checker, types, this.fitting);
  }

  /**
   * The members, stores, exports and patches that may give a `type` its `name`, the cheapest to find first. Each later
   * batch takes types from all over the project.
   */
  *batchesOf(type: ts.Type, name: string): Iterable<ts.Node[]> {
    const { directory, fitting } = this;
    const exported = type.getProperty(name) ? directory.find(name, "exports") : [];
    const named = [
      ...this.membersOf(type, name),
      ...this.fittingOf(directory.find(name, "stores"), type, name),
      ...exported.filter((node) => fitting.isExporterOf(node, type)),
    ];
    yield named;
    yield this.fittingOf(directory.findPatches(name, "value"), type, name);
    yield this.blendedInto(type, name, named);
  }

  /** Built-ins are trusted to be unpatched, so the only stores that count are those of a subclass into itself. */
  ofBuiltIn(type: ts.Type, name: string): ts.Node[] {
    const isOwnStore = (store: ts.Node): boolean =>
      isAccess(store) &&
      store.expression.kind === ts.SyntaxKind.ThisKeyword &&
      ts.findAncestor(store, ts.isClassLike)?.heritageClauses !== undefined &&
      this.types.isOnly(store.expression, this.types.kindOf(type));
    return [...this.membersOf(type, name), ...this.directory.find(name, "stores").filter(isOwnStore)];
  }

  accessorsOf(type: ts.Type, name: string, isWanted: (node: ts.Node) => boolean): ts.Node[] {
    return this.fittingOf(this.accessorsNamed(name).filter(isWanted), type, name);
  }

  /** Those that a computed key or a copy may reach though the type does not name them, as a literal's own accessors. */
  unnamedAccessorsOf(type: ts.Type, isWanted: (node: ts.Node) => boolean): ts.Node[] {
    return this.accessorsNamed(ACCESSORS.byAnyKey).filter(
      (node) => isWanted(node) && this.fitting.fits(node, type) && this.fitting.fitsIndex(node.parent, type),
    );
  }

  /** A store under a computed key runs these too, though the type does not name them. */
  settersOfSubclasses(type: ts.Type): ts.Node[] {
    return this.fitting.subclassesOf(type).flatMap(({ members }) => members.filter(ts.isSetAccessorDeclaration));
  }

  /** Whether reflection may give it an accessor. Its receiver is seldom of that type yet, unless it is a prototype. */
  mayGetAccessor(type: ts.Type, name: string): boolean {
    return this.directory.findPatches(name, "accessor").some((patch) => {
      const receiver = patchAt(patch)?.receiver;
      if (!receiver || (name === ACCESSORS.byAnyKey && !isRecord(receiver, this.checker))) return false;
      return !isPrototype(receiver) || this.fitting.mayBe(receiver, type);
    });
  }

  /** Whether a field keeps its first value: nothing stores into a property of its name, and no subclass redeclares it. */
  isNeverReplaced(field: ts.PropertyDeclaration, name: string): boolean {
    if (this.directory.find(name, "stores").length > 0) return false;
    const rivals = [...this.batchesOf(this.fitting.typeWith(field, field.parent), name)].flat();
    return rivals.every((other) => other === field);
  }

  /** Unlike a module, a namespace is an ordinary object, and its exports can be stored into. */
  isReplacedInNamespace(variable: Variable): boolean {
    const { declaration, name } = variable;
    const type = declaration && isNamespaceExport(variable) && this.fitting.typeOfModuleAround(declaration.parent);
    const isWrite = (node: ts.Node): boolean => !ts.isIdentifier(node) && !ts.isClassElement(node);
    // No blend can stand in for the namespace itself.
    const [named = [], patches = []] = type ? this.batchesOf(type, name) : [];
    return [...named, ...patches].some(isWrite);
  }

  /** Those that come to a `type` from an object of another shape. A module counts only if a type names its export. */
  private blendedInto(type: ts.Type, name: string, known: readonly ts.Node[]): ts.Node[] {
    const { blends, types } = this;
    const parts = blends.partsNamed(name).filter((node) => !known.includes(node));
    if (parts.length === 0) return [];
    const [exported, others] = [parts.filter(ts.isIdentifier), parts.filter((part) => !ts.isIdentifier(part))];
    const sources = [...blends.sourcesOf(type, name)];
    const blended = blends.isOpen(type) ? others : sources.flatMap((source) => this.fittingOf(others, source, name));
    const mayBeMethod = (part: ts.Node): boolean =>
      !!patchAt(part) || types.kindsOf(types.of(part)).some((kind) => kind === "function" || kind === "any");
    return [...blended, ...(sources.length > 0 ? exported : [])].filter(mayBeMethod);
  }

  /** With the other members of that name. */
  private accessorsNamed(name: string): ts.Node[] {
    return [...this.directory.find(name, "members"), ...this.directory.findPatches(name, "accessor")];
  }

  private membersOf(type: ts.Type, name: string): ts.Node[] {
    const members = [...this.directory.find(name, "members"), ...this.directory.findPatches(name, "override")];
    return this.fittingOf(members, type, name);
  }

  private fittingOf(nodes: readonly ts.Node[], type: ts.Type, name: string): ts.Node[] {
    const { fitting } = this;
    const views = this.viewsOf(type, name);
    return nodes.filter((node) => {
      const receiver = isAccess(node) ? node.expression : patchAt(node)?.receiver;
      return views.some((view) => (receiver ? fitting.mayBe(receiver, view) : fitting.fits(node, view)));
    });
  }

  /** The rest of an intersection may be a brand that no object has, or have come from a type guard. */
  private viewsOf(type: ts.Type, name: string): ts.Type[] {
    const parts = type.isIntersection() ? type.types.flatMap((part) => this.types.alternativesOf(part)) : [];
    return [type, ...parts.filter((part) => this.types.propertyOf(part, name))];
  }
}
