import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CheckResult, Location } from "../../shared/check";
import { ROOT, Sandbox, tsconfig, WASTEFUL } from "../cli/support";
import { frame, profileOf } from "../support/profiles";
import { useWorkbench } from "./support/workbench";

const SUGGESTED = `${WASTEFUL.replace("found.push(order)", "log()")}declare function log(): void;\n`;

const FILES = {
  "tsconfig.json": tsconfig(),
  ".gitignore": "ignored\n",
  "notes.ts": "",
  "src/orders.ts": readFileSync(join(ROOT, "docs/example/orders.ts"), "utf8"),
  "src/vips.ts": WASTEFUL + WASTEFUL.replace("urgent", "again").replaceAll("vipIds", "ids"),
  "src/(inner)/logged.ts": SUGGESTED,
  "ignored/vips.ts": WASTEFUL,
};

const PROFILE = profileOf({ frame: frame("again", "file:///elsewhere/src/vips.ts", 7, 21), ticks: { 11: 38, 13: 62 } });

const SWITCHED_OFF = { "off/.vscode/settings.json": '{ "loopInsight.enable": false }', "off/vips.ts": WASTEFUL };

/** So many projects that their analysis is still under way when it is cancelled. */
const MANY = Object.fromEntries(
  Array.from({ length: 1000 }, (_, index) => [
    [`many/${index}/tsconfig.json`, tsconfig()],
    [`many/${index}/vips.ts`, WASTEFUL],
  ]).flat(),
);

describe("Analyze Workspace", () => {
  const workbench = useWorkbench({
    files: { ...FILES, "run.cpuprofile": PROFILE, ...SWITCHED_OFF, ...MANY },
    folders: [".", "src/(inner)", "off"],
    open: "notes.ts",
    settings: { "loopInsight.exclude": ["many/**"], "files.exclude": { many: true } },
    viewport: { width: 1280, height: 1100 },
  });
  const rows = (hasText: string | RegExp) => workbench.page.locator(".part.panel .monaco-list-row", { hasText });
  const analyze = () => workbench.run("Loop Insight: Analyze Workspace");
  const summary = (findings: number) => rows(new RegExp(`^${findings} findings?, 1 suggestion`));
  let checked: CheckResult;
  before(() => (checked = new Sandbox(FILES).check("--costliest", "20")));

  it("lists what check lists, once, but for a folder that is switched off, and leaves the focus alone", async () => {
    const { findings, suggestions, costliestLoops } = checked;
    await analyze();
    await summary(findings.length).waitFor();
    await rows("Costliest loops").waitFor();
    await workbench.page.keyboard.type("typed");
    await workbench.editor("notes.ts").getByText("typed").waitFor();
    await workbench.screenshot("analyze workspace");

    const places = await rows(/\.ts:\d+/).evaluateAll((all) =>
      all
        .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
        .map((row) => /\w+\.ts:\d+/.exec(row.querySelector(".label-description")!.textContent)![0]),
    );
    const placesOf = (locations: readonly Location[]) => locations.map(({ file, line }) => `${basename(file)}:${line}`);
    const work = places.slice(0, findings.length + suggestions.length);
    assert.deepEqual(
      work.filter((place) => !place.startsWith("logged")),
      placesOf(findings),
    );
    assert.deepEqual(places.slice(work.length).sort(), placesOf(costliestLoops).sort());
    const lesser = await rows(/(low|medium) payoff/).count();
    assert.ok(
      work.indexOf(placesOf(suggestions)[0]) < work.length - lesser,
      "a suggestion stands among the high payoffs",
    );
  });

  it("sorts by a profile that is loaded from the explorer, and shows its share in a lens until it is cleared", async () => {
    const first = workbench.page.locator('.part.panel .monaco-list-row[data-index="1"]');
    const item = workbench.page.getByRole("menuitem", { name: "Load CPU Profile" });
    const file = workbench.page.locator(".explorer-folders-view .monaco-list-row", { hasText: "run.cpuprofile" });
    await workbench.until(item, () => file.click({ button: "right" }));
    await workbench.until(
      first.filter({ hasText: /vips\.ts:11 .*38% CPU/ }),
      async () => (await item.isVisible()) && item.click(),
    );
    await first.click();
    const lens = workbench.editor("vips.ts").locator(".codelens-decoration a", { hasText: "38% CPU" });
    await lens.waitFor();
    await workbench.screenshot("profile");
    await workbench.run("Loop Insight: Clear CPU Profile");
    await lens.waitFor({ state: "detached" });
    await rows("% CPU").first().waitFor({ state: "detached" });
    await workbench.eventually("the sweep has ended", () => workbench.processesOf("sweep.js").length === 0);
  });

  it("drops a row that is mended, moves the others, and follows an undo", async () => {
    const { length } = checked.findings;
    await workbench.until(workbench.cursor("Ln 4, Col 24 (15 selected)"), () => rows("src/vips.ts:4").click());
    await workbench.applyFix(/Hoist/);
    await summary(length - 1).waitFor();
    await workbench.page.keyboard.press("Escape");
    await workbench.page.keyboard.press("Control+Z");
    await summary(length).waitFor();
    await workbench.page.keyboard.press("Control+Shift+Z");
    await summary(length - 1).waitFor();

    // The rows may be drawn again under the pointer.
    await workbench.until(workbench.cursor("Ln 12, Col 21 (12 selected)"), () => rows("src/vips.ts:12").click());
  });

  it("shows progress, and can be cancelled", async () => {
    const progress = workbench.page.locator(".notification-list-item", { hasText: /file \d+ of 100\d/ });
    await workbench.configure({ "loopInsight.exclude": [], "loopInsight.codeLens.enable": false });
    // Once the lenses have gone, the extension has the new settings.
    await workbench.lenses().first().waitFor({ state: "detached" });
    await analyze();
    await progress.waitFor();
    assert.equal(workbench.processesOf("sweep.js").length, 1);
    await progress.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "detached" });
    await workbench.eventually("the sweep has ended", () => workbench.processesOf("sweep.js").length === 0);
    assert.equal(await summary(checked.findings.length - 1).count(), 1, "the earlier list stays");

    await workbench.configure({ "loopInsight.exclude": ["many/**", "src/orders.ts"] });
    // The fix in vips.ts has not been saved.
    await workbench.until(summary(1), analyze);
  });
});
