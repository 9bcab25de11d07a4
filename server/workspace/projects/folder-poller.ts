import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const POLL_MS = 2000;

/** Stands in for `fs.watch` where the system has run out of watchers, or the file system has none. */
export function pollFolder(folder: string, onChange: (name: string) => void): { close(): void } {
  let stamps = stampsIn(folder);
  const timer = setInterval(() => {
    const before = stamps;
    stamps = stampsIn(folder);
    for (const name of new Set([...before.keys(), ...stamps.keys()])) {
      if (before.get(name) !== stamps.get(name)) onChange(name);
    }
  }, POLL_MS).unref();
  return { close: () => clearInterval(timer) };
}

/** By the name of each entry, a text that changes when the entry does. */
function stampsIn(folder: string): Map<string, string> {
  const stampOf = (name: string): string => {
    const stats = orNothing(() => statSync(join(folder, name)));
    return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  };
  return new Map(orNothing(() => readdirSync(folder))?.map((name) => [name, stampOf(name)]));
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
