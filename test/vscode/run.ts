// Runs the tests in this folder against loop-insight.vsix. Arguments go to mocha: `npm run test:vscode -- -g hover`.
import { spawnSync } from "node:child_process";
import { installCodeServer } from "./support/code-server";

installCodeServer();

// Chromium calls home whatever its flags say. Where we may, we give it a network with nothing on it but loopback.
const isolation = ["unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
const canIsolate = spawnSync(isolation[0], [...isolation.slice(1), "true"]).status === 0;

// The tests of a suite share one window, so after a failure the rest would only wait in vain.
const mocha = [
  "mocha",
  "--no-config",
  "--require=tsx/cjs",
  "--timeout=900000",
  "--bail",
  "--exit",
  "test/vscode/*.e2e.ts",
];
const [command, ...args] = [...(canIsolate ? isolation : []), ...mocha, ...process.argv.slice(2)];
process.exitCode = spawnSync(command, args, { stdio: "inherit" }).status ?? 1;
