import ts from "typescript";
import { outwardFactsOf } from "../../effects/project-index";
import { callbackLoopRunning } from "../../flow/callbacks";
import { isRoutine } from "../../flow/routines";
import { findAll, isAccess, nodeCovering } from "../../flow/syntax";
import type { Span } from "../../report/report";

export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

const IN_FULL =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType | ts.TypeFormatFlags.InTypeAlias;

/** The innermost function, callback loops aside, that has `span` inside its body. */
export function functionAround(file: ts.SourceFile, span: Span): FunctionWithBody | undefined {
  const found = ts.findAncestor(nodeCovering(file, { start: span.start - 1, end: span.end }), (node) => {
    if (!isFunctionWithBody(node) || callbackLoopRunning(node)) return false;
    const braces = ts.isBlock(node.body) ? 1 : 0;
    return node.body.getStart() + braces <= span.start && span.end <= node.body.end - braces;
  });
  return found && isFunctionWithBody(found) ? found : undefined;
}

/**
 * All that code elsewhere can learn from the body of a function without reading it: what it assigns and declares, and
 * the types that are inferred from it. Undefined if that cannot be put into words.
 */
export function faceOf(routine: FunctionWithBody, checker: ts.TypeChecker): string | undefined {
  const file = routine.getSourceFile();
  const isJavaScript = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  const inferred: string[] = [];
  const signature = routine.type ? undefined : checker.getSignatureFromDeclaration(routine);
  if (signature) inferred.push(checker.signatureToString(signature, undefined, IN_FULL));
  // There, an assignment may be all the declaration that a property has.
  if (isJavaScript || ts.isConstructorDeclaration(routine)) {
    for (const { right } of findAll(routine.body, isPropertyAssignment)) {
      inferred.push(checker.typeToString(checker.getTypeAtLocation(right), undefined, IN_FULL));
    }
  }
  // The name of a local type says nothing of what is in it, and neither does the ellipsis of a recursive one.
  const isElided = inferred.some((text) => /\.\.\.(?![\w$[{])/.test(text));
  if (isElided || (inferred.length > 0 && findAll(routine.body, declaresType).length > 0)) return undefined;
  const isModule = ts.isExternalModule(file) || ("commonJsModuleIndicator" in file && !!file.commonJsModuleIndicator);
  return JSON.stringify([routine.kind, isModule, inferred, outwardFactsOf(routine)]);
}

function isFunctionWithBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && isRoutine(node);
}

function isPropertyAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken && isAccess(node.left);
}

function declaresType(node: ts.Node): node is ts.Declaration {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}
