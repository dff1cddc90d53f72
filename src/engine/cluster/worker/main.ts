// A worker's Node process. Tasks run on a thread, so that this one is always free to end the process: when the task
// is cancelled, when its thread dies, and when the executor's JVM is gone.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isMainThread, SHARE_ENV, Worker } from "node:worker_threads";
import { requireCached } from "../../code-cache.js";
import { describeDeath, GRACE_MS, killQuietly, threadLimits } from "../../executor/thread.js";
import type { Settings } from "../../settings.js";
import type { TaskReport } from "../protocol.js";
import { bundle } from "../wire.js";
import { Channel } from "./channel.js";
import type { WorkerThreadData } from "./serve-spark.js";

const MIN_NODE = 20;
const WATCH_MS = 250;

function supervise([scratch, executor, json]: string[]): void {
  const settings: Settings = JSON.parse(json);
  const children = new Set<number>();

  /** An ordinary exit would wait for a thread that is blocked on the pipe. */
  function end(): void {
    for (const pid of children) killQuietly(pid);
    try {
      rmSync(scratch, { recursive: true, force: true });
    } finally {
      killQuietly(process.pid);
    }
  }

  function fail(message: string): void {
    const report: TaskReport = { printed: [], failure: { name: "ExecutorLostFailure", message } };
    try {
      new Channel().send({ type: "failed", message }, bundle(report));
    } finally {
      end();
    }
  }

  if (parseInt(process.versions.node) < MIN_NODE)
    return fail(
      `A worker has Node ${process.versions.node}: install Node ${MIN_NODE} or later, or set spark.engine.node`,
    );
  const cancellation = new Int32Array(new SharedArrayBuffer(4));
  const workerData: WorkerThreadData = { settings, scratch, cancellation };
  const resourceLimits = threadLimits(settings);
  let cause: Error | undefined;
  new Worker(fileURLToPath(import.meta.url), { workerData, env: SHARE_ENV, execArgv: [], resourceLimits })
    .on("message", ([pid, isRunning]: [number, boolean]) => (isRunning ? children.add(pid) : children.delete(pid)))
    .on("error", (error) => (cause = error))
    .on("exit", (code) => fail(describeDeath(executor, cause, code, settings, "spark.engine.nodeMemory")));
  process.on("SIGTERM", () => {
    Atomics.store(cancellation, 0, 1);
    setTimeout(end, GRACE_MS);
  });
  const jvm = process.ppid;
  setInterval(() => process.ppid !== jvm && end(), WATCH_MS);
}

if (isMainThread) supervise(process.argv.slice(2));
else
  void requireCached<typeof import("../../index.js")>(
    fileURLToPath(new URL("engine.js", import.meta.url)),
  ).serveSpark();
