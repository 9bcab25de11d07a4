import assert from "node:assert/strict";
import { USUAL_CAPABILITIES } from "../support/lsp-client";
import { servers, TSCONFIG } from "./setting";

const SMEAR = `export function smear(a: number[][]) {
  for (let i = 1; i < 9; i++) {
    for (let j = 0; j < 9; j++) a[i][j] = a[i - 1][j + 1];
  }
}
`;

describe("loop transformations", () => {
  const start = servers();
  const kindsOf = (actions: { kind?: string }[]) =>
    actions.map(({ kind }) => kind?.replace("refactor.rewrite.loop.", ""));

  it("are offered in a loop's head only, each under its own kind", async () => {
    const editor = (await start()).client.open("main.ts", SMEAR);
    assert.deepEqual(kindsOf(await editor.actions("i < 9")), ["peel", "unroll"]);
    assert.deepEqual(await editor.actions("a[i][j]", ["refactor.rewrite"]), []);
    assert.deepEqual(await editor.actions("for", ["quickfix"]), []);
    const [unroll, ...others] = await editor.actions("j < 9", ["refactor.rewrite.loop.unroll"]);
    assert.deepEqual(others, []);
    assert.match(editor.textAfter(unroll.edit), /j \+= 4\) \{\n {6}a\[i\]\[j\] = /);
  });

  it("say why they are refused, to a client that shows disabled actions", async () => {
    const capabilities = structuredClone(USUAL_CAPABILITIES);
    capabilities.textDocument!.codeAction!.disabledSupport = true;
    const editor = (await start(TSCONFIG, { capabilities })).client.open("main.ts", SMEAR);
    assert.deepEqual(await editor.actions("for", ["refactor.rewrite.loop.interchange"]), [
      {
        title: "Interchange",
        kind: "refactor.rewrite.loop.interchange",
        disabled: { reason: "Interchange is refused: 'a[i][j]' needs 'a[i - 1][j + 1]' from an earlier pass." },
      },
    ]);
  });
});
