import { setTimeout as sleep } from "node:timers/promises";
import type { ExecutorId } from "../scheduler/protocol.js";

const MAX_WAIT_MS = 30_000;
/** Executors that were granted together start within about this of each other. */
const SETTLING_MS = 1500;

/** Spark's executors, and the tasks that they are running. */
export class ExecutorRoll {
  private readonly cores = new Map<ExecutorId, number>();
  readonly tasks = new Map<number, { readonly executor: ExecutorId; readonly stage: number }>();
  private mostCores = 0;
  private lastAddedAt = 0;
  private settled: Promise<void> | undefined;

  executors(): ExecutorId[] {
    return [...this.cores.keys()].sort((a, b) => a - b);
  }

  idleExecutors(): ExecutorId[] {
    const busy = new Set([...this.tasks.values()].map(({ executor }) => executor));
    return this.executors().filter((id) => !busy.has(id));
  }

  add(id: ExecutorId, cores: number): void {
    this.cores.set(id, cores);
    this.lastAddedAt = performance.now();
    const total = [...this.cores.values()].reduce((sum, each) => sum + each);
    this.mostCores = Math.max(this.mostCores, total);
  }

  lose(id: ExecutorId): void {
    this.cores.delete(id);
    for (const [task, { executor }] of this.tasks) if (executor === id) this.tasks.delete(task);
  }

  /** It never falls, so that losing an executor changes no RDD's partitions. `expected` ends the wait sooner. */
  async totalCores(expected: number): Promise<number> {
    await (this.settled ??= this.settle(expected));
    return this.mostCores;
  }

  private async settle(expected: number): Promise<void> {
    const deadline = performance.now() + MAX_WAIT_MS;
    const isSettled = (): boolean => this.mostCores > 0 && performance.now() > this.lastAddedAt + SETTLING_MS;
    while (this.mostCores < expected && !isSettled() && performance.now() < deadline) await sleep(20);
  }
}
