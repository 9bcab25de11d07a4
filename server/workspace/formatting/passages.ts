// A statement's layout depends only on how deep it stands, so the statements around an edit can be formatted alone.
import ts from "typescript";
import { lineStartOf, matchAt } from "../../edits/layout";
import type { TextEdit } from "../../edits/text-edit";
import type { Span } from "../../syntax/nodes";
import { translate } from "../components/formats";
import { spanInCode, spanInSource } from "../components/translation";
import { withinStack } from "../outlines/parse";

/** Whole lines that hold whole statements, with the edits in them. */
export interface Passage extends Span {
  readonly edits: readonly TextEdit[];
}

/** In order, and apart from each other. Every edit is in one. */
export function passagesOf(fileName: string, text: string, edits: readonly TextEdit[]): Passage[] {
  const statementsAround = statementFinderFor(fileName, text);
  const around = edits.map((edit): Passage => {
    const statements = statementsAround(edit) ?? edit;
    const end = Math.max(statements.end, edit.end - Number(edit.end > edit.start && text[edit.end - 1] === "\n"));
    return {
      start: lineStartOf(text, Math.min(statements.start, edit.start)),
      end: end + matchAt(/[^\n]*\n?/y, text, end).length,
      edits: [edit],
    };
  });

  const passages: Passage[] = [];
  for (const next of around.sort((a, b) => a.start - b.start)) {
    const last = passages.at(-1);
    if (!last || last.end <= next.start) passages.push(next);
    else
      passages[passages.length - 1] = {
        start: last.start,
        end: Math.max(last.end, next.end),
        edits: [...last.edits, ...next.edits].sort((a, b) => a.start - b.start),
      };
  }
  return passages;
}

function statementFinderFor(fileName: string, text: string): (span: Span) => Span | undefined {
  const translation = translate(fileName, text);
  const name = translation ? `${fileName}.${translation.language}` : fileName;
  const file = withinStack(() => ts.createSourceFile(name, translation?.code ?? text, ts.ScriptTarget.Latest));
  return translation
    ? (span) => spanInSource(translation, statementsTouching(file, spanInCode(translation, span)))
    : (span) => statementsTouching(file, span);
}

/** Those of the innermost list that holds all of `span`. */
function statementsTouching(file: ts.SourceFile, span: Span): Span {
  let statements: readonly ts.Statement[] = file.statements;
  const holdsSpan = (child: ts.Node): ts.Node | undefined =>
    child.getStart(file) < span.start && span.end < child.end ? child : undefined;
  for (let node: ts.Node | undefined = file; node; node = ts.forEachChild(node, holdsSpan))
    if (ts.isBlock(node) || ts.isModuleBlock(node)) statements = node.statements;
  const touched = statements.filter((statement) => span.start <= statement.end && statement.pos <= span.end);
  return { start: touched.at(0)?.getStart(file) ?? span.start, end: touched.at(-1)?.end ?? span.end };
}
