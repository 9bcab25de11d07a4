// code-server is VS Code's own workbench and extension host, served to a browser. Unlike the desktop build, it is on npm.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cachedDirectory } from "../../support/cache";

const VERSION = "4.139.1";
const NODE_VERSION = "24.23.0";

/** Takes 800 MB and a minute the first time. */
export function installCodeServer() {
  return cachedDirectory(`code-server-${VERSION}`, (directory) => {
    console.log(`Fetching code-server ${VERSION}, once.`);
    unpack(`node-${process.platform}-${process.arch}@${NODE_VERSION}`, join(directory, "node"));
    unpack(`code-server@${VERSION}`, join(directory, "code-server"));
    const env = { ...process.env, PATH: join(directory, "node/bin") + delimiter + process.env.PATH };
    for (const folder of [".", "lib/vscode", "lib/vscode/extensions"]) {
      const cwd = join(directory, "code-server", folder);
      const flags = ["--prefix", cwd, "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
      execFileSync("npm", ["install", ...flags], { cwd, env });
    }
  });
}

function unpack(spec: string, cwd: string) {
  mkdirSync(cwd);
  const tarball = execFileSync("npm", ["pack", "--silent", spec], { cwd, encoding: "utf8" }).trim();
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1"], { cwd });
  rmSync(join(cwd, tarball));
}

/** Installs `vsix` and serves VS Code on a free local port. All of its state is kept under `home`. */
export async function startCodeServer(home: string, vsix: string, flags: string[]) {
  const directory = installCodeServer();
  const node = join(directory, "node/bin/node");
  const entry = [
    join(directory, "code-server/out/node/entry.js"),
    ...["--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")],
  ];
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  execFileSync(node, [...entry, "--install-extension", vsix], { env, stdio: "pipe" });

  const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const args = [...entry, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...offline, ...flags];
  // In a process group of its own, so that the extension host and the language server end with it.
  const server = spawn(node, args, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(server, "exit");
  const kill = () => server.exitCode === null && process.kill(-server.pid!, "SIGKILL");
  process.once("exit", kill);

  let log = "";
  const url = await new Promise<URL>((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (chunk) => {
        log += chunk;
        const address = /listening on (http:\S+)\s/.exec(log)?.[1];
        if (address) resolve(new URL(address));
      });
    }
    exited.then(() => reject(new Error(`code-server ended:\n${log}`)));
  });
  return {
    url,
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}
