// What the driver, the scheduler and the executors tell each other. It is all plain data: the scheduler sees blocks
// and packed code, and never a record or an RDD.
import type { Packed } from "../closure/packed.js";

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
  readonly reads: readonly (ShuffleRef & { readonly isRequired: boolean })[];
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
  /** Such a job leaves no trace: it stores nothing for good, prints nothing, and is in no history. */
  readonly isInspection: boolean;
  readonly finalStage: StagePlan;
  /** The partitions wanted of the final stage, if not all. */
  readonly partitions: readonly number[] | undefined;
  /** The stages that have not run before. The scheduler asks for any other that it needs. */
  readonly mapStages: readonly StagePlan[];
}

export interface Task {
  readonly id: number;
  readonly job: Pick<JobPlan, "id" | "properties" | "isInspection">;
  readonly stageId: number;
  readonly stageAttempt: number;
  readonly writes: StorageKey | undefined;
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

export type TaskOutcome =
  | {
      readonly kind: "succeeded";
      readonly result?: TaskResult;
      readonly mapOutput?: BucketedBlock;
      /** The task's copies of accumulators, encoded. */
      readonly accumulators?: Uint8Array;
      readonly spilledBytes: number;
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

export interface StageRecord {
  readonly id: number;
  /** The shuffle that the stage writes, if it is not the job's last. */
  readonly shuffleId: number | undefined;
  /** True if its output was there already. */
  isSkipped: boolean;
  attempts: number;
  readonly tasks: TaskRecord[];
}

export interface JobRecord {
  readonly id: number;
  readonly name: string;
  readonly group: string | undefined;
  status: "running" | "succeeded" | "failed" | "cancelled";
  readonly stages: StageRecord[];
}

export interface BlockStatus {
  readonly partition: number;
  readonly size: number;
  readonly isInMemory: boolean;
  readonly executors: readonly ExecutorId[];
}

/** What the driver can ask of the scheduler, outside of jobs. */
export interface SchedulerCalls {
  history(): JobRecord[];
  executors(): ExecutorId[];
  killExecutor(id: ExecutorId): boolean;
  blocks(key: StorageKey): BlockStatus[];
  /** For each reducer, whether a finished shuffle has records for it. */
  reducersWithData(shuffle: ShuffleRef): number[];
  drop(key: StorageKey, partition?: number): void;
  /** Frees everything else, and gives the bytes that are left. */
  retainOnly(keys: StorageKey[]): number;
  dropInspectionOutputs(): void;
  /** Answers once the jobs' tasks have stopped. */
  cancel(jobs: { id?: number; group?: string }, reason: string): Promise<void>;
}

export type ToScheduler =
  | { readonly type: "submit"; readonly job: JobPlan }
  | { readonly type: "plans"; readonly job: number; readonly stages: readonly StagePlan[] }
  | { readonly type: "printed" }
  | { readonly type: "call"; readonly id: number; readonly method: keyof SchedulerCalls; readonly args: unknown[] };

export type JobEvent =
  | { readonly type: "print"; readonly printed: readonly Printed[]; readonly wantsReceipt: boolean }
  | { readonly type: "result"; readonly index: number; readonly result: TaskResult }
  | { readonly type: "accumulators"; readonly updates: Uint8Array }
  | { readonly type: "needsPlan"; readonly shuffle: StorageKey }
  | { readonly type: "ended"; readonly failure: Failure | undefined; readonly storedBytes: number };

export type ToDriver =
  | (JobEvent & { readonly job: number })
  | { readonly type: "reply"; readonly id: number; readonly value: unknown }
  | { readonly type: "crashed"; readonly message: string };
