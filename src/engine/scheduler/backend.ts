import type { Packed } from "../closure/packed.js";
import type {
  BlockStatus,
  ExecutorId,
  Holding,
  Printed,
  ShuffleRef,
  StorageKey,
  Task,
  TaskOutcome,
} from "./protocol.js";

/** Where tasks run and blocks are kept. The scheduler knows nothing else of either. */
export interface Backend {
  /** The executors that can take a task now. */
  idleExecutors(): ExecutorId[];
  executors(): ExecutorId[];
  launch(executor: ExecutorId, task: Task, code: Packed, listener: TaskListener): void;
  /** Stops a task, by force if it does not stop by itself. Its executor keeps its blocks. */
  cancel(taskId: number): void;
  /** Ends an executor as a crash would: its task fails, its blocks are lost, and a new one takes its place. */
  kill(executor: ExecutorId): boolean;
  /** Lets executors forget a job's code. */
  jobEnded(jobId: number): void;
  readonly storage: Storage;
}

export interface TaskListener {
  /** If `resume` is given, the task waits until it is called. */
  printed(printed: readonly Printed[], resume?: () => void): void;
  /** By now, a map task's output is in the back end's storage. */
  ended(outcome: TaskOutcome): void;
}

export interface Storage {
  missingPartitions(shuffle: ShuffleRef): number[];
  isComplete(shuffle: ShuffleRef): boolean;
  reducersWithData(shuffle: ShuffleRef): number[];
  holdersOf(key: StorageKey, partition: number): readonly ExecutorId[];
  /** This and `holdings` leave out what only an inspection has stored. */
  blocks(key: StorageKey): BlockStatus[];
  holdings(): Holding[];
  drop(key: StorageKey, partition?: number): void;
  /** Forgets the blocks that can no longer be read. Where one is gone, others usually are. */
  dropUnreadable(key: StorageKey): void;
  retainOnly(keys: readonly StorageKey[]): void;
  dropInspectionOutputs(): void;
  totalBytes(): number;
}
