import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "./cache";

/**
 * The folder with the commands of a package from conda-forge, such as `nvim=0.11`. It is installed the first time.
 * Without micromamba, the suite is skipped.
 */
export function fromCondaForge(spec: string, suite: Mocha.Context): string {
  // An environment holds its own path, so it cannot be filled elsewhere and then moved.
  const prefix = join(CACHE, spec.replace("=", "-"));
  const done = join(prefix, "installed");
  if (!existsSync(done)) {
    if (spawnSync("micromamba", ["--version"]).error) {
      console.warn(`Skipped: micromamba is needed to install ${spec}.`);
      suite.skip();
    }
    const flags = ["--yes", "--quiet", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"];
    execFileSync("micromamba", ["create", ...flags, spec], { stdio: "inherit" });
    writeFileSync(done, "");
  }
  return join(prefix, "bin");
}
