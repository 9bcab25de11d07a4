import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { DiagnosticSeverity } from "vscode-languageserver/node";
import { HOIST_ALL_KIND } from "../../shared/commands";
import { countKnown, servers, TSCONFIG, untilSafeHoist } from "./setting";

describe("loop-insight.json in the server", () => {
  const start = servers();

  it("sets levels, depth and exclusions, names its mistakes, and takes effect when it is saved", async () => {
    const { client, folder } = await start({
      ...TSCONFIG,
      "loop-insight.json": { maxDepth: 0, exclude: ["old"], rules: { invariant: "error" }, minPayof: "low" },
    });
    const main = client.open("src/main.ts", `${countKnown()}// loop-insight-ignor\n`);
    const [finding, depth, mistake] = await main.diagnostics();
    assert.deepEqual(
      [finding.code, finding.severity, depth.code],
      ["invariant", DiagnosticSeverity.Error, "max-depth"],
    );
    assert.match(readFileSync(fileURLToPath(finding.codeDescription!.href), "utf8"), /^# invariant$/m);
    assert.match(String(mistake.message), /Did you mean "loop-insight-ignore"/);
    assert.match(JSON.stringify(client.messages), /loop-insight.json: There is no key .*minPayoff/);
    assert.deepEqual(await client.open("old/a.ts", countKnown()).lenses(), []);

    main.replace("// loop-insight-ignor", "");
    folder.remove("loop-insight.json");
    await untilSafeHoist(client, main, true);
    folder.write("loop-insight.json", { rules: { invariant: "off" } });
    await untilSafeHoist(client, main, false);
    assert.deepEqual(await main.actions("new Set", [HOIST_ALL_KIND]), []);
    assert.equal((await main.actions("new Set", ["quickfix"])).length, 1);
  });
});
