import ts from "typescript";
import { remember } from "../graph/collections";
import { holdsFunction, Memo } from "../index/dependencies";
import type { Directory } from "../index/directory";
import { classNamed, isLibrary } from "../models/builtins/table";
import { nameOfProperty } from "../syntax/access";
import { isJavaScript } from "../syntax/nodes";
import type { ProjectCompilerOptions } from "./features";
import { Guesses } from "./guesses";
import { inLastingOrder } from "./type-order";
import type { Variables } from "./variables";

/**
 * What a type says of a value at run time. A built-in class goes by its name, such as `Array` or `Map`.
 * `any` stands for all that says nothing, `unknown` and a type parameter without a bound included.
 */
export type Kind = PrimitiveKind | "any" | "function" | "object" | Capitalize<string>;

const PRIMITIVE_FLAGS = {
  number: ts.TypeFlags.NumberLike,
  string: ts.TypeFlags.StringLike,
  boolean: ts.TypeFlags.BooleanLike,
  bigint: ts.TypeFlags.BigIntLike,
  symbol: ts.TypeFlags.ESSymbolLike,
  nullish: ts.TypeFlags.Null | ts.TypeFlags.Undefined,
};

export type PrimitiveKind = keyof typeof PRIMITIVE_FLAGS;

const PRIMITIVE_KINDS = Object.keys(PRIMITIVE_FLAGS) as PrimitiveKind[];

export function isPrimitiveKind(kind: Kind): kind is PrimitiveKind {
  return Object.hasOwn(PRIMITIVE_FLAGS, kind);
}

const ARITHMETIC = new Set([ts.SyntaxKind.MinusToken, ts.SyntaxKind.AsteriskToken, ts.SyntaxKind.SlashToken]);

/** The questions that the analyses ask of the type checker. Answers are kept, since many are costly. */
export class Types {
  readonly any: ts.Type;
  private readonly guesses: Guesses;
  private readonly types: Memo<ts.Node, ts.Type>;
  private readonly kinds = new Map<ts.Type, Kind>();
  private readonly alternatives = new Map<ts.Type, readonly ts.Type[]>();
  private readonly compiled = new Map<ts.SourceFile, boolean>();

  constructor(
    private readonly checker: ts.TypeChecker,
    readonly options: ProjectCompilerOptions,
    private readonly variables: Variables,
    private readonly directory: Directory,
    private readonly giveWay: () => void,
  ) {
    this.guesses = new Guesses(checker, this, variables, directory);
    this.types = new Memo(directory.dependencies);
    this.any = checker.getAnyType();
  }

  of(node: ts.Node): ts.Type {
    return this.types.of(node, () => {
      this.giveWay();
      return this.guesses.isGuess(node) ? this.any : (this.ofChain(node) ?? this.checker.getTypeAtLocation(node));
    });
  }

  /** The checker would go over all of `a + b + c` again for each further term, which is cubic in their number. */
  private ofChain(node: ts.Node): ts.Type | undefined {
    if (!ts.isBinaryExpression(node) || !ts.isBinaryExpression(node.left)) return undefined;
    const left = this.types.ifKnown(node.left);
    const operator = node.operatorToken.kind;
    const isSum = operator === ts.SyntaxKind.PlusToken;
    const { checker } = this;
    if (left === checker.getStringType()) return isSum ? left : undefined;
    if (left !== checker.getNumberType() || !(isSum || ARITHMETIC.has(operator))) return undefined;
    return this.of(node.right).flags & ts.TypeFlags.NumberLike ? left : undefined;
  }

  /** The members of a union, with type parameters replaced by their bounds. */
  alternativesOf(type: ts.Type): readonly ts.Type[] {
    const bound =
      type.flags & ts.TypeFlags.Instantiable ? (this.checker.getBaseConstraintOfType(type) ?? this.any) : type;
    return bound.isUnion() ? remember(this.alternatives, bound, () => inLastingOrder(bound.types)) : [bound];
  }

  kindsOf(type: ts.Type): Kind[] {
    return [...new Set(this.alternativesOf(type).map((alternative) => this.kindOf(alternative)))];
  }

  isAssignable(source: ts.Type, target: ts.Type): boolean {
    return this.checker.isTypeAssignableTo(source, target);
  }

  admitsNumbers(type: ts.Type): boolean {
    return this.isAssignable(this.checker.getNumberType(), type);
  }

  withoutNullish(type: ts.Type): ts.Type {
    return this.checker.getNonNullableType(type);
  }

  /** The type that the compiler lets be stored in a record under any key of the type `key`. */
  writableEntryOf(record: ts.Type, key: ts.Type): ts.Type | undefined {
    if (record.flags & ts.TypeFlags.Any) return record;
    const infos = record.flags & ts.TypeFlags.Object ? this.checker.getIndexInfosOfType(record) : [];
    const admits = ({ keyType }: ts.IndexInfo): boolean =>
      keyType === this.checker.getStringType() || this.isAssignable(key, keyType);
    return infos.length === 1 && !infos[0].isReadonly && admits(infos[0]) ? infos[0].type : undefined;
  }

  /** Whether the call is declared never to return. */
  isNever(node: ts.Node): boolean {
    return (this.of(node).flags & ts.TypeFlags.Never) !== 0;
  }

  isPrimitive(type: ts.Type): boolean {
    // Telling the kind of an object takes all of its members and bases.
    return this.alternativesOf(type).every(
      (it) => !(it.flags & ts.TypeFlags.Object) && isPrimitiveKind(this.kindOf(it)),
    );
  }

  givesPrimitive(node: ts.Node): boolean {
    if (ts.isIdentifier(node) && this.isDeclaredPrimitive(node)) return true;
    return !(ts.isCallExpression(node) && this.isDeclaredToGiveObjects(node)) && this.isPrimitive(this.of(node));
  }

  /** To narrow a variable, the checker goes back over the whole function from each use. */
  private isDeclaredPrimitive(name: ts.Identifier): boolean {
    const { symbol } = this.variables.of(name);
    return !!symbol && this.isPrimitive(this.checker.getTypeOfSymbol(symbol)) && !this.guesses.isGuess(name);
  }

  /** The type of a call takes overloads and inference, which are the costliest of the checker's work. */
  private isDeclaredToGiveObjects({ expression: callee }: ts.CallExpression): boolean {
    const signatures = this.of(callee).getCallSignatures();
    return signatures.length > 0 && signatures.every((signature) => alwaysAdmitsObjects(signature.getReturnType()));
  }

  /** Whether `node` has this kind whenever it is not null or undefined. */
  isOnly(node: ts.Node, kind: Kind): boolean {
    const kinds = this.kindsOf(this.of(node)).filter((other) => other !== "nullish");
    return kinds.length === 1 && kinds[0] === kind;
  }

  /** For a type that is no union. */
  kindOf(type: ts.Type): Kind {
    return remember(this.kinds, type, () => {
      const primitive = PRIMITIVE_KINDS.find((kind) => type.flags & PRIMITIVE_FLAGS[kind]);
      if (primitive) return primitive;
      if (type.isIntersection()) {
        const kinds = type.types.flatMap((part) => this.kindsOf(part));
        return kinds.find((kind) => kind !== "object" && kind !== "any") ?? "object";
      }
      if (type.flags & ts.TypeFlags.NonPrimitive) return "object";
      if (!(type.flags & ts.TypeFlags.Object)) return "any";
      if (this.checker.isTupleType(type)) return "Array";
      return this.builtinClassOf(type) ?? (type.getCallSignatures().length > 0 ? "function" : "object");
    });
  }

  /** Whether its type says how much it holds: a tuple, a number that is written out, or an object with named properties. */
  hasFixedSize(node: ts.Node): boolean {
    return this.alternativesOf(this.of(node)).every((type) => {
      const kind = this.kindOf(type);
      if (this.checker.isTupleType(type))
        return !((type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable);
      if (kind !== "object") return kind === "nullish" || type.isLiteral();
      const isOpen =
        this.checker.getIndexInfosOfType(type).length > 0 ||
        ["@iterator", "length", "size"].some((name) => this.propertyOf(type, name));
      return !isOpen && type.getProperties().length > 0 && !isJavaScript(node);
    });
  }

  /** Whether a test or a store can narrow the type of `node` to a part of it. */
  hasAlternatives(node: ts.Node): boolean {
    return (this.of(node).flags & (ts.TypeFlags.Union | ts.TypeFlags.Unknown)) !== 0;
  }

  /** The strings that `node` is sure to be among. */
  stringsOf(node: ts.Node): string[] | undefined {
    const alternatives = this.alternativesOf(this.of(node));
    return alternatives.every((type) => type.isStringLiteral()) ? alternatives.map(({ value }) => value) : undefined;
  }

  resultsOf(routine: ts.Node): ts.Type[] {
    return this.of(routine)
      .getCallSignatures()
      .map((signature) => signature.getReturnType());
  }

  /** The type of what a record holds under any name. */
  entryOf(type: ts.Type): ts.Type | undefined {
    return type.getStringIndexType();
  }

  isSubclassOfBuiltIn(type: ts.Type): boolean {
    const declaration = type.symbol?.valueDeclaration;
    return !!declaration && !isLibrary(declaration) && this.kindOf(type) !== "object";
  }

  /** The type of what iterating over a value of `type`, or indexing it, gives. */
  elementOf(type: ts.Type): ts.Type {
    const kind = this.kindOf(type);
    if (kind === "string") return type;
    if (kind === "Set" || kind === "Iterator") return this.argumentsOf(type).at(0) ?? this.any;
    return type.getNumberIndexType() ?? this.any;
  }

  /** The types of all that a value of `type` holds directly. */
  contentsOf(type: ts.Type): ts.Type[] {
    const kind = this.kindOf(type);
    if (kind === "Array") return [this.elementOf(type)];
    if (kind !== "object") return [...this.argumentsOf(type)];
    const indexed = this.checker.getIndexInfosOfType(type).map((info) => info.type);
    const fields = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Method));
    return [...indexed, ...fields.map((field) => this.checker.getTypeOfSymbol(field))];
  }

  /** Well-known symbols go by names such as `@iterator`. */
  propertyOf(type: ts.Type, name: string): ts.Symbol | undefined {
    const symbol = this.findProperty(type, name);
    for (const node of symbol?.declarations ?? []) if (holdsFunction(node)) this.directory.dependencies.add(node);
    return symbol;
  }

  hasProperty(type: ts.Type, name: string): boolean {
    return this.findProperty(type, name) !== undefined;
  }

  private findProperty(type: ts.Type, name: string): ts.Symbol | undefined {
    const apparent = this.checker.getApparentType(type);
    if (!/^[@#]/.test(name)) return this.checker.getPropertyOfType(apparent, name);
    return apparent.getProperties().find((symbol) => nameOfProperty(symbol) === name);
  }

  hasRequiredProperty(type: ts.Type, name: string): boolean {
    const symbol = this.propertyOf(type, name);
    return !!symbol && !(symbol.flags & ts.SymbolFlags.Optional);
  }

  /** Whether a mapped type has given the property another type. It keeps the declaration, which then says nothing. */
  isRetyped(type: ts.Type, name: string): boolean {
    const symbol = this.kindOf(type) === "object" ? this.propertyOf(type, name) : undefined;
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Transient)) return false;
    const functionOf = (property: ts.Symbol): ts.Symbol | undefined =>
      this.checker.getNonNullableType(this.checker.getTypeOfSymbol(property)).symbol;
    return this.checker.getRootSymbols(symbol).every((root) => functionOf(root) !== functionOf(symbol));
  }

  typeOfProperty(type: ts.Type, name: string): ts.Type {
    const symbol = this.propertyOf(type, name);
    return symbol ? this.checker.getTypeOfSymbol(symbol) : (type.getStringIndexType() ?? this.any);
  }

  /** Whether the compiler holds the code around `node` to its types, null and undefined included. */
  isChecked(node: ts.Node): boolean {
    const { strict = true, strictNullChecks = strict, mayBeLoose } = this.options;
    return strictNullChecks && !mayBeLoose && this.isCompiled(node.getSourceFile());
  }

  /** Whether the compiler reports type errors in `file`. */
  isCompiled(file: ts.SourceFile): boolean {
    return remember(this.compiled, file, () => {
      const header = file.text.slice(0, file.statements.at(0)?.getStart());
      if (header.includes("@ts-nocheck")) return false;
      return !isJavaScript(file) || (this.options.checkJs ?? false) || header.includes("@ts-check");
    });
  }

  argumentsOf(type: ts.Type): readonly ts.Type[] {
    const isOwn = type.symbol?.declarations?.some(isLibrary);
    return isOwn && isReference(type) ? this.checker.getTypeArguments(type) : [];
  }

  private builtinClassOf(type: ts.Type): Kind | undefined {
    const { symbol } = type;
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) return undefined;
    if (symbol.declarations?.some(isLibrary))
      return /^Object$/.test(symbol.name) ? "any" : (classNamed(symbol.name) as Kind);
    const declared = isReference(type) ? type.target : type;
    const bases = declared.isClassOrInterface() ? this.checker.getBaseTypes(declared) : [];
    return bases.map((base) => this.kindOf(base)).find((kind) => /^(Array|TypedArray|Map|Set|RegExp|Date)$/.test(kind));
  }
}

function isReference(type: ts.Type): type is ts.TypeReference {
  return !!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference);
}

/** Whatever its type arguments. A mapped type of a primitive is that primitive. */
function alwaysAdmitsObjects(type: ts.Type): boolean {
  if (type.isUnion()) return type.types.some(alwaysAdmitsObjects);
  return !!(type.flags & ts.TypeFlags.Object) && !((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped);
}
