import ignore, { type Ignore } from "ignore";
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type { Filter } from "./walk";

interface RuleSet {
  /** The folder that the patterns are relative to. */
  readonly base: string;
  readonly rules: Ignore;
}

/** The rules of the .gitignore files that hold for the entries of one folder. It needs no git. */
export class GitIgnore implements Filter {
  /** @param sets The innermost first, since it has the last word. */
  private constructor(private readonly sets: readonly RuleSet[]) {}

  /** With the rules of every folder above `folder` in its repository. */
  static at(folder: string): GitIgnore {
    const isTop = isRepository(folder) || dirname(folder) === folder;
    return (isTop ? new GitIgnore([]) : GitIgnore.at(dirname(folder))).enter(folder);
  }

  rejects(path: string, isFolder: boolean): boolean {
    for (const { base, rules } of this.sets) {
      const { ignored, unignored } = rules.test(pathFrom(base, path) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** A folder may be entered against the rules: the user named it, or an inner .gitignore takes it back. */
  enter(folder: string): GitIgnore {
    const inherited = isRepository(folder) ? [] : this.sets.map((set) => excepting(set, folder));
    const files = [join(folder, ".git/info/exclude"), join(folder, ".gitignore")];
    const texts = files.flatMap((file) => textIfThere(file) ?? []);
    if (texts.length === 0) return new GitIgnore(inherited);
    return new GitIgnore([{ base: folder, rules: noRules().add(texts.join("\n")) }, ...inherited]);
  }
}

function excepting({ base, rules }: RuleSet, folder: string): RuleSet {
  const path = `${pathFrom(base, folder)}/`;
  if (!rules.ignores(path)) return { base, rules };
  const exception = `!/${path.replace(/[*?[\]\\]/g, "\\$&")}`;
  return { base, rules: noRules().add(rules).add(exception) };
}

function noRules(): Ignore {
  return ignore({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
}

export function isRepository(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

export function textIfThere(path: string): string | undefined {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path, "utf8").replace(/^\uFEFF/, "") : undefined;
}

/** With forward slashes on every system. */
export function pathFrom(base: string, path: string): string {
  return relative(base, path).replaceAll(sep, "/");
}
