// `npm start`, after packaging: shows the product on the example, in VS Code if it is there and in print if not.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { printTour } from "./start/tour";

const ROOT = join(__dirname, "..");
const FOLDER = join(ROOT, "docs/example");
const EXAMPLE = join(FOLDER, "orders.ts");

async function main(): Promise<void> {
  if (openInVsCode()) {
    console.log("Opened the example in a VS Code development window.");
  } else {
    console.log("There is no working `code` on PATH, so here is what the language server says about the example.\n");
    await printTour(join(ROOT, "dist/loop-insight.js"), EXAMPLE);
  }
  console.log(`
To install the extension:  code --install-extension loop-insight.vsix
or run "Extensions: Install from VSIX…" in VS Code.`);
}

function openInVsCode(): boolean {
  const args = ["--new-window", `--extensionDevelopmentPath=${ROOT}`, FOLDER, EXAMPLE];
  // On Windows `code` is a batch file, which only a shell can run.
  const { status } =
    process.platform === "win32"
      ? spawnSync(`code "${args.join('" "')}"`, { shell: true, stdio: "ignore" })
      : spawnSync("code", args, { stdio: "ignore" });
  return status === 0;
}

void main();
