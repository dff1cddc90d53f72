import type { Packed } from "../../closure/packed.js";
import type { CacheLookup, FromExecutor } from "../../executor/host.js";
import { describeDeath, GRACE_MS, killQuietly } from "../../executor/thread.js";
import { collectGarbageSoon } from "../../inspector.js";
import { removeTaskFiles } from "../../io/scratch.js";
import type { Settings } from "../../settings.js";
import type { Backend, TaskListener } from "../backend.js";
import type { ExecutorId, Failure, StorageKey, Task, TaskOutcome } from "../protocol.js";
import { BlockStore } from "./block-store.js";
import { ExecutorHandle } from "./executor-handle.js";

interface Executor {
  readonly id: ExecutorId;
  /** Started when it is first needed. */
  thread?: ExecutorHandle;
  running?: Running;
}

interface Running {
  readonly task: Task;
  readonly listener: TaskListener;
  /** Scratch files that the task has handed to the store, and that must outlive it. */
  readonly storedFiles: string[];
  /** Commands that the task has started. */
  readonly children: Set<number>;
  forceTimer?: NodeJS.Timeout;
}

const EAGER_THREADS = 2;
const MAX_MAPS_SENT_AHEAD = 16;
const FREED_BYTES_PER_COLLECTION = 32 * 2 ** 20;

/** The local back end: an executor is a thread of this process that runs one task at a time. */
export class ThreadBackend implements Backend {
  readonly storage: BlockStore;
  private readonly pool: Executor[];
  private nextId: ExecutorId;
  /** Cached blocks that a task is computing, each with the requests that wait for it. */
  private readonly computing = new Map<string, { by: Executor; waiting: (() => void)[] }>();
  private freedBytes = 0;

  constructor(
    private readonly settings: Settings,
    private readonly scratch: string,
  ) {
    this.storage = new BlockStore(settings.memory, scratch, (bytes) => this.memoryFreed(bytes));
    this.pool = Array.from({ length: settings.executors }, (_, id) => ({ id }));
    this.nextId = this.pool.length;
    for (const executor of this.pool.slice(0, EAGER_THREADS)) this.threadOf(executor);
  }

  executors(): ExecutorId[] {
    return this.pool.map(({ id }) => id);
  }

  idleExecutors(): ExecutorId[] {
    return this.pool.filter(({ running }) => !running).map(({ id }) => id);
  }

  launch(id: ExecutorId, task: Task, code: Packed, listener: TaskListener): void {
    const executor = this.pool.find((candidate) => candidate.id === id)!;
    executor.running = { task, listener, storedFiles: [], children: new Set() };
    const small = task.reads.filter(
      (shuffle) => shuffle.numMaps <= MAX_MAPS_SENT_AHEAD && this.storage.isComplete(shuffle),
    );
    const mapOutputs = new Map(small.map((shuffle) => [shuffle.key, this.storage.mapOutputs(shuffle)]));
    this.threadOf(executor).run({ type: "run", task, code, shuffleRoom: this.storage.shuffleRoom(id), mapOutputs });
  }

  cancel(taskId: number): void {
    const executor = this.pool.find(({ running }) => running?.task.id === taskId);
    if (!executor?.running) return;
    executor.thread?.askToCancel();
    executor.running.forceTimer ??= setTimeout(() => void this.stopThread(executor, { kind: "cancelled" }), GRACE_MS);
  }

  kill(id: ExecutorId): boolean {
    const executor = this.pool.find((candidate) => candidate.id === id);
    if (executor) this.lose(executor, `Executor ${id} was killed`);
    return executor !== undefined;
  }

  jobEnded(jobId: number): void {
    for (const { thread } of this.pool) thread?.forgetJob(jobId);
  }

  private threadOf(executor: Executor): ExecutorHandle {
    return (executor.thread ??= new ExecutorHandle(this.settings, this.scratch, {
      message: (message) => this.receive(executor, message),
      died: (cause, exitCode) =>
        this.lose(executor, describeDeath(executor.id, cause, exitCode, this.settings, "--executor-memory")),
    }));
  }

  private lose(executor: Executor, message: string): void {
    this.pool[this.pool.indexOf(executor)] = { id: this.nextId++ };
    this.storage.loseExecutor(executor.id);
    const failure: Failure = { name: "ExecutorLostFailure", message };
    void this.stopThread(executor, { kind: "failed", failure });
  }

  private async stopThread(executor: Executor, outcome: TaskOutcome): Promise<void> {
    const { thread, running } = executor;
    executor.thread = undefined;
    await thread?.stop();
    if (!running || executor.running !== running) return;
    for (const pid of running.children) killQuietly(pid);
    removeTaskFiles(this.scratch, running.task.id, running.storedFiles);
    this.taskEnded(executor, outcome);
  }

  private receive(executor: Executor, message: FromExecutor): void {
    const { running, thread } = executor;
    if (!running || !thread) return;
    switch (message.type) {
      case "ended":
        return this.taskEnded(executor, message.outcome);
      case "print":
        return running.listener.printed(message.printed, message.waits ? () => thread.reply(undefined) : undefined);
      case "child":
        return void (message.isRunning ? running.children.add(message.pid) : running.children.delete(message.pid));
      case "mapOutputs":
        return thread.reply(this.storage.mapOutputs(message.shuffle));
      case "peekCached":
        return thread.reply(this.storage.getCached(message.key, message.partition, false));
      case "getCached":
        if (message.isDamaged) this.storage.drop(message.key, message.partition);
        return this.lookUp(executor, running, message.key, message.partition);
      case "putCached": {
        const { key, partition, block, placement } = message;
        const replicas = this.pool.filter((other) => other !== executor).slice(0, placement.replication - 1);
        if (block?.file) running.storedFiles.push(block.file);
        if (block)
          this.storage.putCached(
            key,
            partition,
            block,
            [executor, ...replicas].map(({ id }) => id),
            placement,
          );
        return this.stopComputing(`${key}/${partition}`);
      }
    }
  }

  /** Only one task computes a missing block. Another that wants it waits, so that side effects happen once. */
  private lookUp(executor: Executor, running: Running, key: StorageKey, partition: number): void {
    if (executor.running !== running) return;
    const { isInspection } = running.task.job;
    const block = this.storage.getCached(key, partition, !isInspection);
    const other = this.computing.get(`${key}/${partition}`);
    if (!block && other && other.by !== executor)
      return void other.waiting.push(() => this.lookUp(executor, running, key, partition));
    if (!block && !other && !isInspection) this.computing.set(`${key}/${partition}`, { by: executor, waiting: [] });
    const found: CacheLookup = block ? { block } : { room: this.storage.cacheRoom(executor.id, key) };
    executor.thread?.reply(found);
  }

  private stopComputing(name: string): void {
    const waiting = this.computing.get(name)?.waiting ?? [];
    this.computing.delete(name);
    for (const retry of waiting) retry();
  }

  private taskEnded(executor: Executor, outcome: TaskOutcome): void {
    const { task, listener, forceTimer } = executor.running!;
    executor.running = undefined;
    clearTimeout(forceTimer);
    for (const [name, { by }] of [...this.computing]) if (by === executor) this.stopComputing(name);
    if (outcome.kind === "succeeded" && outcome.mapOutput) {
      this.storage.putMapOutput(task.writes!, task.partition, outcome.mapOutput, executor.id, task.job.isInspection);
    }
    listener.ended(outcome);
  }

  /** Shared memory goes back to the system only when every thread that saw it has collected its garbage. */
  private memoryFreed(bytes: number): void {
    if ((this.freedBytes += bytes) < FREED_BYTES_PER_COLLECTION) return;
    this.freedBytes = 0;
    collectGarbageSoon();
    for (const { thread } of this.pool) thread?.collectGarbage();
  }
}
