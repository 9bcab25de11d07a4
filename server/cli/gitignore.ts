import ignore, { type Ignore } from "ignore";
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

interface RuleSet {
  /** The folder that the patterns are relative to. */
  readonly base: string;
  readonly rules: Ignore;
}

/** The rules that hold for the entries of one folder. */
export class GitIgnore {
  /** @param sets The innermost first, since it has the last word. */
  private constructor(private readonly sets: readonly RuleSet[]) {}

  /** With the rules of every folder above `folder` in its repository. */
  static at(folder: string): GitIgnore {
    const isTop = isRepository(folder) || dirname(folder) === folder;
    return (isTop ? new GitIgnore([]) : GitIgnore.at(dirname(folder))).enter(folder);
  }

  ignores(path: string, isFolder: boolean): boolean {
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
    const texts = files.filter(isFile).map((file) => readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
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

function isRepository(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** With forward slashes on every system. */
export function pathFrom(base: string, path: string): string {
  return relative(base, path).replaceAll(sep, "/");
}
