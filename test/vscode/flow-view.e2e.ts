import assert from "node:assert/strict";
import { tsconfig } from "../cli/support";
import { HUGE, MARKUP, NESTED } from "../view/support";
import { useWorkbench } from "./support/workbench";

const THEMES = {
  "Light Modern": "vscode-light",
  "Default High Contrast": "vscode-high-contrast",
  "Default High Contrast Light": "vscode-high-contrast-light",
  "Dark Modern": "vscode-dark",
};

/** Each button, with words from the note under its picture. */
const SIGNS = {
  Dominators: "from the entry to a block",
  Postdominators: "from a block to the end",
  "Loop nest": "natural loops",
  "Control tree": "Structural analysis",
  Intervals: "Interval analysis",
  "Depth-first": "Breadth-first",
  Flow: "loops, reducible",
  "Extended blocks": "extended basic blocks",
  Cycles: "strongly connected components",
  Loops: "loops, reducible",
};

const VIEWPORT = { width: 1400, height: 1000 };

const LONG_LINE = "total += Math.max(x, total) * Math.min(x, total);";
const LONG = `export function long(xs: number[], total: number) {
${Array.from({ length: 25 }, (_, index) => `  for (const x of xs) if (x > ${index}) ${LONG_LINE}`).join("\n")}
}
`;

describe("the flow view", () => {
  const workbench = useWorkbench({
    files: {
      "tsconfig.json": tsconfig(),
      "matches.ts": NESTED,
      "huge.ts": HUGE,
      "long.ts": LONG,
      "markup.js": `function markup() {\n  while (a) ${MARKUP};\n}\n`,
      "tangle.flow": "entry -> left, right\nleft -> right\nright -> left, exit\n",
    },
    open: "matches.ts",
    settings: { "workbench.activityBar.location": "hidden", "breadcrumbs.enabled": false, "editor.fontSize": 13 },
    viewport: VIEWPORT,
  });
  const view = (selector: string, hasText?: string | RegExp) =>
    workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(selector, { hasText });
  const transform = () => view("#canvas").getAttribute("style");

  it("opens from a lens, with the loops, and the invariant highlighted", async () => {
    await workbench.run("View: Close Primary Side Bar");
    await workbench.until(view(".caption", "depth 3"), () => workbench.lenses(/depth\s3/).click({ timeout: 5000 }));
    await view(".box.header.current", "for (const rule of rules)").waitFor();
    await view(".box:has(.invariant)", "new Set(blocked)").waitFor();
  });

  it("selects the code of a block that is clicked", async () => {
    await view(".box", "found.push").click();
    await workbench.cursor("Ln 8, Col 36 (27 selected)").waitFor();
    await view(".box.current", "found.push").waitFor();
  });

  it("is legible in light, dark and high-contrast themes", async () => {
    for (const [theme, className] of Object.entries(THEMES)) {
      await workbench.configure({ "workbench.colorTheme": theme });
      await view(`body.${className}`).waitFor();
      const fillOf = (selector: string) =>
        view(selector)
          .first()
          .evaluate((element) => getComputedStyle(element).fill);
      for (const text of [".box text:not(.small)", ".box .small", ".keyword", ".box .badge"]) {
        assert.ok(contrastOf(await fillOf(text), await fillOf(".box .frame")) >= 4.5, `${text} in ${theme}`);
      }
      assert.ok(contrastOf(await fillOf(".keyword"), await fillOf(".invariant")) >= 4.5, `highlight in ${theme}`);
      await workbench.screenshot(`flow view ${theme}`);
    }
  });

  it("pans and zooms", async () => {
    const { mouse } = workbench.page;
    const place = async () => (await view(".box", "found.push").boundingBox())!;
    const start = await place();
    await view("#zoom-in").click();
    const zoomed = await place();
    assert.ok(zoomed.width > start.width * 1.2);

    await mouse.move(zoomed.x + 5, zoomed.y + 5);
    await mouse.down();
    await mouse.move(zoomed.x - 45, zoomed.y - 95, { steps: 4 });
    await mouse.up();
    const dragged = await place();
    assert.deepEqual([dragged.x - zoomed.x, dragged.y - zoomed.y].map(Math.round), [-50, -100]);

    const moves = {
      "the wheel": () => mouse.wheel(0, -50),
      "a key": () => view("#viewport").press("-"),
      "the button": () => view("#zoom-fit").click(),
    };
    for (const [name, move] of Object.entries(moves)) {
      const before = await transform();
      await move();
      await view(`#canvas:not([style="${before}"])`).describe(`a picture moved by ${name}`).waitFor();
    }
  });

  it("has tabs for the trees", async () => {
    for (const [button, note] of Object.entries(SIGNS)) {
      await view("button:visible", new RegExp(`^${button}$`)).click();
      await view("#notes", note).waitFor();
      await view(".box.current").waitFor();
      await workbench.screenshot(`flow view ${button}`);
    }
  });

  it("follows the cursor, and edits", async () => {
    await workbench.run("View: Focus First Editor Group");
    await workbench.goTo("matches.ts", "sum += item");
    await view(".box.current", "sum += item.price").waitFor();
    await workbench.page.keyboard.insertText("while (sum < 0) ");
    await view(".box.header", "sum < 0").waitFor();
    await view(".caption", "depth 2").waitFor();
  });

  it("shows source text as text, under a policy that runs no other script", async () => {
    await workbench.open("markup.js");
    await view(".box", "</text><script>f()</script>&amp;").waitFor();
    assert.equal(await view("#canvas script").count(), 0);
    const policy = await view('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    assert.match(policy!, /^default-src 'none'; script-src 'nonce-[^']+'; style-src 'nonce-[^']+';/);
  });

  it("cuts off no tab or label in a narrow pane, and has the rest of a long line as a tooltip", async () => {
    await workbench.open("long.ts");
    await workbench.goTo("long.ts", "x > 12");
    await view(".box.current", "x > 12").waitFor();
    await workbench.page.setViewportSize({ width: 600, height: 800 });
    for (const [button, note] of Object.entries(SIGNS)) {
      await view("button:visible", new RegExp(`^${button}$`)).click();
      await view("#notes", note).waitFor();
      const cutOff = await view("#tabs button, footer :is(button, span, p, summary)").evaluateAll((all) =>
        all.flatMap((element) => {
          const { left, right, bottom } = element.getBoundingClientRect();
          return left < 0 || right > innerWidth || bottom > innerHeight ? element.textContent : [];
        }),
      );
      assert.deepEqual(cutOff, [], button);
      if (button === "Dominators") await view(".box > title", LONG_LINE).first().waitFor({ state: "attached" });
      await workbench.screenshot(`flow view narrow ${button}`);
    }
    await workbench.page.setViewportSize(VIEWPORT);
    await workbench.run("View: Focus First Editor Group");
  });

  it("folds a function of 2,000 blocks, and says why it has no tree of it", async () => {
    await workbench.open("huge.ts");
    await workbench.goTo("huge.ts", "x > 250");
    await view(".box.current", "x > 250").waitFor();
    assert.equal(await view(".box.folded").count(), 2);
    await workbench.screenshot("flow view folded");
    await view("button", /^Dominators$/).click();
    await view("#message", "the limit is 1000").waitFor();
    await view("button", /^Flow$/).click();
  });

  it("shows a .flow file, before and after its quick fix", async () => {
    await workbench.run("View: Focus First Editor Group");
    await workbench.open("tangle.flow");
    await view(".group.improper").waitFor();
    await workbench.goTo("tangle.flow", "left -> right");
    await workbench.screenshot("flow view irreducible");
    await workbench.applyFix("Split nodes");
    await view(".caption", "depth 1").waitFor();
    await workbench.lenses("depth 1").waitFor();
  });

  it("gives way to a listing, which has lenses of its own", async () => {
    await workbench.open("matches.ts");
    await workbench.goTo("matches.ts", "found.push");
    await workbench.run("Loop Insight: Show Flow Listing");
    const listing = workbench.page.locator('.monaco-editor[data-uri^="untitled:"]', { hasText: /@version\s1/ });
    await listing.locator(".codelens-decoration", { hasText: /depth\s3/ }).waitFor();
    await workbench.screenshot("flow listing");
  });

  it("comes back from behind the listing, and draws that", async () => {
    await workbench.run("Loop Insight: Show Flow Graph");
    await workbench.page.locator(".tab", { hasText: "Flow: Untitled-1" }).waitFor();
    await view(".caption", "depth 3").waitFor();
  });
});

/** As WCAG defines it, for two colours of the form "rgb(1, 2, 3)". */
function contrastOf(...colours: [string, string]) {
  const [darker, lighter] = colours
    .map((colour) => colour.match(/\d+/g)!.map((channel) => Number(channel) / 255))
    .map((channels) => channels.map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)))
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue)
    .sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}
