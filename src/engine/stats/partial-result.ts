import type { RunningJob } from "../driver/running-job.js";
import { formatValue } from "../values/format.js";
import { formatFixed } from "../values/number-format.js";
import { SHOW, type ShowInner } from "../values/protocols.js";
import { argumentOf, type Tag } from "../values/tag.js";

/** An estimate, and bounds that hold the true value with some confidence. */
export class BoundedDouble {
  constructor(
    readonly mean: number,
    readonly confidence: number,
    readonly low: number,
    readonly high: number,
  ) {}

  toString(): string {
    return `[${formatFixed(this.low, 3)}, ${formatFixed(this.high, 3)}]`;
  }

  [SHOW](): string {
    return this.toString();
  }
}

/** What a job had found when its time was up. The job runs on, and `getFinalValue` waits for it. */
export class PartialResult<R> {
  readonly initialValue: R;
  readonly isInitialValueFinal: boolean;
  private readonly ended: Promise<void>;

  /** @internal */
  constructor(
    private readonly job: RunningJob<unknown>,
    private readonly estimate: () => R,
    source?: PartialResult<unknown>,
    initialValue: R = estimate(),
  ) {
    [this.initialValue, this.isInitialValueFinal] = [initialValue, source?.isInitialValueFinal ?? job.isDone];
    this.ended = source?.ended ?? (job.isDone ? Promise.resolve() : new Promise((resolve) => (job.onEnd = resolve)));
  }

  getFinalValue(): R {
    this.job.wait();
    return this.estimate();
  }

  map<U>(f: (value: R) => U): PartialResult<U> {
    return new PartialResult(this.job, () => f(this.estimate()), this, f(this.initialValue));
  }

  onComplete(handler: (value: R) => void): this {
    if (this.job.isDone && !this.job.error) handler(this.estimate());
    else void this.ended.then(() => this.job.error || handler(this.estimate()));
    return this;
  }

  onFail(handler: (error: unknown) => void): void {
    void this.ended.then(() => this.job.error && handler(this.job.error));
  }

  toString(): string {
    return formatValue(this);
  }

  [SHOW](tag: Tag, showInner: ShowInner): string {
    const isFinal = this.job.isDone && !this.job.error;
    return `(${isFinal ? "final" : "partial"}: ${showInner(isFinal ? this.estimate() : this.initialValue, argumentOf(tag, 0))})`;
  }
}

/**
 * Estimates a total from the partitions that have finished. Those are the first ones, not a random sample, so the
 * bounds use the spread between them (Chebyshev's inequality), and at least that of a Poisson count.
 */
export function estimateTotal(
  finished: number[],
  numPartitions: number,
  confidence: number,
  floor: "sum" | "none",
): BoundedDouble {
  const sum = finished.reduce((a, b) => a + b, 0);
  const [seen, unseen] = [finished.length, numPartitions - finished.length];
  if (unseen === 0) return new BoundedDouble(sum, 1, sum, sum);
  const lowest = floor === "sum" ? sum : -Infinity;
  const mean = seen === 0 ? 0 : sum / seen;
  if (seen < 2 || sum === 0) return new BoundedDouble(mean * numPartitions, 0, lowest, Infinity);
  const variance = Math.max(Math.abs(mean), finished.reduce((total, n) => total + (n - mean) ** 2, 0) / (seen - 1));
  const margin = Math.sqrt((variance * unseen * numPartitions) / seen / (1 - confidence));
  return new BoundedDouble(
    mean * numPartitions,
    confidence,
    Math.max(lowest, mean * numPartitions - margin),
    mean * numPartitions + margin,
  );
}
