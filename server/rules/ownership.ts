// Whether a variable is the only way to reach the array or object in it.
import ts from "typescript";
import type { Value } from "../effects/abstract-objects";
import { withContents } from "../effects/heap";
import type { AnalyzedFunction } from "../invariants/analyzed-function";
import { holds } from "../invariants/verdict";
import { isAssigned } from "../syntax/access";
import { namesIn } from "../syntax/names";
import { isAccess, isCallee, isFunctionLiteral, unwrap, withWrappers } from "../syntax/nodes";
import { goesNowhere } from "../syntax/operands";

/** Whether `expression` gives a plain array or object that it has just made, and that nothing else holds. */
export function isFresh(fn: AnalyzedFunction, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return !node.elements.some(ts.isOmittedExpression);
  if (ts.isObjectLiteralExpression(node)) return node.properties.every(isDataMember);
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return false;
  const builtin = fn.project.callees.onlyBuiltinOf(node);
  if (builtin?.row.gives === "this" && isAccess(node.expression)) return isFresh(fn, node.expression.expression);
  // A match has properties besides its elements, and `Array(n)` has holes.
  if (builtin) return builtin.row.gives === "array" && !/#(match|exec)$|^Array\.call$/.test(builtin.name);
  const extent = fn.flow.extents.get(node);
  const value = fn.facts.valueOf(node);
  return (
    !!extent &&
    value.size > 0 &&
    fn.project.types.isOnly(node, "Array") &&
    [...value].every(
      (obj) => obj.kind === "site" && obj.role === "result" && holds(extent, obj.step) && obj.escapesAt >= extent.end,
    )
  );
}

/** Whether it is neither an accessor, nor a method, nor the literal's prototype. */
export function isDataMember(member: ts.ObjectLiteralElementLike): boolean {
  return !ts.isFunctionLike(member) && !/^["']?__proto__["']?$/.test(member.name?.getText() ?? "");
}

/** Whether this use of a variable looks at its collection, or changes it, and keeps no hold on it afterwards. */
export function onlyBorrows(fn: AnalyzedFunction, use: ts.Identifier): boolean {
  const outer = withWrappers(use);
  const { parent } = outer;
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return !isAssigned(outer);
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.expression === outer;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword)
    return parent.right === outer;
  if (ts.isTemplateSpan(parent) || goesNowhere(outer)) return true;
  const member = isAccess(parent) && parent.expression === outer ? withWrappers(parent) : undefined;
  if (member && !isCallee(member))
    return !ts.isTaggedTemplateExpression(member.parent) && !/__proto__/.test(member.getText());
  const call = member?.parent ?? parent;
  return (ts.isCallExpression(call) || ts.isNewExpression(call)) && !keepsHold(fn, call, fn.facts.valueOf(use));
}

function keepsHold(fn: AnalyzedFunction, call: ts.CallExpression | ts.NewExpression, objects: Value): boolean {
  const step = fn.lastStepOf(call);
  const isAmong = (value: Value): boolean => [...value].some((obj) => objects.has(obj));
  if (!step || objects.size === 0 || isAmong(withContents(fn.facts.valueOf(call)))) return true;
  if (/freeze|seal|preventExtensions|define|setPrototypeOf/.test(call.expression.getText())) return true;
  // A callback gets the array after the element and its position.
  const seesArray = (callback: ts.Expression): boolean =>
    isFunctionLiteral(callback) &&
    (callback.parameters.some((it, position) => position > 1 || it.dotDotDotToken) ||
      namesIn(callback).has("arguments"));
  return (
    (call.arguments ?? []).some((argument) => seesArray(unwrap(argument))) ||
    fn.effectsAt(step).some((effect) => {
      if (effect.kind === "identify" || effect.kind === "write variable") return isAmong(effect.objects);
      // A function of the project may freeze what it writes to.
      const isOfProject = !ts.isCallExpression(call) || !fn.project.callees.onlyBuiltinOf(call);
      return effect.kind === "write" && isOfProject && isAmong(effect.objects);
    })
  );
}
