import Ajv from "ajv";
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generatedFiles, PAGES, ROOT, SCHEMA } from "../scripts/rule-pages";
import { RULE_DESCRIPTIONS } from "../server/report/catalog";
import { Sandbox, tsconfig } from "./cli/support";
import { compile, compileErrors, sourceOf } from "./support/program";

describe("the pages of the rules", () => {
  it("are up to date, and so is the schema", async () => {
    const files = await generatedFiles();
    const textOf = (path: string) => existsSync(join(ROOT, path)) && readFileSync(join(ROOT, path), "utf8");
    const paths = new Set([...files.keys(), ...readdirSync(join(ROOT, PAGES)).map((name) => `${PAGES}/${name}`)]);
    const stale = [...paths].filter((path) => textOf(path) !== files.get(path));
    assert.deepEqual(stale, [], "Run `npm run docs`.");
  });

  it("have a schema that takes the manual's example, and no misspelling", () => {
    const validate = new Ajv().compile(JSON.parse(readFileSync(join(ROOT, SCHEMA), "utf8")));
    const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/configuration.md"), "utf8"))!;
    const wrong = [{ maxdepth: 1 }, { rules: { invarient: "off" } }, { rules: { invariant: "warn" } }];
    assert.deepEqual(
      [JSON.parse(example), ...wrong].map((it) => validate(it)),
      [true, false, false, false],
    );
  });

  describe("show", () => {
    const examples = (part: "before" | "after") =>
      Object.fromEntries(RULE_DESCRIPTIONS.map(({ id, documentation }) => [`${id}.${part}.ts`, documentation[part]]));
    const files = { ...examples("before"), ...examples("after") };
    const sandbox = new Sandbox({ ...files, "tsconfig.json": tsconfig() });
    let reports: { file: string; rule: string; verdict?: string }[];
    let program: ReturnType<typeof compile>;

    before(() => {
      const { findings, suggestions } = sandbox.check("--max-depth", "2");
      reports = [...findings, ...suggestions];
      program = compile(files);
      assert.equal(sandbox.run("fix", "--assumed", ...Object.keys(examples("before"))).stderr, "");
    });

    for (const { id, documentation } of RULE_DESCRIPTIONS) {
      it(`code that ${id} reports, and what it becomes`, () => {
        const [first, second] = [`${id}.before.ts`, `${id}.after.ts`];
        const reportsIn = (name: string) => reports.filter(({ file, rule }) => file === name && rule === id);
        assert.notDeepEqual(reportsIn(first), []);
        assert.deepEqual(reportsIn(second), []);
        if (reportsIn(first)[0].verdict) assert.equal(sandbox.text(first), documentation.after);
        for (const name of [first, second]) assert.deepEqual(compileErrors(program, sourceOf(program, name)), []);
      });
    }
  });
});
