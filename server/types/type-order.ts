import type ts from "typescript";

/** The checker lists the members of a union in the order in which it has made them, which depends on earlier questions. */
export function inLastingOrder(types: readonly ts.Type[]): ts.Type[] {
  const keyed = types.map((type) => ({ type, key: keyOf(type) }));
  return keyed
    .sort((a, b) => a.type.flags - b.type.flags || Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ type }) => type);
}

function keyOf(type: ts.Type): string {
  if (type.isStringLiteral() || type.isNumberLiteral()) return String(type.value);
  if (type.isIntersection()) return type.types.map(keyOf).join();
  const symbol = type.getSymbol();
  // Those without a name go by their place.
  return `${symbol?.name} ${String(symbol?.declarations?.[0]?.pos).padStart(10)}`;
}
