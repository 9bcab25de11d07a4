// Questions about the code of a component that need no types.
import ts from "typescript";
import { append } from "../../graph/collections";
import { isBindingName } from "../../syntax/names";
import { findAll } from "../../syntax/nodes";
import { withinStack, withParents } from "../outlines/parse";
import { PARSE_OPTIONS } from "../outlines/regions";
import type { ScriptLanguage } from "./translation";

export function parseCode(text: string, language: ScriptLanguage): ts.SourceFile {
  return withParents(withinStack(() => ts.createSourceFile(`component.${language}`, text, PARSE_OPTIONS)));
}

export function namesBoundBy(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
}

export function variablesIn(statements: readonly ts.Statement[]): ts.VariableDeclaration[] {
  return statements.filter(ts.isVariableStatement).flatMap(({ declarationList }) => declarationList.declarations);
}

/** The values that `statements` declare, imports aside. */
export function namesDeclaredIn(statements: readonly ts.Statement[]): string[] {
  const named = statements.filter(
    (node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node),
  );
  return [...variablesIn(statements), ...named].flatMap(({ name }) => (name ? namesBoundBy(name) : []));
}

export function namesImportedIn(statements: readonly ts.Statement[]): string[] {
  return statements
    .filter(ts.isImportDeclaration)
    .flatMap((node) => findAll(node, isBindingName).map(({ text }) => text));
}

export function isConstant(variable: ts.VariableDeclaration): boolean {
  return (variable.parent.flags & ts.NodeFlags.Const) !== 0;
}

/** Whether `node` calls a function by a name that matches. */
export function isCallOf(node: ts.Node | undefined, name: RegExp): node is ts.CallExpression {
  return !!node && ts.isCallExpression(node) && ts.isIdentifier(node.expression) && name.test(node.expression.text);
}

/** The uses of values that `file` does not declare, in source order. It may declare only variables and parameters. */
export function freeNamesIn(file: ts.SourceFile): ts.Identifier[] {
  const names = findAll(file, isBindingName).filter((name) => !ts.isPartOfTypeNode(name));
  const scopes = new Map<string, ts.Node[]>();
  for (const name of names) {
    const { parent } = name;
    const declares = ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent);
    const scope = declares && parent.name === name && ts.findAncestor(parent, isScope);
    if (scope) append(scopes, name.text, scope);
  }
  return names.filter(({ text, pos, end }) => !scopes.get(text)?.some((scope) => scope.pos <= pos && end <= scope.end));
}

function isScope(node: ts.Node): boolean {
  return ts.isBlock(node) || ts.isFunctionLike(node) || ts.isIterationStatement(node, false) || ts.isCatchClause(node);
}

/** Each word of `text` that could name a variable, as it is and as Vue would spell a tag or a directive in code. */
export function wordsIn(text: string): string[] {
  const words = text.match(/[\p{ID_Start}$_][\p{ID_Continue}$-]*/gu) ?? [];
  const spellings = words.flatMap((word) => {
    const joined = word.replace(/-+(.?)/g, (_, letter: string) => letter.toUpperCase());
    return [...word.split("-"), joined, joined.replace(/^./, (letter) => letter.toLowerCase())];
  });
  return [...new Set(spellings)].filter(isVariableName);
}

function isVariableName(word: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, word);
  scanner.scan();
  return scanner.isIdentifier() && scanner.getTokenEnd() === word.length && !/^(let|await|yield)$/.test(word);
}
