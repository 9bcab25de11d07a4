import ts from "typescript";
import { outwardFactsOf } from "../../effects/project-index";
import { callbackLoopRunning } from "../../flow/callbacks";
import { isRoutine } from "../../flow/routines";
import { encloses, findAll, isAccess, nodeCovering } from "../../flow/syntax";
import type { Place, Span } from "../../report/report";
import { changeBetween, growthOf } from "../changes";

type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

const IN_FULL =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType | ts.TypeFormatFlags.InTypeAlias;

/** An edit within the body of one function, which has the place that the function had before. */
export interface InnerEdit extends Place {
  readonly growth: number;
  /** As it is after the edit. */
  readonly file: ts.SourceFile;
}

/** Tells whether an edit has left a function's face alone, so that code which never read its body is not affected. */
export class Faces {
  /** The face after one keystroke is the face before the next. */
  private readonly last = new WeakMap<ts.Program, { routine: ts.Node; face: string | undefined }>();

  /**
   * Must come before `file` is parsed again, which spoils its tree. The result is to be called with the next program,
   * and gives nothing if the edit may matter to any code.
   */
  follow(file: ts.SourceFile, newText: string, program: ts.Program): (next: ts.Program) => InnerEdit | undefined {
    const change = changeBetween(file.text, newText);
    const routine = functionAround(file, { start: change.start, end: change.oldEnd });
    const face = routine && this.of(routine, program);
    if (!face) return () => undefined;
    const edit = { fileName: file.fileName, start: routine.pos, end: routine.end, growth: growthOf(change) };
    return (next) => {
      const newFile = next.getSourceFile(edit.fileName);
      const after = newFile && functionAround(newFile, { start: change.start, end: change.newEnd });
      const isInPlace = after?.pos === edit.start && after.end === edit.end + edit.growth;
      return isInPlace && this.of(after, next) === face ? { ...edit, file: after.getSourceFile() } : undefined;
    };
  }

  private of(routine: FunctionWithBody, program: ts.Program): string | undefined {
    let last = this.last.get(program);
    if (last?.routine !== routine)
      this.last.set(program, (last = { routine, face: faceOf(routine, program.getTypeChecker()) }));
    return last.face;
  }
}

/** The innermost function, callback loops aside, that has `span` inside its body. */
function functionAround(file: ts.SourceFile, span: Span): FunctionWithBody | undefined {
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
function faceOf(routine: FunctionWithBody, checker: ts.TypeChecker): string | undefined {
  const file = routine.getSourceFile();
  const isJavaScript = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  const inferred: string[] = [];
  const signature = routine.type ? undefined : checker.getSignatureFromDeclaration(routine);
  if (signature) inferred.push(checker.signatureToString(signature, undefined, IN_FULL));
  // There, an assignment may be all the declaration that a property has.
  if (isJavaScript || ts.isConstructorDeclaration(routine)) {
    for (const { left, right } of findAll(routine.body, isPropertyAssignment)) {
      if (isJavaScript && !("symbol" in left && left.symbol) && !("symbol" in left.parent && left.parent.symbol))
        continue;
      inferred.push(checker.typeToString(checker.getTypeAtLocation(right), undefined, IN_FULL));
    }
  }
  // The name of a local type says nothing of what is in it, and neither does the ellipsis of a recursive one.
  const isElided = inferred.some((text) => /\.\.\.(?![\w$[{])/.test(text));
  if (isElided || (inferred.length > 0 && findAll(routine.body, declaresType).length > 0)) return undefined;
  const isLocal = (name: ts.Identifier): boolean => {
    const declaration = checker.resolveName(name.text, name, ts.SymbolFlags.Value, false)?.valueDeclaration;
    return declaration !== undefined && declaration !== routine && encloses(routine, declaration);
  };
  const isModule = ts.isExternalModule(file) || ("commonJsModuleIndicator" in file && !!file.commonJsModuleIndicator);
  return JSON.stringify([routine.kind, isModule, inferred, outwardFactsOf(routine.body, isLocal)]);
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
