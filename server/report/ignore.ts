import ts from "typescript";
import { callbackLoopOf } from "../syntax/callbacks";
import { nodeCovering } from "../syntax/nodes";

const MARK = "loop-insight-ignore";

/** Whether the text has a `// loop-insight-ignore-file` comment on a line of its own. */
export function isIgnoredFile(text: string): boolean {
  return text.includes(`${MARK}-file`) && /^[ \t]*(\/[/*]|<!--)[ \t]*loop-insight-ignore-file(?![\w-])/m.test(text);
}

/** Tells what the `// loop-insight-ignore` comments of a file cover: the next line, and all of a loop that starts there. */
export function ignoredIn(file: ts.SourceFile): (node: ts.Node) => boolean {
  if (!file.text.includes(MARK)) return () => false;
  if (isIgnoredFile(file.text)) return () => true;
  const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line;
  const lines = new Set<number>();
  for (const { index } of file.text.matchAll(/\/[/*][ \t]*loop-insight-ignore(?![\w-])/g)) {
    const around = nodeCovering(file, { start: index, end: index + 1 });
    if (!ts.isToken(around) && !ts.isJsxText(around)) lines.add(lineOf(index) + 1);
  }
  const startsOnIgnoredLine = (node: ts.Node): boolean => lines.has(lineOf(node.getStart()));
  const coversAll = (outer: ts.Node): boolean => {
    const method = callbackLoopOf(outer)?.method;
    return (!!method || ts.isIterationStatement(outer, true)) && [outer, method ?? outer].some(startsOnIgnoredLine);
  };
  return (node) => startsOnIgnoredLine(node) || ts.findAncestor(node, coversAll) !== undefined;
}
