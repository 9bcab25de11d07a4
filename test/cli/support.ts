import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { CheckResult } from "../../shared/check";

export const ROOT = join(__dirname, "../..");
export const BIN = join(ROOT, "dist/loop-insight.js");

/** Without the DOM, a project loads in a third of the time. */
export const tsconfig = (compilerOptions = {}) =>
  JSON.stringify({
    compilerOptions: { strict: true, target: "es2023", lib: ["es2023"], module: "preserve", ...compilerOptions },
  });

export const WASTEFUL = `export function urgent(orders: string[], vipIds: string[]): string[] {
  const found: string[] = [];
  for (const order of orders) {
    if (new Set(vipIds).has(order)) found.push(order);
  }
  return found;
}
`;

export const HOISTED = `export function urgent(orders: string[], vipIds: string[]): string[] {
  const found: string[] = [];
  const vipIdSet = new Set(vipIds);
  for (const order of orders) {
    if (vipIdSet.has(order)) found.push(order);
  }
  return found;
}
`;

/** For `fixFile`. */
export const BY_DEFAULT = {
  minPayoff: "medium",
  policyOf: () => ({ minPayoff: "medium", rules: {} }) as const,
} as const;

export type Files = Record<string, string | Buffer>;

const folders: string[] = [];
/** In place of the user's own. */
const CACHES = mkdtempSync(join(tmpdir(), "loop-insight-caches-"));
folders.push(CACHES);
process.once("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder in which to run the command line. It is removed when the tests end. */
export class Sandbox {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "loop-insight-")));

  constructor(
    files: Files,
    private readonly command = [process.execPath, BIN],
  ) {
    folders.push(this.root);
    for (const [file, content] of Object.entries(files)) this.write(file, content);
  }

  static project(files: Files) {
    return new Sandbox({ "tsconfig.json": tsconfig(), ...files });
  }

  path(file: string) {
    return join(this.root, file);
  }

  write(file: string, content: string | Buffer) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content);
  }

  bytes(file: string) {
    return readFileSync(this.path(file));
  }

  text(file: string) {
    return this.bytes(file).toString();
  }

  run(...args: string[]) {
    return this.spawn([...this.command, ...args]);
  }

  check(...args: string[]): CheckResult & { status: number | null } {
    const { stdout, stderr, status } = this.run("check", "--format", "json", ...args);
    if (stdout === "") throw new Error(stderr);
    return { ...JSON.parse(stdout), status };
  }

  /** All that a person would see, with both streams on one terminal. */
  runInTerminal(args: string[], env = {}) {
    const words = [...this.command, ...args];
    const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
    const script = process.platform === "linux" ? ["-qec", quoted, "/dev/null"] : ["-q", "/dev/null", ...words];
    return this.spawn(["script", ...script], { env: { TERM: "xterm", ...env } }).stdout;
  }

  spawn([program, ...args]: string[], { env = {}, cwd = "." } = {}) {
    const { error, status, stdout, stderr } = spawnSync(program, args, {
      cwd: this.path(cwd),
      env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, XDG_CACHE_HOME: CACHES, ...env },
      stdio: ["ignore", "pipe", "pipe"],
      timeout: 600_000,
    });
    if (error) throw error;
    return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
  }

  git(...args: string[]) {
    return this.exec("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args);
  }

  /** The output of a command that must succeed. */
  exec(...command: string[]) {
    const { status, stdout, stderr } = this.spawn(command);
    if (status !== 0) throw new Error(`${command.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }
}
