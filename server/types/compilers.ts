// What the compilers of frameworks, macros and bundlers do to a file's code.
import ts from "typescript";
import { closureOf } from "../graph/traversal";
import { indexOf } from "../index/code-index";
import type { Directory } from "../index/directory";
import { hazardAt, HAZARDS } from "../index/hazards";
import { SOLID } from "../models/frameworks";
import { ASSET_CALLS, DEFERRING_CALLS, STATIC_CALLS } from "../models/macros";
import { loadsModule, moduleNamedBy } from "../syntax/modules";
import { covers, isAccess, isFunctionLiteral, nodeCovering, spanOf, withWrappers } from "../syntax/nodes";
import type { Bindings } from "./bindings";

const OTHER_JSX = /^(p?react|vue)(\/|$)/;

export class Compilers {
  constructor(
    private readonly directory: Directory,
    private readonly bindings: Bindings,
    private readonly options: ts.CompilerOptions,
  ) {}

  get isSolidProject(): boolean {
    return !!SOLID.modules?.test(this.options.jsxImportSource ?? "");
  }

  /** Whether its JSX is Solid's. The bundler decides that, so the file and its project can only give signs. */
  isSolid(file: ts.SourceFile): boolean {
    if (file.languageVariant !== ts.LanguageVariant.JSX) return false;
    const pragma = /@jsxImportSource\s+(\S+)/.exec(file.text.slice(0, file.statements.at(0)?.getStart()))?.[1];
    if (pragma) return !!SOLID.modules?.test(pragma);
    if (indexOf(file).hazards.has(SOLID.name) || this.isSolidProject) return true;
    const importsOther = (): boolean => file.statements.some((node) => OTHER_JSX.test(moduleNamedBy(node)?.text ?? ""));
    return !this.options.jsxImportSource && this.directory.has(SOLID.name, "hazards") && !importsOther();
  }

  /**
   * `verbatim` if `position` is within text that is read at build time. Otherwise the innermost node around it that a
   * compiler turns into a function, which runs later and again, so that no code may move in or out.
   */
  regionAt(file: ts.SourceFile, position: number): ts.Node | "verbatim" | undefined {
    const inner = nodeCovering(file, { start: Math.max(position - 1, 0), end: position + 1 });
    if (ts.findAncestor(inner, (node) => this.isReadAtBuildTime(node, position))) return "verbatim";
    return ts.findAncestor(inner, (node) => this.isDeferred(node));
  }

  private isDeferred(node: ts.Node): boolean {
    if (ts.isJsxExpression(node) || ts.isJsxSpreadAttribute(node)) return this.isSolid(node.getSourceFile());
    if (ts.isLabeledStatement(node)) return node.label.text === "$" && ts.isSourceFile(node.parent);
    return ts.isCallExpression(node) && ts.isIdentifier(node.expression) && DEFERRING_CALLS.test(node.expression.text);
  }

  private isReadAtBuildTime(node: ts.Node, position: number): boolean {
    if (ts.isJsxElement(node)) return this.isMacro(node.openingElement.tagName);
    if (ts.isJsxSelfClosingElement(node)) return this.isMacro(node.tagName);
    if (ts.isTaggedTemplateExpression(node)) return this.isMacro(node.tag);
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
    const args: readonly ts.Expression[] = node.arguments ?? [];
    // A function that is passed along, such as a mock's factory, is ordinary code.
    const isInFunction = args.some((argument) => isFunctionLiteral(argument) && covers(spanOf(argument), position));
    if (position <= node.expression.end || this.isMacro(node.expression)) return position > node.expression.end;
    const callee = node.expression.getText();
    const isAsset = ASSET_CALLS.test(callee) && args.some((argument) => argument.getText().includes("import.meta.url"));
    return isAsset || (STATIC_CALLS.test(callee) && !isInFunction);
  }

  private isMacro(callee: ts.Node): boolean {
    if (!indexOf(callee.getSourceFile()).hazards.has(HAZARDS.macro)) return false;
    const isImported = (node: ts.Node): boolean => hazardAt(node) === HAZARDS.macro;
    // A macro may give others, as in `const { t } = useLingui()`.
    const sourcesOf = (node: ts.Node): readonly (ts.Node | undefined)[] => {
      if (ts.isIdentifier(node)) return this.bindings.declarationsOf(node);
      if (isAccess(node) || ts.isCallExpression(node)) return [node.expression];
      if (ts.isBindingElement(node)) return [ts.walkUpBindingElementsAndPatterns(node)];
      if (ts.isVariableDeclaration(node))
        return ts.isIdentifier(node.name) && !loadsModule(node.initializer ?? node) ? [] : [node.initializer];
      return [ts.findAncestor(node, ts.isImportDeclaration)];
    };
    return [...closureOf([callee], (node) => sourcesOf(node).filter((source) => !!source))].some(isImported);
  }

  /** Solid passes a component an object of getters. */
  isSolidProps({ parent: code, name }: ts.ParameterDeclaration): boolean {
    if (code.parameters[0].name !== name || !this.isSolid(code.getSourceFile())) return false;
    const { parent } = ts.isExpression(code) ? withWrappers(code) : code;
    const own = (ts.isVariableDeclaration(parent) ? parent : code).name?.getText();
    return own === undefined ? ts.isExportAssignment(parent) || ts.isSourceFile(parent) : /^\p{Lu}/u.test(own);
  }
}
