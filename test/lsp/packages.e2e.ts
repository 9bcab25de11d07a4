import assert from "node:assert/strict";
import { LspClient } from "../support/lsp-client";
import { packageDirectory, packageSources } from "../support/packages";

describe("the server on real packages", () => {
  for (const name of ["rxjs", "three", "effect"] as const) {
    it(`opens every source file of ${name} without an error`, async () => {
      const client = await LspClient.start({ root: packageDirectory(name) });
      const files = packageSources(name);
      let [lenses, fixes] = [0, 0];
      try {
        for (const file of files) {
          const editor = client.open(file);
          for (const { range, code } of await editor.diagnostics()) {
            if (code === "endless-loop") continue;
            const actions = await editor.request<unknown[]>("codeAction", { range, context: { diagnostics: [] } });
            assert.ok(actions.length > 0, `${file}:${range.start.line + 1} has a finding without a fix`);
            fixes++;
          }
          for (const { range } of await editor.lenses()) {
            assert.ok(
              await editor.request("hover", { position: range.start }),
              `${file}:${range.start.line + 1} has no hover`,
            );
            lenses++;
          }
          editor.close();
        }
      } finally {
        await client.stop();
      }
      console.log(`      ${files.length} files, ${lenses} lenses, ${fixes} findings`);
      assert.deepEqual([...client.errors, ...client.messages], []);
      assert.ok(lenses > 0);
    });
  }
});
