// How parsing and binding a function depend on the code around it, or add to that code's symbols.
import ts from "typescript";
import { isAssigned } from "../../syntax/access";
import { encloses, isAccess, isJavaScript, walk } from "../../syntax/nodes";
import { thisOwnerOf } from "../../syntax/routines";
import { isMemberStore } from "./bound-nodes";

/** In comments too, these make the compiler load a module, or declare a name outside the function. */
const REACHES_OUT = {
  inTypeScript: /\bimport\b/,
  inJavaScript: /\b(import|require|exports)\b|@(typedef|callback|enum)/,
};

/** In JavaScript, `this.size = 0` declares a member. These are such stores, or undefined if it has other ties. */
export function memberStoresOf(routine: ts.Node): ts.BinaryExpression[] | undefined {
  const isUntyped = isJavaScript(routine);
  const stores: ts.BinaryExpression[] = [];
  let hasOtherTies = (isUntyped ? REACHES_OUT.inJavaScript : REACHES_OUT.inTypeScript).test(routine.getFullText());
  walk(routine, (node) => {
    if (isUntyped && node.kind === ts.SyntaxKind.ThisKeyword && mayDeclareMember(node)) {
      const store = node.parent.parent;
      if (isMemberStore(store) && ts.isPropertyAccessExpression(store.left) && sharesThis(routine, store))
        stores.push(store);
      else hasOtherTies = true;
    }
    // The scanner looks for the end of a regular expression all along the line.
    hasOtherTies ||= ts.isRegularExpressionLiteral(node)
      ? !!node.isUnterminated
      : ts.isParameterPropertyDeclaration(node, node.parent);
    return !hasOtherTies;
  });
  return hasOtherTies ? undefined : stores;
}

/** So may `this.size;` with a comment, and a store through `const self = this`. */
function mayDeclareMember({ parent }: ts.Node): boolean {
  if (!isAccess(parent)) return ts.isVariableDeclaration(parent);
  const isPlainStore =
    ts.isBinaryExpression(parent.parent) && parent.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return (isPlainStore && isAssigned(parent)) || ts.isExpressionStatement(parent.parent);
}

/** A store into the `this` of a file declares a variable instead. */
function sharesThis(routine: ts.Node, node: ts.Node): boolean {
  const owner = thisOwnerOf(node);
  return !ts.isSourceFile(owner) && encloses(owner, routine);
}
