const MAX_CRASHES_PER_FILE = 2;
const MAX_RECENT_CRASHES = 5;
const RECENT_MS = 5 * 60_000;

/** Keeps the typed tier from crashing in a loop: over one file, or over every file of a project that is too large. */
export class CrashRecord {
  private readonly byFile = new Map<string, { count: number; reason: string }>();
  private recent: { time: number; reason: string }[] = [];

  constructor(private readonly now: () => number = Date.now) {}

  get hasAny(): boolean {
    return this.recent.length > 0;
  }

  /** `fileName` is the file that was being asked about, if any. */
  add(fileName: string | undefined, reason: string): void {
    this.recent = [...this.recent, { time: this.now(), reason }].slice(-MAX_RECENT_CRASHES);
    if (fileName) this.byFile.set(fileName, { count: (this.byFile.get(fileName)?.count ?? 0) + 1, reason });
  }

  /** A file gets another chance when it is opened again. */
  forgive(fileName: string): void {
    this.byFile.delete(fileName);
  }

  reasonToRefuse(fileName: string): string | undefined {
    const own = this.byFile.get(fileName);
    if (own && own.count >= MAX_CRASHES_PER_FILE) return own.reason;
    const oldest = this.recent.at(-MAX_RECENT_CRASHES);
    return oldest && this.now() - oldest.time < RECENT_MS ? oldest.reason : undefined;
  }
}
