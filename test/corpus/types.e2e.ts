import assert from "node:assert/strict";
import { join } from "node:path";
import { PACKAGE_NAMES, packageDirectory, packageSources } from "../support/packages";
import { loadCompiler, typesIn } from "../support/type-shortcuts";

describe("the checker's shortcuts", () => {
  const compiler = loadCompiler();

  for (const name of PACKAGE_NAMES) {
    it(`change no type in ${name}, but for an any in JavaScript`, () => {
      const directory = packageDirectory(name);
      const { config } = compiler.readConfigFile(join(directory, "tsconfig.json"), compiler.sys.readFile);
      const { fileNames, options } = compiler.parseJsonConfigFileContent(config, compiler.sys, directory);
      const types = typesIn(compiler, compiler.createProgram(fileNames, options), packageSources(name));
      const changed = types.filter(({ full, short }) => full !== short);
      console.log(`    ${changed.length} of ${types.length} expressions have another type`);
      const wrong = changed.filter(({ full }) => !(options.allowJs && /\bany\b/.test(full)));
      assert.deepEqual(
        wrong.map(({ node, full, short }) => `${node.getText()}: ${full}, ${short}`),
        [],
      );
    });
  }
});
