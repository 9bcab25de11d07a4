// `record` has each Node process of its command load this first. Node 20 refuses --cpu-prof in NODE_OPTIONS.
import { writeFileSync } from "node:fs";
import { type Profiler, Session } from "node:inspector";
import { findSourceMap, syncBuiltinESMExports } from "node:module";
import { constants } from "node:os";
import { join } from "node:path";
import threads, { type WorkerOptions } from "node:worker_threads";
import { member } from "../../shared/settings";

const folder = process.env.LOOP_INSIGHT_PROFILES;
if (folder) {
  profileWorkers(folder);
  if (threads.isMainThread) profileThisThread(folder);
}

function profileThisThread(folder: string): void {
  const session = new Session();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.start");

  let isSaved = false;
  const save = (): void => {
    if (isSaved) return;
    isSaved = true;
    // Within one thread the answer comes at once.
    session.post("Profiler.stop", (error, result) => {
      try {
        if (error) throw error;
        const text = JSON.stringify({ ...result.profile, sourceMaps: sourceMapsFor(result.profile) });
        writeFileSync(join(folder, `${Date.now()}-${process.pid}.cpuprofile`), text);
      } catch (cause) {
        console.error(`loop-insight could not save the profile of process ${process.pid}: ${String(cause)}`);
      }
    });
  };
  process.on("exit", save);
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    // It is gone before the program's own listeners run, some of which act only if they are the last.
    process.prependOnceListener(signal, () => {
      save();
      if (process.listenerCount(signal) === 0) process.exit(128 + constants.signals[signal]);
    });
  }
}

/** A loader such as tsx compiles in memory, and leaves its maps with Node alone. */
function sourceMapsFor({ nodes }: Profiler.Profile): Record<string, unknown> {
  const urls = new Set(
    nodes.map(({ callFrame }) => callFrame.url).filter((url) => !/^(node:|$)|node_modules/.test(url)),
  );
  return Object.fromEntries([...urls].map((url) => [url, findSourceMap(url)?.payload]));
}

/** Node's own flag also saves the profile of a worker that is terminated, which no code in that worker could. */
function profileWorkers(folder: string): void {
  const flags = ["--cpu-prof", `--cpu-prof-dir=${folder}`];
  const start = (
    Worker: typeof threads.Worker,
    [file, options]: [string | URL, WorkerOptions?],
    target: typeof Worker,
  ): threads.Worker => {
    try {
      const execArgv = [...(options?.execArgv ?? process.execArgv), ...flags];
      return Reflect.construct(Worker, [file, { ...options, execArgv }], target);
    } catch (error) {
      // A worker inherits flags that it may not be given, such as the size of the heap.
      if (member(error, "code") !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
      return Reflect.construct(Worker, [file, options], target);
    }
  };
  Object.assign(threads, { Worker: new Proxy(threads.Worker, { construct: start }) });
  syncBuiltinESMExports();
}
