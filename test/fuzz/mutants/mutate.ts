// Gives a copy of the source a switch for each rule. The product itself has none.
import ts from "typescript";
import { findAll } from "../../../server/syntax/nodes";
import { applyEdits, type TextEdit } from "../../../server/edits/text-edit";
import { type Rule, RULES } from "./rules";

/** Turns off the rule of this name, and all others on, in a bundle whose source went through `withSwitches`. */
export function switchOff(name: string | undefined): void {
  Object.assign(globalThis, { ruleThatIsOff: name });
}

export function withSwitches(path: string, source: string): string {
  const rules = RULES.filter(({ file }) => path === `server/${file}.ts`);
  if (rules.length === 0) return source;
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.ESNext, true);
  const edits = rules.flatMap((rule) => switchesFor(rule, file));
  return applyEdits(
    source,
    edits.sort((a, b) => a.start - b.start),
  );
}

function switchesFor({ name, target, becomes }: Rule, file: ts.SourceFile): TextEdit[] {
  const isOff = `globalThis.ruleThatIsOff === ${JSON.stringify(name)}`;
  const insert = (at: number, text: string) => ({ start: at, end: at, text });
  const squeezed = (text: string) => text.replace(/\s+/g, "");
  const edits = findAll(file, (node): node is ts.Node => node !== file).flatMap((node) => {
    if (
      (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) &&
      `function ${node.name?.getText()}` === target
    ) {
      return [insert(node.body!.getStart() + 1, `if (${isOff}) return ${becomes};`)];
    }
    const isTarget = ts.isExpression(node) && squeezed(node.getText()) === squeezed(target);
    const isName = "name" in node.parent && node.parent.name === node;
    return isTarget && !isName ? [insert(node.getStart(), `(${isOff} ? ${becomes} : `), insert(node.end, ")")] : [];
  });
  if (edits.length === 0)
    throw new Error(`The rule "${name}" is about \`${target}\`, which ${file.fileName} does not have.`);
  return edits;
}
