// What an exclude pattern means: the same in the settings, in a configuration file and on the command line.
import { existsSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import picomatch from "picomatch";
import { realPathOf } from "./paths";

export interface PatternList {
  readonly patterns: readonly string[];
  /** The absolute path that the patterns are relative to. */
  readonly folder: string;
}

type PathTest = (path: string) => boolean;

interface Pattern {
  /** Whether it begins with `!`, and so takes back what earlier patterns exclude. */
  readonly isNegated: boolean;
  readonly matches: PathTest;
}

const GLOB_OPTIONS = { dot: true, nonegate: true, nocase: process.platform !== "linux" };

/** A pattern that matches a folder matches all that is in it, and the last match decides. Paths are absolute. */
export class Exclusions {
  private readonly patterns: readonly Pattern[];

  constructor(...lists: readonly PatternList[]) {
    this.patterns = lists.flatMap(({ patterns, folder }) => patterns.map((text) => parse(text, folder)));
  }

  has(path: string): boolean {
    return this.patterns.findLast(({ matches }) => matches(path))?.isNegated === false;
  }

  /** Whether a walk may skip `folder`: it is excluded, and no later pattern could take back a part of it. */
  hasAllOf(folder: string): boolean {
    return this.patterns.findLast(({ isNegated, matches }) => isNegated || matches(folder))?.isNegated === false;
  }
}

function parse(text: string, folder: string): Pattern {
  // `!(a|b)` is a glob for all names but two.
  const isNegated = /^!(?!\()/.test(text);
  const tests = readingsOf(isNegated ? text.slice(1) : text).flatMap((glob) => [
    relativeTest(glob, folder),
    ...(isAbsolutePattern(glob, folder) ? [absoluteTest(glob)] : []),
  ]);
  return { isNegated, matches: (path) => tests.some((test) => test(path)) };
}

/** A backslash escapes a character or, as on Windows, parts two folders. A shell ends a folder's name with a slash. */
function readingsOf(glob: string): string[] {
  const readings = [glob, glob.replaceAll("\\", "/")].map((reading) => reading.replace(/(?<=.)\/+$/, ""));
  return [...new Set(readings)];
}

/** As in a .gitignore, a name without a slash is looked for at any depth, and a leading slash stands for `folder`. */
function relativeTest(glob: string, folder: string): PathTest {
  const anchored = /\/|^!\(/.test(glob) ? glob.replace(/^\.?\//, "") : `**/${glob}`;
  const matches = matcherOf(anchored);
  const floats = anchored.startsWith("**/");
  return (path) => {
    const names = relative(folder, path).split(sep);
    // `**` does not match `..`, but is meant for the files outside the folder too.
    return matches(floats ? names.filter((name) => name !== "..") : names);
  };
}

/** `/app` is the project's own `app` if it has one, even though the project lies in `/app`. */
function isAbsolutePattern(glob: string, folder: string): boolean {
  return isAbsolute(glob) && !existsSync(join(folder, picomatch.scan(glob).base));
}

function absoluteTest(glob: string): PathTest {
  const matches = matcherOf(realPathOf(glob).replaceAll(sep, "/"));
  return (path) => matches(realPathOf(path).split(sep));
}

/** Tests a path, given as its names, and each folder on the way to it. */
function matcherOf(glob: string): (names: readonly string[]) => boolean {
  if (glob === "") return () => false;
  // Parentheses may be a group, or part of a name such as `app/(shop)`.
  const withPlainParentheses = glob.replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)");
  const matches = picomatch([glob, withPlainParentheses], GLOB_OPTIONS);
  return (names) => names.some((_, last) => matches(names.slice(0, last + 1).join("/")));
}
