import ts from "typescript";
import type { Project } from "../effects/project";
import type { Host, Loop } from "./host";

export function isShortList(project: Project, list: ts.Expression): boolean {
  const node = project.variables.trace(list);
  return (
    ts.isArrayLiteralExpression(node) &&
    node.elements.length > 0 &&
    node.elements.length <= 16 &&
    !node.elements.some(ts.isSpreadElement)
  );
}

export function isShortLoop(host: Host, { node }: Loop): boolean {
  return ts.isForOfStatement(node) && isShortList(host.project, node.expression);
}
