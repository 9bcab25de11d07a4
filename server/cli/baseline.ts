import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { realPathOf } from "../../shared/paths";
import { member } from "../../shared/settings";
import { pathFrom } from "../workspace/files/gitignore";
import { causeOf, InputError } from "./errors";
import { displayPath } from "./files";
import { compareText, type Identity } from "./identity";
import { writeWhole } from "./replace-file";

const VERSION = 1;
const LINE = /^(\S+) in (.*?): (.*)$/s;

/** Whether this run has looked for what an entry stands for. */
export type Coverage = (entry: Identity) => boolean;

/**
 * The reports that a team has accepted. The file has a line for each, sorted and without positions, so it changes only
 * when one comes or goes. Its paths are relative to its own folder.
 */
export class Baseline {
  private readonly realPath: string;
  private entries: readonly Identity[];

  constructor(
    private readonly path: string,
    mayBeNew: boolean,
  ) {
    this.realPath = realPathOf(resolve(path));
    const exists = existsSync(path);
    if (!exists && !mayBeNew) throw new InputError(`there is no baseline "${path}"; --update-baseline writes it`);
    const text = exists ? this.attempt("read", () => readFileSync(path, "utf8")).trim() : "";
    this.entries = text === "" && mayBeNew ? [] : this.parse(text);
  }

  /** Each entry accepts one report. The closest matches are made first, so a copy of old code is the one that is new. */
  compare(reports: Iterable<Identity>, covers: Coverage): { accepted: Set<Identity>; gone: number } {
    const accepted = new Set<Identity>();
    const unused = new Set(this.entries);
    const all = [...reports];
    const match = (parts: readonly (keyof Identity)[], isEligible: Coverage = () => true): void => {
      const keyOf = (identity: Identity): string => JSON.stringify(parts.map((part) => identity[part]));
      const byKey = new Map<string, Identity[]>();
      for (const entry of [...unused].filter(isEligible)) {
        byKey.set(keyOf(entry), [...(byKey.get(keyOf(entry)) ?? []), entry]);
      }
      for (const report of all) {
        const entry = accepted.has(report) ? undefined : byKey.get(keyOf(report))?.pop();
        if (!entry) continue;
        accepted.add(report);
        unused.delete(entry);
      }
    };
    match(["file", "rule", "within", "code"]);
    // A function has been renamed, or a file.
    match(["file", "rule", "code"]);
    match(["rule", "within", "code"], isOfMissingFile);
    return { accepted, gone: [...unused].filter((entry) => covers(entry) || isOfMissingFile(entry)).length };
  }

  /** What this run has not looked for stays. */
  update(reports: Iterable<Identity>, covers: Coverage): void {
    this.entries = [
      ...this.entries.filter((entry) => !covers(entry) && !isOfMissingFile(entry)),
      ...[...reports].filter(covers),
    ];
    const folder = dirname(this.realPath);
    const lines = this.entries.map(({ file, rule, within, code }) => [
      pathFrom(folder, resolve(file)),
      `${rule} in ${within}: ${code}`,
    ]);
    const files = new Map<string, Record<string, number>>();
    for (const [file, line] of lines.sort((a, b) => compareText(a[0], b[0]) || compareText(a[1], b[1]))) {
      const counts = files.get(file) ?? {};
      files.set(file, counts);
      counts[line] = (counts[line] ?? 0) + 1;
    }
    this.attempt("write", () => {
      mkdirSync(folder, { recursive: true });
      writeWhole(this.realPath, `${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) }, null, 2)}\n`);
    });
  }

  /** Any other file is refused, for an update too, since its name may have been given by mistake. */
  private parse(text: string): Identity[] {
    const refuse = (why: string): never => {
      throw new InputError(`cannot use "${this.path}" as a baseline: ${why}`);
    };
    const damaged = (): never => refuse("it is not one, or is damaged; delete it to start anew");
    const entriesOf = (value: unknown): [string, unknown][] =>
      typeof value === "object" && value !== null ? Object.entries(value) : damaged();
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      return damaged();
    }
    const version = member(json, "version");
    if (typeof version !== "number") return damaged();
    if (version !== VERSION) return refuse(`it has version ${version}, and this Loop Insight reads version ${VERSION}`);
    return entriesOf(member(json, "files")).flatMap(([name, counts]) => {
      const file = displayPath(resolve(dirname(this.realPath), name));
      return entriesOf(counts).flatMap(([line, count]) => {
        const [, rule, within, code] = LINE.exec(line) ?? damaged();
        if (typeof count !== "number" || !/^\d{1,5}$/.test(String(count))) return damaged();
        return Array.from({ length: count }, () => ({ file, rule, within, code }));
      });
    });
  }

  private attempt<T>(verb: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      const cause = causeOf(error);
      throw cause === undefined ? error : new InputError(`cannot ${verb} "${this.path}": ${cause}`);
    }
  }
}

function isOfMissingFile({ file }: Identity): boolean {
  return !existsSync(file);
}
