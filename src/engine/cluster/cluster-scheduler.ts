import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../errors.js";
import { ExecutorLog } from "../scheduler/executor-log.js";
import type { JobPlan, JobRecord, SchedulerCalls, StorageKey, ToDriver, ToScheduler } from "../scheduler/protocol.js";
import { isAmong, remember } from "../scheduler/reporting.js";
import type { Settings } from "../settings.js";
import { Bridge } from "./bridge.js";
import { ClusterJob } from "./cluster-job.js";
import { CodeSender } from "./code-sender.js";
import { ExecutorRoll } from "./executor-roll.js";
import { executorNumber, RESULT_KEY } from "./protocol.js";
import type { Application, BridgeEvent, ClusterCalls, EventOf, HadoopSplits, TaskReport } from "./protocol.js";
import type { ShuffleNode } from "./protocol.js";
import { StorageLog } from "./storage-log.js";
import { unbundle } from "./wire.js";

const NO_EXECUTOR_MS = 15_000;
const MAX_CANCELLING_MS = 5000;

/** The scheduler's interface with Spark behind it: it hands each job over whole, and keeps the records that commands show. */
export class ClusterScheduler {
  private readonly bridge: Bridge;
  private readonly code: CodeSender;
  private readonly roll = new ExecutorRoll();
  private readonly executorLog = new ExecutorLog(this.roll);
  private readonly storage = new StorageLog();
  private readonly jobs = new Map<number, ClusterJob>();
  private readonly history: JobRecord[] = [];
  /** What Spark has an RDD for, with what is known of it if it is a shuffle. */
  private readonly nodes = new Map<StorageKey, Pick<ShuffleNode, "shuffle" | "site"> | undefined>();
  private readonly keysOfRDDs = new Map<number, StorageKey>();
  private readonly inspectionOutputs = new Set<StorageKey>();
  private readonly listings = new Map<StorageKey, (splits: HadoopSplits) => void>();
  private becomeReady!: (application: Application) => void;
  private readonly ready = new Promise<Application>((resolve) => (this.becomeReady = resolve));
  private stageCount = 0;
  private inspectionStages = 0;

  constructor(
    private readonly settings: Settings,
    scratch: string,
    private readonly tellDriver: (message: ToDriver) => void,
  ) {
    this.bridge = new Bridge(settings, scratch, {
      event: (event, body) => this.hear(event, body),
      failed: (message) => tellDriver({ type: "crashed", message }),
    });
    this.code = new CodeSender(this.bridge);
    this.code.sendEngine();
  }

  async receive(message: ToScheduler): Promise<void> {
    if (message.type === "submit") this.submit(message.job);
    if (message.type !== "call") return;
    const call = this.calls[message.method as keyof typeof this.calls] as (...args: unknown[]) => unknown;
    this.tellDriver({ type: "reply", id: message.id, value: await call(...message.args) });
  }

  private readonly calls: Omit<SchedulerCalls, "killExecutor" | "executors" | "executorHistory"> &
    ClusterCalls &
    Record<"executors" | "executorHistory", () => Promise<unknown>> = {
    history: () => {
      for (const job of this.jobs.values()) job.recordTimes();
      return this.history;
    },
    executors: () => this.calls.cores().then(() => this.roll.executors()),
    executorHistory: () => this.calls.cores().then(() => this.executorLog.records()),
    holdings: () => this.storage.holdings(),
    blocks: (key) => this.storage.blocks(key),
    reducersWithData: (shuffle) => this.storage.reducersWithData(shuffle),
    drop: (key) => {
      this.storage.drop(key);
      this.bridge.send({ type: "drop", key });
    },
    release: (key) => {
      if (this.nodes.delete(key)) this.bridge.send({ type: "release", key });
      this.storage.drop(key);
      for (const [rdd, its] of this.keysOfRDDs) if (its === key) this.keysOfRDDs.delete(rdd);
    },
    retainOnly: (keys) => {
      const kept = new Set(keys);
      const unreachable = [...this.nodes.keys()].filter((key) => !kept.has(key));
      for (const key of unreachable) this.calls.release(key);
      // Spark deletes a shuffle's files when its driver collects the shuffle's object.
      if (unreachable.length > 0) this.bridge.send({ type: "collectGarbage" });
      return this.storage.totalBytes();
    },
    dropInspectionOutputs: () => {
      for (const key of this.inspectionOutputs) this.calls.drop(key);
      this.inspectionOutputs.clear();
    },
    cancel: async (which, reason) => {
      const jobs = [...this.jobs.values()].filter(({ plan }) => isAmong(plan, which));
      for (const job of jobs) job.cancel(reason);
      const isBusy = (job: ClusterJob): boolean => [...job.sparkStages.keys()].some((id) => this.runningTasks(id) > 0);
      for (const deadline = Date.now() + MAX_CANCELLING_MS; jobs.some(isBusy) && Date.now() < deadline;)
        await sleep(10);
    },
    application: () => this.ready,
    cores: () => this.ready.then(() => this.roll.totalCores(this.settings.spark!.expectedCores)),
    openHadoop: (source) => {
      this.nodes.set(source.key, undefined);
      this.bridge.send({ type: "openHadoop", ...source });
      return new Promise((resolve) => this.listings.set(source.key, resolve));
    },
    setLogLevel: (level) => this.bridge.send({ type: "setLogLevel", level }),
    shutDown: () => this.bridge.stop(),
  };

  private runningTasks(sparkStage: number): number {
    return [...this.roll.tasks.values()].filter(({ stage }) => stage === sparkStage).length;
  }

  private nextStageId({ isInspection }: JobPlan): number {
    return isInspection ? -++this.inspectionStages : this.stageCount++;
  }

  private submit(plan: JobPlan): void {
    const job = new ClusterJob(plan, {
      maxResultSize: this.settings.maxResultSize,
      executorLog: plan.isInspection ? undefined : this.executorLog,
      nextStageId: () => this.nextStageId(plan),
      runningTasks: (stage) => this.runningTasks(stage),
      storedBytes: () => this.storage.totalBytes(),
      abort: () => this.bridge.send({ type: "cancel", job: plan.id }),
      emit: (event) => {
        if (event.type === "ended") this.jobs.delete(plan.id);
        this.tellDriver({ ...event, job: plan.id });
      },
    });
    for (const { key } of plan.mapStages.map(({ writes }) => writes!)) {
      const isInUse = [...this.jobs.values()].some(
        (other) => !other.plan.isInspection && other.stageId(key) !== undefined,
      );
      if (plan.isInspection && !isInUse) this.inspectionOutputs.add(key);
    }
    this.jobs.set(plan.id, job);
    if (!plan.isInspection) remember(this.history, job.record);
    this.sendGraph(job);
    void this.warnIfStarved(job);
  }

  private sendGraph(job: ClusterJob): void {
    const { id, name, properties, mounts, isInspection, partitions, graph } = job.plan;
    const { changed, result, directory } = graph!;
    for (const node of changed) {
      if (node.type === "cache") {
        this.nodes.set(node.key, undefined);
        this.bridge.send(node);
      } else {
        const { shuffle, site } = node;
        this.nodes.set(shuffle.key, { shuffle, site });
        this.sendStage(node, job.stageId(shuffle.key) ?? this.stageCount, { key: shuffle.key });
      }
    }
    const label = isInspection ? { "spark.job.description": `a command's look at ${result.name}` } : {};
    this.sendStage(result, job.stageId(RESULT_KEY)!, {
      ...{ type: "submit", job: id, key: RESULT_KEY, site: name, directory },
      partitions: partitions ?? [...Array(result.numPartitions).keys()],
      properties: Object.entries({ ...properties, ...label }),
      description: JSON.stringify({ id, properties, mounts, isInspection }),
    });
  }

  /** A stage whose modules cannot be read is defined all the same, since the driver takes it as sent. */
  private sendStage(...[node, ...rest]: Parameters<CodeSender["sendStage"]>): void {
    try {
      this.code.sendStage(node, ...rest);
    } catch (error) {
      this.code.sendStage({ ...node, code: `Could not ship the job's modules: ${messageOf(error)}` }, ...rest);
    }
  }

  private async warnIfStarved(job: ClusterJob): Promise<void> {
    await this.ready;
    if (this.roll.executors().length > 0) return;
    await sleep(NO_EXECUTOR_MS);
    if (!job.isRunning || this.roll.executors().length > 0) return;
    job.warn(
      "warning: the job is waiting for an executor. Check that the cluster has workers with free cores and memory.\n",
    );
  }

  private jobOfStage(sparkStage: number): ClusterJob | undefined {
    return [...this.jobs.values()].findLast(({ sparkStages }) => sparkStages.has(sparkStage));
  }

  private hear(event: BridgeEvent, body: Buffer[]): void {
    switch (event.type) {
      case "ready":
        return this.becomeReady(event);
      case "defined":
        return void this.keysOfRDDs.set(event.rdd, event.key);
      case "opened":
        this.listings.get(event.key)?.(event);
        return void this.listings.delete(event.key);
      case "report":
        return this.reported(event, ...unbundle<TaskReport>(body));
      case "finished":
        return this.jobs.get(event.job)?.finished(event.error);
      case "jobEnded":
        return this.jobs.get(event.job)?.listenerEnded();
      case "stageStarted":
        return this.jobs.get(event.job)?.stageStarted(event, this.nodes.get(this.keysOfRDDs.get(event.rdd)!));
      case "stageEnded":
        return this.jobOfStage(event.stage)?.stageEnded(event);
      case "taskStarted":
        return void this.roll.tasks.set(event.task, { executor: executorNumber(event.executor), stage: event.stage });
      case "taskEnded":
        this.roll.tasks.delete(event.task);
        return this.jobOfStage(event.stage)?.taskEnded(event);
      case "executorAdded":
        return this.roll.add(executorNumber(event.executor), event.cores);
      case "executorLost":
        this.executorLog.noteExecutors();
        this.roll.lose(executorNumber(event.executor));
        return this.storage.loseExecutor(executorNumber(event.executor));
      case "block": {
        const key = this.keysOfRDDs.get(event.rdd);
        const copy = event.isStored ? event : undefined;
        if (key !== undefined) this.storage.note(key, true, event.partition, executorNumber(event.executor), copy);
      }
    }
  }

  private reported(task: EventOf<"report">, report: TaskReport, parts: Uint8Array[]): void {
    const { stage: key, partition, executor } = task;
    const isMap = key !== RESULT_KEY;
    if (isMap && "metrics" in report && this.nodes.has(key) && !this.inspectionOutputs.has(key)) {
      const output = { size: report.shuffleBytes!, isInMemory: false, reducers: report.reducers };
      this.storage.note(key, false, partition, executorNumber(executor), output);
    }
    // Jobs that need the same shuffle share its tasks, which outlive the job that started them.
    const heir = isMap ? [...this.jobs.values()].find((job) => job.stageId(key) !== undefined) : undefined;
    (this.jobs.get(task.job) ?? heir)?.reported(task, report, parts);
  }
}
