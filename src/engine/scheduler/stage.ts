import { countOutcome, noMetrics, Stopwatch } from "./metrics.js";
import type { Place } from "./ordered-events.js";
import type { ShuffleRef, StagePlan, StageRecord, TaskMetrics, TaskOutcome, TaskRecord } from "./protocol.js";
import { TaskQueue } from "./task-queue.js";

/** One partition's work in a stage, through all of its attempts. */
export interface Work {
  readonly stage: Stage;
  readonly partition: number;
  /** Its position among the job's results. */
  readonly index: number;
  readonly place: Place;
}

const MAX_RECORDED_TASKS = 2000;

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
  /** Tasks that this attempt began with. */
  enqueued = 0;
  readonly record: StageRecord;
  readonly clock = new Stopwatch();

  constructor(
    heading: Pick<StageRecord, "id" | "name" | "numPartitions">,
    readonly writes: ShuffleRef | undefined,
  ) {
    const totals = { succeeded: 0, failed: 0, shuffleBytes: 0, ...noMetrics() };
    this.record = {
      ...heading,
      shuffleId: writes?.id,
      isSkipped: true,
      attempts: 0,
      milliseconds: 0,
      totals,
      tasks: [],
    };
  }

  recordTask(task: Omit<TaskRecord, "outcome" | "spilledBytes" | "shuffleBytes">, outcome: TaskOutcome): void {
    const { tasks, totals } = this.record;
    const { metrics = noMetrics(), mapOutput } = outcome.kind === "succeeded" ? outcome : {};
    const shuffleBytes = mapOutput?.size ?? 0;
    if (tasks.length < MAX_RECORDED_TASKS)
      tasks.push({ ...task, outcome: outcome.kind, spilledBytes: metrics.spilledBytes, shuffleBytes });
    countOutcome(totals, outcome);
    totals.shuffleBytes += shuffleBytes;
    for (const name of Object.keys(metrics) as (keyof TaskMetrics)[]) totals[name] += metrics[name];
  }
}
