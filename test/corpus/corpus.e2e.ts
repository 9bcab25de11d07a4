import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { PACKAGE_NAMES, packageDirectory } from "../support/packages";
import { Project } from "./project";
import { runWorkload } from "./workload";

const BIN = join(__dirname, "../../dist/loop-insight.js");

for (const name of PACKAGE_NAMES) {
  describe(`hoist-all on ${name}`, () => {
    let project: Project;

    before(() => {
      project = new Project(name);
      // Cheap hoists gain nothing, but they are most of the chances to go wrong.
      const [medium, low] = [project.hoistAll("medium"), project.hoistAll("low")];
      console.log(`    ${medium} fixes at the default payoff and ${low} more, in ${project.originals.size} files`);
    });

    after(() => project?.remove());

    it("adds no compile error", () => {
      assert(project.originals.size > 0, "Nothing was changed.");
      assert.deepEqual(project.newCompileErrors(), []);
    });

    it("leaves nothing for a second run", () => {
      const paths = name === "typescript" ? project.originals.keys() : ["src"];
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        [BIN, "fix", "--diff", "--min-payoff", "low", ...paths],
        { cwd: project.directory, encoding: "utf8" },
      );
      assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "", stderr: "No fixes to apply.\n" });
    });

    it("gives the same results on real work", async () => {
      const before = await runWorkload(name, packageDirectory(name));
      const { results, reached, changed } = await runWorkload(name, project.directory, project.originals);
      const jobs = Object.keys(results).length;
      console.log(`    ${jobs} jobs ran ${reached.length} of the ${changed.length} changed statements`);
      assert.deepEqual(results, before.results);
      assert(reached.length > 0, "The work ran none of the changed code.");
    });
  });
}
