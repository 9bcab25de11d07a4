import ts from "typescript";
import { remember } from "../graph/collections";
import { ACCESSORS } from "../index/accessor-keys";
import { Memo, type Tracked } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { isLibrary } from "../models/builtins/table";
import { isAssigned, nameOfProperty } from "../syntax/access";
import { isAccess, isFunctionLiteral, unwrap } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import { isRoutine, type Routine } from "../syntax/routines";
import { nameOfKeyType } from "../types/keys";
import type { Types } from "../types/types";
import { isAmbient, type Variable, type Variables } from "../types/variables";
import type { Implementations } from "./implementations";

/** The code that a use of a member may run. */
export interface Targets {
  readonly routines: readonly Routine[];
  /** Whether it may also run code that we cannot see. */
  readonly isOpen: boolean;
}

/** Keeps the targets of a type's members from one program to the next. */
export interface TargetCache {
  targetsOf(type: ts.Type, use: string, find: () => Tracked<Targets>): Tracked<Targets>;
}

/** What a class adds to the making of an instance. */
export interface Construction {
  readonly base: ts.Expression | undefined;
  readonly constructor: Routine | undefined;
  /** Those of the instance that have an initializer. */
  readonly fields: readonly ts.PropertyDeclaration[];
  readonly hasDecorators: boolean;
}

export const NO_TARGETS: Targets = { routines: [], isOpen: false };
export const OPEN: Targets = { routines: [], isOpen: true };

/** Past this many implementations, a member is as good as unknown. */
const MAX_TARGETS = 8;

/** Finds what stands behind a member: its declaration, and all in the project that could take its place. */
export class Members {
  private readonly targets = new Map<ts.Type, Memo<string, Targets>>();

  constructor(
    private readonly directory: Directory,
    private readonly implementations: Implementations,
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly targetCache: TargetCache,
  ) {}

  /** The accessors that reading or writing `name` may run, on a `type` that is no union. */
  accessorsOf(type: ts.Type, name: string, use: "get" | "set"): Targets {
    if (this.types.kindOf(type) === "any") return NO_TARGETS;
    return this.cached(type, `${use} ${name}`, () => {
      const isAccessor = use === "get" ? ts.isGetAccessorDeclaration : ts.isSetAccessorDeclaration;
      const declared = this.types.propertyOf(type, name)?.declarations ?? [];
      const others = this.implementations.accessorsOf(type, name, isAccessor);
      const accessors = [...new Set([...declared.filter((node) => isAccessor(node) && !isLibrary(node)), ...others])];
      const isDefined = this.types.kindOf(type) === "object" && this.implementations.mayGetAccessor(type, name);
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

  /** The accessors that a name or a computed key may run. The key's type may name one that `type` does not declare. */
  accessorsReachedBy(key: string | ts.Expression, type: ts.Type, use: "get" | "set"): Targets {
    if (typeof key === "string") return this.accessorsOf(type, key, use);
    if (this.types.isOnly(key, "number")) return this.accessorsOf(type, ACCESSORS.byIndex, use);
    const names = this.types.alternativesOf(this.types.of(key)).flatMap(nameOfKeyType);
    return merge([this.anyAccessorOf(type, use), ...names.map((name) => this.accessorsOf(type, name, use))]);
  }

  /** The accessors that any key, or a copy of all properties, may run. */
  anyAccessorOf(type: ts.Type, use: "get" | "set"): Targets {
    if (this.types.kindOf(type) === "any") return NO_TARGETS;
    return this.cached(type, use, () => {
      const isAccessor = use === "get" ? ts.isGetAccessorDeclaration : ts.isSetAccessorDeclaration;
      const inSubclasses = use === "set" ? this.implementations.settersOfSubclasses(type) : [];
      const unnamed = [...this.implementations.unnamedAccessorsOf(type, isAccessor), ...inSubclasses].filter(isRoutine);
      const isOpen = !!type.getStringIndexType() && this.implementations.mayGetAccessor(type, ACCESSORS.byAnyKey);
      const named = type.getProperties().map((property) => this.accessorsOf(type, nameOfProperty(property), use));
      return merge([...named, { routines: unnamed, isOpen }]);
    });
  }

  /** The project's functions that calling `name` may run, on a `type` that is no union. Built-ins are left out. */
  methodsOf(type: ts.Type, name: string): Targets {
    return this.cached(type, `call ${name}`, () => {
      const declared = this.types.propertyOf(type, name)?.declarations ?? [];
      const own = declared.filter((node) => !isLibrary(node));
      const isOverload = (node: ts.Node): boolean =>
        !isRoutine(node) &&
        own.some((other) => other.parent === node.parent && ts.isMethodDeclaration(other) && other.body);
      const isBuiltIn = this.types.kindOf(type) !== "object" && own.length === 0;
      let targets = this.types.isRetyped(type, name) ? OPEN : NO_TARGETS;
      for (const implementations of isBuiltIn
        ? [this.implementations.ofBuiltIn(type, name)]
        : this.implementations.batchesOf(type, name)) {
        const givers = [...own, ...implementations].filter((node) => !isOverload(node));
        targets = merge([targets, ...givers.map((node) => this.functionGivenBy(node))]);
        // Code that we cannot see stands for the rest as well.
        if (targets.isOpen || targets.routines.length > MAX_TARGETS) break;
      }
      return targets;
    });
  }

  constructionOf(owner: ts.ClassLikeDeclaration): Construction {
    const { members } = owner;
    const isOfInstance = (field: ts.Declaration): boolean =>
      !(ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Static);
    return {
      base: baseOf(owner),
      constructor: members.filter(ts.isConstructorDeclaration).find(({ body }) => body),
      fields: members.filter(ts.isPropertyDeclaration).filter((field) => field.initializer && isOfInstance(field)),
      hasDecorators: isDecorated(owner) || members.some(isDecorated),
    };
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
    const node = unwrap(expression);
    if (isFunctionLiteral(node)) return node;
    const variable = this.variables.namedBy(node);
    if (!variable || this.implementations.isReplacedInNamespace(variable)) return undefined;
    const traced = this.variables.trace(node);
    if (isFunctionLiteral(traced)) return traced;
    const last = this.variables.namedBy(traced);
    return last && !this.implementations.isReplacedInNamespace(last) ? this.functionDeclaredAs(last) : undefined;
  }

  functionHeldBy(variable: Variable): Routine | undefined {
    if (this.implementations.isReplacedInNamespace(variable)) return undefined;
    const value = this.variables.initializerOf(variable);
    return value ? this.functionIn(value) : this.functionDeclaredAs(variable);
  }

  private functionDeclaredAs(variable: Variable): Routine | undefined {
    const declaration = this.variables.isConstant(variable) ? variable.declaration : undefined;
    const isFunction = declaration && (ts.isFunctionDeclaration(declaration) || ts.isFunctionExpression(declaration));
    return isFunction && declaration.body ? declaration : undefined;
  }

  private cached(type: ts.Type, key: string, find: () => Targets): Targets {
    const { dependencies } = this.directory;
    const findAndRecord = (): Targets => {
      const targets = find();
      for (const routine of targets.routines) dependencies.add(routine);
      return targets;
    };
    return remember(this.targets, type, () => new Memo(dependencies)).of(key, () => {
      const targets = dependencies.use(this.targetCache.targetsOf(type, key, () => dependencies.track(findAndRecord)));
      return targets.routines.length > MAX_TARGETS ? OPEN : targets;
    });
  }
}

export function merge(all: readonly Targets[]): Targets {
  return { routines: [...new Set(all.flatMap(({ routines }) => routines))], isOpen: all.some(({ isOpen }) => isOpen) };
}

function valueGivenBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) return node.initializer;
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  if (ts.isIdentifier(node)) return node;
  const assignment = isAccess(node) ? node.parent : node;
  // In a pattern, the right side is only a default.
  return ts.isBinaryExpression(assignment) && !isAssigned(assignment) ? assignment.right : undefined;
}

/** A decorator can put anything in the place of a member. */
export function isDecorated(node: ts.Node): boolean {
  return ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
}
