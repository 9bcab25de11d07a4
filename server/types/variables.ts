import ts from "typescript";
import { indexOf } from "../index/code-index";
import { type Dependencies, holdsFunction, Memo } from "../index/dependencies";
import { isDerivedBinding, isStoreValue } from "../models/frameworks";
import { isLibraryGlobal } from "../models/libraries/table";
import { namesIn } from "../syntax/names";
import { hasModifier, isModule, unwrap } from "../syntax/nodes";
import { type Routine, routineAround } from "../syntax/routines";
import type { Scripts } from "./scripts";

/** A binding. Imports are followed to the binding that they stand for. */
export interface Variable {
  readonly id: number;
  readonly name: string;
  /** Absent for a name that nothing declares. */
  readonly declaration: ts.Declaration | undefined;
  /** The routine that each of its runs makes a new one of these for. Absent for globals and library bindings. */
  readonly owner: Routine | undefined;
  readonly symbol: ts.Symbol | undefined;
  /** The declaration, if it is or has a function. A class does not count: each of its members stands by itself. */
  readonly code: ts.Node | undefined;
  /** Whether a framework's compiler turns each read of it into a computation, as Svelte's does with `$derived`. */
  readonly isDerived: boolean;
}

export class Variables {
  private readonly byIdentifier = new Map<ts.Node, Variable>();
  private readonly bySymbol = new Map<ts.Symbol | string, Variable>();
  private readonly assignments: Memo<Variable, readonly ts.Node[] | "anywhere">;

  /** `inherited` are from the analysis of an earlier program, whose symbols and files may since have been replaced. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly dependencies: Dependencies,
    private readonly scripts: Scripts,
    inherited: Iterable<Variable>,
  ) {
    this.assignments = new Memo(dependencies);
    for (const variable of inherited) {
      const symbol = this.symbolDeclaring(variable);
      this.bySymbol.set(symbol ?? variable.name, Object.assign(variable, this.ofSymbol(symbol, variable.name)));
    }
  }

  canBeFoundAgain(variable: Variable): boolean {
    return this.symbolDeclaring(variable) === variable.symbol;
  }

  of(node: ts.Identifier): Variable {
    let variable = this.byIdentifier.get(node);
    if (!variable) this.byIdentifier.set(node, (variable = this.ofSymbol(this.symbolOf(node), node.text)));
    this.dependencies.add(variable.code);
    return variable;
  }

  /** The variable that `namespace.name` stands for, if it is an export of a module or a namespace. */
  ofMember(node: ts.PropertyAccessExpression): Variable | undefined {
    const object = unwrap(node.expression);
    const container = ts.isIdentifier(object)
      ? this.of(object)
      : ts.isPropertyAccessExpression(object) && this.ofMember(object);
    if (!container || !((container.symbol?.flags ?? 0) & ts.SymbolFlags.ValueModule)) return undefined;
    const symbol = this.resolve(this.checker.getSymbolAtLocation(node.name));
    const isBinding = symbol && symbol.flags & BINDING && !(symbol.flags & ts.SymbolFlags.Property);
    const variable = isBinding && !isGlobalLibrary(symbol) ? this.ofSymbol(symbol, node.name.text) : undefined;
    this.dependencies.add(variable?.code);
    return variable;
  }

  /** Where it gets a value besides its first declaration. */
  assignmentsOf(variable: Variable): readonly ts.Node[] | "anywhere" {
    return this.assignments.of(variable, () => {
      const found = this.findAssignments(variable);
      for (const routine of found === "anywhere" ? [] : found.map(routineAround))
        if (routine !== variable.owner) this.dependencies.add(routine);
      return found;
    });
  }

  isConstant(variable: Variable): boolean {
    return this.assignmentsOf(variable).length === 0;
  }

  isBlockScoped({ symbol }: Variable): boolean {
    return !!symbol && (symbol.flags & ts.SymbolFlags.BlockScopedVariable) !== 0;
  }

  /** The expression whose value a constant variable has. */
  initializerOf(variable: Variable): ts.Expression | undefined {
    const { declaration } = variable;
    if (declaration && ts.isExportAssignment(declaration)) return declaration.expression;
    const isPlain = declaration && ts.isVariableDeclaration(declaration);
    return isPlain && this.isConstant(variable) ? declaration.initializer : undefined;
  }

  /** The earlier constant of the same module that this one is only another name for. */
  originalOf(variable: Variable): Variable | undefined {
    const initializer = this.initializerOf(variable);
    const other = initializer && this.namedBy(unwrap(initializer));
    if (!other?.declaration || other.owner !== variable.owner || !other.owner || !ts.isSourceFile(other.owner))
      return undefined;
    return this.isConstant(other) && other.declaration.end <= (initializer?.pos ?? 0) ? other : undefined;
  }

  /** Whether the value of `constant` names `source`, or another variable that is spelt the same. */
  isMadeFrom(constant: Variable, source: Variable): boolean {
    const initializer = this.initializerOf(constant);
    return !!initializer && namesIn(initializer).has(source.name);
  }

  /** Follows constants to the expression that gave them their value. */
  trace(expression: ts.Expression): ts.Expression {
    let node = unwrap(expression);
    for (const seen = new Set<ts.Node>(); !seen.has(node);) {
      seen.add(node);
      const variable = this.namedBy(node);
      node = unwrap((variable && this.initializerOf(variable)) ?? node);
    }
    return node;
  }

  namedBy(node: ts.Node): Variable | undefined {
    if (ts.isIdentifier(node)) return this.of(node);
    return ts.isPropertyAccessExpression(node) ? this.ofMember(node) : undefined;
  }

  /** Whether `name` means a value at `place`, be it a global one. */
  isInScope(name: string, place: ts.Node): boolean {
    const symbol = this.checker.resolveName(name, place, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    return symbol !== undefined || this.scripts.share(name, place);
  }

  /** Whether `name` means the library's global at `place`. */
  isLibraryName(name: string, place: ts.Node): boolean {
    const symbol = this.checker.resolveName(name, place, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    return !!symbol && isGlobalLibrary(symbol);
  }

  usesArguments(routine: Routine): boolean {
    return namesIn(routine).has("arguments");
  }

  /** Whether another file can name it. */
  isShared(variable: Variable): boolean {
    const { declaration, owner } = variable;
    if (!declaration || !owner) return true;
    return this.exportNamesOf(variable).length > 0 || (ts.isSourceFile(owner) && this.isGlobal(variable));
  }

  /** The names under which it is a property of its module's or namespace's object. */
  exportNamesOf({ declaration, name, owner }: Variable): string[] {
    const statements = owner && ts.isSourceFile(owner) ? owner.statements.filter(ts.isExportDeclaration) : [];
    const listed = statements
      .flatMap(({ exportClause, moduleSpecifier }) =>
        exportClause && !moduleSpecifier && ts.isNamedExports(exportClause) ? exportClause.elements : [],
      )
      .flatMap((specifier) => ((specifier.propertyName ?? specifier.name).text === name ? specifier.name.text : []));
    return declaration && hasExportKeyword(declaration) ? [name, ...listed] : listed;
  }

  private findAssignments(variable: Variable): readonly ts.Node[] | "anywhere" {
    const { declaration, symbol, name, owner } = variable;
    if (variable.isDerived) return "anywhere";
    if (!declaration || !symbol) return name === "undefined" || isLibraryGlobal(name) ? [] : "anywhere";
    if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) return [];
    const isVariable = (symbol.flags & ts.SymbolFlags.Variable) !== 0;
    if (!owner) return isVariable && !isBuiltInName(symbol) ? "anywhere" : [];
    if (isVariable && (this.isGlobal(variable) || isNamespaceExport(variable))) return "anywhere";
    if (!isVariable && this.scripts.replace(name, declaration)) return "anywhere";

    const { assignments, dynamicScopes } = indexOf(owner);
    if (dynamicScopes.length > 0) return "anywhere";
    if (ts.isParameter(declaration) && isAliasedByArguments(declaration)) return "anywhere";
    const redeclarations = (symbol.declarations ?? []).filter((other) => other !== declaration && givesValue(other));
    const written = (assignments.get(name) ?? []).filter(
      (node) =>
        this.of(node) === variable && (ts.isVariableDeclaration(declaration) || !ts.isJsxExpression(node.parent)),
    );
    // A `var` is there before its declaration has run, and that may run again and again.
    const isLoose = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    const repeats = isLoose && symbol.flags & ts.SymbolFlags.FunctionScopedVariable && isNested(declaration, owner);
    return [...redeclarations, ...written, ...(repeats ? [declaration] : [])];
  }

  /** Whether it is declared at the top of a script, where every other script can assign to it. */
  private isGlobal({ declaration, name }: Variable): boolean {
    const file = declaration?.getSourceFile();
    if (!declaration || !file || routineAround(declaration) !== file) return false;
    if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped && isNested(declaration, file)) return false;
    return !isModule(file) || this.scripts.share(name, declaration);
  }

  private symbolDeclaring({ declaration }: Variable): ts.Symbol | undefined {
    if (declaration && ts.isSourceFile(declaration)) return this.checker.getSymbolAtLocation(declaration);
    const name = ts.getNameOfDeclaration(declaration);
    return name && ts.isIdentifier(name) ? this.symbolOf(name) : undefined;
  }

  private symbolOf(node: ts.Identifier): ts.Symbol | undefined {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
      return this.resolve(this.checker.getShorthandAssignmentValueSymbol(parent));
    }
    // This name declares both a property and a parameter.
    if (ts.isParameter(parent) && parent.name === node && ts.isParameterPropertyDeclaration(parent, parent.parent)) {
      return this.checker.getSymbolsOfParameterPropertyDeclaration(parent, node.text)[0];
    }
    return this.resolve(this.checker.getSymbolAtLocation(node));
  }

  private resolve(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    if (!symbol) return undefined;
    // What `require` gives is copied, and the copy can be assigned to.
    const isImport = symbol.flags & ts.SymbolFlags.Alias && !symbol.declarations?.some(isMutableRequire);
    const target = isImport ? this.checker.getAliasedSymbol(symbol) : symbol;
    return this.checker.getExportSymbolOfSymbol(target.declarations?.length ? target : symbol);
  }

  private ofSymbol(symbol: ts.Symbol | undefined, spelling: string): Variable {
    let variable = this.bySymbol.get(symbol ?? spelling);
    if (!variable) {
      const declaration = declarationOf(symbol);
      const name = declaration && ts.getNameOfDeclaration(declaration);
      const isOwned = declaration && !ts.isSourceFile(declaration) && !isAmbient(declaration);
      variable = {
        id: this.bySymbol.size,
        name: name && ts.isIdentifier(name) ? name.text : spelling,
        declaration,
        owner: isOwned ? routineAround(declaration) : undefined,
        symbol,
        isDerived: !!declaration && isDerivedBinding(declaration),
        code: isOwned && !ts.isClassLike(declaration) && holdsFunction(declaration) ? declaration : undefined,
      };
      this.bySymbol.set(symbol ?? spelling, variable);
    }
    return variable;
  }
}

const BINDING = ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule;

function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  const implementation = symbol?.declarations?.findLast((node) => ts.isFunctionDeclaration(node) && node.body);
  return implementation ?? symbol?.valueDeclaration ?? symbol?.declarations?.at(0);
}

export function isNamespaceExport({ declaration, owner }: Variable): boolean {
  if (!declaration || !owner || !hasExportKeyword(declaration)) return false;
  return ts.findAncestor(declaration.parent, ts.isModuleBlock) !== undefined;
}

function hasExportKeyword(declaration: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;
}

export function isAmbient(declaration: ts.Declaration): boolean {
  if (declaration.getSourceFile().isDeclarationFile) return true;
  return ts.findAncestor(declaration, (node) => hasModifier(node, ts.SyntaxKind.DeclareKeyword)) !== undefined;
}

/** `Math` and `NaN` stay what they are; `innerWidth` does not. */
function isBuiltInName({ name }: ts.Symbol): boolean {
  return /^([A-Z]|(console|document|window|process|performance|globalThis|require|module|__\w+name)$)/.test(name);
}

function isGlobalLibrary(symbol: ts.Symbol): boolean {
  return /\/lib\.[\w.]+\.d\.ts$/.test(symbol.declarations?.at(0)?.getSourceFile().fileName ?? "");
}

/** Whether a variable is declared in a block or a statement within `owner`, and not at its top. */
function isNested(declaration: ts.Declaration, owner: Routine): boolean {
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (!ts.isVariableDeclaration(root)) return false;
  const statement = root.parent.parent;
  return !ts.isVariableStatement(statement) || (statement.parent !== owner && statement.parent.parent !== owner);
}

function givesValue(declaration: ts.Declaration): boolean {
  if (ts.isFunctionDeclaration(declaration)) return declaration.body !== undefined;
  return ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration) || ts.isParameter(declaration);
}

function isMutableRequire(declaration: ts.Declaration): boolean {
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return isVariable && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant);
}

/** Outside strict mode, a store into `arguments` assigns to a parameter. */
function isAliasedByArguments({ parent }: ts.ParameterDeclaration): boolean {
  return !ts.isExternalModule(parent.getSourceFile()) && namesIn(parent).has("arguments");
}

export function isDerivedName(name: ts.Identifier, variables: Variables): boolean {
  return variables.of(name).isDerived || isStoreValue(name.text, name);
}
