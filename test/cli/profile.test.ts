import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";
import ts from "typescript";
import { frame, profileOf } from "../support/profiles";
import { BIN, Sandbox } from "./support";

/** Of two like loops, the later is given far more to do. */
const ORDERS = `export function cold(ids: string[], blocked: string[]): number {
  let count = 0;
  for (const id of ids) if (blocked.includes(id)) count++;
  return count;
}

export function hot(ids: string[], blocked: string[]): number {
  let count = 0;
  for (const id of ids) if (blocked.includes(id)) count++;
  return count;
}

export function unreached(ids: string[], blocked: string[]): number {
  return ids.filter((id) => blocked.includes(id)).length;
}
`;
const MAIN = `import { cold, hot, unreached } from "./orders";
const ids = (length: number, prefix: string) => Array.from({ length }, (_, i) => prefix + i);
console.log(cold(ids(1500, "a"), ids(1500, "b")), hot(ids(5000, "a"), ids(5000, "b")), unreached.length);
`;

describe("cli: profiles", () => {
  const project = () => Sandbox.project({ "src/orders.ts": ORDERS, "src/main.ts": MAIN, ".gitignore": "dist\n" });

  const bundle = (sandbox: Sandbox, options: BuildOptions) =>
    buildSync({
      absWorkingDir: sandbox.root,
      entryPoints: ["src/main.ts"],
      bundle: true,
      outfile: "dist/main.js",
      ...options,
    });

  const BUILDS: Record<string, (sandbox: Sandbox) => unknown> = {
    "a bundle with an inline map": (sandbox) => bundle(sandbox, { sourcemap: "inline" }),
    "a minified bundle": (sandbox) => bundle(sandbox, { sourcemap: true, minify: true }),
    "the compiler's output": (sandbox) => {
      const options = { sourceMap: true, outDir: sandbox.path("dist"), module: ts.ModuleKind.CommonJS, noLib: true };
      ts.createProgram([sandbox.path("src/main.ts")], { ...options, types: [] }).emit();
    },
    "a module that is evaluated, as webpack's are in development": (sandbox) => {
      bundle(sandbox, { sourcemap: "inline" });
      const code = `${sandbox.text("dist/main.js")}//# sourceURL=webpack-internal:///./src/main.ts\n`;
      sandbox.write("dist/main.js", `eval(${JSON.stringify(code)});`);
    },
  };
  for (const [name, build] of Object.entries(BUILDS)) {
    it(`put the hot one of two like loops first, through ${name}`, () => {
      const sandbox = project();
      build(sandbox);
      sandbox.exec(process.execPath, "--cpu-prof", "--cpu-prof-name=run.cpuprofile", "dist/main.js");
      const { findings, costliestLoops } = sandbox.check("--profile", "run.cpuprofile");
      const shareAt = (line: number) => findings.find((finding) => finding.line === line)!.cpuShare;
      assert.equal(findings[0].line, 9);
      assert(shareAt(9)! > (shareAt(3) ?? 0) && shareAt(9)! <= 1);
      assert.equal(shareAt(14), undefined);
      assert.equal(costliestLoops[0].line, 9);
    });
  }

  it("are recorded from a command, its children and its workers, with its arguments, output and status", () => {
    const spin = (
      name: string,
    ) => `function ${name}(ids, blocked) {\n  let count = 0;\n  for (const id of ids) count += blocked.indexOf(id);\n  return count;\n}
const ids = (prefix) => Array.from({ length: 5000 }, (_, i) => prefix + i);\nconst count = ${name}(ids("a"), ids("b"));\n`;
    const sandbox = new Sandbox({
      "child.js": spin("inChild"),
      "worker.js": `${spin("inWorker")}require("worker_threads").parentPort.postMessage(count);\nsetInterval(() => {}, 1000);`,
      "main.js": `console.log(JSON.stringify(process.argv.slice(2)));
require("child_process").execFileSync(process.execPath, ["child.js"]);
const worker = new (require("worker_threads").Worker)("./worker.js");
worker.on("message", () => worker.terminate());
process.exitCode = 7;`,
    });
    const { status, stdout } = sandbox.run(
      "record",
      "--output",
      "out",
      "--",
      process.execPath,
      "main.js",
      "--help",
      "a b",
      "$HOME",
    );
    assert.equal(status, 7);
    assert(stdout.startsWith('["--help","a b","$HOME"]\n'));
    assert.match(stdout, /child\.js:3:3 +depth 1 .* \d+% CPU/);
    assert.match(stdout, /worker\.js:3:3 +depth 1 .* \d+% CPU/);
  });

  it("are recorded through tsx, from a server that is interrupted", async () => {
    const sandbox = project();
    sandbox.write("src/main.ts", `${MAIN}setInterval(() => {}, 1000);\n`);
    const command = [process.execPath, "--require", require.resolve("tsx/cjs"), "src/main.ts"];
    const child = spawn(process.execPath, [BIN, "record", "--output", "out", "--", ...command], { cwd: sandbox.root });
    let output = "";
    child.stdout.on("data", (data) => (output += data));
    await once(child.stdout, "data");
    child.kill("SIGINT");
    assert.deepEqual(await once(child, "close"), [130, null]);
    assert.match(output, /^0 0 2\nsrc\/orders\.ts:9:\d+ +\d+% CPU/);
    assert.notDeepEqual(readdirSync(sandbox.path("out")), []);
  });

  const SCALE = `export function scale(xs, a, b) {
  let sum = 0;
  for (const x of xs) sum += x * work(x);
  return sum;
}
function work(x) {
  return Math.sqrt(x);
}
/** @param {string[]} names @param {string} query */
export function find(names, query) {
  for (const name of names) {
    console.log(name === query.toLowerCase());
  }
}
/** @param {string[]} names @param {string[]} seen */
export function firsts(names, seen) {
  for (const name of names) {
    if (!new Set(seen).has(name)) seen.push(name);
  }
}
/** @param {string[]} names @param {string[]} blocked */
export function cheap(names, blocked) {
  console.log(names);
  return names.filter((name) => blocked.includes(name));
}
/** @param {string[]} names @param {string[]} blocked */
export const unreached = (names, blocked) => names.filter((name) => blocked.includes(name));
`;
  const url = "file:///home/elsewhere/shop/lib/scale.js";
  const PROFILE = profileOf(
    { frame: frame("scale", url, 0, 21), ticks: { 3: 10 } },
    { frame: frame("work", url, 5, 13), ticks: { 7: 20 }, under: 0 },
    { frame: frame("find", url, 9, 20), ticks: { 12: 40 } },
    { frame: frame("firsts", url, 15, 22), ticks: { 18: 20 } },
    { frame: frame("cheap", url, 21, 21), ticks: { 23: 10 } },
    { frame: frame("(idle)", "", -1, -1), ticks: { 0: 900 } },
  );
  const measured = () =>
    new Sandbox({
      "jsconfig.json":
        '{ "compilerOptions": { "checkJs": true, "noImplicitAny": false, "strictNullChecks": true, "target": "es2022" } }',
      "lib/scale.js": SCALE,
      "a.cpuprofile": PROFILE,
    });

  it("overrule the guess, count callees and not idle time, and say what blocks a hot loop", () => {
    const { findings, suggestions, costliestLoops } = measured().check("--profile", "a.cpuprofile");
    assert.deepEqual(
      findings.map(({ line, payoff, cpuShare }) => [line, payoff, cpuShare]),
      [
        [12, "low", 0.4],
        [27, "high", undefined],
        [24, "high", 0],
      ],
    );
    assert.deepEqual(
      suggestions.filter(({ verdict }) => verdict),
      [],
    );
    assert.deepEqual(
      costliestLoops.map(({ line, cpuShare }) => [line, cpuShare]),
      [
        [11, 0.4],
        [3, 0.3],
        [17, 0.2],
      ],
    );
    assert.equal(costliestLoops[0].blocker, undefined);
    assert.match(costliestLoops[1].blocker!, /differs from pass to pass/);
    assert.equal(costliestLoops[2].blocker, "'new Set(seen)' cannot move: the loop changes 'seen'.");
  });

  it("add up, have fix make the hot edits, and say when a source has changed", () => {
    const sandbox = measured();
    sandbox.write("b.cpuprofile", profileOf({ frame: frame("parse", "node:internal/json", 0, 0), ticks: { 1: 100 } }));
    const { stderr } = sandbox.run("fix", "--profile", "a.cpuprofile", "--profile", "b.cpuprofile");
    assert.match(stderr, /^note: The profile has 200 samples over 200 ms, and 50% of that is placed/);
    assert.match(sandbox.text("lib/scale.js"), /const lowerQuery = query\.toLowerCase\(\);/);
    assert.match(sandbox.run("check", "--profile", "a.cpuprofile").stderr, /warning: lib\/scale\.js has changed since/);
  });

  for (const [name, text, message] of [
    ["is cut short", PROFILE.slice(0, 200), /is cut short or damaged/],
    ["is of the heap", '{ "head": { "selfSize": 0 }, "samples": [] }', /is a heap profile/],
    ["is no profile", "hello", /is not a CPU profile/],
    [
      "has a cycle",
      JSON.stringify({ nodes: [{ id: 1, callFrame: frame("", "", 0, 0), children: [1] }] }),
      /form no tree/,
    ],
    [
      "is of another project",
      profileOf({ frame: frame("zoom", "file:///other/scale.js", 3, 9), ticks: { 4: 9 } }),
      /another project/,
    ],
  ] as const) {
    it(`refuse one that ${name}`, () => {
      const { status, stderr } = new Sandbox({ "scale.js": SCALE, "a.cpuprofile": text }).run(
        "check",
        "--profile",
        "a.cpuprofile",
      );
      assert.equal(status, 2);
      assert.match(stderr, message);
    });
  }
});
