// Runs a command with each of its Node processes profiled.
import spawn from "cross-spawn";
import { mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { causeOf, InputError } from "./errors";

export interface Recording {
  readonly folder: string;
  readonly hasProfile: boolean;
  /** As a shell would give it. */
  readonly status: number;
}

/** A terminal sends Ctrl-C to the command too, and a second one may cut its shutdown short. */
const FORWARDING_DELAY_MS = 500;

export async function record([command, ...args]: readonly string[], output: string | undefined): Promise<Recording> {
  const folder = output ? emptyFolder(output) : mkdtempSync(join(tmpdir(), "loop-insight-profile-"));
  const preload = `--require ${JSON.stringify(join(__dirname, "record-preload.js"))}`;
  const NODE_OPTIONS = [preload, process.env.NODE_OPTIONS].filter(Boolean).join(" ");
  const child = spawn(command, args, {
    stdio: "inherit",
    env: { ...process.env, NODE_OPTIONS, LOOP_INSIGHT_PROFILES: resolve(folder) },
  });

  let interrupts = 0;
  const forward = (signal: NodeJS.Signals): void => {
    // Code that never yields cannot take a signal, so the third ends it, at the cost of its profile.
    if (++interrupts >= 3) child.kill("SIGKILL");
    else if (signal !== "SIGINT" || !process.stdin.isTTY)
      setTimeout(() => child.kill(signal), FORWARDING_DELAY_MS).unref();
  };
  process.on("SIGINT", forward).on("SIGTERM", forward);
  try {
    const status = await new Promise<number>((resolve, reject) => {
      child.on("error", (error) =>
        reject(new InputError(`cannot run "${command}": ${causeOf(error) ?? error.message}`)),
      );
      child.on("exit", (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
    });
    return { folder, status, hasProfile: holdsProfile(folder) };
  } finally {
    process.off("SIGINT", forward).off("SIGTERM", forward);
  }
}

function emptyFolder(folder: string): string {
  mkdirSync(folder, { recursive: true });
  if (holdsProfile(folder))
    throw new InputError(`"${folder}" already holds profiles, which would be added to the new ones`);
  return folder;
}

function holdsProfile(folder: string): boolean {
  return readdirSync(folder).some((name) => name.endsWith(".cpuprofile"));
}
