import type { Settings } from "../settings.js";
import type { Backend } from "./backend.js";
import { ExecutorLog } from "./executor-log.js";
import { Job } from "./job.js";
import type { JobPlan, JobRecord, SchedulerCalls, ToDriver, ToScheduler } from "./protocol.js";
import { isAmong, remember } from "./reporting.js";

/** Takes jobs from the driver, and hands their tasks to a back end's executors, oldest job first. */
export class Scheduler {
  private readonly jobs = new Map<number, Job>();
  private readonly history: JobRecord[] = [];
  /** Tasks that wait until the driver has written what they printed. */
  private readonly awaitingReceipt: (() => void)[] = [];
  private awaitingQuiet: { jobs: Job[]; resolve: () => void }[] = [];
  private readonly executorLog: ExecutorLog;
  private stageCount = 0;
  private taskCount = 0;

  constructor(
    private readonly backend: Backend,
    private readonly settings: Pick<Settings, "maxFailures" | "maxResultSize">,
    private readonly tellDriver: (message: ToDriver) => void,
  ) {
    this.executorLog = new ExecutorLog(backend);
  }

  async receive(message: ToScheduler): Promise<void> {
    if (message.type === "submit") this.submit(message.job);
    else if (message.type === "plans") this.jobs.get(message.job)?.addPlans(message.stages);
    else if (message.type === "printed") this.awaitingReceipt.shift()?.();
    else {
      const call = this.calls[message.method as keyof SchedulerCalls] as (...args: unknown[]) => unknown;
      this.tellDriver({ type: "reply", id: message.id, value: await call(...message.args) });
    }
    this.dispatch();
  }

  private readonly calls: SchedulerCalls = {
    history: () => {
      for (const job of this.jobs.values()) job.recordTimes();
      return this.history;
    },
    executors: () => this.backend.executors(),
    executorHistory: () => this.executorLog.records(),
    holdings: () => this.backend.storage.holdings(),
    killExecutor: (id) => {
      this.executorLog.noteExecutors();
      return this.backend.kill(id);
    },
    blocks: (key) => this.backend.storage.blocks(key),
    reducersWithData: (shuffle) => this.backend.storage.reducersWithData(shuffle),
    drop: (key, partition) => this.backend.storage.drop(key, partition),
    release: (key) => this.backend.storage.drop(key),
    dropInspectionOutputs: () => this.backend.storage.dropInspectionOutputs(),
    retainOnly: (keys) => {
      this.backend.storage.retainOnly(keys);
      return this.backend.storage.totalBytes();
    },
    cancel: (which, reason) => {
      const jobs = [...this.jobs.values()].filter(({ plan }) => isAmong(plan, which));
      for (const job of jobs) job.cancel(reason);
      return new Promise((resolve) => {
        this.awaitingQuiet.push({ jobs, resolve });
        this.dispatch();
      });
    },
  };

  private submit(plan: JobPlan): void {
    const job = new Job(plan, {
      ...this.settings,
      backend: this.backend,
      executorLog: plan.isInspection ? undefined : this.executorLog,
      nextStageId: () => (plan.isInspection ? -++this.taskCount : this.stageCount++),
      nextTaskId: () => this.taskCount++,
      changed: () => this.dispatch(),
      emit: (event, resume) => {
        if (resume) this.awaitingReceipt.push(resume);
        this.tellDriver({ ...event, job: plan.id });
      },
    });
    this.jobs.set(plan.id, job);
    if (!plan.isInspection) remember(this.history, job.record);
    job.start();
  }

  private dispatch(): void {
    for (const [id, job] of this.jobs) if (job.isQuiet) this.jobs.delete(id);
    if (this.jobs.size === 0) for (const resume of this.awaitingReceipt.splice(0)) resume();
    this.awaitingQuiet = this.awaitingQuiet.filter(
      ({ jobs, resolve }) => !jobs.every((job) => job.isQuiet) || resolve(),
    );
    // Every executor first gets the chance of a task whose cached input it holds.
    for (const isChoosy of [true, false]) {
      for (const executor of this.backend.idleExecutors()) {
        for (const job of this.jobs.values()) if (job.offer(executor, isChoosy)) break;
      }
    }
  }
}
