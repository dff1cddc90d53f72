import { formatFixed } from "../values/number-format.js";
import { SHOW } from "../values/protocols.js";

/** Count, mean and variance in one pass, by Welford's and Chan's methods. The order of operations gives Spark's digits. */
export class StatCounter {
  count = 0;
  mean = 0;
  max = -Infinity;
  min = Infinity;
  private squaredDeviations = 0;

  constructor(values: Iterable<number> = []) {
    for (const value of values) this.merge(value);
  }

  merge(other: number | StatCounter): this {
    if (typeof other !== "number") return this.mergeCounter(other.copy());
    const delta = other - this.mean;
    this.mean += delta / ++this.count;
    this.squaredDeviations += delta * (other - this.mean);
    [this.max, this.min] = [Math.max(this.max, other), Math.min(this.min, other)];
    return this;
  }

  copy(): StatCounter {
    return Object.assign(new StatCounter(), this);
  }

  get sum(): number {
    return this.count * this.mean;
  }

  get popVariance(): number {
    return this.count === 0 ? NaN : this.squaredDeviations / this.count;
  }

  get variance(): number {
    return this.popVariance;
  }

  get sampleVariance(): number {
    return this.count <= 1 ? NaN : this.squaredDeviations / (this.count - 1);
  }

  get popStdev(): number {
    return Math.sqrt(this.popVariance);
  }

  get stdev(): number {
    return this.popStdev;
  }

  get sampleStdev(): number {
    return Math.sqrt(this.sampleVariance);
  }

  toString(): string {
    const [mean, stdev, max, min] = [this.mean, this.stdev, this.max, this.min].map((n) => formatFixed(n, 6));
    return `(count: ${this.count}, mean: ${mean}, stdev: ${stdev}, max: ${max}, min: ${min})`;
  }

  [SHOW](): string {
    return this.toString();
  }

  private mergeCounter(other: StatCounter): this {
    if (this.count === 0) return Object.assign(this, other);
    if (other.count === 0) return this;
    const [ours, theirs, total] = [this.count, other.count, this.count + other.count];
    const delta = other.mean - this.mean;
    // Moving the far larger side's mean a little loses fewer digits than weighing both.
    if (theirs * 10 < ours) this.mean += (delta * theirs) / total;
    else if (ours * 10 < theirs) this.mean = other.mean - (delta * ours) / total;
    else this.mean = (this.mean * ours + other.mean * theirs) / total;
    this.squaredDeviations += other.squaredDeviations + (delta * delta * ours * theirs) / total;
    [this.count, this.max, this.min] = [total, Math.max(this.max, other.max), Math.min(this.min, other.min)];
    return this;
  }
}
