// What the driver, the cluster thread, the bridge and the workers' Node processes tell each other.
import type { Packed } from "../closure/packed.js";
import type { CachePlacement } from "../executor/host.js";
import type { Failure, Printed, ShuffleRef, StorageKey, TaskMetrics, TaskOutcome } from "../scheduler/protocol.js";

/** Where a partition is best computed: with one partition of an input, or on one of some hosts. */
export interface Preference {
  readonly input?: StorageKey;
  readonly index?: number;
  readonly hosts?: readonly string[];
}

/** A part of a lineage that Spark has an RDD for. */
export interface GraphNode {
  /** What the web UI calls it, and where it says that it was made. */
  readonly name: string;
  readonly site: string;
  readonly numPartitions: number;
  /** The nearest caches and shuffles on each path back through its lineage. */
  readonly inputs: readonly StorageKey[];
  /** One for each partition, or none at all. */
  readonly preferences: readonly Preference[];
}

export interface CacheNode extends GraphNode {
  readonly type: "cache";
  readonly key: StorageKey;
  readonly placement: CachePlacement;
}

export interface StageNode extends GraphNode {
  /** All that its tasks may read, also behind caches. */
  readonly reads: readonly StorageKey[];
  /** Or why a stage that has run before could not be packed again. That matters only if its output is lost. */
  readonly code: Packed | string;
}

export interface ShuffleNode extends StageNode {
  readonly type: "shuffle";
  readonly shuffle: ShuffleRef;
  readonly numReducers: number;
}

export interface JobGraph {
  /** The nodes that Spark lacks or has an older form of, each after its inputs. */
  readonly changed: readonly (CacheNode | ShuffleNode)[];
  readonly result: StageNode;
  readonly directory: string;
}

/** The key of a job's last stage, which stores nothing. */
export const RESULT_KEY = -1;

/** A stage as a worker gets it. A blob is either the key of one that is sent apart, or the position of a part. */
export type ShippedStage = { readonly stageId: number; readonly numPartitions: number } & (
  | (Omit<Packed, "blobs" | "blobKeys"> & { readonly blobs: readonly (string | number)[] })
  | { readonly unpackable: string }
);

/** How a task ended. Its parts are the accumulators, if it has any, and then the result's chunks. */
export type TaskReport = { readonly printed: readonly Printed[] } & (
  | { readonly failure: Failure }
  | {
      readonly metrics: TaskMetrics;
      readonly milliseconds: number;
      readonly hasAccumulators: boolean;
      readonly isList?: boolean;
      readonly shuffleBytes?: number;
      /** The reducers that a map task has records for, if there are few. */
      readonly reducers?: readonly number[];
    }
);

export interface Application {
  readonly id: string;
  readonly version: string;
  readonly uiWebUrl: string | null;
}

export interface HadoopSource {
  readonly key: StorageKey;
  readonly site: string;
  readonly format: string;
  readonly paths: string | undefined;
  readonly minPartitions: number;
  readonly conf: readonly (readonly [string, string])[];
}

/** The hosts of each split. */
export type HadoopSplits = { readonly hosts: string[][] } | { readonly error: string };

/** What the driver can ask only of the Spark engine. */
export interface ClusterCalls {
  application(): Promise<Application>;
  /** The most cores that the executors have had together. It waits a while for the first executors. */
  cores(): Promise<number>;
  openHadoop(source: HadoopSource): Promise<HadoopSplits>;
  setLogLevel(level: string): void;
  /** Answers once the JVM has ended. */
  shutDown(): Promise<void>;
}

interface OfTask {
  readonly partition: number;
  readonly attempt: number;
  readonly executor: string;
}

/** Stages, tasks and RDDs have Spark's numbers here, and jobs have ours. A report's `stage` is a key. */
export type BridgeEvent =
  | ({ readonly type: "ready" } & Application)
  | { readonly type: "crashed"; readonly error: string }
  | { readonly type: "defined"; readonly key: StorageKey; readonly rdd: number }
  | ({ readonly type: "opened"; readonly key: StorageKey } & HadoopSplits)
  | ({ readonly type: "report"; readonly job: number; readonly stage: StorageKey; readonly index: number } & OfTask)
  | { readonly type: "finished"; readonly job: number; readonly error: string | null }
  | { readonly type: "jobEnded"; readonly job: number }
  | {
      readonly type: "stageStarted";
      readonly job: number;
      readonly stage: number;
      readonly rdd: number;
      readonly numTasks: number;
    }
  | { readonly type: "stageEnded"; readonly stage: number; readonly isWhole: boolean }
  | { readonly type: "taskStarted"; readonly task: number; readonly stage: number; readonly executor: string }
  | ({
      readonly type: "taskEnded";
      readonly task: number;
      readonly stage: number;
      readonly milliseconds: number;
      readonly outcome: TaskOutcome["kind"];
      /** Why it failed, if no report has said. */
      readonly error: string | null;
    } & OfTask)
  | { readonly type: "executorAdded"; readonly executor: string; readonly cores: number }
  | { readonly type: "executorLost"; readonly executor: string }
  | {
      readonly type: "block";
      readonly rdd: number;
      readonly partition: number;
      readonly executor: string;
      readonly isStored: boolean;
      readonly isInMemory: boolean;
      readonly size: number;
    };

export type EventOf<Type extends BridgeEvent["type"]> = Extract<BridgeEvent, { type: Type }>;

/** With a local master, Spark's one executor is called "driver". */
export const executorNumber = (name: string): number => Number(name) || 0;
