/**
 * A value as text, without running any code of the program's.
 * With `identities`, each object bears a number, so that sharing one where there were two makes a difference.
 */
export function show(value: unknown, identities?: Map<unknown, number>, depth = 6): string {
  if (typeof value === "string") return `"${value}"`;
  if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
  // The engine quotes source text in these messages, and any edit changes that.
  if (value instanceof Error)
    return `${value.name}: ${value.message.replace(QUOTES_SOURCE, "not usable").replace("'values'", "'includes'")}`;

  if (identities && !identities.has(value)) identities.set(value, identities.size);
  const identity = identities ? `#${identities.get(value)}` : "";
  if (depth === 0 || typeof value === "function") return `${identity}…`;
  if (value instanceof RegExp) return `${identity}/${value.source}/${value.flags}@${value.lastIndex}`;
  if (value instanceof Date) return `${identity}date ${value.getTime()}`;

  let parts = "";
  if (Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value)) {
    for (const part of value as unknown[]) parts += `${show(part, identities, depth - 1)},`;
  } else if (value instanceof Map) {
    for (const [key, part] of value) parts += `${key}:${show(part, identities, depth - 1)},`;
  } else {
    for (const key in value as object)
      parts += `${key}:${show(Object.getOwnPropertyDescriptor(value, key)?.value, identities, depth - 1)},`;
  }
  return `${identity}[${parts}]`;
}

const QUOTES_SOURCE = /.*(is not (a function|(async )?iterable)|Cannot destructure).*/;
