import type { Backend } from "./backend.js";
import type { ExecutorLog } from "./executor-log.js";
import { resultTooLarge } from "./limits.js";
import { Stopwatch } from "./metrics.js";
import { OrderedEvents, type Place } from "./ordered-events.js";
import type {
  ExecutorId,
  Failure,
  JobEvent,
  JobPlan,
  JobRecord,
  ShuffleRef,
  StagePlan,
  StorageKey,
  TaskOutcome,
} from "./protocol.js";
import { cancellationOf, newJobRecord, reportProgress } from "./reporting.js";
import { Stage, type Work } from "./stage.js";

export interface JobEnvironment {
  readonly backend: Backend;
  readonly executorLog: ExecutorLog | undefined;
  readonly maxFailures: number;
  readonly maxResultSize: number;
  nextStageId(): number;
  nextTaskId(): number;
  emit(event: JobEvent, resume?: () => void): void;
  /** Called after every change, and once more when the job's last task has stopped. */
  changed(): void;
}

const MAX_ANNOUNCED_READS = 4;
const MAX_STAGE_ATTEMPTS = 20;
/** How long a failure waits for earlier partitions, so that the first one to fail in partition order is reported. */
const FAILURE_PATIENCE_MS = 1000;

/** Runs one job: each stage after its parents, and again whatever fails or is lost. */
export class Job {
  readonly record: JobRecord;
  private readonly finalStage: Stage;
  private readonly mapStages = new Map<StorageKey, Stage>();
  private readonly runningStages = new Set<Stage>();
  private readonly runningTasks = new Map<number, Work>();
  private readonly events: OrderedEvents;
  private readonly partitions: readonly number[];
  private readonly hasResult: Uint8Array;
  private readonly clock = new Stopwatch();
  private stopProgress: (() => void) | undefined;
  private resultBytes = 0;
  private failing: { work: Work; failure: Failure; timer: NodeJS.Timeout } | undefined;

  constructor(
    readonly plan: JobPlan,
    private readonly environment: JobEnvironment,
  ) {
    this.record = newJobRecord(plan);
    this.events = new OrderedEvents(environment.emit);
    this.partitions = plan.partitions ?? Array.from({ length: plan.finalStage.numPartitions }, (_, index) => index);
    this.hasResult = new Uint8Array(this.partitions.length);
    for (const stage of plan.mapStages) this.mapStage(stage.writes!, stage.name).plan = stage;
    for (const shuffle of plan.finalStage.reads) this.mapStage(shuffle, shuffle.stageName);
    this.finalStage = this.newStage(plan.name, plan.finalStage.numPartitions, undefined);
    this.finalStage.plan = plan.finalStage;
  }

  /** True once the job has ended and none of its tasks runs. */
  get isQuiet(): boolean {
    return this.record.status !== "running" && this.runningTasks.size === 0;
  }

  start(): void {
    this.clock.start();
    if (this.plan.reportsProgress) this.stopProgress = reportProgress(() => this.emitProgress());
    this.submit([this.finalStage]);
  }

  recordTimes(): void {
    this.record.milliseconds = this.clock.milliseconds;
    for (const { record, clock } of [...this.mapStages.values(), this.finalStage])
      record.milliseconds = clock.milliseconds;
  }

  addPlans(plans: readonly StagePlan[]): void {
    for (const plan of plans) this.mapStage(plan.writes!, plan.name).plan ??= plan;
    const asked = plans.map(({ writes, name }) => this.mapStage(writes!, name));
    this.submit(asked.filter(({ state, awaitedParents }) => state === "waiting" && awaitedParents.size === 0));
  }

  /** Gives an idle executor a task, if there is one. With `isChoosy`, only one that does not prefer another. */
  offer(executor: ExecutorId, isChoosy: boolean): boolean {
    if (this.failing) return false;
    for (const { queue } of this.runningStages) {
      const work = isChoosy ? queue.takeFor(executor) : queue.takeAny();
      if (!work) continue;
      this.launch(work, executor);
      return true;
    }
    return false;
  }

  cancel(reason: string): void {
    this.end("cancelled", cancellationOf(this.plan, reason));
  }

  private emitProgress(): void {
    const tasks = [...this.runningTasks.values()];
    const stages = [...this.runningStages].map((stage) => ({
      id: stage.record.id,
      finished: stage.enqueued - stage.unfinished,
      running: tasks.filter((work) => work.stage === stage).length,
      total: stage.enqueued,
    }));
    this.environment.emit({ type: "progress", stages, milliseconds: this.clock.milliseconds });
  }

  private newStage(name: string, numPartitions: number, writes: ShuffleRef | undefined): Stage {
    const stage = new Stage({ id: this.environment.nextStageId(), name, numPartitions }, writes);
    this.record.stages.push(stage.record);
    return stage;
  }

  private mapStage(shuffle: ShuffleRef, name: string): Stage {
    if (!this.mapStages.has(shuffle.key))
      this.mapStages.set(shuffle.key, this.newStage(name, shuffle.numMaps, shuffle));
    return this.mapStages.get(shuffle.key)!;
  }

  /** Starts each stage, or else the parents whose output it lacks. A loop, since stages can be thousands deep. */
  private submit(stages: Stage[]): void {
    const { storage } = this.environment.backend;
    for (let stage; this.record.status === "running" && (stage = stages.shift());) {
      stage.state = "waiting";
      stage.record.isSkipped = false;
      if (!stage.plan) {
        this.environment.emit({ type: "needsPlan", shuffle: stage.writes!.key });
        continue;
      }
      for (const shuffle of stage.plan.reads) {
        const parent = this.mapStage(shuffle, shuffle.stageName);
        if (!(shuffle.isRequired || stage.provenNeeds.has(shuffle.key)) || storage.isComplete(shuffle)) continue;
        stage.awaitedParents.add(parent);
        parent.awaitingChildren.add(stage);
        if (parent.state === "idle") stages.push(parent);
        if (parent.state === "idle") parent.state = "waiting";
      }
      if (stage.awaitedParents.size === 0 && !this.enqueueMissing(stage)) stages.push(...this.finish(stage));
    }
  }

  private missingIndexes({ writes }: Stage): number[] {
    if (writes) return this.environment.backend.storage.missingPartitions(writes);
    return [...this.hasResult.keys()].filter((index) => !this.hasResult[index]);
  }

  private enqueueMissing(stage: Stage): boolean {
    const missing = this.missingIndexes(stage);
    if (missing.length === 0) return false;
    // An attempt that finds one more shuffle to be needed is progress, and a stage may read any number of them.
    if (++stage.record.attempts > MAX_STAGE_ATTEMPTS + stage.provenNeeds.size) {
      const message = `Stage ${stage.record.id} has lost its input or output ${MAX_STAGE_ATTEMPTS} times`;
      this.end("failed", { name: "SparkException", message });
      return true;
    }
    for (const index of missing) {
      const partition = stage.writes ? index : this.partitions[index];
      const input = stage.plan!.cachedInputs?.[partition];
      const [holder] = input ? this.environment.backend.storage.holdersOf(...input) : [];
      stage.queue.push({ stage, partition, index, place: this.events.join() }, holder);
    }
    Object.assign(stage, { state: "running", unfinished: missing.length, enqueued: missing.length });
    stage.clock.start();
    this.runningStages.add(stage);
    return true;
  }

  /** Gives the stages that waited only for this one. */
  private finish(stage: Stage): Stage[] {
    stage.state = "idle";
    // Another job may have made its output meanwhile.
    stage.record.isSkipped = stage.record.attempts === 0;
    if (stage === this.finalStage) this.end("succeeded", undefined);
    const children = [...stage.awaitingChildren];
    stage.awaitingChildren.clear();
    return children.filter(({ awaitedParents }) => awaitedParents.delete(stage) && awaitedParents.size === 0);
  }

  private launch(work: Work, executor: ExecutorId): void {
    const { stage, partition, place } = work;
    const attempt = stage.failures.get(partition) ?? 0;
    const { id: jobId, properties, mounts, isInspection } = this.plan;
    const id = this.environment.nextTaskId();
    const task = {
      ...{ id, job: { id: jobId, properties, mounts, isInspection }, partition, attempt, writes: stage.writes?.key },
      ...{
        stageId: stage.record.id,
        stageAttempt: stage.record.attempts - 1,
        reads: stage.plan!.reads.slice(0, MAX_ANNOUNCED_READS),
        numPartitions: stage.plan!.numPartitions,
      },
    };
    const startedAt = performance.now();
    this.runningTasks.set(id, work);
    place.isRunning = true;
    this.environment.backend.launch(executor, task, stage.plan!.code, {
      printed: (printed, resume) =>
        this.record.status === "running" ? this.events.print(place, printed, resume) : resume?.(),
      ended: (outcome) => {
        this.runningTasks.delete(id);
        place.isRunning = false;
        const milliseconds = performance.now() - startedAt;
        stage.recordTask({ partition, attempt, executor, milliseconds }, outcome);
        this.environment.executorLog?.taskEnded(executor, outcome, milliseconds);
        if (this.record.status === "running") this.taskEnded(work, outcome);
        this.environment.changed();
      },
    });
  }

  private taskEnded(work: Work, outcome: TaskOutcome): void {
    if (outcome.kind === "succeeded") this.taskSucceeded(work, outcome);
    else if (outcome.kind === "fetchFailed") this.inputWasLost(work, outcome.shuffle);
    else if (outcome.kind === "failed") this.taskFailed(work, outcome.failure);
    if (this.failing) return this.failOnceEarlierTasksEnd();
    const { stage } = work;
    if (this.record.status !== "running" || stage.unfinished > 0) return;
    this.runningStages.delete(stage);
    stage.clock.stop();
    this.submit(this.missingIndexes(stage).length > 0 ? [stage] : this.finish(stage));
  }

  private taskSucceeded(work: Work, { result, accumulators }: Extract<TaskOutcome, { kind: "succeeded" }>): void {
    const events: JobEvent[] = accumulators ? [{ type: "accumulators", updates: accumulators }] : [];
    if (result) {
      this.hasResult[work.index] = 1;
      for (const chunk of result.chunks) this.resultBytes += chunk.length;
      const { maxResultSize } = this.environment;
      if (this.resultBytes > maxResultSize)
        return this.end("failed", { name: "SparkException", message: resultTooLarge(maxResultSize) });
      events.push({ type: "result", index: work.index, result });
    }
    work.stage.unfinished--;
    this.events.close(work.place, ...events);
  }

  /** The stage's other tasks would fail the same way, so this attempt ends, and the next waits for the parent. */
  private inputWasLost(work: Work, shuffle: StorageKey): void {
    const { stage } = work;
    this.environment.backend.storage.dropUnreadable(shuffle);
    stage.provenNeeds.add(shuffle);
    for (let dropped: Work | undefined = work; dropped; dropped = stage.queue.takeAny()) {
      stage.unfinished--;
      this.events.close(dropped.place);
    }
  }

  private taskFailed(work: Work, cause: Failure): void {
    const attempts = (work.stage.failures.get(work.partition) ?? 0) + 1;
    work.stage.failures.set(work.partition, attempts);
    if (attempts < this.environment.maxFailures) {
      work.stage.queue.pushFirst(work);
      return this.events.advance();
    }
    const earlier = this.failing;
    if (earlier && (earlier.work.stage !== work.stage || earlier.work.index < work.index)) return;
    const failure = { ...cause, partition: work.partition, attempts };
    const timer = earlier?.timer ?? setTimeout(() => this.failNow(), FAILURE_PATIENCE_MS);
    this.failing = { work, failure, timer };
  }

  private failOnceEarlierTasksEnd(): void {
    const { stage, index } = this.failing!.work;
    if (![...this.runningTasks.values()].some((work) => work.stage === stage && work.index < index)) this.failNow();
  }

  private failNow(): void {
    const { work, failure } = this.failing!;
    this.end("failed", failure, work.place);
    this.environment.changed();
  }

  private end(status: JobRecord["status"], failure: Failure | undefined, lastHeard?: Place): void {
    if (this.record.status !== "running") return;
    this.record.status = status;
    this.record.error = failure && `${failure.name}: ${failure.message}`;
    clearTimeout(this.failing?.timer);
    this.stopProgress?.();
    for (const { clock } of this.runningStages) clock.stop();
    this.clock.stop();
    this.recordTimes();
    this.runningStages.clear();
    this.events.abandon(lastHeard);
    const { backend, emit } = this.environment;
    for (const id of this.runningTasks.keys()) backend.cancel(id);
    backend.jobEnded(this.plan.id);
    emit({ type: "ended", failure, storedBytes: backend.storage.totalBytes() });
  }
}
