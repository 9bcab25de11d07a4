import ts from "typescript";
import { ACCESSORS } from "../index/accessor-keys";
import type { Directory } from "../index/directory";
import { isPrototype, patchAt } from "../index/patches";
import { isAccess } from "../syntax/nodes";
import { isRecord } from "../types/patch-types";
import type { Types } from "../types/types";
import { isNamespaceExport, type Variable, type Variables } from "../types/variables";
import type { ClassHierarchy } from "./class-hierarchy";
import { Mixins } from "./mixins";
import { ReceiverFilter } from "./receiver-filter";

/** Finds all in the project that could take the place of a type's member. Each type must be no union. */
export class Implementations {
  private readonly receiverFilter: ReceiverFilter;
  private readonly mixins: Mixins;

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    variables: Variables,
    hierarchy: ClassHierarchy,
  ) {
    this.receiverFilter = new ReceiverFilter(directory, checker, types, variables, hierarchy);
    this.mixins = new Mixins(directory, checker, types, this.receiverFilter);
  }

  /**
   * The members, stores, exports and patches that may give a `type` its `name`, the cheapest to find first. Each later
   * batch takes types from all over the project.
   */
  *batchesOf(type: ts.Type, name: string): Iterable<ts.Node[]> {
    const { directory, receiverFilter } = this;
    const exported = type.getProperty(name) ? directory.find(name, "exports") : [];
    const named = [
      ...this.membersOf(type, name),
      ...this.filterByReceiver(directory.find(name, "stores"), type, name),
      ...exported.filter((node) => receiverFilter.isExporterOf(node, type)),
    ];
    yield named;
    yield this.filterByReceiver(directory.findPatches(name, "value"), type, name);
    yield this.mixedInto(type, name, named);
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
    return this.filterByReceiver(this.accessorsNamed(name).filter(isWanted), type, name);
  }

  /** Those that a computed key or a copy may reach though the type does not name them, as a literal's own accessors. */
  unnamedAccessorsOf(type: ts.Type, isWanted: (node: ts.Node) => boolean): ts.Node[] {
    return this.accessorsNamed(ACCESSORS.byAnyKey).filter(
      (node) =>
        isWanted(node) && this.receiverFilter.fits(node, type) && this.receiverFilter.fitsIndex(node.parent, type),
    );
  }

  /** A store under a computed key runs these too, though the type does not name them. */
  settersOfSubclasses(type: ts.Type): ts.Node[] {
    return this.receiverFilter.subclassesOf(type).flatMap(({ members }) => members.filter(ts.isSetAccessorDeclaration));
  }

  /** Whether reflection may give it an accessor. Its receiver is seldom of that type yet, unless it is a prototype. */
  mayGetAccessor(type: ts.Type, name: string): boolean {
    return this.directory.findPatches(name, "accessor").some((patch) => {
      const receiver = patchAt(patch)?.receiver;
      if (!receiver || (name === ACCESSORS.byAnyKey && !isRecord(receiver, this.checker))) return false;
      return !isPrototype(receiver) || this.receiverFilter.mayBe(receiver, type);
    });
  }

  /** Whether a field keeps its first value: nothing stores into a property of its name, and no subclass redeclares it. */
  isNeverReplaced(field: ts.PropertyDeclaration, name: string): boolean {
    if (this.directory.find(name, "stores").length > 0) return false;
    const implementations = [...this.batchesOf(this.receiverFilter.typeWith(field, field.parent), name)].flat();
    return implementations.every((other) => other === field);
  }

  /** Unlike a module, a namespace is an ordinary object, and its exports can be stored into. */
  isReplacedInNamespace(variable: Variable): boolean {
    const { declaration, name } = variable;
    const type =
      declaration && isNamespaceExport(variable) && this.receiverFilter.typeOfModuleAround(declaration.parent);
    const isWrite = (node: ts.Node): boolean => !ts.isIdentifier(node) && !ts.isClassElement(node);
    // No mixin can stand in for the namespace itself.
    const [named = [], patches = []] = type ? this.batchesOf(type, name) : [];
    return [...named, ...patches].some(isWrite);
  }

  /** Those that come to a `type` from an object of another shape. A module counts only if a type names its export. */
  private mixedInto(type: ts.Type, name: string, known: readonly ts.Node[]): ts.Node[] {
    const { mixins, types } = this;
    const mayBeMethod = (part: ts.Node): boolean =>
      !!patchAt(part) || types.kindsOf(types.of(part)).some((kind) => kind === "function" || kind === "any");
    const parts = mixins.partsNamed(name).filter((node) => !known.includes(node));
    if (parts.length === 0) return [];
    const exported = parts.filter(ts.isIdentifier).filter(mayBeMethod);
    const others = parts.filter((part) => !ts.isIdentifier(part));
    const isOpen = mixins.isOpen(type);
    const sources = isOpen && exported.length === 0 ? [] : [...mixins.sourcesOf(type, name)];
    const mixedIn = isOpen ? others : sources.flatMap((source) => this.filterByReceiver(others, source, name));
    return [...mixedIn.filter(mayBeMethod), ...(sources.length > 0 ? exported : [])];
  }

  /** With the other members of that name. */
  private accessorsNamed(name: string): ts.Node[] {
    return [...this.directory.find(name, "members"), ...this.directory.findPatches(name, "accessor")];
  }

  private membersOf(type: ts.Type, name: string): ts.Node[] {
    const members = [...this.directory.find(name, "members"), ...this.directory.findPatches(name, "override")];
    return this.filterByReceiver(members, type, name);
  }

  private filterByReceiver(nodes: readonly ts.Node[], type: ts.Type, name: string): ts.Node[] {
    const { receiverFilter } = this;
    const views = this.viewsOf(type, name);
    return nodes.filter((node) => {
      const receiver = isAccess(node) ? node.expression : patchAt(node)?.receiver;
      return views.some((view) => (receiver ? receiverFilter.mayBe(receiver, view) : receiverFilter.fits(node, view)));
    });
  }

  /** The rest of an intersection may be a brand that no object has, or have come from a type guard. */
  private viewsOf(type: ts.Type, name: string): ts.Type[] {
    const parts = type.isIntersection() ? type.types.flatMap((part) => this.types.alternativesOf(part)) : [];
    return [type, ...parts.filter((part) => this.types.propertyOf(part, name))];
  }
}
