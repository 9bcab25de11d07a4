import ts from "typescript";
import { buildFlowGraph } from "../flow/build";
import { routinesWithLoops } from "../flow/loops";
import { findAll, nodeCovering, walk } from "../syntax/nodes";
import { isRoutine, type Routine, routineAround } from "../syntax/routines";
import { lineAround } from "./lines";

/** It goes by the syntax alone, so that the thread that draws and the one with the types choose the same. */
export function routineToShow(file: ts.SourceFile, offset: number | undefined): Routine {
  return offset === undefined ? deepestRoutine(file) : routineAt(file, offset);
}

function deepestRoutine(file: ts.SourceFile): Routine {
  let deepest = { routine: findAll(file, isRoutine).at(1) ?? file, depth: -1 };
  for (const routine of routinesWithLoops(file)) {
    const { loops } = buildFlowGraph(routine, () => true).loopNest;
    const depth = loops.reduce((most, loop) => Math.max(most, loop.depth), 0);
    if (depth > deepest.depth) deepest = { routine, depth };
  }
  return deepest.routine;
}

/** The routine around `offset`, or the one that the rest of the line declares, as in `const f = () => {`. */
function routineAt(file: ts.SourceFile, offset: number): Routine {
  const lineEnd = lineAround(file.text, offset).end;
  const start = offset + Math.max(0, file.text.slice(offset, lineEnd).search(/\S/));
  const node = nodeCovering(file, { start, end: start });
  const around = isRoutine(node) ? node : routineAround(node);
  if (ts.isIterationStatement(node, false)) return around;

  let declared: Routine | undefined;
  walk(around, (inner) => {
    if (declared || inner.end <= start || inner.pos >= lineEnd) return false;
    const isDeclared = inner !== around && isRoutine(inner) && inner.getStart() < lineEnd && !isArgument(inner);
    if (isDeclared) declared = inner;
    return true;
  });
  return declared ?? around;
}

function isArgument({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) || ts.isNewExpression(parent);
}
