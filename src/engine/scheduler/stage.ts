import type { Place } from "./ordered-events.js";
import type { ShuffleRef, StagePlan, StageRecord } from "./protocol.js";
import { TaskQueue } from "./task-queue.js";

/** One partition's work in a stage, through all of its attempts. */
export interface Work {
  readonly stage: Stage;
  readonly partition: number;
  /** Its position among the job's results. */
  readonly index: number;
  readonly place: Place;
}

/** The tasks between two shuffles, and where they stand in one job. */
export class Stage {
  /** Idle until something needs it; then waiting for its plan or its parents; then running. */
  state: "idle" | "waiting" | "running" = "idle";
  plan: StagePlan | undefined;
  readonly awaitedParents = new Set<Stage>();
  readonly awaitingChildren = new Set<Stage>();
  /** Shuffles behind a cache that a task has turned out to need. */
  readonly provenNeeds = new Set<number>();
  /** Failures by partition. They outlast an attempt, or a task that kills its executor and its input would never end. */
  readonly failures = new Map<number, number>();
  readonly queue = new TaskQueue<Work>();
  /** Tasks of this attempt that have not ended for good. */
  unfinished = 0;
  readonly record: StageRecord;

  constructor(
    id: number,
    readonly writes: ShuffleRef | undefined,
  ) {
    this.record = { id, shuffleId: writes?.id, isSkipped: true, attempts: 0, tasks: [] };
  }
}
