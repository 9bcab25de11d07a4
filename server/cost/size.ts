import type ts from "typescript";
import { isTestFile } from "../syntax/test-files";
import type { Variable } from "../types/variables";

/** How many elements a collection has, or how many passes a loop makes. */
export type Size = ConstantSize | { readonly kind: "unknown" } | NamedSize;

/** The source shows a bound, whatever the user's data. */
export interface ConstantSize {
  readonly kind: "constant";
  readonly atMost: number;
}

export interface NamedSize {
  readonly kind: "named";
  /** In the user's words. */
  readonly name: string;
  /** Whether it is another on each pass of a loop around it, as the members of each group are. */
  readonly isChild: boolean;
  /** What it is at most, in terms that a caller can translate. */
  readonly source: Source | undefined;
}

export interface Source {
  readonly root: Variable | "this";
  readonly keys: readonly string[];
}

export const UNKNOWN: Size = { kind: "unknown" };

export function constant(atMost: number): ConstantSize {
  return { kind: "constant", atMost };
}

/** A guess, which serves only to put one cost above another. */
export function estimateOf(size: Size): number {
  if (size.kind === "constant") return size.atMost;
  return size.kind === "named" && !size.isChild ? 100 : 30;
}

/** Stands for their sum. */
export function largestOf(sizes: readonly Size[]): Size {
  const named = sizes.filter((size) => size.kind === "named");
  return (
    named.find(({ isChild }) => !isChild) ??
    named.at(0) ??
    sizes.find(({ kind }) => kind === "unknown") ??
    constant(sizes.reduce((sum, size) => sum + estimateOf(size), 0))
  );
}

/** One of the numbers whose product is a cost. */
export interface Factor {
  readonly size: Size;
  /** The loop, or the expression that hides one. */
  readonly at: ts.Node;
  readonly isHidden: boolean;
}

export type Term = readonly Factor[];

/** How many sizes multiply. A collection and the children of its elements are one input, and count once. */
export function degreeOf(term: Term): number {
  const named = term.flatMap(({ size }) => (size.kind === "named" ? [size] : []));
  const isFirstWalk = (size: NamedSize, index: number): boolean =>
    named.findIndex((other) => isSame(other, size)) === index;
  return named.filter((size, index) => index === 0 || !size.isChild || !isFirstWalk(size, index)).length;
}

/** What a test runs is small, whatever its shape. */
export function estimateOfTerm(term: Term): number {
  const product = term.reduce((total, { size }) => total * estimateOf(size), 1);
  return isTestFile(term[0].at.getSourceFile()) ? product / 1_000 : product;
}

const POWERS = ["", "", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];

/** Such as "O(rows² × columns)". A loop whose range is not known shows as a question mark. */
export function formulaOf(term: Term): string {
  const named = term.flatMap(({ size }) => (size.kind === "named" ? [size] : []));
  const distinct = named.filter((size, index) => named.findIndex((other) => isSame(other, size)) === index);
  const factors = distinct.map((size) => {
    const count = named.filter((other) => isSame(other, size)).length;
    const isAmbiguous = distinct.some((other) => other !== size && other.name === size.name);
    return (isAmbiguous ? fullNameOf(size) : size.name) + (POWERS[count] ?? `^${count}`);
  });
  return `O(${[...factors, ...(term.some(({ size }) => size.kind === "unknown") ? ["?"] : [])].join(" × ")})`;
}

/** An inner variable may have the name of an outer one. */
function isSame(a: NamedSize, b: NamedSize): boolean {
  return a.name === b.name && a.isChild === b.isChild && (!a.source || !b.source || a.source.root === b.source.root);
}

function fullNameOf({ name, source }: NamedSize): string {
  return source ? [source.root === "this" ? "this" : source.root.name, ...source.keys].join(".") : name;
}
