import type { ExecutorLog } from "../scheduler/executor-log.js";
import { resultTooLarge } from "../scheduler/limits.js";
import { Stopwatch } from "../scheduler/metrics.js";
import { OrderedEvents, type Place } from "../scheduler/ordered-events.js";
import type {
  Failure,
  JobEvent,
  JobPlan,
  JobRecord,
  ShuffleRef,
  StorageKey,
  TaskOutcome,
} from "../scheduler/protocol.js";
import { cancellationOf, newJobRecord, reportProgress } from "../scheduler/reporting.js";
import { Stage } from "../scheduler/stage.js";
import { executorNumber, RESULT_KEY, type EventOf, type TaskReport } from "./protocol.js";

export interface ClusterJobEnvironment {
  readonly executorLog: ExecutorLog | undefined;
  readonly maxResultSize: number;
  nextStageId(): number;
  /** How many tasks of one of Spark's stages are running. */
  runningTasks(sparkStage: number): number;
  storedBytes(): number;
  emit(event: JobEvent): void;
  /** Has Spark stop the job, which is over. */
  abort(): void;
}

interface FailedTask {
  readonly failure: Failure;
  readonly place: Place | undefined;
}

/** Spark's scheduler and its listeners each say that a job is over. The listeners drop events when they fall behind. */
const LISTENER_PATIENCE_MS = 1000;

/** Spark's messages go on with stack traces. */
const firstLine = (text: string): string =>
  text
    .replace(/^Job aborted due to stage failure: /, "")
    .split("\n")[0]
    .trim();

/** Follows one job that Spark runs, and tells the driver of it as the local scheduler would: in partition order. */
export class ClusterJob {
  readonly record: JobRecord;
  /** By the number that Spark gives each attempt's stage. */
  readonly sparkStages = new Map<number, StorageKey>();
  private readonly stages = new Map<StorageKey, Stage>();
  private readonly places = new Map<StorageKey, Map<number, Place>>();
  private readonly events: OrderedEvents;
  private readonly clock = new Stopwatch();
  private readonly stopProgress: (() => void) | undefined;
  private resultBytes = 0;
  private lastFailure: Failure | undefined;
  /** The task that has failed most often, which is the one that Spark gives the job up for. */
  private worst: FailedTask | undefined;
  private outcome: { error: string | null; timer: NodeJS.Timeout } | undefined;
  private hasListenerEnded = false;

  constructor(
    readonly plan: JobPlan,
    private readonly environment: ClusterJobEnvironment,
  ) {
    this.record = newJobRecord(plan);
    this.events = new OrderedEvents(environment.emit);
    const { mapStages, finalStage, partitions } = plan;
    for (const { writes, name, numPartitions } of mapStages) {
      this.mapStage(writes!, name);
      this.lineUp(writes!.key, Array(numPartitions).keys());
    }
    for (const shuffle of finalStage.reads) this.mapStage(shuffle, shuffle.stageName);
    this.newStage(RESULT_KEY, plan.name, finalStage.numPartitions, undefined);
    this.lineUp(RESULT_KEY, Array(partitions?.length ?? finalStage.numPartitions).keys());
    for (const { reads } of mapStages) for (const shuffle of reads) this.mapStage(shuffle, shuffle.stageName);
    this.clock.start();
    if (plan.reportsProgress) this.stopProgress = reportProgress(() => this.emitProgress());
  }

  get isRunning(): boolean {
    return this.record.status === "running";
  }

  stageId(key: StorageKey): number | undefined {
    return this.stages.get(key)?.record.id;
  }

  recordTimes(): void {
    this.record.milliseconds = this.clock.milliseconds;
    for (const { record, clock } of this.stages.values()) record.milliseconds = clock.milliseconds;
  }

  warn(text: string): void {
    this.environment.emit({ type: "print", printed: [{ stream: "stderr", text }], wantsReceipt: false });
  }

  cancel(reason: string): void {
    this.abort("cancelled", cancellationOf(this.plan, reason));
  }

  /** With no shuffle, it is the job's last stage. */
  stageStarted({ stage: id, numTasks }: EventOf<"stageStarted">, writes?: { shuffle: ShuffleRef; site: string }): void {
    const stage = writes ? this.mapStage(writes.shuffle, writes.site) : this.stages.get(RESULT_KEY)!;
    this.sparkStages.set(id, writes?.shuffle.key ?? RESULT_KEY);
    Object.assign(stage, { state: "running", enqueued: numTasks, unfinished: numTasks });
    stage.record.isSkipped = false;
    stage.record.attempts++;
    stage.clock.start();
  }

  stageEnded({ stage: id, isWhole }: EventOf<"stageEnded">): void {
    const key = this.sparkStages.get(id)!;
    const stage = this.stages.get(key)!;
    stage.state = "idle";
    stage.clock.stop();
    if (isWhole && key !== RESULT_KEY) this.closePlaces(key);
  }

  /** A task that succeeded is recorded from its report, which has its metrics. */
  taskEnded(task: EventOf<"taskEnded">): void {
    const key = this.sparkStages.get(task.stage)!;
    const stage = this.stages.get(key)!;
    if (task.outcome === "succeeded") return void stage.unfinished--;
    if (task.outcome !== "failed") return this.recordTask(stage, task, { kind: task.outcome, shuffle: key });
    const cause = task.error === null ? this.lastFailure! : { name: "SparkException", message: firstLine(task.error) };
    const attempts = (stage.failures.get(task.partition) ?? 0) + 1;
    stage.failures.set(task.partition, attempts);
    this.recordTask(stage, task, { kind: "failed", failure: cause });
    if (attempts > (this.worst?.failure.attempts ?? 0) || this.worst?.place?.isClosed)
      this.worst = { failure: { ...cause, partition: task.partition, attempts }, place: this.placeOf(key, task) };
  }

  reported(task: EventOf<"report">, report: TaskReport, parts: Uint8Array[]): void {
    const events: JobEvent[] = [];
    if (report.printed.length > 0) events.push({ type: "print", printed: report.printed, wantsReceipt: false });
    const place = this.placeOf(task.stage, task);
    if ("failure" in report) {
      this.lastFailure = report.failure;
      if (place && !place.isClosed) return void (events.length > 0 && this.events.print(place, report.printed));
      return events.forEach((event) => this.environment.emit(event));
    }
    const { metrics, milliseconds, shuffleBytes: size = 0, hasAccumulators, isList = false } = report;
    const stage = this.stages.get(task.stage);
    const mapOutput = { size, index: new Float64Array() };
    if (stage) this.recordTask(stage, { ...task, milliseconds }, { kind: "succeeded", metrics, mapOutput });
    if (hasAccumulators) events.push({ type: "accumulators", updates: parts.shift()! });
    if (task.stage === RESULT_KEY) {
      // Stages whose output was there already have said nothing.
      for (const key of this.places.keys()) if (key !== RESULT_KEY) this.closePlaces(key);
      for (const chunk of parts) this.resultBytes += chunk.length;
      if (this.resultBytes > this.environment.maxResultSize) return this.abort("failed", this.tooLarge());
      events.push({ type: "result", index: task.index, result: { chunks: parts, isList } });
    }
    if (place && !place.isClosed) this.events.close(place, ...events);
    else events.forEach((event) => this.environment.emit(event));
  }

  finished(error: string | null): void {
    this.outcome = { error, timer: setTimeout(() => this.listenerEnded(), LISTENER_PATIENCE_MS) };
    if (this.hasListenerEnded) this.listenerEnded();
  }

  listenerEnded(): void {
    this.hasListenerEnded = true;
    if (!this.outcome) return;
    const { error } = this.outcome;
    if (error === null) return this.end("succeeded", undefined);
    if (/is bigger than spark.driver.maxResultSize/.test(error)) return this.end("failed", this.tooLarge());
    const task = /Task \d+ in stage \S+ failed \d+ times/.test(error) ? this.worst : undefined;
    this.end("failed", task?.failure ?? { name: "SparkException", message: firstLine(error) }, task?.place);
  }

  abort(status: JobRecord["status"], failure: Failure): void {
    if (this.isRunning) this.environment.abort();
    this.end(status, failure);
  }

  private tooLarge(): Failure {
    return { name: "SparkException", message: resultTooLarge(this.environment.maxResultSize) };
  }

  private newStage(key: StorageKey, name: string, numPartitions: number, writes: ShuffleRef | undefined): Stage {
    const stage = new Stage({ id: this.environment.nextStageId(), name, numPartitions }, writes);
    this.record.stages.push(stage.record);
    this.stages.set(key, stage);
    return stage;
  }

  private mapStage(shuffle: ShuffleRef, name: string): Stage {
    return this.stages.get(shuffle.key) ?? this.newStage(shuffle.key, name, shuffle.numMaps, shuffle);
  }

  private lineUp(key: StorageKey, indexes: Iterable<number>): void {
    this.places.set(key, new Map(Array.from(indexes, (index) => [index, this.events.join()])));
  }

  private placeOf(
    key: StorageKey,
    { partition, index = -1 }: { partition: number; index?: number },
  ): Place | undefined {
    const wanted = key === RESULT_KEY ? this.plan.partitions : undefined;
    return this.places.get(key)?.get(index >= 0 ? index : (wanted?.indexOf(partition) ?? partition));
  }

  private closePlaces(key: StorageKey): void {
    for (const place of this.places.get(key)?.values() ?? []) if (!place.isClosed) this.events.close(place);
    this.places.delete(key);
  }

  private recordTask(
    stage: Stage,
    task: Pick<EventOf<"taskEnded">, "partition" | "attempt" | "executor" | "milliseconds">,
    outcome: TaskOutcome,
  ): void {
    const { partition, attempt, milliseconds } = task;
    const executor = executorNumber(task.executor);
    stage.recordTask({ partition, attempt, executor, milliseconds }, outcome);
    this.environment.executorLog?.taskEnded(executor, outcome, milliseconds);
  }

  private emitProgress(): void {
    const stages = [...this.sparkStages].flatMap(([id, key]) => {
      const { state, record, enqueued: total, unfinished } = this.stages.get(key)!;
      const running = this.environment.runningTasks(id);
      return state === "running" ? [{ id: record.id, finished: total - unfinished, running, total }] : [];
    });
    this.environment.emit({ type: "progress", stages, milliseconds: this.clock.milliseconds });
  }

  private end(status: JobRecord["status"], failure: Failure | undefined, lastHeard?: Place): void {
    if (!this.isRunning) return;
    this.record.status = status;
    this.record.error = failure && `${failure.name}: ${failure.message}`;
    clearTimeout(this.outcome?.timer);
    this.stopProgress?.();
    for (const { clock } of this.stages.values()) clock.stop();
    this.clock.stop();
    this.recordTimes();
    if (failure) this.events.abandon(lastHeard);
    else for (const key of this.places.keys()) this.closePlaces(key);
    this.environment.emit({ type: "ended", failure, storedBytes: this.environment.storedBytes() });
  }
}
