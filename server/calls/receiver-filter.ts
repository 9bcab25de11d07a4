import ts from "typescript";
import { remember } from "../graph/collections";
import { isCopied, type Member } from "../index/code-index";
import type { Directory } from "../index/directory";
import { nameOfKey } from "../syntax/access";
import { unwrap, withWrappers } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import type { Types } from "../types/types";
import type { Variables } from "../types/variables";
import type { ClassHierarchy } from "./class-hierarchy";

/** Tells which of the project's objects may be behind a type. It compares only names, which errs on the safe side. */
export class ReceiverFilter {
  private readonly instances = new Map<ts.Node, ts.Type>();
  private readonly partsOfOthers = new Map<ts.Node, boolean>();
  private readonly gains = new Map<
    string,
    { readonly isMixedIn: boolean; readonly subclasses: ts.ClassLikeDeclaration[] }
  >();

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly hierarchy: ClassHierarchy,
  ) {}

  /** Whether an object that has `member` from its class or literal could be given as a `type`. */
  fits(member: ts.Node, type: ts.Type): boolean {
    if (this.types.isPrimitive(type)) return false;
    const owner = ownerOf(member);
    const kind = this.types.kindOf(type);
    const isPlain = kind === "object" || kind === "function" || /^(Iterable|ArrayLike)$/.test(kind);
    if (!isPlain && !isSubclass(owner)) return !/Iterator|Generator/.test(kind) && this.standsInFor(member, type);
    // Copying takes what a getter gives, and not the getter.
    if ((ts.isClassLike(owner) || !ts.isAccessor(member)) && this.isPartOfOthers(owner)) return true;
    if (ts.isObjectLiteralExpression(owner)) return this.fitsInLiteral(member, owner, type);

    return [...(ts.isClassLike(owner) ? this.hierarchy.of(owner) : [])].some((subclass) => {
      // Its type lacks what it inherits if it imports its base from a package that has not been built.
      if (isSubclass(subclass) && this.subclassesOf(type).includes(subclass)) return true;
      const subclassType = this.typeWith(member, subclass);
      return requiredBy(type).every((name) => this.types.hasProperty(subclassType, name) || this.mayGain(member, name));
    });
  }

  /** Whether what `owner` holds is allowed by the type's index signature, if it has one. */
  fitsIndex(owner: ts.Node, type: ts.Type): boolean {
    const index = type.getStringIndexType();
    if (!index) return true;
    const kinds = this.types.kindsOf(index);
    const isAllowed = (content: ts.Type): boolean =>
      this.types.kindsOf(content).some((kind) => kind === "any" || kinds.includes(kind));
    return !this.types.isPrimitive(index) || this.types.contentsOf(this.types.of(owner)).every(isAllowed);
  }

  /** Whether the module or namespace that exports `name` could itself be given as a `type`. */
  isExporterOf(name: ts.Node, type: ts.Type): boolean {
    const exporter = this.typeOfModuleAround(name.parent);
    return !!exporter && this.hasAllOf(exporter, type);
  }

  /** The type of the innermost namespace, or else of the file. */
  typeOfModuleAround(node: ts.Node): ts.Type | undefined {
    const home = ts.findAncestor(node, ts.isModuleDeclaration)?.name ?? node.getSourceFile();
    const symbol = this.checker.getSymbolAtLocation(home);
    return symbol && this.checker.getTypeOfSymbol(symbol);
  }

  /** Whether `receiver` may be a `type`: one of the two has all that the other has, or a subclass has both. */
  mayBe(receiver: ts.Expression, type: ts.Type): boolean {
    const candidates = [type, ...this.subclassesOf(type).map((subclass) => this.instanceOf(subclass))];
    return this.types
      .alternativesOf(this.types.of(receiver))
      .some((other) => this.hasAllOf(other, type) || candidates.some((candidate) => this.hasAllOf(candidate, other)));
  }

  subclassesOf(type: ts.Type): ts.ClassLikeDeclaration[] {
    const declaration = type.symbol?.valueDeclaration;
    return declaration && ts.isClassLike(declaration) ? [...this.hierarchy.of(declaration)].slice(1) : [];
  }

  /** The type of the objects that get `member` from `owner`: its instances, or the class itself for a static one. */
  typeWith(member: ts.Node, owner: ts.ClassLikeDeclaration): ts.Type {
    const instance = this.instanceOf(owner);
    const isStatic = ts.getCombinedModifierFlags(member as Member) & ts.ModifierFlags.Static;
    return isStatic && instance.symbol ? this.checker.getTypeOfSymbol(instance.symbol) : instance;
  }

  /** Some of the library's types, such as `Error`, `ReadonlyMap` and bags of options, can be had without a built-in. */
  private standsInFor(member: ts.Node, type: ts.Type): boolean {
    const owner = ownerOf(member);
    if (!this.types.hasProperty(type, nameOfMember(member) ?? "")) return false;
    const members: readonly ts.Node[] = ts.isClassLike(owner)
      ? owner.members
      : (owner as ts.ObjectLiteralExpression).properties;
    const names = new Set(members.map(nameOfMember));
    const isDeclaredAsOne = ts.isClassLike(owner) && owner.heritageClauses !== undefined;
    return isDeclaredAsOne
      ? this.hasAllOf(this.instanceOf(owner), type)
      : requiredBy(type).every((name) => names.has(name));
  }

  private fitsInLiteral(member: ts.Node, literal: ts.ObjectLiteralExpression, type: ts.Type): boolean {
    const names = new Set(literal.properties.map(nameOfMember));
    const has = (name: string): boolean =>
      names.has(name) || (names.has(undefined) && this.types.hasProperty(this.types.of(literal), name));
    const mayHave = (name: string): boolean => has(name) || this.directory.find(name, "stores").length > 0;
    // With an accessor, it may be a prototype.
    if (ts.isAccessor(member)) return requiredBy(type).every((name) => mayHave(name) || this.mayGain(member, name));
    // With no other names than the type's, it may be a `Partial` that is laid over a whole object.
    const declared = new Set<string | undefined>(type.getProperties().map(({ name }) => name));
    const isFunction = (): boolean => this.types.kindsOf(this.types.of(member)).includes("function");
    const mayBecomeOne = (): boolean =>
      [...names].every((name) => declared.has(name)) || requiredBy(type).every(mayHave);
    return requiredBy(type).every(has) || (mayBecomeOne() && isFunction());
  }

  /** Whether an object with `member` may get `name` from a mixin, a copy, or a subclass that only the types reveal. */
  private mayGain(member: ts.Node, name: string): boolean {
    const ownName = nameOfMember(member);
    const inherits = (other: ts.ClassLikeDeclaration): boolean =>
      ownName !== undefined &&
      !!this.types.propertyOf(this.typeWith(member, other), ownName)?.declarations?.includes(member as Member);
    const { isMixedIn, subclasses } = remember(this.gains, name, () => {
      const owners = this.directory.find(name, "members").map(ownerOf);
      return { isMixedIn: owners.some((owner) => this.isPartOfOthers(owner)), subclasses: owners.filter(isSubclass) };
    });
    return isMixedIn || subclasses.some(inherits);
  }

  /** Whether its members end up in objects of other shapes: it is a mixin, or a literal that is copied or has a prototype. */
  private isPartOfOthers(owner: ts.Node): boolean {
    return remember(this.partsOfOthers, owner, () => this.isMixinOrCopied(owner));
  }

  private isMixinOrCopied(owner: ts.Node): boolean {
    if (ts.isClassLike(owner)) {
      const base = baseOf(owner);
      const declaration = base && this.variables.namedBy(unwrap(base))?.declaration;
      return !!declaration && ts.isParameter(declaration);
    }
    if (!ts.isObjectLiteralExpression(owner)) return false;
    const { parent } = withWrappers(owner);
    const name = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
    const hasPrototype = owner.properties.some((member) => nameOfMember(member) === "__proto__");
    return hasPrototype || isCopied(owner) || (name !== undefined && this.directory.find(name, "copies").length > 0);
  }

  private instanceOf(owner: ts.ClassLikeDeclaration): ts.Type {
    return remember(this.instances, owner, () => {
      const type = this.checker.getTypeAtLocation(owner);
      return type.symbol ? this.checker.getDeclaredTypeOfSymbol(type.symbol) : type;
    });
  }

  hasAllOf(type: ts.Type, other: ts.Type): boolean {
    return requiredBy(other).every((name) => this.types.hasProperty(type, name));
  }
}

const requiredNames = new WeakMap<ts.Type, readonly string[]>();

export function requiredBy(type: ts.Type): readonly string[] {
  return remember(requiredNames, type, () =>
    type
      .getProperties()
      .flatMap(({ flags, name }) => (flags & ts.SymbolFlags.Optional || /^__@|^prototype$/.test(name) ? [] : name)),
  );
}

function ownerOf(member: ts.Node): ts.Node {
  return ts.isParameter(member) ? member.parent.parent : member.parent;
}

function nameOfMember(member: ts.Node): string | undefined {
  const { name } = member as Member;
  return name && nameOfKey(name);
}

function isSubclass(owner: ts.Node): owner is ts.ClassLikeDeclaration {
  return ts.isClassLike(owner) && baseOf(owner) !== undefined;
}
