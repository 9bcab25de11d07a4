import assert from "node:assert/strict";
import { format, type Options } from "prettier";
import { applyEdits } from "../../server/edits/text-edit";
import { Insight } from "../../server/report/insight";
import { formatEdits } from "../../server/workspace/formatting/format-edits";
import { Folder } from "../support/folder";
import { compile, sourceOf } from "../support/program";

const SOURCE = `export const describeAll = (candidateNames: string[], blockedCandidateNames: string[], title: string) =>
  candidateNames.filter((name) => !blockedCandidateNames.includes(name) && name !== "nobody at all" && name !== title);
export class Report {
  shares(amountsOfTheYear: number[], amountsOfTheYearBefore: number[], scale: number) {
    const shares = [];
    for (const amount of amountsOfTheYear) {
      shares.push({ share: (scale * amount) / Math.max(...amountsOfTheYear, ...amountsOfTheYearBefore), label: "share" });
    }
    return shares;
  }
}
`;

describe("the layout of a fix", () => {
  async function fix(files: Record<string, string | object>, text: string) {
    const folder = new Folder(files);
    try {
      const program = compile({ "a.ts": text });
      const { count, edits } = new Insight(program).hoistRound(sourceOf(program, "a.ts"), { minPayoff: "medium" });
      assert.equal(count, 2);
      const formatted = await formatEdits(folder.path("src/a.ts"), text, edits);
      return { plain: applyEdits(text, edits), fixed: applyEdits(text, formatted), edits, formatted };
    } finally {
      folder.remove();
    }
  }
  const pretty = (text: string, options: Options = {}) => format(text, { parser: "typescript", ...options });

  const CONFIGS: [string, Record<string, string | object>, Options][] = [
    ["a dependency alone", { "package.json": { devDependencies: { prettier: "^3.0.0" } } }, {}],
    ["an older Prettier", { "package.json": { devDependencies: { prettier: "2.8.8" } } }, { trailingComma: "es5" }],
    ["package.json", { "package.json": { prettier: { semi: false } } }, { semi: false }],
    [
      "JSON",
      { ".prettierrc": '{ "singleQuote": true, "endOfLine": "crlf" }' },
      { singleQuote: true, endOfLine: "crlf" },
    ],
    ["YAML", { ".prettierrc": "useTabs: true\nprintWidth: 70\n" }, { useTabs: true, printWidth: 70 }],
    ["TOML", { ".prettierrc.toml": "tabWidth = 4\n" }, { tabWidth: 4 }],
    [
      "an override",
      { ".prettierrc.json": { overrides: [{ files: "*.ts", options: { printWidth: 60 } }] } },
      { printWidth: 60 },
    ],
    [
      ".editorconfig",
      { ".prettierrc": "", ".editorconfig": "root = true\n[*.{js,ts}]\nindent_size = 4\n" },
      { tabWidth: 4 },
    ],
    [
      "code, which is not run",
      { "prettier.config.js": "process.exit(1); const config = { tabWidth: 3 }; module.exports = config;" },
      { tabWidth: 3 },
    ],
    [
      "a package that is not installed",
      { "package.json": { prettier: "@acme/style" } },
      { singleQuote: true, semi: false },
    ],
  ];
  for (const [name, files, options] of CONFIGS) {
    it(`is Prettier's, with the options of ${name}`, async () => {
      const { plain, fixed } = await fix(files, await pretty(SOURCE, options));
      assert.notEqual(plain, fixed);
      assert.equal(fixed, await pretty(plain, options));
    });
  }

  it("keeps track of the new names", async () => {
    const { edits, formatted } = await fix({ ".prettierrc": "{}" }, await pretty(SOURCE));
    const namesIn = (list: typeof edits) =>
      list.flatMap(({ text, newNames = [] }) => newNames.map(({ start, end }) => text.slice(start, end)));
    assert.equal(namesIn(edits).length, 4);
    assert.deepEqual(namesIn(formatted), namesIn(edits));
  });

  it("leaves alone the lines that the formatter would change anyway", async () => {
    const untidy = "export const   spaced = [1,2];\n";
    const { fixed } = await fix({ ".prettierrc": "{}" }, (await pretty(SOURCE)) + untidy);
    assert(fixed.endsWith(untidy));
    const { plain, fixed: unformatted } = await fix({ ".prettierrc": "{}" }, SOURCE);
    assert.equal(unformatted, plain);
  });

  it("lays out its own lines of a statement in which another version of Prettier differs elsewhere", async () => {
    const asOtherVersion = (text: string) => text.replace("title: string,", "title:   string,");
    const { plain, fixed } = await fix({ ".prettierrc": "{}" }, asOtherVersion(await pretty(SOURCE)));
    assert.match(fixed, /title: {3}string/);
    assert.equal(fixed, asOtherVersion(await pretty(plain)));
  });

  for (const [name, files] of Object.entries({
    "no formatter": {},
    "nonsense for options": { ".prettierrc": "printWidth: [" + "\n", "package.json": "{" },
  })) {
    it(`is sound with ${name}`, async () => {
      const { plain, fixed } = await fix(files, await pretty(SOURCE));
      assert.equal(await pretty(fixed), await pretty(plain));
      if (name === "no formatter") assert.equal(fixed, plain);
    });
  }
});
