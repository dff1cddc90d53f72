import type { TaskMetrics, TaskOutcome } from "./protocol.js";

export const noMetrics = (): TaskMetrics => ({ spilledBytes: 0, shuffleReadBytes: 0, cacheHits: 0, cacheMisses: 0 });

/** A task that was cancelled, or found its input lost, counts as neither. */
export function countOutcome(counts: { succeeded: number; failed: number }, { kind }: TaskOutcome): void {
  if (kind === "succeeded") counts.succeeded++;
  else if (kind === "failed") counts.failed++;
}

/** Adds up the time between each start and its stop. */
export class Stopwatch {
  private earlier = 0;
  private startedAt: number | undefined;

  get milliseconds(): number {
    return this.earlier + (this.startedAt === undefined ? 0 : performance.now() - this.startedAt);
  }

  start(): void {
    this.startedAt ??= performance.now();
  }

  stop(): void {
    [this.earlier, this.startedAt] = [this.milliseconds, undefined];
  }
}
