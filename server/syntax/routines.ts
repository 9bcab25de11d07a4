import ts from "typescript";
import { hasModifier, walk } from "./nodes";

/** Code that runs as a whole, and so has a flow graph of its own. */
export type Routine =
  | ts.SourceFile
  | ts.FunctionLikeDeclaration
  | ts.ClassStaticBlockDeclaration
  /** The initializer of a class field. */
  | ts.PropertyDeclaration;

export function isRoutine(node: ts.Node): node is Routine {
  switch (node.kind) {
    case ts.SyntaxKind.SourceFile:
    case ts.SyntaxKind.ClassStaticBlockDeclaration:
    case ts.SyntaxKind.ArrowFunction:
    case ts.SyntaxKind.FunctionExpression:
      return true;
    case ts.SyntaxKind.PropertyDeclaration:
      return (node as ts.PropertyDeclaration).initializer !== undefined;
    case ts.SyntaxKind.FunctionDeclaration:
    case ts.SyntaxKind.MethodDeclaration:
    case ts.SyntaxKind.Constructor:
    case ts.SyntaxKind.GetAccessor:
    case ts.SyntaxKind.SetAccessor:
      return (node as ts.FunctionLikeDeclaration).body !== undefined;
    default:
      return false;
  }
}

export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

export function isFunctionWithBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && isRoutine(node);
}

/** The routine that runs `node`. Computed names and decorators belong to the routine around their member. */
export function routineAround(node: ts.Node): Routine {
  let isOutsideMember = false;
  for (let inner = node; inner.parent; inner = inner.parent) {
    isOutsideMember ||= ts.isComputedPropertyName(inner) || ts.isDecorator(inner);
    if (isRoutine(inner.parent) && !isOutsideMember) return inner.parent;
    if (!ts.isParameter(inner.parent)) isOutsideMember = false;
  }
  return node.getSourceFile();
}

export function isAsync(routine: Routine): boolean {
  return hasModifier(routine, ts.SyntaxKind.AsyncKeyword);
}

export function isGenerator(routine: Routine): boolean {
  return "asteriskToken" in routine && routine.asteriskToken !== undefined;
}

/** The routine whose `this` is meant at `node`. */
export function thisOwnerOf(node: ts.Node): Routine {
  let routine = routineAround(node);
  while (ts.isArrowFunction(routine)) routine = routineAround(routine);
  return routine;
}

/** The expressions that a function with this body may return. */
export function resultsOf(body: ts.ConciseBody): ts.Expression[] {
  if (!ts.isBlock(body)) return [body];
  const results: ts.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    return !ts.isFunctionLike(node);
  });
  return results;
}
