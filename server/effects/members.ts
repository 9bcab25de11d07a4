import ts from "typescript";
import { nameOfKey } from "../flow/access";
import { baseOf } from "../flow/operands";
import { isRoutine, type Routine } from "../flow/routines";
import { isFunctionLiteral, unwrap, withWrappers } from "../flow/syntax";
import { remember } from "../graph/collections";
import { isLibrary } from "./builtins/table";
import type { Directory } from "./directory";
import { Heirs } from "./heirs";
import type { Heritage } from "./heritage";
import { ACCESSORS, isCopied, type Member } from "./project-index";
import type { Types } from "./types";
import { isAmbient, type Variable, type Variables } from "./variables";

/** The code that a use of a member may run. */
export interface Targets {
  readonly routines: readonly Routine[];
  /** Whether it may also run code that we cannot see. */
  readonly isOpen: boolean;
}

export const NO_TARGETS: Targets = { routines: [], isOpen: false };
export const OPEN: Targets = { routines: [], isOpen: true };

/** Past this many implementations, a member is as good as unknown. */
const MAX_TARGETS = 8;

/** Finds what stands behind a member: its declaration, and all in the project that could take its place. */
export class Members {
  private readonly targets = new Map<ts.Type, Map<string, Targets>>();
  private readonly heirs: Heirs;

  constructor(
    private readonly directory: Directory,
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly heritage: Heritage,
  ) {
    this.heirs = new Heirs(directory, variables);
  }

  /** The accessors that reading or writing `name` may run, on a `type` that is no union. */
  accessorsOf(type: ts.Type, name: string, use: "get" | "set"): Targets {
    if (this.types.kindOf(type) === "any") return NO_TARGETS;
    return this.cached(type, `${use} ${name}`, () => {
      const isAccessor = use === "get" ? ts.isGetAccessorDeclaration : ts.isSetAccessorDeclaration;
      const declared = this.types.propertyOf(type, name)?.declarations ?? [];
      const computed = this.directory.find(ACCESSORS.computed, "members").filter((node) => this.mayBeNamed(node, name));
      const others = [...this.directory.find(name, "members"), ...computed].filter(
        (node) => isAccessor(node) && this.fits(node, type),
      );
      const accessors = [...new Set([...declared.filter((node) => isAccessor(node) && !isLibrary(node)), ...others])];
      const isDefined = this.types.kindOf(type) === "object" && this.directory.find(name, "definitions").length > 0;
      const isOpen = isDefined || declared.some(isDecorated) || !accessors.every(isRoutine);
      return { routines: accessors.filter(isRoutine), isOpen };
    });
  }

  /** Whether the type of `object` declares `name` as a getter. */
  isGetter(object: ts.Expression, name: string | undefined): boolean {
    if (name === undefined || !this.directory.find(name, "members").some(ts.isGetAccessorDeclaration)) return false;
    const symbols = this.types.alternativesOf(this.types.of(object)).map((type) => this.types.propertyOf(type, name));
    return symbols.some((symbol) =>
      symbol?.declarations?.some((node) => ts.isGetAccessorDeclaration(node) && node.body),
    );
  }

  /** The accessors that a computed key, or a copy of all properties, may run. */
  anyAccessorOf(type: ts.Type, use: "get" | "set"): Targets {
    if (this.types.kindOf(type) === "any") return NO_TARGETS;
    return this.cached(type, use, () => {
      // A literal's accessors are its own properties, and so are reached even if the type does not name them.
      const isAccessor = use === "get" ? ts.isGetAccessorDeclaration : ts.isSetAccessorDeclaration;
      const unnamed = this.directory
        .find(ACCESSORS.ofLiterals, "members")
        .filter((node) => isAccessor(node) && this.fits(node, type) && this.fitsIndex(node.parent, type))
        .filter(isRoutine);
      const named = type.getProperties().map(({ name }) => this.accessorsOf(type, name, use));
      return merge([...named, { routines: unnamed, isOpen: false }]);
    });
  }

  private fitsIndex(literal: ts.Node, type: ts.Type): boolean {
    const index = type.getStringIndexType();
    if (!index) return true;
    const kinds = this.types.kindsOf(index);
    const isAllowed = (content: ts.Type): boolean =>
      this.types.kindsOf(content).some((kind) => kind === "any" || kinds.includes(kind));
    return !this.types.isPrimitive(index) || this.types.contentsOf(this.types.of(literal)).every(isAllowed);
  }

  /** Only a key of a literal type makes a property that a type can ask for by name. */
  private mayBeNamed(member: ts.Node, name: string): boolean {
    const key = this.types.of(((member as Member).name as ts.ComputedPropertyName).expression);
    return this.types.alternativesOf(key).some((type) => type.isStringLiteral() && type.value === name);
  }

  /** The project's functions that calling `name` may run, on a `type` that is no union. Built-ins are left out. */
  methodsOf(type: ts.Type, name: string): Targets {
    return this.cached(type, `call ${name}`, () => {
      const declared = this.types.propertyOf(type, name)?.declarations ?? [];
      const own = declared.filter((node) => !isLibrary(node));
      const isOverload = (node: ts.Node): boolean =>
        !isRoutine(node) &&
        own.some((other) => other.parent === node.parent && ts.isMethodDeclaration(other) && other.body);
      const others = this.directory.find(name, "members").filter((node) => !isOverload(node) && this.fits(node, type));
      const isBuiltIn = this.types.kindOf(type) !== "object" && own.length === 0;
      const stores = isBuiltIn
        ? []
        : this.directory.find(name, "stores").filter((node) => this.mayStoreInto(node, type));
      const all = new Set([...own.filter((node) => !isOverload(node)), ...others, ...stores]);
      return merge([...all].map((node) => this.functionGivenBy(node)));
    });
  }

  /** Whether a field keeps its first value: nothing stores into a property of its name, and no subclass redeclares it. */
  isNeverReplaced(field: ts.PropertyDeclaration, name: string): boolean {
    const isRival = (other: ts.Node): boolean =>
      other !== field && this.fits(other, this.typeOfOwner(field.parent, field));
    return this.directory.find(name, "stores").length === 0 && !this.directory.find(name, "members").some(isRival);
  }

  /** The function that a member's declaration, or a store into it, puts there. */
  private functionGivenBy(node: ts.Node): Targets {
    if (isDecorated(node)) return OPEN;
    if (ts.isMethodDeclaration(node)) {
      if (node.body) return { routines: [node], isOpen: false };
      return isAmbient(node) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract ? OPEN : NO_TARGETS;
    }
    const value = valueGivenBy(node);
    const routine = value && this.functionIn(value);
    return routine ? { routines: [routine], isOpen: false } : OPEN;
  }

  /** The function that `expression` is sure to be. */
  functionIn(expression: ts.Expression): Routine | undefined {
    const node = this.variables.trace(expression);
    if (isFunctionLiteral(node)) return node;
    const variable = this.variables.namedBy(node);
    return variable && this.functionDeclaredAs(variable);
  }

  functionHeldBy(variable: Variable): Routine | undefined {
    const value = this.variables.initializerOf(variable);
    return value ? this.functionIn(value) : this.functionDeclaredAs(variable);
  }

  private functionDeclaredAs(variable: Variable): Routine | undefined {
    const declaration = this.variables.isConstant(variable) ? variable.declaration : undefined;
    const isFunction = declaration && (ts.isFunctionDeclaration(declaration) || ts.isFunctionExpression(declaration));
    return isFunction && declaration.body ? declaration : undefined;
  }

  /** Whether the class or literal that has `member` could be given as a `type`. Comparing names errs on the safe side. */
  private fits(member: ts.Node, type: ts.Type): boolean {
    const owner = ts.isParameter(member) ? member.parent.parent : member.parent;
    const kind = this.types.kindOf(type);
    const inherits =
      ts.isClassLike(owner) && owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const isPlain = kind === "object" || kind === "function" || /^(Iterable|ArrayLike)$/.test(kind);
    if (!isPlain && !inherits) return false;

    const required = type
      .getProperties()
      .filter(({ flags, name }) => !(flags & ts.SymbolFlags.Optional) && !/^__@|^prototype$/.test(name));
    // Copying takes what a getter gives, and not the getter.
    if ((ts.isClassLike(owner) || !ts.isAccessor(member)) && this.isPartOfOthers(owner)) return true;
    if (ts.isObjectLiteralExpression(owner) && !owner.properties.some(ts.isSpreadAssignment)) {
      const names = new Set(owner.properties.map(({ name }) => name && nameOfKey(name)));
      const isComputed = ts.isAccessor(member) && nameOfKey(member.name) === undefined;
      return isComputed || required.every(({ name }) => names.has(name));
    }
    return [...(ts.isClassLike(owner) ? this.heirs.of(owner) : [owner])].some((heir) => {
      const heirType = this.typeOfOwner(heir, member as Member);
      return required.every(({ name }) => this.types.propertyOf(heirType, name));
    });
  }

  /** Whether its members end up in objects of other shapes: it is a mixin, or a literal that is copied. */
  private isPartOfOthers(owner: ts.Node): boolean {
    if (ts.isClassLike(owner)) {
      const base = baseOf(owner);
      const declaration = base && this.variables.namedBy(unwrap(base))?.declaration;
      return !!declaration && ts.isParameter(declaration);
    }
    if (!ts.isObjectLiteralExpression(owner)) return false;
    const { parent } = withWrappers(owner);
    const name = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
    return isCopied(owner) || (name !== undefined && this.directory.find(name, "copies").length > 0);
  }

  private typeOfOwner(owner: ts.Node, member: Member): ts.Type {
    const type = this.checker.getTypeAtLocation(owner);
    if (!ts.isClassLike(owner) || !type.symbol) return type;
    const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
    return isStatic ? this.checker.getTypeOfSymbol(type.symbol) : this.checker.getDeclaredTypeOfSymbol(type.symbol);
  }

  /** Whether the object in `target.name = …` may be a `type`: one of the two has all that the other has. */
  private mayStoreInto(target: ts.Node, type: ts.Type): boolean {
    const hasAllOf = (a: ts.Type, b: ts.Type): boolean =>
      b.getProperties().every(({ name, flags }) => flags & ts.SymbolFlags.Optional || this.types.propertyOf(a, name));
    const receiver = this.types.of((target as ts.AccessExpression).expression);
    return this.types.alternativesOf(receiver).some((other) => hasAllOf(type, other) || hasAllOf(other, type));
  }

  private cached(type: ts.Type, key: string, find: () => Targets): Targets {
    return remember(
      remember(this.targets, type, () => new Map()),
      key,
      () => {
        const targets = this.heritage.targetsOf(type, key, find);
        return targets.routines.length > MAX_TARGETS ? OPEN : targets;
      },
    );
  }
}

export function merge(all: readonly Targets[]): Targets {
  return { routines: [...new Set(all.flatMap(({ routines }) => routines))], isOpen: all.some(({ isOpen }) => isOpen) };
}

function valueGivenBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) return node.initializer;
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  const assignment = ts.isBinaryExpression(node) ? node : node.parent;
  return ts.isBinaryExpression(assignment) ? assignment.right : undefined;
}

/** A decorator can put anything in the place of a member. */
export function isDecorated(node: ts.Node): boolean {
  return ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
}
