// Code that means nothing, and holds as many kinds of token and node as will fit.

const STATEMENTS = String.raw`
/// <reference lib="dom" />
import d, { a as b, default as e } from "m"; import * as n from 'n'; import "s";
export * from "m"; export * as z from "m"; export { b as c }; export default d;
export class C extends B {
  static #p = 1n; static {} ["c"]() {}; f = 1;
  constructor(a) { super(); this.a = new.target; }
  get g() { return 1 } set g(v) {}
  async *m(a = 1, { b, c: [d, , ...e] = [], ...f }) { yield* a; yield; await super.m(this.#p); }
}
/**
 * Text {@link a} and ${"`code`"}. @see b
 * @template T
 * @param {?string|Array<T>|{a: *}} [a=1] - Text.
 * @param {...function(number=): void} b
 * @return {T[]} Text.
 */
export async function f(a, ...b) {
  "use strict"; // Text.
	let x = 0x1f + 0b1 - 0o7 * 1.5e3 / .5 % 1_000 ** 2, y; /* Text. */
  /** @type {number} @private @readonly @default 1 */
  var { p, q: r } = a;
  const s = ${"`a${x}b${y}c\\n`"}, t = s${"`a`"}, u = '\u0041\x41\n\'', v = /[/]a\/b/gu;
  x += x -= x *= x /= x %= x **= x <<= x >>= x >>>= x &= x |= x ^= x &&= x ||= x ??= 1;
  y = a < b || a <= b && a > b || a >= b || a == b || a != b || a === b || a !== b || a in b || a instanceof b;
  y = a ?? (a << 1 >> 1 >>> 1 & ~a | +a ^ -a), !a ? typeof a : void 0, delete a.b, x++, x--, ++x, --x;
  y = a?.b?.[c]?.(d), f(...a)[0], new A(a), new A, import("a"), import.meta, require("a");
  y = { a, b: 1, "c": 2, 3: null, [d]: true, ...e, f() {}, get g() { return false }, set g(v) {} };
  [a, b] = [b, , ...a]; ({ a, b = 1 } = y); f.prototype.a = function* g() {}; exports.a = class {};
  y = a => a, async (a, b = 1) => { return }, () => ({}), (() => {})();
  l: for (let i = 0; i < 1; i++) { if (a) continue l; else if (b) break; else { throw a } }
  for (const k in a); for await (const k of a) {} while (a) {} do {} while (a)
  switch (a) { case 1: case "b": break; default: return a }
  try { a.map(b => { b }) } catch (e) { debugger } finally {}
}`;

const TYPES = `
import type { U } from "u"; import { type T } from "t"; import q = require("q");
declare global {
  interface W extends V {
    readonly a?: 1 | -1 | "s" | \`a\${string}b\`; readonly [S.t]: unique symbol; [k: string]: unknown;
    <A, const B extends A = never>(...a: A[]): B; new (a?: A): this; m?<A>(this: A): asserts a is B; get g(): void;
  }
}
declare module "x" { const a: number; function f(): a is B; }
export declare namespace N.M {
  export type A<in out T> = T extends (infer U extends B)[] ? keyof U & typeof a.b : { readonly [K in T as "x"]-?: T[K] };
  type B = | [a: 1, b?: 2, ...c: D[]] | [a?, ...b] | readonly a[] | (new () => a) | import("a").B<C<D<E>>>;
  type C = <A>(a: A) => null | undefined | any | object | bigint | boolean | true;
}
export const enum E { A = 1 << 2, B = "b", C }
export abstract class D<T> extends B<T> implements I, J {
  private readonly a!: T; constructor(public b: T) {} @d() protected override m<A>(a: A): R {} abstract n(): void;
}
export function g<A>(a: A, b?: B): A;
export const h: H = async <A,>(a: A): B => [a! as T satisfies U, <T>a, f<T>, f<T>(a), new A<T>(a)];`;

/** By the name of a file. Text with characters beyond Latin-1 is stored in another way, and so is read in another. */
export const SAMPLERS: Readonly<Record<string, string>> = {
  "narrow.ts": TYPES + STATEMENTS,
  "narrow.js": STATEMENTS.replaceAll("\n", "\r\n"),
  "wide.ts": `${TYPES}${STATEMENTS} /* → */ "→"; // →`,
  "wide.js": `${STATEMENTS} /** → */ é;`,
};
