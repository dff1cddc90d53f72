import { SHARE_ENV, Worker } from "node:worker_threads";
import type { ExecutorThreadData, FromExecutor, ToExecutor } from "../../executor/host.js";
import { threadLimits } from "../../executor/thread.js";
import { bundledFile } from "../../installation.js";
import { Mailbox, mailboxEnds } from "../../mailbox.js";
import type { Settings } from "../../settings.js";

/** In a loop of short jobs, the next one's code replaces the last one's, and the thread need not be woken for that. */
const FORGET_AFTER_MS = 10;

export interface ThreadListener {
  message(message: FromExecutor): void;
  /** The thread has ended, and no one asked it to. */
  died(cause: Error | undefined, exitCode: number): void;
}

/** The scheduler thread's grip on one executor thread. */
export class ExecutorHandle {
  private readonly worker: Worker;
  private readonly mailbox: Mailbox<FromExecutor, unknown>;
  private readonly cancellation = new Int32Array(new SharedArrayBuffer(4));
  /** The stage whose code the thread has. */
  private loaded: { jobId: number; stageId: number } | undefined;
  private forgetting: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(settings: Settings, scratch: string, listener: ThreadListener) {
    const [ours, theirs] = mailboxEnds();
    const workerData: ExecutorThreadData = { mailbox: theirs, cancellation: this.cancellation, settings, scratch };
    this.mailbox = new Mailbox(ours);
    this.worker = new Worker(bundledFile("executor-thread"), {
      workerData,
      transferList: [theirs.port],
      env: SHARE_ENV,
      execArgv: [],
      resourceLimits: threadLimits(settings),
    });
    let cause: Error | undefined;
    this.mailbox.port.on("message", (message: FromExecutor) => this.isStopped || listener.message(message));
    this.worker.on("error", (error) => (cause = error));
    this.worker.on("exit", (code) => this.isStopped || listener.died(cause, code));
  }

  run(order: Extract<ToExecutor, { type: "run" }>): void {
    const { task } = order;
    clearTimeout(this.forgetting);
    const hasCode = this.loaded?.stageId === task.stageId;
    this.loaded = { jobId: task.job.id, stageId: task.stageId };
    Atomics.store(this.cancellation, 0, 0);
    this.post(hasCode ? { ...order, code: undefined, mapOutputs: new Map() } : order);
  }

  /** Answers the request that the thread is blocked on. */
  reply(value: unknown): void {
    this.mailbox.send({ value });
  }

  askToCancel(): void {
    Atomics.store(this.cancellation, 0, 1);
  }

  forgetJob(jobId: number): void {
    if (this.loaded?.jobId !== jobId) return;
    this.loaded = undefined;
    this.forgetting = setTimeout(() => this.post({ type: "forget" }), FORGET_AFTER_MS);
  }

  collectGarbage(): void {
    this.post({ type: "collectGarbage" });
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await this.worker.terminate();
  }

  private post(message: ToExecutor): void {
    this.worker.postMessage(message);
  }
}
