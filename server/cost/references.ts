import ts from "typescript";
import { nameOfAccess } from "../syntax/access";
import { isAccess, unwrap } from "../syntax/nodes";
import type { Nest, Repeats } from "./repeats";
import type { NamedSize } from "./size";

const MAX_LINKS = 12;
const MAX_NAME_LENGTH = 28;

/** Stands for a key that is computed. */
export const ANY_KEY = "[…]";

/** Names a variable, `this`, or a chain of properties from one, and traces it back through second names. */
export function referenceTo(
  repeats: Repeats,
  expression: ts.Expression,
  around: Nest,
  links = 0,
): NamedSize | undefined {
  const node = unwrap(expression);
  if (links > MAX_LINKS) return undefined;
  if (node.kind === ts.SyntaxKind.ThisKeyword)
    return { kind: "named", name: "this", isChild: false, source: { root: "this", keys: [] } };
  if (isAccess(node)) {
    const owner = referenceTo(repeats, node.expression, around, links + 1);
    const isOfPass = ts.isElementAccessExpression(node) && repeats.variesIn(node.argumentExpression, around);
    const member = owner && memberOf(owner, [nameOfAccess(node) ?? ANY_KEY]);
    return member && { ...member, name: shortTextOf(node), isChild: member.isChild || isOfPass };
  }
  if (!ts.isIdentifier(node) || node.text === "arguments") return undefined;

  const variable = repeats.variables.of(node);
  const value = repeats.isLocal(variable) ? repeats.variables.initializerOf(variable) : undefined;
  const traced = value && referenceTo(repeats, value, around, links + 1);
  const own = { kind: "named", isChild: repeats.variesIn(node, around), source: { root: variable, keys: [] } } as const;
  return { ...(traced ?? own), name: node.text };
}

export function memberOf(owner: NamedSize, keys: readonly string[]): NamedSize {
  const { source } = owner;
  const name = [owner.name, ...keys]
    .join(".")
    .replace(/^this\./, "")
    .replaceAll(`.${ANY_KEY}`, ANY_KEY);
  return { ...owner, name, source: source && { ...source, keys: [...source.keys, ...keys] } };
}

/** `this.` says nothing, and a long chain is known by its end. */
function shortTextOf(node: ts.AccessExpression): string {
  const text = node
    .getText()
    .replace(/\s+|[!?]/g, "")
    .replace(/^this\./, "");
  return text.length > MAX_NAME_LENGTH
    ? (nameOfAccess(node) ?? text.replace(/^.*\.(?=.*\[)/, "").replace(/\[.*/, ANY_KEY))
    : text;
}
