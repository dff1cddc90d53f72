import { rmSync } from "node:fs";
import { STAYS_ON_DRIVER } from "../closure/registry.js";
import { taskFile } from "../io/scratch.js";
import { noMetrics } from "../scheduler/metrics.js";
import type { Block, StorageKey, Task } from "../scheduler/protocol.js";
import type { Tag } from "../values/tag.js";
import type { ExecutorHost } from "./host.js";
import type { ShuffleIndex } from "./shuffle.js";

/** An operation to blame for an error. */
export interface Origin {
  /** Such as "map at <console>:24". */
  readonly site: string;
  /** The type of the records that it is given. */
  readonly input: Tag;
}

export interface Blame {
  readonly error: unknown;
  readonly origin: Origin;
  readonly record?: [unknown];
}

export class TaskKilledException extends Error {}

let current: TaskContext | undefined;

/** The task that is running. A function that Spark runs gets it from `TaskContext.get()`. */
export class TaskContext {
  /** @internal The innermost operation that saw the task's error. */
  blamed: Blame | undefined;
  /** @internal Partitions whose async functions were awaited before the task began, by RDD id and index. */
  readonly awaited = new Map<string, Block>();
  /** @internal A shuffle that could not be read. It is noted here because a user's function may catch the error. */
  lostShuffle: StorageKey | undefined;
  /** @internal */
  readonly metrics = noMetrics();
  private readonly completionListeners: ((context: TaskContext) => void)[] = [];
  private readonly failureListeners: ((context: TaskContext, error: unknown) => void)[] = [];
  private readonly scratchFiles = new Set<string>();
  private scratchFileCount = 0;
  private hasCompleted = false;

  /** @internal */
  constructor(
    /** @internal */ readonly task: Task,
    /** @internal */ readonly host: ExecutorHost,
    /** @internal The shuffles that this executor has looked up for the stage. */
    readonly shuffles: Map<StorageKey, ShuffleIndex>,
  ) {}

  /** The running task's context, or null on the driver. */
  static get(): TaskContext {
    return current ?? (null as never);
  }

  /** The partition being computed, or 0 on the driver. */
  static getPartitionId(): number {
    return current?.partitionId() ?? 0;
  }

  partitionId(): number {
    return this.task.partition;
  }

  numPartitions(): number {
    return this.task.numPartitions;
  }

  stageId(): number {
    return this.task.stageId;
  }

  stageAttemptNumber(): number {
    return this.task.stageAttempt;
  }

  /** 0 the first time that a task runs, 1 for its first retry. */
  attemptNumber(): number {
    return this.task.attempt;
  }

  taskAttemptId(): number {
    return this.task.id;
  }

  getLocalProperty(key: string): string | null {
    return Object.hasOwn(this.task.job.properties, key) ? this.task.job.properties[key] : null;
  }

  isInterrupted(): boolean {
    return this.host.isCancelled();
  }

  isCompleted(): boolean {
    return this.hasCompleted;
  }

  /** Runs `listener` when the task ends, well or badly. The last one added runs first. */
  addTaskCompletionListener(listener: (context: TaskContext) => void): this {
    this.completionListeners.push(listener);
    return this;
  }

  addTaskFailureListener(listener: (context: TaskContext, error: unknown) => void): this {
    this.failureListeners.push(listener);
    return this;
  }

  /** @internal */
  killTaskIfInterrupted(): void {
    if (this.host.isCancelled()) throw new TaskKilledException();
  }

  /** @internal What was computed from part of a shuffle must be neither stored nor returned. */
  requireWholeInput(): void {
    if (this.lostShuffle !== undefined) throw new Error("A shuffle output was lost");
  }

  /** @internal */
  blame(error: unknown, origin: Origin | undefined, record?: [unknown]): void {
    if (origin && (!this.blamed || this.blamed.error !== error)) this.blamed = { error, origin, record };
  }

  /** @internal Sees that an error in reading is blamed on the source, and not on what asked for its records. */
  *blaming<T>(origin: Origin, read: () => Iterable<T>): Generator<T> {
    try {
      yield* read();
    } catch (error) {
      this.blame(error, origin);
      throw error;
    }
  }

  /** @internal A name for a file that goes when the task ends, unless it is kept. */
  newScratchFile(): string {
    const file = taskFile(this.host.scratch, this.task.id, this.scratchFileCount++);
    this.scratchFiles.add(file);
    return file;
  }

  /** @internal */
  keep({ file }: Block): void {
    if (file) this.scratchFiles.delete(file);
  }

  /** @internal Runs `body` as this task, and then its listeners. */
  async run<Result>(body: () => Promise<Result>): Promise<Result> {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    const errors: unknown[] = [];
    const attempt = async <T>(action: () => T): Promise<T | undefined> => {
      try {
        return await action();
      } catch (error) {
        return void errors.push(error);
      }
    };
    const result = await attempt(body);
    if (errors.length > 0)
      for (const listener of this.failureListeners.reverse()) await attempt(() => listener(this, errors[0]));
    this.hasCompleted = true;
    for (const listener of this.completionListeners.reverse()) await attempt(() => listener(this));
    for (const file of this.scratchFiles) rmSync(file, { force: true });
    current = undefined;
    if (errors.length > 0) throw errors[0];
    return result as Result;
  }

  get [STAYS_ON_DRIVER](): string {
    return "a TaskContext belongs to one task";
  }
}
