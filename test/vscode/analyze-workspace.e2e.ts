import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CheckResult } from "../../shared/check";
import { ROOT, Sandbox, tsconfig, WASTEFUL } from "../cli/support";
import { useWorkbench } from "./support/workbench";

const FILES = {
  "tsconfig.json": tsconfig(),
  ".gitignore": "ignored\n",
  "empty.ts": "",
  "src/orders.ts": readFileSync(join(ROOT, "docs/example/orders.ts"), "utf8"),
  "src/vips.ts": WASTEFUL,
  "ignored/vips.ts": WASTEFUL,
};

/** So many projects that their analysis is still under way when it is cancelled. */
const MANY = Object.fromEntries(
  Array.from({ length: 1000 }, (_, index) => [
    [`many/${index}/tsconfig.json`, tsconfig()],
    [`many/${index}/vips.ts`, WASTEFUL],
  ]).flat(),
);

describe("Analyze Workspace", () => {
  const workbench = useWorkbench({
    files: { ...FILES, ...MANY },
    open: "empty.ts",
    settings: { "loopInsight.exclude": ["many/**"], "files.exclude": { many: true } },
    viewport: { width: 1280, height: 1100 },
  });
  const rows = (hasText: string | RegExp) => workbench.page.locator(".part.panel .monaco-list-row", { hasText });
  const analyze = () => workbench.run("Loop Insight: Analyze Workspace");
  let findings: CheckResult["findings"], costliestLoops: CheckResult["costliestLoops"];
  before(() => ({ findings, costliestLoops } = new Sandbox(FILES).check("--costliest", "20")));

  it("lists the findings and the costliest loops that check lists, in its order", async () => {
    await analyze();
    await rows(`${findings.length} findings`).waitFor();
    await rows("Costliest loops").waitFor();
    await workbench.screenshot("analyze workspace");

    const places = await rows(/\.ts:\d+/).evaluateAll((all) =>
      all
        .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
        .map((row) => /^\S+/.exec(row.querySelector(".label-description")!.textContent)![0]),
    );
    assert.deepEqual(
      places,
      [...findings, ...costliestLoops].map(({ file, line }) => `${file}:${line}`),
    );
  });

  it("goes to the line on a click", async () => {
    await rows("src/vips.ts:4").click();
    await workbench.editor("vips.ts").waitFor();
    await workbench.cursor("Ln 4, Col 24 (15 selected)").waitFor();
  });

  it("reads unsaved changes", async () => {
    await workbench.open("src/vips.ts");
    await workbench.goTo("src/vips.ts", "export");
    await workbench.page.keyboard.press("Enter");
    await workbench.page.locator(".tab.active.dirty").waitFor();
    await analyze();
    await rows("src/vips.ts:5").waitFor();
  });

  it("shows progress, and can be cancelled", async () => {
    const progress = workbench.page.locator(".notification-list-item", { hasText: /file \d+ of 1003/ });
    await workbench.configure({ "loopInsight.exclude": [] });
    await workbench.until(progress, analyze);
    assert.equal(workbench.processesOf("sweep.js").length, 1);
    await progress.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "detached" });
    await workbench.eventually("the sweep has ended", () => workbench.processesOf("sweep.js").length === 0);
    assert.equal(await rows(`${findings.length} findings`).count(), 1, "the earlier list stays");

    await workbench.configure({ "loopInsight.exclude": ["many/**", "src/orders.ts"] });
    await workbench.until(rows(/^1 finding/), analyze);
  });
});
