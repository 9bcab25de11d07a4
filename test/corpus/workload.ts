// Runs a script of test/fixtures/corpus against a package's sources, and sees which changed statements it reaches.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import ts from "typescript";
import { findAll } from "../../server/syntax/nodes";
import { applyEdits } from "../../server/edits/text-edit";
import { packageDirectory, type PackageName } from "../support/packages";

const SCRIPTS = join(__dirname, "../fixtures/corpus");

export interface Work {
  /** A digest of the result of each job, by its name. */
  readonly results: Record<string, string>;
  /** The changed statements that ran, each as `file:line`. */
  readonly reached: string[];
  readonly changed: string[];
}

/** `originals` has the first text of each file in `directory` that was changed. */
export async function runWorkload(
  name: PackageName,
  directory: string,
  originals: ReadonlyMap<string, string> = new Map(),
): Promise<Work> {
  const changed: string[] = [];
  const probes: Plugin = {
    name: "probes",
    setup(build) {
      build.onLoad({ filter: /\.[jt]s$/ }, ({ path }) => {
        const original = originals.get(path);
        if (original === undefined) return undefined;
        const file = parse(path, readFileSync(path, "utf8"));
        const edits = changedStatements(parse(path, original), file).map((statement) => {
          const start = statement.getStart();
          changed.push(`${relative(directory, path)}:${file.getLineAndCharacterOfPosition(start).line + 1}`);
          return { start, end: start, text: `;globalThis.reached.add(${JSON.stringify(changed.at(-1))});` };
        });
        return { contents: applyEdits(file.text, edits), loader: path.endsWith(".ts") ? "ts" : "js" };
      });
    },
  };

  const folder = mkdtempSync(join(tmpdir(), "loop-insight-workload-"));
  try {
    const outfile = join(folder, "workload.cjs");
    await build({
      entryPoints: [join(SCRIPTS, `${name}.mjs`)],
      outfile,
      bundle: true,
      platform: "node",
      alias: { package: directory },
      banner: { js: '"use strict"; globalThis.reached = new Set();' },
      plugins: [probes],
      logLevel: "error",
    });
    const inputs = (["rxjs", "three", "typescript"] as const).map(packageDirectory);
    const output = execFileSync(process.execPath, [outfile, ...inputs], { encoding: "utf8", maxBuffer: Infinity });
    return { ...JSON.parse(output), changed: [...new Set(changed)] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function parse(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.ESNext, true);
}

/** The innermost statements that read differently, of those that a probe can stand before. */
function changedStatements(before: ts.SourceFile, after: ts.SourceFile): ts.Node[] {
  const isListed = (node: ts.Node): node is ts.Node => ts.isStatement(node) && "statements" in node.parent;
  const known = new Set(findAll(before, ts.isStatement).map((node) => node.getText()));
  const changed = findAll(after, isListed)
    .filter((node) => !known.has(node.getText()))
    .sort((a, b) => a.pos - b.pos || b.end - a.end);
  return changed.filter((node, i) => i === changed.length - 1 || changed[i + 1].pos >= node.end);
}
