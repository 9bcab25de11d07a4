// What a judgement may read for itself in code outside its host. Anything else there it must ask the project for.
import { createHash } from "node:crypto";
import ts from "typescript";
import { nodeCache } from "../syntax/node-cache";
import { walk } from "../syntax/nodes";
import { isFunctionWithBody, isGenerator, type Routine } from "../syntax/routines";

/** The same for a host in two programs if its text is, and the heads of all around it are. */
export function identityOf(host: Routine): string {
  const heads: string[] = [];
  for (let node: ts.Node = host; node; node = node.parent) heads.push(headOf(node));
  return digestOf([...heads, host.getSourceFile().text.slice(startOf(host), host.end)].join("\n"));
}

/** The comments before a function are no part of it. Those at the top of a file are. */
export function startOf(host: Routine): number {
  return ts.isSourceFile(host) ? 0 : host.getStart();
}

/** What can be read of a node that is around one in an answer. */
export function headOf(node: ts.Node): string {
  if (ts.isSourceFile(node)) return node.fileName;
  if (ts.isClassLike(node)) return String(node.kind);
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return [
    node.kind,
    node.flags & ts.NodeFlags.BlockScoped,
    modifiers?.map(({ kind }) => kind),
    isFunctionWithBody(node) && isGenerator(node),
    (node as ts.NamedDeclaration).name?.getText(),
  ].join(" ");
}

const outlines = nodeCache<string>();

/** What can be read of a node that is in an answer: its text, without the bodies of functions and the lists of members. */
export function outlineOf(root: ts.Node): string {
  if (hasMembers(root)) return "";
  let outline = outlines.get(root);
  if (outline === undefined) {
    const { text } = root.getSourceFile();
    const pieces: string[] = [];
    let position = root.getStart();
    walk(root, (node) => {
      if (!hasMembers(node) && !(isFunctionWithBody(node.parent) && node.parent.body === node && node !== root))
        return true;
      pieces.push(text.slice(position, node.pos));
      position = node.end;
      return false;
    });
    outlines.set(root, (outline = digestOf([...pieces, text.slice(position, root.end)].join("…"))));
  }
  return outline;
}

function hasMembers(node: ts.Node): boolean {
  return (
    ts.isSourceFile(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

/** 72 bits. */
const DIGEST_LENGTH = 12;

export function digestOf(text: string): string {
  return text.length < DIGEST_LENGTH ? text : createHash("sha1").update(text).digest("base64").slice(0, DIGEST_LENGTH);
}
