// Which package a value comes from. It goes by imports, so it holds whether or not the package is installed.
import ts from "typescript";
import { keyOfPart } from "../flow/build-patterns";
import { type Dependencies, Memo } from "../index/dependencies";
import { type ApiPath, CALL, GLOBAL, INSTANCE, SUBCLASS } from "../models/libraries/library";
import { nameOfAccess, nameOfKey } from "../syntax/access";
import { loadsModule, moduleNamedBy } from "../syntax/modules";
import { findAll, isAccess, unwrap } from "../syntax/nodes";
import { baseOf } from "../syntax/operands";
import type { Types } from "../types/types";
import { isAmbient, type Variables } from "../types/variables";

/** Only a builder's chain is longer, and the walk along one is recursive. */
const MAX_DEPTH = 100;

export class ApiPaths {
  private readonly apiPaths: Memo<ts.Node, ApiPath | null>;
  private depth = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
    private readonly variables: Variables,
    dependencies: Dependencies,
  ) {
    this.apiPaths = new Memo(dependencies);
  }

  /** Of an expression, a declaration or a type. */
  of(node: ts.Node | undefined): ApiPath | undefined {
    if (!node || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    try {
      return this.apiPaths.of(node, () => this.find(node) ?? null, null) ?? undefined;
    } finally {
      this.depth--;
    }
  }

  /** A field is taken to keep its first value, which is good enough for advice and not for a proof. */
  ofField(declaration: ts.Node | undefined): ApiPath | undefined {
    const isField = declaration && (ts.isPropertyDeclaration(declaration) || ts.isPropertyAssignment(declaration));
    return this.of(declaration) ?? (isField ? this.ofValue(declaration.initializer) : undefined);
  }

  /** The project's own modules that it loads, types aside. */
  filesImportedBy(file: ts.SourceFile): ts.SourceFile[] {
    const isForTypes = (node: ts.Node): boolean => /^(import|export) type\b/.test(node.getText());
    return file.statements.flatMap((statement) => {
      const loaders = ts.isVariableStatement(statement) ? findAll(statement, loadsModule) : [statement];
      return loaders.flatMap((node) => {
        const specifier = moduleNamedBy(node);
        const target = specifier && !isForTypes(node) && this.checker.getSymbolAtLocation(specifier)?.valueDeclaration;
        return target && ts.isSourceFile(target) && !target.isDeclarationFile ? target : [];
      });
    });
  }

  private find(node: ts.Node): ApiPath | undefined {
    if (ts.isIdentifier(node)) return this.ofName(node);
    if (isAccess(node)) return this.ofMember(node);
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === "require")
      return packageNamedBy(node.arguments.at(0));
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return step(this.of(unwrap(node.expression)), CALL);
    if (ts.isQualifiedName(node)) return step(this.of(node.left), node.right.text);
    if (ts.isTypeReferenceNode(node)) return step(this.of(node.typeName), INSTANCE);
    if (ts.isTypeQueryNode(node)) return this.of(node.exprName);
    if (ts.isClassLike(node)) return step(this.ofValue(baseOf(node)), SUBCLASS);
    if (ts.isExportAssignment(node)) return this.ofValue(node.expression);
    if (ts.isParameter(node) || ts.isPropertyDeclaration(node) || ts.isPropertySignature(node))
      return this.of(node.type);
    if (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) return this.ofVariable(node);
    return this.ofImport(node);
  }

  private ofValue(node: ts.Expression | undefined): ApiPath | undefined {
    return node && this.of(unwrap(node));
  }

  private ofName(name: ts.Identifier): ApiPath | undefined {
    const declaration = this.checker.getSymbolAtLocation(name)?.declarations?.at(0);
    return !declaration || isAmbient(declaration) ? { module: GLOBAL, steps: [name.text] } : this.of(declaration);
  }

  private ofMember(node: ts.AccessExpression): ApiPath | undefined {
    const name = nameOfAccess(node);
    return name === undefined ? undefined : step(this.ofValue(node.expression), name);
  }

  private ofVariable(node: ts.VariableDeclaration | ts.BindingElement): ApiPath | undefined {
    const isConstant =
      !ts.isIdentifier(node.name) ||
      !!(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) ||
      this.variables.isConstant(this.variables.of(node.name));
    if (ts.isVariableDeclaration(node))
      return (isConstant ? this.ofValue(node.initializer) : undefined) ?? this.of(node.type);
    const key = keyOfPart(node);
    const name = key && nameOfKey(key);
    return isConstant && name !== undefined && !node.initializer ? step(this.of(node.parent.parent), name) : undefined;
  }

  private ofImport(node: ts.Node): ApiPath | undefined {
    const specifier = specifierOf(node);
    const name = specifier && ts.getNameOfDeclaration(node as ts.Declaration);
    if (!specifier || !name) return undefined;
    const file = this.checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    if (file && !isAmbient(file)) {
      const alias = this.checker.getSymbolAtLocation(name);
      const target = alias && alias.flags & ts.SymbolFlags.Alias && this.checker.getImmediateAliasedSymbol(alias);
      return target ? this.of(target.declarations?.at(0)) : undefined;
    }
    const isNamed = ts.isImportSpecifier(node) || ts.isExportSpecifier(node);
    const apiPath = packageNamedBy(specifier);
    return isNamed ? step(apiPath, (node.propertyName ?? node.name).text) : apiPath;
  }

  /** For an object that the code does not trace to an import. */
  ofInstalledType(node: ts.Expression): ApiPath | undefined {
    const [type, ...others] = this.types
      .alternativesOf(this.types.of(node))
      .filter((alternative) => this.types.kindOf(alternative) !== "nullish");
    const symbol = type && others.length === 0 ? type.getSymbol() : undefined;
    const fileName = symbol?.declarations?.at(0)?.getSourceFile().fileName ?? "";
    const module = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(fileName)?.[1];
    return symbol && module ? { module, steps: [symbol.name, INSTANCE] } : undefined;
  }
}

/** Of the import or export that `node` is a binding of. */
function specifierOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isImportEqualsDeclaration(node))
    return ts.isExternalModuleReference(node.moduleReference) ? node.moduleReference.expression : undefined;
  if (ts.isImportClause(node)) return node.parent.moduleSpecifier;
  if (ts.isNamespaceImport(node)) return node.parent.parent.moduleSpecifier;
  if (ts.isImportSpecifier(node)) return node.parent.parent.parent.moduleSpecifier;
  return ts.isExportSpecifier(node) ? node.parent.parent.moduleSpecifier : undefined;
}

function packageNamedBy(specifier: ts.Node | undefined): ApiPath | undefined {
  const isPackage = specifier && ts.isStringLiteralLike(specifier) && /^[^./]/.test(specifier.text);
  return isPackage ? { module: specifier.text, steps: [] } : undefined;
}

export function step(apiPath: ApiPath | undefined, next: string): ApiPath | undefined {
  const isModuleItself = next === "default" && apiPath?.steps.length === 0;
  return !apiPath || isModuleItself ? apiPath : { module: apiPath.module, steps: [...apiPath.steps, next] };
}
