import { existsSync } from "node:fs";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { SparkException } from "../errors.js";
import { bundledFile } from "../installation.js";
import { Mailbox, mailboxEnds } from "../mailbox.js";
import type { Calls, JobEvent, StorageKey, ToDriver, ToScheduler } from "../scheduler/protocol.js";
import type { SchedulerThreadData } from "../scheduler/serve-driver.js";
import type { Settings } from "../settings.js";
import { guarded } from "../waiting.js";

/** Results are sent without waking the driver, so it looks for them this often. */
const POLL_MS = 100;
const MAX_SHUTDOWN_MS = 10_000;

/** The driver's line to the scheduler thread. It is read by blocking, or by the event loop while the driver is idle. */
export class SchedulerClient {
  private readonly mailbox: Mailbox<ToDriver, ToScheduler>;
  private readonly worker: Worker;
  private readonly listeners = new Map<number, (event: JobEvent) => void>();
  private readonly replies = new Map<number, unknown>();
  private callCount = 0;
  private hasSpark: boolean;
  private crash: string | undefined;

  constructor(settings: Settings, scratch: string) {
    const file = bundledFile(settings.spark ? "cluster-thread" : "scheduler-thread");
    if (!existsSync(file)) throw new SparkException(`${file} is missing: run \`npm run build\``);
    this.hasSpark = settings.spark !== undefined;
    const [ours, theirs] = mailboxEnds();
    const workerData: SchedulerThreadData = { mailbox: theirs, settings, scratch };
    this.worker = new Worker(file, { workerData, transferList: [theirs.port], env: SHARE_ENV, execArgv: [] });
    this.mailbox = new Mailbox(ours);
    this.mailbox.port.on("message", (message: ToDriver) => this.handle(message));
    // Only a running job keeps the process alive, so a script that forgets `sc.stop()` still exits.
    this.worker.unref();
    this.mailbox.port.unref();
  }

  send(message: ToScheduler): void {
    this.mailbox.sendQuietly(message);
  }

  /** `listener` hears a job's events, up to its "ended". */
  listen(job: number, listener: (event: JobEvent) => void): void {
    if (this.crash) throw new SparkException(this.crash);
    this.listeners.set(job, listener);
    this.mailbox.port.ref();
  }

  /** Blocks, handling every job's events, until `isDone` or for at most `milliseconds`. */
  waitUntil(isDone: () => boolean, milliseconds: number = Infinity): void {
    const deadline = performance.now() + milliseconds;
    const wait = (): void => {
      while (!isDone() && performance.now() < deadline) {
        if (this.crash) throw new SparkException(this.crash);
        const message = this.mailbox.receive(Math.min(POLL_MS, deadline - performance.now()));
        if (message) this.handle(message);
      }
    };
    guarded(wait);
  }

  call<Method extends keyof Calls>(
    method: Method,
    ...args: Parameters<Calls[Method]>
  ): Awaited<ReturnType<Calls[Method]>> {
    const id = this.callCount++;
    this.send({ type: "call", id, method, args });
    this.waitUntil(() => this.replies.has(id));
    const value = this.replies.get(id);
    this.replies.delete(id);
    return value as Awaited<ReturnType<Calls[Method]>>;
  }

  /** Frees blocks, without waiting to hear that it is done. */
  releaseSoon(key: StorageKey): void {
    this.send({ type: "call", id: -1, method: "release", args: [key] });
  }

  /** Cancels every job. An interrupt may have cut a job's last event off, so none is left waiting for one. */
  cancelAll(reason: string): void {
    if (this.listeners.size === 0) return;
    if (!this.crash) this.call("cancel", {}, reason);
    this.endAll(`Job cancelled ${reason}`);
  }

  stop(): void {
    this.cancelAll("because SparkContext was shut down");
    this.stopSpark();
    this.mailbox.port.close();
    void this.worker.terminate();
  }

  /** Waits for the JVM to end, if there is one. It runs at exit too, so it hears nothing else and cannot be interrupted. */
  stopSpark(): void {
    if (!this.hasSpark) return;
    this.hasSpark = false;
    const id = this.callCount++;
    this.send({ type: "call", id, method: "shutDown", args: [] });
    for (const deadline = performance.now() + MAX_SHUTDOWN_MS; performance.now() < deadline;) {
      const message = this.mailbox.receive(POLL_MS);
      if (message?.type === "reply" && message.id === id) return;
    }
  }

  private endAll(message: string): void {
    for (const job of [...this.listeners.keys()]) {
      this.handle({ type: "ended", job, failure: { name: "SparkException", message }, storedBytes: 0 });
    }
  }

  private handle(message: ToDriver): void {
    if (message.type === "reply") return void (message.id >= 0 && this.replies.set(message.id, message.value));
    if (message.type === "crashed") return this.endAll((this.crash = message.message));
    const listener = this.listeners.get(message.job);
    if (message.type === "ended" && this.listeners.delete(message.job) && this.listeners.size === 0)
      this.mailbox.port.unref();
    listener?.(message);
  }
}
