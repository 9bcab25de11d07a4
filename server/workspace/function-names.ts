import ts from "typescript";
import { titleOf } from "../flow/code-lines";
import { nodeCovering } from "../syntax/nodes";
import { isRoutine } from "../syntax/routines";
import type { Source } from "./answers";
import { translate } from "./components/formats";
import { withinStack, withParents } from "./outlines/parse";

/** Gives the innermost function with a name around an offset, such as `Cart.total`. */
export function functionNamesIn({ fileName, text }: Source): (offset: number) => string | undefined {
  const translation = translate(fileName, text);
  const name = translation ? `script.${translation.language}` : fileName;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = withParents(withinStack(() => ts.createSourceFile(name, translation?.code ?? text, options)));
  return (offset) => {
    let node = nodeCovering(file, { start: offset, end: offset + 1 });
    for (; !ts.isSourceFile(node); node = node.parent) {
      if (isRoutine(node) && (ts.getNameOfDeclaration(node) || ts.isClassLike(node.parent))) return titleOf(node);
    }
    return undefined;
  };
}
