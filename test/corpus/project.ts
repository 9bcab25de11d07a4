// A copy of an npm package on the disk, and hoist-all over the whole of it.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import ts from "typescript";
import { applyEdits } from "../../server/edits/text-edit";
import { Insight } from "../../server/report/insight";
import type { Payoff } from "../../shared/payoff";
import { packageDirectory, type PackageName, packageSources } from "../support/packages";
import { MAX_ROUNDS } from "../support/program";

export class Project {
  readonly directory = mkdtempSync(join(tmpdir(), "loop-insight-corpus-"));
  /** The first text of each file that has been changed. */
  readonly originals = new Map<string, string>();
  private readonly sources: string[];

  constructor(name: PackageName) {
    cpSync(packageDirectory(name), this.directory, { recursive: true });
    this.sources = packageSources(name).map((path) => join(this.directory, relative(packageDirectory(name), path)));
  }

  /** Returns the number of fixes. Unlike the command line, it writes files that no longer compile. */
  hoistAll(minPayoff: Payoff): number {
    let total = 0;
    for (let round = 0, pending = this.sources; pending.length > 0; round++) {
      if (round > MAX_ROUNDS) throw new Error(`Hoist-all does not come to an end in ${pending.join(", ")}`);
      const program = this.compile();
      const insight = new Insight(program);
      pending = pending.filter((path) => {
        const file = program.getSourceFile(path)!;
        const { count, edits } = insight.hoistRound(file, { minPayoff });
        if (count === 0) return false;
        if (!this.originals.has(path)) this.originals.set(path, file.text);
        writeFileSync(path, applyEdits(file.text, edits));
        total += count;
        return true;
      });
    }
    return total;
  }

  /** The errors that the changed files have more often than they did. */
  newCompileErrors(): string[] {
    const errors = this.errorsIn(this.compile());
    if (errors.length === 0) return [];
    for (const old of this.errorsIn(this.compile(this.originals))) {
      if (errors.includes(old)) errors.splice(errors.indexOf(old), 1);
    }
    return errors;
  }

  remove(): void {
    rmSync(this.directory, { recursive: true });
  }

  private errorsIn(program: ts.Program): string[] {
    return [...this.originals.keys()].flatMap((path) => {
      const file = program.getSourceFile(path);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ messageText }) => `${relative(this.directory, path)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
      );
    });
  }

  private compile(texts: ReadonlyMap<string, string> = new Map()): ts.Program {
    const { config } = ts.readConfigFile(join(this.directory, "tsconfig.json"), ts.sys.readFile);
    const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, this.directory);
    const host = ts.createCompilerHost(options, true);
    host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
    return ts.createProgram(fileNames, options, host);
  }
}
