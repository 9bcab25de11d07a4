// All that the analysis has learnt from the disk. While that is unchanged, so are its answers.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { languageOf } from "../languages";

/** A question about a path: a file's `content`, a folder's `listing`, or what kind of `entry` is there. */
export type Input = `${keyof typeof OBSERVERS} ${string}`;

/** Each with a digest of its answer. */
export type Inputs = ReadonlyMap<Input, string>;

const { readFileSync, readdirSync, readlinkSync, lstatSync, statSync } = fs;

const OBSERVERS = {
  content: (path: string): string => digestOf(readFileSync(path)),

  // A report or a log that is written into the project changes nothing.
  listing(path: string): string {
    const entries = readdirSync(path, { withFileTypes: true }).filter((it) => !it.isFile() || languageOf(it.name));
    return digestOf(entries.map((entry) => `${entry.name}/${kindOf(entry)}`).join("/"));
  },

  entry(path: string): string {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats?.isSymbolicLink()) return kindOf(stats);
    return `${kindOf(statSync(path, { throwIfNoEntry: false }))} at ${readlinkSync(path)}`;
  },
};

const WRAPPED = {
  readdirSync: "listing",
  existsSync: "entry",
  lstatSync: "entry",
  statSync: "entry",
  readlinkSync: "entry",
} as const;

/** For a file that had two contents. No observation has this digest. */
const UNSTABLE = "";

/**
 * The result grows with each later use of the disk in this thread. It wraps `node:fs` itself, since the compiler and
 * the libraries read by themselves, and so that no new code can leave an input out.
 */
export function recordInputs(): Inputs {
  const inputs = new Map<Input, string>();
  for (const [name, topic] of Object.entries(WRAPPED)) {
    const original = Reflect.get(fs, name) as (...args: unknown[]) => unknown;
    Reflect.set(fs, name, (path: unknown, ...rest: unknown[]) => {
      const input: Input = `${topic} ${String(path)}`;
      if (!inputs.has(input)) inputs.set(input, observe(input));
      return original(path, ...rest);
    });
  }
  Reflect.set(fs, "readFileSync", (...args: Parameters<typeof readFileSync>) => {
    const input: Input = `content ${String(args[0])}`;
    let content: string | Buffer | undefined;
    try {
      return (content = readFileSync(...args));
    } finally {
      const digest = content === undefined ? observe(input) : digestOf(content);
      inputs.set(input, (inputs.get(input) ?? digest) === digest ? digest : UNSTABLE);
    }
  });
  return inputs;
}

/** The digest of the answer that the disk gives now. */
export function observe(input: Input): string {
  try {
    return OBSERVERS[input.slice(0, input.indexOf(" ")) as keyof typeof OBSERVERS](pathOf(input));
  } catch {
    return "unreadable";
  }
}

export function pathOf(input: Input): string {
  return input.slice(input.indexOf(" ") + 1);
}

export function digestOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 22);
}

function kindOf(entry: fs.Stats | fs.Dirent | undefined): string {
  return entry?.isFile() ? "file" : entry?.isDirectory() ? "folder" : entry ? "other" : "nothing";
}
