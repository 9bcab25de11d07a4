import ts from "typescript";
import { type Dependencies, Memo } from "../index/dependencies";
import { takesCallback } from "../models/builtins/row";
import { type Builtin, builtinDeclaredBy, builtinGuessedFor, BUILTINS } from "../models/builtins/table";
import { isLibraryNamespace, libraryFunctionAt } from "../models/libraries/table";
import { nameOfAccess } from "../syntax/access";
import type { CallbackLoop } from "../syntax/callbacks";
import { namesItself } from "../syntax/names";
import { isAccess, isCallee, unwrap } from "../syntax/nodes";
import { type FunctionWithBody, isAsync, isFunctionWithBody } from "../syntax/routines";
import { classesPassingFor } from "../types/structural-builtins";
import type { Types } from "../types/types";
import type { Variables } from "../types/variables";
import { type ApiPaths, step } from "./api-paths";
import { type Members, merge, OPEN, type Targets } from "./members";

/** What calling an expression may run, as far as declarations tell. */
export interface Callee extends Targets {
  readonly builtins: readonly Builtin[];
  /** Whether the built-in is only taken from the method's name, since the receiver has no type. */
  readonly isGuess: boolean;
}

const UNKNOWN: Callee = { ...OPEN, builtins: [], isGuess: false };

export class Callees {
  private readonly callees: Memo<ts.Node, Callee>;

  constructor(
    private readonly types: Types,
    private readonly variables: Variables,
    private readonly members: Members,
    private readonly apiPaths: ApiPaths,
    private readonly dependencies: Dependencies,
  ) {
    this.callees = new Memo(dependencies);
  }

  of(callee: ts.Expression): Callee {
    return this.callees.of(callee, () => this.resolve(unwrap(callee)));
  }

  /** The built-in that the call is taken to run, if there is just one and nothing of the project's could run instead. */
  onlyBuiltinOf(call: ts.CallExpression): Builtin | undefined {
    const { builtins, routines, isOpen } = this.of(call.expression);
    return builtins.length === 1 && routines.length === 0 && !isOpen ? builtins[0] : undefined;
  }

  /** The one function that a call most likely runs, also where a decorator or `exports` may replace it. It proves nothing. */
  likelyFunctionOf(call: ts.CallExpression): FunctionWithBody | undefined {
    const { routines, builtins } = this.of(call.expression);
    if (routines.length > 1 || builtins.length > 0) return undefined;
    const code = routines.at(0) ?? this.types.of(call.expression).getCallSignatures().at(0)?.declaration;
    if (!code || !isFunctionWithBody(code)) return undefined;
    this.dependencies.add(code);
    return code;
  }

  /** The function `f` in `f.call(…)` or `f.apply(…)`, if we know what it is. */
  borrowedBy(call: ts.CallExpression): { callee: Callee; node: ts.Expression; isSpread: boolean } | undefined {
    const target = call.expression;
    if (!ts.isPropertyAccessExpression(target) || !/^(call|apply)$/.test(target.name.text)) return undefined;
    const node = unwrap(target.expression);
    const routine = this.members.functionIn(node);
    // Another kind of receiver would be used in another way than the row says.
    const name = this.libraryNameOf(this.variables.trace(node))
      .replace(/^Object\.prototype\./, "Object#")
      .replace(/^Math\./, "Math#");
    const builtin = /^(Object|Math)#/.test(name) ? BUILTINS.get(name) : undefined;
    const callee = routine ? { ...UNKNOWN, routines: [routine], isOpen: false } : builtin && known([builtin]);
    return callee && !call.arguments.some(ts.isSpreadElement)
      ? { callee, node, isSpread: target.name.text === "apply" }
      : undefined;
  }

  /** Whether `node` only spells out which built-in is borrowed, as the parts of `Math.max.apply` do. */
  isPartOfBorrowedBuiltin(node: ts.AccessExpression): boolean {
    let outer: ts.Node = node;
    while (ts.isPropertyAccessExpression(outer.parent)) outer = outer.parent;
    return isCallee(outer) && !!this.borrowedBy(outer.parent)?.callee.builtins.length;
  }

  /** The collection that a call of a built-in walks from end to end. */
  scannedBy(call: ts.CallExpression | ts.NewExpression): ts.Expression | undefined {
    const callee = ts.isCallExpression(call) ? this.of(call.expression) : undefined;
    const builtin = callee ? callee.builtins.at(0) : this.builtinConstructedBy(call.expression);
    // Without a type, `includes` and `slice` are as likely a string's.
    if (callee?.isGuess && builtin && !builtin.row.each && builtin.name !== "Array#join") return undefined;
    const isRanged = /#(slice|fill|copyWithin)$/.test(builtin?.name ?? "") && (call.arguments?.length ?? 0) > 1;
    if (isRanged) return undefined;
    const target = unwrap(call.expression);
    if (builtin?.row.scans === "this") return isAccess(target) ? target.expression : undefined;
    return builtin?.row.scans === 0 ? call.arguments?.at(0) : undefined;
  }

  /** The built-in that `new` makes of `expression`. */
  builtinConstructedBy(expression: ts.Expression): Builtin | undefined {
    const node = this.variables.trace(expression);
    const symbol = this.variables.namedBy(node)?.symbol ?? this.memberSymbolOf(node);
    return this.builtinsOf(symbol, true).at(0) ?? libraryFunctionAt(this.apiPaths.of(node), "new");
  }

  /** Whether `node` only spells out which function of a library is meant, as `path.posix` and `_.map` do. */
  isLibraryNamespace(node: ts.AccessExpression): boolean {
    const { parent } = node;
    const callee = isAccess(parent) && parent.expression === node ? parent : node;
    return (
      isCallee(callee) && isLibraryNamespace(this.apiPaths.of(callee.expression)) && !!this.libraryFunctionIn(callee)
    );
  }

  /** The project's class that `expression` is sure to be. */
  classIn(expression: ts.Expression): ts.ClassLikeDeclaration | undefined {
    const node = this.variables.trace(expression);
    const variable = this.variables.namedBy(node);
    const declaration = variable && this.variables.isConstant(variable) && variable.owner ? variable.declaration : node;
    if (!declaration || !ts.isClassLike(declaration)) return undefined;
    this.dependencies.add(declaration);
    return declaration;
  }

  /** Whether the call is of a built-in that runs its callback once per element. */
  readonly isLoop = ({ call, body, position }: CallbackLoop): boolean => {
    // A function that names itself can be called from anywhere, at any time.
    if (namesItself(body)) return false;
    const { builtins, routines, isOpen } = this.of(call.expression);
    const isPlain = !isOpen && routines.length === 0 && !call.arguments.some(ts.isSpreadElement);
    return isPlain && builtins.length > 0 && builtins.every(({ row }) => row.each && takesCallback(row, position));
  };

  /** Whether the callback may still run after the call has returned. */
  isDeferred({ call, body }: CallbackLoop): boolean {
    return isAsync(body) || this.of(call.expression).builtins.some(({ row }) => row.gives === "lazy iterator");
  }

  private resolve(node: ts.Expression): Callee {
    const routine = this.members.functionIn(node);
    if (routine) return { ...UNKNOWN, routines: [routine], isOpen: false };
    const modelled = this.libraryFunctionIn(node);
    if (modelled) return known(overloadOf(modelled, node));
    const traced = this.variables.trace(node);
    const variable = this.variables.namedBy(traced);
    if (variable) return known(this.builtinsOf(this.takenFromLibrary(variable.declaration) ?? variable.symbol, false));
    // A method that was put in a constant has lost its receiver, which only static ones can do without.
    const callee = isAccess(traced) ? this.resolveMethod(traced) : UNKNOWN;
    return traced === node || isStatic(callee) ? callee : UNKNOWN;
  }

  private libraryFunctionIn(node: ts.Expression): Builtin | undefined {
    const traced = libraryFunctionAt(this.apiPaths.of(node));
    if (!isAccess(node)) return traced?.name.includes("#") ? undefined : traced;
    return traced ?? libraryFunctionAt(step(this.apiPaths.ofInstalledType(node.expression), nameOfAccess(node) ?? ""));
  }

  private resolveMethod(node: ts.AccessExpression): Callee {
    const name = nameOfAccess(node);
    if (name === undefined) return UNKNOWN;
    const receivers = this.types.alternativesOf(this.types.of(node.expression));
    const callees = receivers.flatMap((type): Callee[] => {
      const kind = this.types.kindOf(type);
      if (kind === "nullish") return [];
      if (kind === "any") {
        const guess = this.isModule(node.expression) ? undefined : builtinGuessedFor(name);
        return [guess ? { ...known([guess]), isGuess: true } : UNKNOWN];
      }
      const member = this.types.propertyOf(type, name);
      const builtins = this.builtinsOf(member, false);
      const { routines, isOpen } = this.members.methodsOf(type, name);
      const isDeclared = member?.declarations?.some((node) => !node.getSourceFile().isDeclarationFile);
      const isUnknown =
        isOpen || (builtins.length === 0 && !isDeclared) || this.mayBeOtherBuiltIn(type, name, builtins);
      return [{ builtins, routines, isOpen: isUnknown, isGuess: false }];
    });
    const builtins = [...new Set(callees.flatMap((callee) => callee.builtins))];
    const { routines, isOpen } = merge(callees);
    const isGuess = callees.some((callee) => callee.isGuess);
    return builtins.length + routines.length > 0 ? { builtins, routines, isOpen, isGuess } : UNKNOWN;
  }

  /** The `filter` of `Option`, or of `import * as R`, is that library's own function, and no loop. */
  private isModule(receiver: ts.Expression): boolean {
    const node = unwrap(receiver);
    if (!ts.isIdentifier(node)) return false;
    const { declaration } = this.variables.of(node);
    const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    const isPackage = !!value && /^require\(["'][^.]/.test(value.getText());
    return isPackage || (!!declaration && ts.isNamespaceImport(declaration)) || /^[A-Z]([a-z]\w*)?$/.test(node.text);
  }

  /** An array passes for a class that has only `push`, and a Map for `Pick<Set<T>, "has">`. */
  private mayBeOtherBuiltIn(type: ts.Type, name: string, builtins: readonly Builtin[]): boolean {
    const isClass = !!((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
    if (this.types.kindOf(type) !== "object" || !(isClass || builtins.length > 0) || !type.getProperty(name))
      return false;
    return classesPassingFor(type).some((other) => builtins.every(({ owner }) => owner !== other));
  }

  /** The text of a chain of properties from one of the library's globals. */
  private libraryNameOf(node: ts.Expression): string {
    let root = node;
    while (ts.isPropertyAccessExpression(root)) root = root.expression;
    return ts.isIdentifier(root) && this.variables.isLibraryName(root.text, root) ? node.getText() : "";
  }

  /** The member that `const { max } = Math` takes. */
  private takenFromLibrary(declaration: ts.Declaration | undefined): ts.Symbol | undefined {
    if (!declaration || !ts.isBindingElement(declaration) || declaration.initializer) return undefined;
    const { parent: owner } = declaration.parent;
    const key = declaration.propertyName ?? declaration.name;
    if (!ts.isVariableDeclaration(owner) || !owner.initializer || !ts.isIdentifier(key)) return undefined;
    const symbol = this.types.propertyOf(this.types.of(owner.initializer), key.text);
    const isConstant = ts.getCombinedNodeFlags(owner) & ts.NodeFlags.Constant;
    return isConstant && isStatic(known(this.builtinsOf(symbol, false))) ? symbol : undefined;
  }

  private memberSymbolOf(node: ts.Expression): ts.Symbol | undefined {
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const symbol = this.types.propertyOf(this.types.of(node.expression), node.name.text);
    return symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Class) ? symbol : undefined;
  }

  private builtinsOf(symbol: ts.Symbol | undefined, isNew: boolean): Builtin[] {
    return [...new Set(symbol?.declarations?.flatMap((declaration) => builtinDeclaredBy(declaration, isNew) ?? []))];
  }
}

function known(builtins: readonly Builtin[]): Callee {
  return { builtins, routines: [], isOpen: builtins.length === 0, isGuess: false };
}

function overloadOf(builtin: Builtin, callee: ts.Expression): Builtin[] {
  const { overload } = builtin.row;
  const row = overload ? isCallee(callee) && overload(callee.parent.arguments) : builtin.row;
  return row ? [{ ...builtin, row }] : [];
}

function isStatic({ builtins, isOpen, routines }: Callee): boolean {
  return !isOpen && routines.length === 0 && builtins.every(({ name }) => /^(Math|JSON|Console)#|\./.test(name));
}
