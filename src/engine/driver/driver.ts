import { captureCallSite, type CallSite } from "../call-site.js";
import { STAYS_ON_DRIVER } from "../closure/registry.js";
import type { Application } from "../cluster/protocol.js";
import { IllegalArgumentException, IllegalStateException, UnsupportedOperationException } from "../errors.js";
import { allMounts } from "../io/remote/mounts.js";
import { createScratch, removePendingOutputs, removeScratch, restoreScratch } from "../io/scratch.js";
import { finishCheckpoints } from "../rdd/checkpoint.js";
import type { RDD } from "../rdd/rdd.js";
import type { Settings } from "../settings.js";
import type { Definition } from "../values/wire.js";
import { tellOfInterrupt } from "../waiting.js";
import { Cleaner } from "./cleaner.js";
import { RunningJob, type JobRequest } from "./running-job.js";
import { SchedulerClient } from "./scheduler-client.js";

/** An action as the jobs that it needs, one after another, so that it can be run blocking or not. */
export type JobSequence<Result> = Generator<JobRequest, Result, never[]>;

/** The promise of an action's result, and a way to stop its job. */
export type FutureAction<Result> = Promise<Result> & { cancel(): void };

type Counter = "rdd" | "shuffle" | "job" | "accumulator" | "broadcast";

export const JOB_GROUP = "spark.jobGroup.id";

const running = new Set<Driver>();

function tidyUpAll(): void {
  for (const { client, scratch } of running) {
    client.stopSpark();
    removeScratch(scratch);
  }
}

/** What stands behind a `SparkContext`: its ids, its scratch folder, and its line to the scheduler. */
export class Driver {
  readonly scratch: string;
  readonly client: SchedulerClient;
  readonly cleaner: Cleaner;
  readonly properties = new Map<string, string>();
  checkpointDirectory: string | undefined;
  /** The classes that object files may name, besides those that `objectFile` is given. */
  definedClasses: () => Definition[] = () => [];
  isStopped = false;
  private counters: Record<Counter, number> = { rdd: 0, shuffle: 0, job: 0, accumulator: 0, broadcast: 0 };
  private inspectionJobs = 0;
  /** While an inspection lasts: how to undo what it has changed, oldest first. */
  private undoSteps: (() => void)[] | undefined;
  private storedBytes = 0;
  private started: Application | undefined;

  constructor(readonly settings: Settings) {
    this.scratch = createScratch(settings.localDirectory);
    if (running.size === 0) process.on("exit", tidyUpAll);
    running.add(this);
    this.client = new SchedulerClient(settings, this.scratch);
    this.cleaner = new Cleaner(this.client, settings.memory.shuffle);
  }

  requireRunning(): void {
    if (this.isStopped) throw new IllegalStateException("Cannot call methods on a stopped SparkContext.");
  }

  /** How many tasks run at once. On a cluster, the first call waits for the executors. */
  get cores(): number {
    const { spark, executors } = this.settings;
    return spark && !spark.isLocal ? Math.max(2, this.client.call("cores")) : executors;
  }

  get defaultParallelism(): number {
    return this.settings.hasDefaultParallelism ? this.settings.defaultParallelism : this.cores;
  }

  /** A cluster's parallelism is at least 2, so this need not wait for it. */
  get defaultMinPartitions(): number {
    const { spark, hasDefaultParallelism } = this.settings;
    return spark?.isLocal === false && !hasDefaultParallelism ? 2 : Math.min(this.defaultParallelism, 2);
  }

  /** On the Spark engine. The first call waits for Spark to start. */
  get application(): Application | undefined {
    if (this.settings.spark && !this.isStopped) this.started ??= this.client.call("application");
    return this.started;
  }

  requireLocalEngine(what: string): void {
    if (!this.settings.spark) return;
    throw new UnsupportedOperationException(
      `${what} is for the local engine only: here Spark manages executors and their blocks`,
    );
  }

  nextId(counter: Counter): number {
    return this.counters[counter]++;
  }

  requirePartitionLimit(count: number): void {
    const { maxPartitions } = this.settings;
    if (count <= maxPartitions) return;
    throw new IllegalArgumentException(
      `${count} partitions are more than the limit of ${maxPartitions}: raise spark.rdd.maxPartitions`,
    );
  }

  /** Starts a job, and does not wait for it. */
  submit<Result>(request: JobRequest<Result>): RunningJob<Result> {
    this.requireRunning();
    const count = request.rdd.getNumPartitions();
    const absent = request.partitions?.find(
      (partition) => !Number.isInteger(partition) || partition < 0 || partition >= count,
    );
    if (absent !== undefined) {
      throw new IllegalArgumentException(
        `Attempting to access a non-existent partition: ${absent}. Total number of partitions: ${count}`,
      );
    }
    restoreScratch(this.scratch);
    this.cleaner.sweepIfGrown(this.storedBytes);
    const { isInspecting: isInspection, properties } = this;
    const id = isInspection ? -++this.inspectionJobs : this.nextId("job");
    const identity = { id, isInspection, group: properties.get(JOB_GROUP), properties: Object.fromEntries(properties) };
    return new RunningJob(this.client, request, request.site ?? captureCallSite(), {
      ...identity,
      mounts: allMounts(),
    });
  }

  /** Runs a job, and gives each partition's result. */
  runJob<Result>(request: JobRequest<Result>): Result[] {
    const job = this.submit(request);
    job.wait();
    return this.resultsOf(job);
  }

  run<Result>(jobs: JobSequence<Result>): Result {
    for (let step = jobs.next(); ; step = jobs.next(this.runJob(step.value) as never[]))
      if (step.done) return step.value;
  }

  runAsync<Result>(jobs: JobSequence<Result>): FutureAction<Result> {
    const site: CallSite = captureCallSite();
    let current: RunningJob<unknown> | undefined;
    const runAll = async (): Promise<Result> => {
      for (let step = jobs.next(); ; step = jobs.next(this.resultsOf(current!) as never[])) {
        if (step.done) return step.value;
        const job = (current = this.submit({ ...step.value, site }));
        await new Promise<void>((resolve) => (job.onEnd = resolve));
        if (job.error) throw job.error;
      }
    };
    return Object.assign(runAll(), { cancel: () => current?.cancel() });
  }

  private resultsOf<Result>({ request, results, storedBytes }: RunningJob<Result>): Result[] {
    this.storedBytes = storedBytes;
    if (!this.isInspecting) finishCheckpoints(request.rdd as RDD<unknown>);
    return results;
  }

  /** Stops every job, and tidies up after code that an interrupt has cut off before its `finally`. */
  cancelAllJobs(): void {
    if (this.isStopped) return;
    this.client.cancelAll("as part of cancellation of all jobs");
    removePendingOutputs(this.scratch);
    this.endInspection();
  }

  get isInspecting(): boolean {
    return this.undoSteps !== undefined;
  }

  /** From now until `endInspection`, jobs leave no trace, and ids and changes to RDDs are only lent. */
  beginInspection(): void {
    const counters = { ...this.counters };
    this.undoSteps = [() => (this.counters = { ...counters, broadcast: this.counters.broadcast })];
  }

  undoAfterInspection(undo: () => void): void {
    this.undoSteps?.push(undo);
  }

  endInspection(): void {
    const steps = this.undoSteps;
    this.undoSteps = undefined;
    for (const undo of steps?.reverse() ?? []) undo();
    if (steps && !this.isStopped) this.client.call("dropInspectionOutputs");
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.cleaner.stop();
    this.client.stop();
    removeScratch(this.scratch);
    running.delete(this);
    if (running.size === 0) process.off("exit", tidyUpAll);
  }

  get [STAYS_ON_DRIVER](): string {
    return "it is part of the SparkContext, which only the driver can use";
  }
}

/** For Ctrl-C: a program may have made contexts of its own. */
export function cancelJobsOfAllContexts(): void {
  for (const driver of running) driver.cancelAllJobs();
  tellOfInterrupt();
}
