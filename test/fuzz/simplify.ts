import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";

/** The texts that lack one part of `text`, shortest first. Many of them will not compile. */
export function simplifications(text: string): string[] {
  const file = ts.createSourceFile("sample.ts", text, ts.ScriptTarget.ESNext, true);
  const texts = new Set<string>();
  const replace = (start: number, end: number, by = "") => texts.add(text.slice(0, start) + by + text.slice(end));

  for (const node of findAll(file, (node): node is ts.Node => node !== file)) {
    const isListed = ts.isParameter(node) || ts.isImportSpecifier(node) || ts.isExpression(node);
    if (isListed && text[node.end] === ",") replace(node.pos, node.end + 1);
    else if (isListed && text[node.pos - 1] === ",") replace(node.pos - 1, node.end);
    if (ts.isStatement(node) || ts.isClassElement(node)) replace(node.pos, node.end);

    const isSameSort = ts.isStatement(node) ? ts.isStatement : ts.isExpression(node) ? ts.isExpression : undefined;
    for (const part of isSameSort ? findAll<ts.Node>(node, isSameSort) : []) {
      if (part !== node) replace(node.getStart(), node.end, part.getText());
    }
  }
  return [...texts].sort((a, b) => a.length - b.length);
}
