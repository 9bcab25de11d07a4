import { closest, distance } from "fastest-levenshtein";

const MAX_TYPOS = 2;

/** A sentence for a name that is none of those `known`, such as `There is no rule "x". Did you mean "y"?`. */
export function unknownName(noun: string, name: string, known: readonly string[]): string {
  return `There is no ${noun} ${JSON.stringify(name)}. Did you mean "${closest(name, known)}"?`;
}

export function isMisspelling(name: string, known: readonly string[]): boolean {
  return distance(name, closest(name, known)) <= MAX_TYPOS;
}
