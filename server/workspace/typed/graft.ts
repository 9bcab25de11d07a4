// After an edit the compiler binds the whole file again. We parse and bind only the edited function, and graft it on.
import ts from "typescript";
import { isAssigned } from "../../flow/access";
import { forgetAbout } from "../../flow/node-cache";
import { encloses, isAccess, isJavaScript, nodeCovering, spanOf, walk, withParentheses } from "../../flow/syntax";
import { type Change, growthOf, isInside } from "../changes";
import { hasBothBraces, leadOf, listsAround } from "../openings";
import { bind, haveSameFlags, isBound, localDeclarationsOf, parseLike, successorOf, takeOver } from "./bound-nodes";
import { requireBearableDepth } from "./depth";
import { grow, move } from "./positions";
import { statementAt } from "./top-level";

type BracedFunction = ts.FunctionLikeDeclaration & { readonly body: ts.Block };

/** In comments too, these make the compiler load a module, or declare a name outside the function. */
const REACHES_OUT = {
  inTypeScript: /\bimport\b/,
  inJavaScript: /\b(import|require|exports)\b|@(typedef|callback|enum)/,
};

/** After code, a comment on the same line belongs to that code. After a jump, the binder simplifies less. */
const EARLIER_CODE = "function earlier() { return; }";

/**
 * The next version of a bound file, bound as well, with all the nodes and symbols of `file` but those of one function.
 * Undefined, with `file` unharmed, unless that is sure to equal a fresh parse. Its lists of errors are not kept up.
 */
export function graft(
  file: ts.SourceFile,
  text: string,
  change: Change,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  // Outside strict mode, the scope of a declaration depends on the prologues of all the functions around it.
  if (!isBound(file) || options.alwaysStrict === false) return undefined;
  const old = bracedFunctionAround(file, change);
  const fresh = old && isSelfContained(old) && parsedAlone(old, file, text, growthOf(change));
  if (!fresh || !isSelfContained(fresh)) return undefined;
  bind(fresh.getSourceFile(), options);
  if (!haveSameFlags(old, fresh) || !localDeclarationsOf(fresh).every((node) => encloses(fresh, node)))
    return undefined;

  move(fresh, old.pos - fresh.pos);
  grow(old, growthOf(change));
  for (let outer = old.parent; outer !== file; outer = outer.parent) forgetAbout(outer);
  takeOver(old, fresh);
  return successorOf(file, text);
}

/** One that is called on the spot does not count, since the flow of control runs through it. */
function bracedFunctionAround(file: ts.SourceFile, change: Change): BracedFunction | undefined {
  const holdsChange = (node: ts.Node): node is BracedFunction =>
    isBracedFunction(node) && isInside(change, spanOf(node.body)) && !isCalledOnTheSpot(node);
  return ts.findAncestor(nodeCovering(file, { start: change.start - 1, end: change.oldEnd }), holdsChange);
}

function isBracedFunction(node: ts.Node): node is BracedFunction {
  const body = ts.isFunctionLike(node) && "body" in node ? node.body : undefined;
  return !!body && ts.isBlock(body) && hasBothBraces(body);
}

function isCalledOnTheSpot(routine: BracedFunction): boolean {
  const callee = ts.isExpression(routine) && withParentheses(routine);
  return !!callee && ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
}

/** The function in its new text, after just enough code to put the parser in the same state. */
function parsedAlone(
  old: BracedFunction,
  file: ts.SourceFile,
  text: string,
  growth: number,
): BracedFunction | undefined {
  const lead = leadOf(old.body, file, file.text);
  if (!lead) return undefined;
  const opening = (statementAt(file, old.pos).pos > 0 ? EARLIER_CODE : "") + lead.opening;
  const alone = parseLike(file, opening + text.slice(old.body.getStart(), old.end + growth));
  requireBearableDepth(alone);
  const fresh = nodeCovering(alone, { start: opening.length, end: opening.length + 1 }).parent;
  if (!fresh || !isBracedFunction(fresh) || fresh.end !== alone.end) return undefined;
  const isInPlace = fresh.kind === old.kind && fresh.end - fresh.pos === old.end - old.pos + growth;
  return isInPlace && listsAround(leadOf(fresh.body, alone, alone.text)) === listsAround(lead) ? fresh : undefined;
}

/** Whether parsing and binding it neither look at the code around it nor add to that code's symbols. */
function isSelfContained(routine: BracedFunction): boolean {
  const isScript = isJavaScript(routine);
  let reachesOut = (isScript ? REACHES_OUT.inJavaScript : REACHES_OUT.inTypeScript).test(routine.getFullText());
  walk(routine, (node) => {
    reachesOut ||=
      ts.isParameterPropertyDeclaration(node, node.parent) ||
      // The scanner looks for its end all along the line.
      (ts.isRegularExpressionLiteral(node) && !!node.isUnterminated) ||
      (isScript && node.kind === ts.SyntaxKind.ThisKeyword && mayDeclareMember(node));
    return !reachesOut;
  });
  return !reachesOut;
}

/** In JavaScript, `this.size = 0` declares a member, and so do `this.size;` and a store through `const self = this`. */
function mayDeclareMember({ parent }: ts.Node): boolean {
  if (!isAccess(parent)) return ts.isVariableDeclaration(parent);
  return isAssigned(parent) || ts.isExpressionStatement(parent.parent);
}
