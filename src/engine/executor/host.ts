// What an executor needs from the back end that runs it, and the messages that provide it on threads.
import type { Packed } from "../closure/packed.js";
import type { MailboxEnd } from "../mailbox.js";
import type {
  Block,
  BucketedBlock,
  Printed,
  ShuffleRef,
  StorageKey,
  Task,
  TaskOutcome,
} from "../scheduler/protocol.js";
import type { Settings } from "../settings.js";

export interface CachePlacement {
  readonly useMemory: boolean;
  readonly useDisk: boolean;
  readonly replication: number;
}

/** The block, or else how much memory it may take once the task has computed it. */
export type CacheLookup = { readonly block: Block } | { readonly block?: undefined; readonly room: number };

/** Every call blocks until it has its answer. */
export interface ExecutorHost {
  readonly settings: Settings;
  /** A private folder for spills and blocks. */
  readonly scratch: string;
  /** Whether executors read each other's blocks in place. If not, each task gets a copy of what it reads. */
  readonly sharesBlocks: boolean;
  isCancelled(): boolean;
  /** In the order of the maps. Where blocks are shared, they hold the other reducers' records too. */
  mapOutputs(shuffle: ShuffleRef, reducer: number): (BucketedBlock | undefined)[];
  /** As `getCached`, but it neither waits for a missing block nor undertakes to compute it. */
  peekCached(key: StorageKey, partition: number): Block | undefined;
  /** `isDamaged` says that the block last given could not be read. */
  getCached(key: StorageKey, partition: number, isDamaged: boolean): CacheLookup;
  /** Follows every miss, with no block if computing it has failed. It tells whether the block's file must be kept. */
  putCached(key: StorageKey, partition: number, block: Block | undefined, placement: CachePlacement): boolean;
  /** The pairs of one split of a Hadoop input that a JVM reads, in batches. */
  readHadoop?(key: StorageKey, split: number): Iterable<Buffer>;
  /** Tells of a command that must not outlive the task. */
  trackChild(pid: number, isRunning: boolean): void;
}

export interface ExecutorThreadData {
  readonly mailbox: MailboxEnd;
  /** Not 0 while the running task should stop. */
  readonly cancellation: Int32Array;
  readonly settings: Settings;
  readonly scratch: string;
}

export type ToExecutor =
  | {
      readonly type: "run";
      readonly task: Task;
      /** Left out when it is the same as the last task's. */
      readonly code: Packed | undefined;
      readonly shuffleRoom: number;
      /** The outputs of small shuffles, so that the task need not stop to ask for them. */
      readonly mapOutputs: ReadonlyMap<StorageKey, (BucketedBlock | undefined)[]>;
    }
  | { readonly type: "forget" | "collectGarbage" };

export type FromExecutor =
  | { readonly type: "ended"; readonly outcome: TaskOutcome }
  | { readonly type: "print"; readonly printed: readonly Printed[]; readonly waits: boolean }
  | { readonly type: "child"; readonly pid: number; readonly isRunning: boolean }
  | { readonly type: "mapOutputs"; readonly shuffle: ShuffleRef }
  | { readonly type: "peekCached"; readonly key: StorageKey; readonly partition: number }
  | { readonly type: "getCached"; readonly key: StorageKey; readonly partition: number; readonly isDamaged: boolean }
  | {
      readonly type: "putCached";
      readonly key: StorageKey;
      readonly partition: number;
      readonly block: Block | undefined;
      readonly placement: CachePlacement;
    };
