import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { HOISTED, ROOT, tsconfig, WASTEFUL } from "../cli/support";
import { SHAPES } from "../lsp/shapes";
import { useWorkbench } from "./support/workbench";

const twice = (text: string) => text + text.replace("urgent", "again");

const inComponent = (script: string) => `<script lang="ts">\n${script}</script>

<template>
  <b v-for="id in ids">{{ id }}</b>
</template>
`;

const NESTED = `export function grid(rows: number[], columns: number[]) {
  let sum = 0;
  for (const row of rows) {
    for (const column of columns) sum += row + column;
  }
  return sum;
}
`;

describe("the extension, in a workspace that is not trusted", () => {
  const workbench = useWorkbench({
    files: {
      "tsconfig.json": tsconfig(),
      "orders.ts": readFileSync(join(ROOT, "docs/example/orders.ts"), "utf8"),
      "fix.ts": WASTEFUL,
      ...Object.fromEntries(Object.entries(SHAPES).map(([shape, text]) => [`${shape}.ts`, text])),
      "untyped.ts": `import { log } from "absent";\n${NESTED}log();\n`,
      "Fix.vue": inComponent(WASTEFUL),
      "all.ts": twice(WASTEFUL),
      "edit.ts": NESTED,
      "nested.ts": NESTED,
    },
    open: "orders.ts",
    settings: { "editor.hover.above": false, "editor.stickyScroll.enabled": false },
    isTrusted: false,
  });
  const locate = (selector: string, hasText?: string | RegExp) => workbench.page.locator(selector, { hasText });
  const status = (text: RegExp) => locate('.statusbar-item[id$="loop-insight.status"]', text);
  const press = (key: string) => workbench.page.keyboard.press(key);

  async function hoverOver(file: string, text: string, expected: RegExp) {
    const hover = locate(".monaco-hover:not(.hidden)", expected);
    await workbench.goTo(file, text);
    await workbench.until(hover, () => workbench.run("Show or Focus Hover"));
    return hover;
  }

  async function applyQuickFix(file: string) {
    await workbench.open(file);
    await workbench.editor(file).locator(".squiggly-info").first().waitFor();
    await workbench.goTo(file, "new Set");
    await workbench.applyFix(/Hoist/);
  }

  it("shows lenses and diagnostics", async () => {
    await locate(".statusbar-item", "Restricted Mode").waitFor();
    await workbench.lenses(/depth\s2.*1\shoistable/).waitFor();
    await locate(".squiggly-info").first().waitFor();
    await workbench.screenshot("lenses");
  });

  it("explains an invariant on hover", async () => {
    const hover = await hoverOver("orders.ts", "new Set(vipIds)", /const\svipIdSet/);
    assert.match(await hover.innerText(), /Loop-invariant.*Payoff: high/s);
    await hover.getByText("Quick Fix...").waitFor();
    await workbench.screenshot("hover", locate(".part.editor"));
    await press("Escape");
  });

  it("links a near miss to the line at fault", async () => {
    // On a busy machine the hover can close before the click.
    await workbench.until(workbench.cursor("Ln 35,"), async () => {
      const hover = await hoverOver("orders.ts", "new Set(seen)", /line 35/);
      await workbench.screenshot("near miss");
      await hover.locator("a", { hasText: "line 35" }).click({ timeout: 5000 });
    });
  });

  it("applies the quick fix from the menu", async () => {
    await applyQuickFix("fix.ts");
    assert.equal(await workbench.save("fix.ts"), HOISTED);
    await workbench.lenses("depth 1").waitFor();
  });

  it("lets the new name be retyped, whatever the shape of the fix", async () => {
    for (const [shape, text] of Object.entries(SHAPES)) {
      await applyQuickFix(`${shape}.ts`);
      await workbench.typeName("known");
      const [value] = /new Set\(.*?\)(?=\.has)/s.exec(text)!;
      const saved = await workbench.save(`${shape}.ts`);
      assert.ok(saved.includes(`const known = ${value};`) && saved.includes("known.has(user)"), saved);
      await workbench.screenshot(`named ${shape}`);
    }
  });

  it("says in the status bar how the types stand, and why", async () => {
    await workbench.open("untyped.ts");
    await status(/types missing/)
      .locator('[aria-label*="absent"]')
      .waitFor();
    await workbench.open("orders.ts");
    await status(/types ready/)
      .locator('[aria-label*="tsconfig.json"]')
      .waitFor();
  });

  it("applies the quick fix in a Vue component", async () => {
    await applyQuickFix("Fix.vue");
    assert.equal(await workbench.save("Fix.vue"), inComponent(HOISTED));
  });

  it("hoists all in the file, as one step to undo", async () => {
    await workbench.open("all.ts");
    await workbench.run("Loop Insight: Hoist All in File");
    assert.equal(await workbench.save("all.ts"), twice(HOISTED));
    await press("Control+Z");
    assert.equal(await workbench.save("all.ts"), twice(WASTEFUL));
  });

  it("has lenses that follow an edit", async () => {
    await workbench.open("edit.ts");
    await workbench.lenses(/depth\s2/).waitFor();
    await workbench.goTo("edit.ts", "sum += row");
    await workbench.page.keyboard.type("break; ");
    await workbench.lenses(/never\srepeats/).waitFor();
    assert.equal(await workbench.lenses(/depth\s2/).count(), 0);
  });

  it("toggles lenses", async () => {
    await workbench.open("nested.ts");
    const lens = workbench.lenses(/depth\s2/);
    const toggle = () => workbench.run("Loop Insight: Toggle Lenses");
    await lens.waitFor();
    await toggle();
    await lens.waitFor({ state: "detached" });
    // A toggle that comes before the last one is saved reads the old value, and is lost.
    await workbench.until(lens, toggle);
  });

  it("follows its settings without a restart", async () => {
    const [outer, inner] = [workbench.lenses(/depth\s1/), workbench.lenses(/depth\s2/)];
    await workbench.open("nested.ts");
    await outer.waitFor();

    await workbench.configure({ "loopInsight.codeLens.minDepth": 2 });
    await outer.waitFor({ state: "detached" });
    await inner.waitFor();

    await workbench.configure({ "loopInsight.exclude": ["nested.ts"] });
    await inner.waitFor({ state: "detached" });
    await status(/off/).waitFor();

    await workbench.configure({});
    await outer.waitFor();
  });

  it("restarts the server", async () => {
    const servers = () => workbench.processesOf("loop-insight.js");
    const [old] = servers();
    assert.ok(old);
    await workbench.run("Loop Insight: Restart Server");
    await workbench.eventually("a new server runs alone", () => servers().length === 1 && !servers().includes(old));
    await workbench.open("orders.ts");
    await hoverOver("orders.ts", "new Set(vipIds)", /const\svipIdSet/);
  });

  it("has a walkthrough that leads to a first fix", async () => {
    await workbench.run("Welcome: Open Walkthrough...");
    await locate(".quick-input-list .monaco-list-row", "Get Started with Loop Insight").click();
    await locate(".monaco-button", "Open a Sample to Fix").click();
    const sample = locate('.monaco-editor[data-uri^="untitled:"]');
    await sample.locator(".squiggly-info").waitFor();
    await workbench.screenshot("walkthrough");
    await workbench.applyFix(/Hoist/);
    await workbench.typeName("vips");
    await sample.getByText(/vips\.has\(/).waitFor();
  });

  // This build of VS Code lacks the native module that writes logs, so the channel stays empty.
  it("opens its log", async () => {
    const shown = locate(".part.panel").filter({ has: locate("select option:checked", "Loop Insight") });
    await workbench.until(shown, () => workbench.run("Loop Insight: Show Log"));
  });
});
