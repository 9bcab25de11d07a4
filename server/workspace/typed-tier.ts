import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { member } from "../../shared/settings";
import { CancelledError, UnavailableError, type WorkspaceListener } from "./answers";
import { CrashRecord } from "./crash-record";
import { describeError } from "./limits";
import type { FromWorker, Notice, Outcome, Question, Questions, Topic, ToWorker, WorkerData } from "./messages";

export interface AskOptions {
  readonly signal?: AbortSignal;
  /** Whether nobody is waiting for the answer, so that it gives way to every question that somebody is. */
  readonly isBackground?: boolean;
}

export interface ThreadLimits {
  /** By default, what Node gives a process. */
  readonly memoryMb?: number;
  /** How long one question may take before the thread counts as hung. */
  readonly patienceMs?: number;
}

interface Job {
  readonly question: Question;
  readonly isBackground: boolean;
  isWithdrawn: boolean;
  resolve(value: Questions[Topic]["gives"]): void;
  reject(error: Error): void;
}

const PATIENCE_MS = 300_000;
/** The checker recurses over expressions, so it needs far more stack than the parser on the main thread has. */
const STACK_MB = 64;
/** Half the default, which saves 15 MB. Much less than this slows a hover in a large project. */
const YOUNG_GENERATION_MB = 24;

/** Runs the thread that holds the types, when there is a question for it, and hands it one question at a time. */
export class TypedTier {
  private worker: Worker | undefined;
  private readonly waiting: Job[] = [];
  private running: { readonly job: Job; readonly watchdog: NodeJS.Timeout } | undefined;
  private readonly interrupt = new Int32Array(new SharedArrayBuffer(4));
  private readonly crashes = new CrashRecord();
  private endLoading: (() => void) | undefined;

  /** `briefing` gives what a new thread has to be told. */
  constructor(
    private readonly listener: WorkspaceListener,
    private readonly briefing: () => readonly Notice[],
    private readonly limits: ThreadLimits,
  ) {}

  get isRunning(): boolean {
    return this.worker !== undefined;
  }

  get isIdle(): boolean {
    return this.running === undefined;
  }

  notify(notice: Notice): void {
    if (notice.kind === "close") this.crashes.forgive(notice.fileName);
    this.worker?.postMessage(notice satisfies ToWorker);
  }

  ask<T extends Topic>(question: Question<T>, options: AskOptions): Promise<Questions[T]["gives"]> {
    const { signal, isBackground = false } = options;
    const withdraw = (): void => this.withdraw((job) => job.question === question);
    signal?.addEventListener("abort", withdraw);
    return new Promise<Questions[Topic]["gives"]>((resolve, reject) => {
      if (signal?.aborted) throw new CancelledError();
      this.waiting.push({ question, isBackground, isWithdrawn: false, resolve, reject });
      if (!isBackground && this.running?.job.isBackground) Atomics.store(this.interrupt, 0, 1);
      this.dispatch();
    }).finally(() => signal?.removeEventListener("abort", withdraw));
  }

  /** Lets the thread load the compiler while this one is busy. It makes no checker until it is asked something. */
  warmUp(): void {
    if (!this.worker && !this.crashes.hasAny) this.startWorker();
  }

  withdrawAbout(fileName: string): void {
    this.withdraw(({ question }) => question.fileName === fileName);
  }

  /** Gives all of the thread's memory back. The next question starts another. */
  async stop(): Promise<void> {
    this.withdraw(() => true);
    await this.abandonWorker();
  }

  private withdraw(test: (job: Job) => boolean): void {
    for (const job of [...this.waiting, this.running?.job]) {
      if (!job || !test(job)) continue;
      job.isWithdrawn = true;
      job.reject(new CancelledError());
      if (job === this.running?.job) Atomics.store(this.interrupt, 0, 1);
      else this.waiting.splice(this.waiting.indexOf(job), 1);
    }
  }

  private dispatch(): void {
    while (!this.running && this.waiting.length > 0) {
      const urgent = this.waiting.findIndex(({ isBackground }) => !isBackground);
      const [job] = this.waiting.splice(Math.max(urgent, 0), 1);
      const refusal = this.crashes.reasonToRefuse(job.question.fileName);
      if (refusal) {
        job.reject(new UnavailableError(refusal));
        continue;
      }
      const watchdog = setTimeout(() => this.onCrash("took too long"), this.limits.patienceMs ?? PATIENCE_MS);
      this.running = { job, watchdog };
      Atomics.store(this.interrupt, 0, 0);
      (this.worker ?? this.startWorker()).postMessage({ kind: "question", question: job.question } satisfies ToWorker);
    }
  }

  private startWorker(): Worker {
    const extension = extname(__filename);
    const worker = (this.worker = new Worker(join(__dirname, `worker${extension}`), {
      // The tests also run the sources unbundled.
      execArgv: extension === ".ts" ? ["--require", createRequire(__filename).resolve("tsx/cjs")] : [],
      workerData: { interrupt: this.interrupt, watches: this.listener.onDiskChange !== undefined } satisfies WorkerData,
      resourceLimits: {
        stackSizeMb: STACK_MB,
        maxYoungGenerationSizeMb: YOUNG_GENERATION_MB,
        maxOldGenerationSizeMb: this.limits.memoryMb,
      },
    }));
    worker.on("message", (message: FromWorker) => worker === this.worker && this.onMessage(message));
    worker.on("exit", () => worker === this.worker && this.onCrash("stopped"));
    worker.on("error", (error) => {
      if (worker !== this.worker) return;
      this.listener.onLog(describeError(error));
      this.onCrash(member(error, "code") === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory" : "crashed");
    });
    for (const notice of this.briefing()) this.notify(notice);
    return worker;
  }

  private onMessage(message: FromWorker): void {
    switch (message.kind) {
      case "problem":
        return this.listener.onProblem(message.message);
      case "log":
        return this.listener.onLog(message.message);
      case "diskChanged":
        return this.listener.onDiskChange?.();
      case "loading":
        return this.setLoading(message.projectName);
      case "loaded":
        return this.setLoading(undefined);
      default:
        return this.onOutcome(message);
    }
  }

  private onOutcome(outcome: Outcome): void {
    const job = this.takeRunningJob();
    if (outcome.kind === "answer") job?.resolve(outcome.value);
    else if (outcome.kind === "unavailable") job?.reject(new UnavailableError(outcome.reason));
    else if (job && !job.isWithdrawn) this.waiting.unshift(job);
    this.dispatch();
  }

  private onCrash(what: string): void {
    const job = this.running?.job;
    const reason = `the type checker ${what}`;
    this.crashes.add(job?.question.fileName, reason);
    void this.abandonWorker();
    job?.reject(new UnavailableError(reason));
    this.dispatch();
  }

  private abandonWorker(): Promise<unknown> | undefined {
    const { worker } = this;
    this.worker = undefined;
    this.takeRunningJob();
    this.setLoading(undefined);
    return worker?.terminate();
  }

  private takeRunningJob(): Job | undefined {
    const { running } = this;
    this.running = undefined;
    clearTimeout(running?.watchdog);
    return running?.job;
  }

  private setLoading(projectName: string | undefined): void {
    this.endLoading?.();
    this.endLoading = projectName === undefined ? undefined : this.listener.onLoading?.(projectName);
  }
}
