import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { startCodeServer } from "./code-server";

const ROOT = join(__dirname, "../../..");
const SCREENSHOTS = join(ROOT, "test/vscode/screenshots");

/** Only a failing test waits this long. */
const PATIENCE = 180_000;

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editor.enablePreviewFromQuickOpen": false,
  "workbench.editor.useModal": "off",
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.autoSurround": "never",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "typescript.disableAutomaticTypeAcquisition": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "extensions.autoCheckUpdates": false,
};

interface Options {
  /** The workspace: path → text. */
  files: Record<string, string>;
  /** For a workspace of several folders, their paths. */
  folders?: string[];
  /** The file that is open at the start. */
  open: string;
  settings?: object;
  isTrusted?: boolean;
  viewport?: { width: number; height: number };
}

/** Gives the enclosing `describe` a VS Code of its own, with the packaged extension. A failure leaves a screenshot. */
export function useWorkbench(options: Options) {
  const workbench = new Workbench(options);
  before("start VS Code", () => workbench.start());
  afterEach(async function () {
    if (this.currentTest?.state === "failed") await workbench.screenshot(`failed ${this.currentTest.title}`);
  });
  after("stop VS Code", () => workbench.stop());
  return workbench;
}

class Workbench {
  page!: Page;
  private home = "";
  private browser?: Browser;
  private server?: { url: URL; stop(): Promise<void> };

  constructor(private readonly options: Options) {}

  async start() {
    const { files, folders, open, isTrusted = true, viewport = { width: 1280, height: 800 } } = this.options;
    this.home = mkdtempSync(join(tmpdir(), "loop-insight-vscode-"));
    for (const [path, text] of Object.entries(files)) write(this.pathOf(path), text);
    write(join(this.home, "data/User/settings.json"), this.settingsWith({}));

    const flags = isTrusted ? ["--disable-workspace-trust"] : [];
    this.server = await startCodeServer(this.home, join(ROOT, "loop-insight.vsix"), flags);
    this.browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
    this.page = await this.browser.newPage({ viewport });
    this.page.setDefaultTimeout(PATIENCE);

    const { url } = this.server;
    if (folders) {
      const workspace = join(this.home, "project.code-workspace");
      write(workspace, JSON.stringify({ folders: folders.map((folder) => ({ path: this.pathOf(folder) })) }));
      url.searchParams.set("workspace", workspace);
    } else {
      url.searchParams.set("folder", this.pathOf("."));
    }
    url.searchParams.set("payload", JSON.stringify([["openFile", `vscode-remote://${url.host}${this.pathOf(open)}`]]));
    await this.page.goto(url.href);
    await this.editor(open).waitFor();
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  pathOf(file: string) {
    return join(this.home, "project", file);
  }

  /** Replaces what an earlier call set. It goes through an editor, since this build of VS Code watches no files. */
  async configure(settings: object) {
    const { keyboard } = this.page;
    const editor = this.editor("settings.json");
    await this.run("Preferences: Open User Settings (JSON)");
    await editor.and(this.page.locator(".focused")).waitFor();
    await keyboard.press("Control+A");
    await keyboard.insertText(this.settingsWith(settings));
    await this.saveActiveEditor();
    await this.page.locator(".tab", { hasText: "settings.json" }).click({ button: "middle" });
    await editor.waitFor({ state: "detached" });
  }

  /** The ids of the running processes of one of the extension's bundles. */
  processesOf(bundle: string) {
    return execFileSync("ps", ["-Awwo", "pid,args"], { encoding: "utf8" })
      .split("\n")
      .filter((line) => line.includes(this.home) && line.includes(`/dist/${bundle}`))
      .map((line) => parseInt(line));
  }

  /** For what does not show on the page. */
  async eventually(what: string, holds: () => boolean) {
    for (const deadline = Date.now() + PATIENCE; !holds(); await setTimeout(100)) {
      if (Date.now() > deadline) throw new Error(`Timed out waiting until ${what}.`);
    }
  }

  editor(file: string) {
    return this.page.locator(`.monaco-editor[data-uri$="/${file}"]`);
  }

  lenses(title: string | RegExp = /depth|never repeats/) {
    // The workbench draws spaces as no-break spaces.
    const hasText = typeof title === "string" ? new RegExp(`^\\s*${title.replaceAll(" ", "\\s")}\\s*$`) : title;
    return this.page.locator(".codelens-decoration a:visible", { hasText });
  }

  /** Runs a command by its full title in the palette. */
  async run(title: string) {
    await this.pick(`>${title}`, title);
  }

  async open(file: string) {
    await this.pick(this.pathOf(file), file.split("/").at(-1)!);
    await this.editor(file).waitFor();
  }

  /** Puts the cursor at the start of the first `text` in the saved `file`, which must be in the active editor. */
  async goTo(file: string, text: string) {
    const source = readFileSync(this.pathOf(file), "utf8");
    if (!source.includes(text)) throw new Error(`${file} does not contain ${text}`);
    const lines = source.slice(0, source.indexOf(text)).split("\n");
    const [line, column] = [lines.length, lines.at(-1)!.length + 1];
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.cursor(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** The status bar's "Ln 3, Col 5 (7 selected)". */
  cursor(hasText: string | RegExp) {
    return this.page.locator('[id="status.editor.selection"]', { hasText });
  }

  /** Chooses the first of the actions at the cursor, which must have this title. */
  async applyFix(hasText: string | RegExp) {
    const first = this.page.locator(".action-widget .monaco-list-row.focused", { hasText });
    await this.until(first, () => this.page.keyboard.press("Control+."));
    await this.screenshot("quick fix");
    await this.page.keyboard.press("Enter");
  }

  /** Types over the name that a fix has selected. */
  async typeName(name: string) {
    await this.cursor(/\d+ selections/).waitFor();
    await this.page.keyboard.type(name);
    await this.page.keyboard.press("Escape");
  }

  /** Saves the active editor, which must have changes, and gives the text on disk. */
  async save(file: string) {
    await this.saveActiveEditor();
    return readFileSync(this.pathOf(file), "utf8");
  }

  /** Repeats `action` until `result` shows: the workbench drops a key press that comes while it is busy elsewhere. */
  async until(result: Locator, action: () => Promise<unknown>) {
    const deadline = Date.now() + PATIENCE;
    for (;;) {
      try {
        await action();
        return await result.first().waitFor({ timeout: 5000 });
      } catch (error) {
        if (Date.now() > deadline) throw error;
        // On a busy machine an earlier try may have worked after all.
        if (await result.first().isVisible()) return;
        await this.page.keyboard.press("Escape");
      }
    }
  }

  async screenshot(name: string, part: Page | Locator = this.page) {
    await part.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
  }

  private settingsWith(settings: object) {
    return JSON.stringify({ ...QUIET_SETTINGS, ...this.options.settings, ...settings });
  }

  private async saveActiveEditor() {
    const dirtyTab = this.page.locator(".tab.active.dirty");
    await dirtyTab.waitFor();
    await this.page.keyboard.press("Control+S");
    await dirtyTab.waitFor({ state: "detached" });
  }

  private async pick(query: string, label: string) {
    const input = this.page.locator(".quick-input-widget input:visible");
    const row = this.page.locator(".quick-input-list .monaco-list-row.focused:visible", { hasText: label });
    await this.until(row, async () => {
      await this.page.keyboard.press("F1");
      await input.fill(query, { timeout: 5000 });
    });
    await this.page.keyboard.press("Enter");
  }
}

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error("The VS Code tests need chromium on PATH.");
  return found;
}
