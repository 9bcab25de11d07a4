import { member } from "../../../shared/settings";
import { CancelledError, UnavailableError, type WorkspaceListener } from "../answers";
import { describeError } from "../limits";
import { CrashRecord } from "./crash-record";
import type { FromWorker, Notice, Outcome, Question, Questions, Topic, ToWorker } from "./messages";
import { startThread, type TypedThread } from "./typed-thread";

export interface AskOptions {
  readonly signal?: AbortSignal;
  /** Whether nobody is waiting for the answer, so that it gives way to every question that somebody is. */
  readonly isBackground?: boolean;
}

export interface ThreadOptions {
  /** Gives a thread that is running already, if there is one. */
  readonly takeSpare?: () => TypedThread | undefined;
  /** Whether the thread notes all that it learns from the disk. */
  readonly recordsInputs?: boolean;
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

/** Runs the thread that holds the types, when there is a question for it, and hands it one question at a time. */
export class TypedTier {
  private thread: TypedThread | undefined;
  private readonly waiting: Job[] = [];
  private running: { readonly job: Job; readonly watchdog: NodeJS.Timeout } | undefined;
  private readonly crashes = new CrashRecord();
  private endLoading: (() => void) | undefined;

  /** `briefing` gives what a new thread has to be told. */
  constructor(
    private readonly listener: WorkspaceListener,
    private readonly briefing: () => readonly Notice[],
    private readonly options: ThreadOptions,
  ) {}

  get isRunning(): boolean {
    return this.thread !== undefined;
  }

  get hasCrashed(): boolean {
    return this.crashes.hasAny;
  }

  get isIdle(): boolean {
    return this.running === undefined;
  }

  notify(notice: Notice): void {
    if (notice.kind === "close") this.crashes.forgive(notice.fileName);
    this.thread?.worker.postMessage(notice satisfies ToWorker);
  }

  ask<T extends Topic>(question: Question<T>, options: AskOptions): Promise<Questions[T]["gives"]> {
    const { signal, isBackground = false } = options;
    const withdraw = (): void => this.withdraw((job) => job.question === question);
    signal?.addEventListener("abort", withdraw);
    return new Promise<Questions[Topic]["gives"]>((resolve, reject) => {
      if (signal?.aborted) throw new CancelledError();
      this.waiting.push({ question, isBackground, isWithdrawn: false, resolve, reject });
      if (!isBackground && this.running?.job.isBackground) this.interrupt();
      this.dispatch();
    }).finally(() => signal?.removeEventListener("abort", withdraw));
  }

  /** Has the thread bring the project of an open file up to date. If that fails, so will the next question about it. */
  prepare(fileName: string): void {
    if (!this.isIdle || this.crashes.hasAny) return;
    if (!this.thread) this.start();
    this.notify({ kind: "prepare", fileName });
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
      if (job === this.running?.job) this.interrupt();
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
      const watchdog = setTimeout(() => this.onCrash("took too long"), this.options.patienceMs ?? PATIENCE_MS);
      this.running = { job, watchdog };
      const { worker, interrupt } = this.thread ?? this.start();
      Atomics.store(interrupt, 0, 0);
      worker.postMessage({ kind: "question", question: job.question } satisfies ToWorker);
    }
  }

  private interrupt(): void {
    if (this.thread) Atomics.store(this.thread.interrupt, 0, 1);
  }

  private start(): TypedThread {
    const { takeSpare, recordsInputs, memoryMb } = this.options;
    const thread = (this.thread =
      takeSpare?.() ?? startThread(this.listener.onDiskChange !== undefined, recordsInputs, memoryMb));
    const { worker } = thread;
    worker.on("message", (message: FromWorker) => thread === this.thread && this.onMessage(message));
    worker.on("exit", () => thread === this.thread && this.onCrash("stopped"));
    worker.on("error", (error) => {
      if (thread !== this.thread) return;
      this.listener.onLog(describeError(error));
      this.onCrash(member(error, "code") === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory" : "crashed");
    });
    for (const notice of this.briefing()) this.notify(notice);
    return thread;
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
    const { thread } = this;
    this.thread = undefined;
    this.takeRunningJob();
    this.setLoading(undefined);
    return thread?.worker.terminate();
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
