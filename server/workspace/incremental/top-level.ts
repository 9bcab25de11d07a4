// The names by which the top-level statements of a project are tied to each other. Nothing here needs types.
import ts from "typescript";
import { firstPassing } from "../../graph/collections";
import { isBindingName, namesIn } from "../../syntax/names";
import { nodeCache } from "../../syntax/node-cache";
import { findAll, hasModifier, isJavaScript } from "../../syntax/nodes";

/** Stands for all the exports of a module. */
export const ALL = "*";

/** The end of the file counts as a statement, since the comments before it may declare types. */
export function topLevelOf(file: ts.SourceFile): ts.Node[] {
  return [...file.statements, file.endOfFileToken];
}

export function statementAt(file: ts.SourceFile, offset: number): ts.Node {
  return file.statements.at(firstPassing(file.statements, ({ end }) => end > offset)) ?? file.endOfFileToken;
}

export type Bridge = ts.ImportDeclaration | ts.ExportDeclaration;

/** Whether all it does is to pass names from one module to another. */
export function isBridge(statement: ts.Node): statement is Bridge {
  return (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && !declaresInComments(statement);
}

const commentWords = nodeCache<ReadonlySet<string>>();

export function mentions(statement: ts.Node, name: string): boolean {
  return namesIn(statement).has(name) || wordsInTypeComments(statement).has(name);
}

/** False if it only picks other members from the module that goes by `name`. */
export function mayUseMember(statement: ts.Node, name: string, member: string): boolean {
  const picksOther = ({ parent }: ts.Node): boolean =>
    ts.isQualifiedName(parent)
      ? parent.right.text !== member
      : ts.isPropertyAccessExpression(parent) && parent.name.text !== member;
  const uses = findAll(statement, isBindingName).filter(({ text }) => text === name);
  return wordsInTypeComments(statement).has(name) || !uses.every(picksOther);
}

function wordsInTypeComments(statement: ts.Node): ReadonlySet<string> {
  let words = commentWords.get(statement);
  if (!words) {
    const comments = isJavaScript(statement) ? statement.getFullText().match(/\/\*\*[^]*?\*\//g) : undefined;
    const tags = comments?.flatMap((comment) => comment.match(/@[^]*/) ?? []);
    commentWords.set(statement, (words = new Set(tags?.join(" ").match(/[\p{ID_Continue}$]+/gu))));
  }
  return words;
}

/** A statement that is no declaration may narrow, extend or declare any name in it, and so may a comment in JavaScript. */
export function namesShapedBy(statement: ts.Node): string[] {
  const inComments = declaresInComments(statement) ? wordsInTypeComments(statement) : [];
  return [...(namesDeclaredBy(statement) ?? namesIn(statement)), ...inComments];
}

/** Imports aside. Undefined for what is no declaration. */
export function namesDeclaredBy(statement: ts.Node): string[] | undefined {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.flatMap(namesBoundBy);
  if (ts.isImportDeclaration(statement) || ts.isExportAssignment(statement)) return [];
  if (ts.isExportDeclaration(statement) || !ts.isDeclarationStatement(statement)) return undefined;
  return statement.name ? [statement.name.text] : [];
}

function namesBoundBy(part: ts.VariableDeclaration | ts.ArrayBindingElement): string[] {
  if (ts.isOmittedExpression(part)) return [];
  return ts.isIdentifier(part.name) ? [part.name.text] : [...part.name.elements].flatMap(namesBoundBy);
}

export function namesExportedBy(statement: ts.Node): string[] {
  if (declaresInComments(statement)) return [ALL];
  if (ts.isExportDeclaration(statement)) return renamingsIn(statement).map(({ to }) => to);
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? ALL : "default"];
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return ["default"];
  if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return namesDeclaredBy(statement) ?? [ALL];
  return isJavaScript(statement) && ["exports", "module"].some((name) => namesIn(statement).has(name)) ? [ALL] : [];
}

function declaresInComments(statement: ts.Node): boolean {
  return isJavaScript(statement) && /@(typedef|callback|enum|import)\b/.test(statement.getFullText());
}

interface Renaming {
  readonly from: string;
  readonly to: string;
}

export function bindingsImportedBy(statement: ts.Node): (Renaming & { readonly module: string })[] {
  if (!ts.isImportDeclaration(statement)) return [];
  return renamingsIn(statement).map((renaming) => ({ ...renaming, module: statement.moduleSpecifier.getText() }));
}

export function renamingsIn(statement: Bridge): Renaming[] {
  const ofList = (list: ts.NamedImportBindings | ts.NamedExportBindings): Renaming[] =>
    "elements" in list
      ? list.elements.map(({ name, propertyName = name }) => ({ from: propertyName.text, to: name.text }))
      : [{ from: ALL, to: list.name.text }];
  if (ts.isExportDeclaration(statement))
    return statement.exportClause ? ofList(statement.exportClause) : [{ from: ALL, to: ALL }];
  const { name, namedBindings } = statement.importClause ?? {};
  return [...(name ? [{ from: "default", to: name.text }] : []), ...(namedBindings ? ofList(namedBindings) : [])];
}
