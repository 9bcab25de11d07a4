// After an edit the compiler binds the whole file again. We parse and bind only the edited function, and graft it on.
import ts from "typescript";
import { forgetAbout } from "../../syntax/node-cache";
import { encloses, isCallee, nodeCovering, spanOf, withParentheses } from "../../syntax/nodes";
import { isFunctionWithBody } from "../../syntax/routines";
import { type Change, growthOf, isInside } from "../outlines/changes";
import { hasBothBraces, leadOf, listsAround } from "../outlines/openings";
import {
  bind,
  haveSameFlags,
  isBound,
  localDeclarationsOf,
  parseLike,
  successorOf,
  takeOver,
  takeSymbols,
} from "./bound-nodes";
import { requireBearableDepth } from "./depth";
import { memberStoresOf } from "./outward-ties";
import { grow, move } from "./positions";

type BracedFunction = ts.FunctionLikeDeclaration & { readonly body: ts.Block };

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
  const oldStores = old && memberStoresOf(old);
  const fresh = oldStores && parsedAlone(old, file, text, growthOf(change));
  const stores = fresh && memberStoresOf(fresh);
  if (!stores || targetsOf(stores) !== targetsOf(oldStores)) return undefined;
  bind(fresh.getSourceFile(), options);
  if (!haveSameFlags(old, fresh) || !localDeclarationsOf(fresh).every((node) => encloses(fresh, node)))
    return undefined;

  move(fresh, old.pos - fresh.pos);
  grow(old, growthOf(change));
  for (let outer = old.parent; outer !== file; outer = outer.parent) forgetAbout(outer);
  takeOver(old, fresh);
  stores.forEach((store, index) => takeSymbols(oldStores[index], store));
  return successorOf(file, text);
}

function targetsOf(stores: readonly ts.BinaryExpression[]): string {
  return stores.map(({ left }) => left.getText()).join();
}

/** One that is called on the spot does not count, since the flow of control runs through it. */
function bracedFunctionAround(file: ts.SourceFile, change: Change): BracedFunction | undefined {
  const holdsChange = (node: ts.Node): node is BracedFunction =>
    isBracedFunction(node) && isInside(change, spanOf(node.body)) && !isCalledOnTheSpot(node);
  return ts.findAncestor(nodeCovering(file, { start: change.start - 1, end: change.oldEnd }), holdsChange);
}

function isBracedFunction(node: ts.Node): node is BracedFunction {
  return isFunctionWithBody(node) && ts.isBlock(node.body) && hasBothBraces(node.body);
}

function isCalledOnTheSpot(routine: BracedFunction): boolean {
  return ts.isExpression(routine) && isCallee(withParentheses(routine));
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
  const opening = (old.pos >= file.statements[0].end ? EARLIER_CODE : "") + lead.opening;
  const alone = parseLike(file, opening + text.slice(old.body.getStart(), old.end + growth));
  requireBearableDepth(alone);
  const fresh = nodeCovering(alone, { start: opening.length, end: opening.length + 1 }).parent;
  if (!fresh || !isBracedFunction(fresh) || fresh.end !== alone.end) return undefined;
  const isInPlace = fresh.kind === old.kind && fresh.end - fresh.pos === old.end - old.pos + growth;
  return isInPlace && listsAround(leadOf(fresh.body, alone, alone.text)) === listsAround(lead) ? fresh : undefined;
}
