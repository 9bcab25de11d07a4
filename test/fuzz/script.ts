// Turns a module into a function that makes a new instance of it, and that stops when it has used up its fuel.
import ts from "typescript";
import { blankSourceFile } from "ts-blank-space";
import { walk } from "../../server/syntax/nodes";
import { applyEdits, type TextEdit } from "../../server/edits/text-edit";

/** What a module gets in place of the real globals of these names. */
export interface Globals {
  /** Called on every pass of a loop and every call of a function. */
  tick(): void;
  console: object;
  Math: object;
  Date: object;
}

export type Script<Exports> = (globals: Globals, helpers?: object) => Exports;

export function toScript<Exports>(file: ts.SourceFile): Script<Exports> {
  const edits: TextEdit[] = [];
  const insert = (at: number, text: string) => edits.push({ start: at, end: at, text });
  const exported: string[] = [];

  walk(file, (node) => {
    if (ts.isImportDeclaration(node) && !node.importClause?.phaseModifier) {
      const text = `const ${node.importClause?.getText()} = helpers;`;
      edits.push({ start: node.getStart(), end: node.end, text });
    } else if (ts.isIterationStatement(node, false)) {
      insert(node.statement.getStart(), "if (tick()); else ");
    } else if (ts.isFunctionLike(node) && "body" in node && node.body) {
      if (ts.isBlock(node.body)) insert(node.body.getStart() + 1, "tick();");
      else {
        insert(node.body.getStart(), "(tick(), ");
        insert(node.body.end, ")");
      }
    } else if (node.kind === ts.SyntaxKind.ExportKeyword) {
      const { parent } = node;
      if (ts.isVariableStatement(parent)) exported.push(parent.declarationList.declarations[0].name.getText());
      else if (ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent)) exported.push(parent.name!.text);
      edits.push({ start: node.getStart(), end: node.end, text: "" });
    }
    return !ts.isTypeNode(node);
  });

  // Types become blanks, so every offset still holds.
  const code = applyEdits(
    blankSourceFile(file),
    edits.sort((a, b) => a.start - b.start),
  );
  const body = `const { tick, console, Math, Date } = globals;${code}\nreturn { ${exported.join(", ")} };`;
  return new Function("globals", "helpers", `"use strict";${body}`) as Script<Exports>;
}
