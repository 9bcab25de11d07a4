// A spread, `Object.assign` or a prototype mixes objects, and so takes a method to a type that its owner does not fit.
import ts from "typescript";
import type { Directory } from "../index/directory";
import { isOnPrototype, isPrototypeAccess, type Patch, patchAt } from "../index/patches";
import { isGeneric, mixesBlindly, typesOf } from "../types/patch-types";
import type { Types } from "../types/types";
import { type ReceiverFilter, requiredBy } from "./receiver-filter";

export class Mixins {
  private all: readonly Patch[] | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    private readonly receiverFilter: ReceiverFilter,
  ) {}

  /** The members, stores and exports that a copy of their object takes along. */
  partsNamed(name: string): ts.Node[] {
    const { directory } = this;
    const named = (["members", "stores", "exports"] as const).flatMap((list) => directory.find(name, list));
    const patches = (["value", "override"] as const).flatMap((gives) => directory.findPatches(name, gives));
    return [...named, ...patches.filter((node) => patchAt(node)?.key)].filter(
      (node) => !isOnPrototype(node) && !isPrototypeAccess(node),
    );
  }

  /** The types of the objects from which a `type` may get its `name`, as far as those types name it. */
  sourcesOf(type: ts.Type, name: string): Set<ts.Type> {
    const { checker, types, receiverFilter } = this;
    const required = requiredBy(type);
    // What is sure to have all the members of the type is among its implementations anyway.
    const isWhole = (source: ts.Type): boolean => {
      const present = new Set(requiredBy(source));
      return required.every((other) => present.has(other));
    };
    const mayMakeOne = this.testForMaking(type);
    // Telling which members each mixin gives takes the type of every spread in the project.
    const sources = (this.mixins().some(mayMakeOne) ? this.mixinsGiving(name) : [])
      .filter(mayMakeOne)
      .flatMap(({ receiver, sources = [] }) => (!receiver || receiverFilter.mayBe(receiver, type) ? sources : []))
      .flatMap((source) => typesOf(source, checker));
    return new Set(sources.filter((source) => types.hasProperty(source, name) && !isWhole(source)));
  }

  /** Whether it may get members from any object at all. */
  isOpen(type: ts.Type): boolean {
    const mayMakeOne = this.testForMaking(type);
    return this.mixins().some((mixin) => mayMakeOne(mixin) && mixesBlindly(mixin, this.checker));
  }

  /** The patches that take all the members of other objects. */
  private mixins(): readonly Patch[] {
    return (this.all ??= (["mixin", "value"] as const)
      .flatMap((gives) => this.directory.allPatches(gives))
      .flatMap((node) => patchAt(node) ?? [])
      .filter(({ key }) => !key));
  }

  private mixinsGiving(name: string): Patch[] {
    const nodes = (["mixin", "value"] as const).flatMap((gives) => this.directory.findPatches(name, gives));
    return nodes.flatMap((node) => patchAt(node) ?? []);
  }

  /** The result tells whether a mixin may make a `type`: out of pieces, or by laying members over one. */
  private testForMaking(type: ts.Type): (mixin: Patch) => boolean {
    const { checker, receiverFilter } = this;
    if (requiredBy(type).every((other) => this.canBeCopied(type, other))) return () => true;
    // An `any` does not count. Nearly every untyped project assigns to one, which would put all its methods in doubt.
    const mayBeOne = (receiver: ts.Expression): boolean =>
      isGeneric(checker.getTypeAtLocation(receiver)) ||
      typesOf(receiver, checker).some((other) => receiverFilter.hasAllOf(other, type));
    return ({ receiver, sources = [] }) =>
      !!receiver && sources.length > 0 && !ts.isObjectLiteralExpression(receiver) && mayBeOne(receiver);
  }

  /** Whether an object can have the member `name` without being an instance of the type's class. */
  private canBeCopied(type: ts.Type, name: string): boolean {
    const member = this.types.propertyOf(type, name)?.valueDeclaration;
    if (!member) return true;
    const isHidden = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    if (isHidden || name.startsWith("#")) return false;
    return !isOnPrototype(member) || this.partsNamed(name).length > 0;
  }
}
