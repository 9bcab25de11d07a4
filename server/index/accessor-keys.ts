// The names under which the index lists accessors that a computed key may reach.

/** Besides their own names, the accessors that a computed key may reach go by these. */
export const ACCESSORS = { byAnyKey: "@accessors by any key", byIndex: "0" } as const;

/** Whether it is a number, and not the one that stands for all. */
export function isOtherIndex(name: string): boolean {
  return /^-?(\d|Infinity$|NaN$)/.test(name) && name !== ACCESSORS.byIndex;
}
