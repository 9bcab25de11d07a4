import type ts from "typescript";

const caches: WeakMap<ts.Node, unknown>[] = [];

/** For what follows from the text of a node, and so lasts from one version of its file to the next. */
export function nodeCache<T>(): WeakMap<ts.Node, T> {
  const cache = new WeakMap<ts.Node, T>();
  caches.push(cache);
  return cache;
}

/** For a node that stays in its tree though its text has changed. */
export function forgetAbout(node: ts.Node): void {
  for (const cache of caches) cache.delete(node);
}
