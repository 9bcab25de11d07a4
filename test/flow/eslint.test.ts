import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compareWithEslint } from "./eslint-judge";

const differencesIn = (text: string, name: string) =>
  compareWithEslint(text, name).differences.map(({ what, ours, eslint }) => `${what}: ${ours}, for ESLint ${eslint}`);

describe("ESLint's code path analysis", () => {
  for (const name of ["branches.ts", "callbacks.tsx", "routines.ts"]) {
    it(`agrees with us on ${name}`, () => {
      assert.deepEqual(differencesIn(readFileSync(join(__dirname, "../fixtures/flow", name), "utf8"), name), []);
    });
  }

  const differences = {
    "takes a constant false condition to go either way": [
      "do { a(); } while (false); if (0) b();",
      ["loop: never repeats, for ESLint repeats", "statement: unreachable, for ESLint reachable"],
    ],
    "does not see that !0 is true": ["while (!0) a(); b();", ["statement: unreachable, for ESLint reachable"]],
    "lets a jump take effect although its finally block jumps elsewhere": [
      "while (a) { try { continue; } finally { break; } }",
      ["loop: never repeats, for ESLint repeats"],
    ],
    "does not see that an operator may throw": [
      "function f() { try { return 1n + 1; } catch { a(); } }",
      ["statement: reachable, for ESLint unreachable"],
    ],
  } as const;
  for (const [reason, [code, expected]] of Object.entries(differences)) {
    it(`differs because it ${reason}`, () => assert.deepEqual(differencesIn(code, "test.js"), expected));
  }
});
