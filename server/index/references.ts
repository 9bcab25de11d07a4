import ts from "typescript";
import { append } from "../graph/collections";
import { gatherer } from "../syntax/gather";
import { nodeCache } from "../syntax/node-cache";

export type References = ReadonlyMap<string, readonly ts.MemberName[]>;

const indexes = nodeCache<References>();

/** By spelling, the uses of variables and properties under `root`. Few questions need them, so they are found apart. */
export function referencesIn(root: ts.Node): References {
  let index = indexes.get(root);
  if (!index) {
    const byName = new Map<string, ts.MemberName[]>();
    for (const name of namesUsedIn(root)) append(byName, name.text, name);
    indexes.set(root, (index = byName));
  }
  return index;
}

const namesUsedIn = gatherer<ts.MemberName>((node, found) => {
  if (!ts.isMemberName(node)) return;
  const { parent } = node;
  const isDeclared = (parent as ts.NamedDeclaration).name === node && !ts.isPropertyAccessExpression(parent);
  if (!isDeclared || ts.isShorthandPropertyAssignment(parent)) found.push(node);
});
