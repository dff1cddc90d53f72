// What the driver, the scheduler and the executors tell each other. It is all plain data: the scheduler sees blocks
// and packed code, and never a record or an RDD.
import type { Packed } from "../closure/packed.js";
import type { ClusterCalls, JobGraph } from "../cluster/protocol.js";
import type { Mount } from "../io/remote/mounts.js";

export type ExecutorId = number;
/** Names one shuffle's output, or one RDD's cache. Unlike the ids that users see, it is never used twice. */
export type StorageKey = number;

/** Encoded records, in memory or in a scratch file. */
export interface Block {
  readonly size: number;
  readonly bytes?: Uint8Array;
  readonly file?: string;
}

/** A block whose chunks belong to several buckets, such as the reducers of a shuffle. */
export interface BucketedBlock extends Block {
  /** Three numbers for each chunk: its bucket, offset and length. */
  readonly index: Float64Array;
}

export interface ShuffleRef {
  readonly key: StorageKey;
  readonly id: number;
  readonly numMaps: number;
}

export interface StagePlan {
  readonly name: string;
  /** The shuffle that the stage writes. A job's last stage has none. */
  readonly writes?: ShuffleRef;
  /** A shuffle behind a cached RDD is not required: it runs again only if a task turns out to need it. */
  readonly reads: readonly (ShuffleRef & { readonly stageName: string; readonly isRequired: boolean })[];
  readonly numPartitions: number;
  readonly code: Packed;
  /** For each partition, the cached block that its task would read first. */
  readonly cachedInputs?: readonly (readonly [StorageKey, number] | undefined)[];
}

export interface JobPlan {
  readonly id: number;
  readonly name: string;
  readonly group: string | undefined;
  readonly properties: Readonly<Record<string, string>>;
  /** How its tasks reach remote files. */
  readonly mounts: readonly Mount[];
  /** Such a job leaves no trace: it stores nothing for good, prints nothing, and is in no history. */
  readonly isInspection: boolean;
  readonly reportsProgress: boolean;
  readonly finalStage: StagePlan;
  /** The partitions wanted of the final stage, if not all. */
  readonly partitions: readonly number[] | undefined;
  /** The stages that have not run before. The scheduler asks for any other that it needs. */
  readonly mapStages: readonly StagePlan[];
  /** For the Spark engine, which never asks: what Spark does not yet know of the job's lineage. */
  readonly graph?: JobGraph;
}

export interface Task {
  readonly id: number;
  readonly job: Pick<JobPlan, "id" | "properties" | "mounts" | "isInspection">;
  readonly stageId: number;
  readonly stageAttempt: number;
  readonly writes: StorageKey | undefined;
  /** The first few shuffles that it may read, which a back end can send ahead. */
  readonly reads: readonly ShuffleRef[];
  readonly numPartitions: number;
  readonly partition: number;
  readonly attempt: number;
}

export interface TaskResult {
  readonly chunks: readonly Uint8Array[];
  /** True if the result is all the records in the chunks, false if it is their one value. */
  readonly isList: boolean;
}

export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** The operation that failed and its call site, and a preview of the record that it was given. */
  readonly origin?: string;
  readonly record?: string;
  readonly partition?: number;
  readonly attempts?: number;
}

/** What a task has read and written, besides its output. */
export interface TaskMetrics {
  spilledBytes: number;
  shuffleReadBytes: number;
  /** Partitions of persisted RDDs that it found in the cache, and those that it had to compute. */
  cacheHits: number;
  cacheMisses: number;
}

export type TaskOutcome =
  | {
      readonly kind: "succeeded";
      readonly result?: TaskResult;
      readonly mapOutput?: BucketedBlock;
      /** The task's copies of accumulators, encoded. */
      readonly accumulators?: Uint8Array;
      readonly metrics: TaskMetrics;
    }
  | { readonly kind: "failed"; readonly failure: Failure }
  | { readonly kind: "fetchFailed"; readonly shuffle: StorageKey }
  | { readonly kind: "cancelled" };

export interface Printed {
  readonly stream: "stdout" | "stderr";
  readonly text: string;
}

export interface TaskRecord {
  readonly partition: number;
  readonly attempt: number;
  readonly executor: ExecutorId;
  readonly outcome: TaskOutcome["kind"];
  readonly milliseconds: number;
  readonly spilledBytes: number;
  readonly shuffleBytes: number;
}

/** Sums over all of a stage's tasks, also those past the ones that are recorded. */
export interface StageTotals extends TaskMetrics {
  succeeded: number;
  /** Tasks that threw, or died with their executor. */
  failed: number;
  shuffleBytes: number;
}

export interface StageRecord {
  readonly id: number;
  /** The call site of its last RDD, or for the job's last stage, of the action. */
  readonly name: string;
  readonly numPartitions: number;
  /** The shuffle that the stage writes, if it is not the job's last. */
  readonly shuffleId: number | undefined;
  /** True if its output was there already. */
  isSkipped: boolean;
  attempts: number;
  /** How long it has had tasks to run. */
  milliseconds: number;
  readonly totals: StageTotals;
  readonly tasks: TaskRecord[];
}

export interface JobRecord {
  readonly id: number;
  readonly name: string;
  readonly group: string | undefined;
  readonly description: string | undefined;
  status: "running" | "succeeded" | "failed" | "cancelled";
  /** Why it did not succeed. */
  error: string | undefined;
  milliseconds: number;
  readonly stages: StageRecord[];
}

export interface ExecutorRecord {
  readonly id: ExecutorId;
  readonly state: "idle" | "busy" | "lost";
  readonly succeeded: number;
  readonly failed: number;
  /** How long its tasks have taken. */
  readonly milliseconds: number;
}

/** Where a running stage stands. */
export interface StageProgress {
  readonly id: number;
  readonly finished: number;
  readonly running: number;
  readonly total: number;
}

export interface BlockStatus {
  readonly partition: number;
  readonly size: number;
  readonly isInMemory: boolean;
  readonly executors: readonly ExecutorId[];
}

export interface StoredAmount {
  blocks: number;
  memoryBytes: number;
  diskBytes: number;
}

/** What is stored of one cached RDD or one shuffle. A replicated block is in the share of each of its holders. */
export interface Holding extends StoredAmount {
  readonly key: StorageKey;
  readonly isCache: boolean;
  readonly shares: Map<ExecutorId, StoredAmount>;
}

/** What the driver can ask of the scheduler, outside of jobs. */
export interface SchedulerCalls {
  history(): JobRecord[];
  executors(): ExecutorId[];
  executorHistory(): ExecutorRecord[];
  holdings(): Holding[];
  killExecutor(id: ExecutorId): boolean;
  blocks(key: StorageKey): BlockStatus[];
  /** For each reducer, whether a finished shuffle has records for it. */
  reducersWithData(shuffle: ShuffleRef): number[];
  drop(key: StorageKey, partition?: number): void;
  /** Drops all of what no RDD will ask for again. */
  release(key: StorageKey): void;
  /** Frees everything else, and gives the bytes that are left. */
  retainOnly(keys: StorageKey[]): number;
  dropInspectionOutputs(): void;
  /** Answers once the jobs' tasks have stopped. */
  cancel(jobs: { id?: number; group?: string }, reason: string): Promise<void>;
}

export type Calls = SchedulerCalls & ClusterCalls;

export type ToScheduler =
  | { readonly type: "submit"; readonly job: JobPlan }
  | { readonly type: "plans"; readonly job: number; readonly stages: readonly StagePlan[] }
  | { readonly type: "printed" }
  | { readonly type: "call"; readonly id: number; readonly method: keyof Calls; readonly args: unknown[] };

export type JobEvent =
  | { readonly type: "print"; readonly printed: readonly Printed[]; readonly wantsReceipt: boolean }
  | { readonly type: "result"; readonly index: number; readonly result: TaskResult }
  | { readonly type: "accumulators"; readonly updates: Uint8Array }
  | { readonly type: "progress"; readonly stages: readonly StageProgress[]; readonly milliseconds: number }
  | { readonly type: "needsPlan"; readonly shuffle: StorageKey }
  | { readonly type: "ended"; readonly failure: Failure | undefined; readonly storedBytes: number };

export type ToDriver =
  | (JobEvent & { readonly job: number })
  | { readonly type: "reply"; readonly id: number; readonly value: unknown }
  | { readonly type: "crashed"; readonly message: string };
