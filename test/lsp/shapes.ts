// Fixes of the shapes that are hard to name, for the tests through the protocol and in VS Code.

const inFunction = (body: string) =>
  `export function f(users: string[], ids: string[], strict: boolean) {\n${body}\n}\n`;

/** Each has one fix, at `new Set`. */
export const SHAPES = {
  plain: inFunction("  for (const user of users) {\n    if (new Set(ids).has(user)) return user;\n  }"),
  arrow: `export const f = (users: string[], ids: string[]) =>\n  users.filter((user) => new Set(ids).has(user));\n`,
  escapes: inFunction(String.raw`  for (const user of users) if (new Set([...ids, "\n\"$1}"]).has(user)) return user;`),
  braceless: inFunction("  if (strict)\n    for (const user of users)\n      if (new Set(ids).has(user)) return user;"),
  template: inFunction("  for (const user of users) if (new Set([...ids, `a\n\t  b`]).has(user)) return user;"),
};
