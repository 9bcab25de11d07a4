import assert from "node:assert/strict";
import { contributes } from "../../package.json";
import { CLIENT_COMMANDS } from "../../shared/commands";
import { DEFAULT_SETTINGS, member, SETTINGS_SECTION } from "../../shared/settings";

describe("the extension's manifest", () => {
  it("declares each command of the client", () => {
    assert.deepEqual(contributes.commands.map(({ command }) => command).sort(), Object.values(CLIENT_COMMANDS).sort());
  });

  it("has the defaults that the server has", () => {
    for (const [name, setting] of Object.entries(contributes.configuration.properties)) {
      assert.deepEqual(setting.default, name.split(".").reduce(member, { [SETTINGS_SECTION]: DEFAULT_SETTINGS }), name);
    }
  });
});
