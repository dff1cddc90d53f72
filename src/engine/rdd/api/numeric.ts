import { shippable } from "../../closure/registry.js";
import { IllegalArgumentException, requirement, UnsupportedOperationException } from "../../errors.js";
import type { Collector } from "../../executor/action.js";
import { StatCounter } from "../../stats/stat-counter.js";
import { DOUBLE } from "../../values/tag.js";
import { stepped, summarize } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { plus, toDouble } from "../task-functions.js";
import { emptyCollection } from "./actions.js";
import { requireList } from "./arguments.js";

export type Numbers = RDD<number> | RDD<bigint>;

/** Scala converts an RDD of other numbers to doubles first, which takes an RDD id. */
export function asDoubles(rdd: RDD<unknown>): RDD<number> {
  return rdd.elementTag.name === "Double" ? (rdd as RDD<number>) : stepped(rdd, "map", toDouble, DOUBLE);
}

export function summing(): Collector<unknown, number> {
  const sum = new Float64Array(1); // a captured number would be boxed anew for each record
  return { push: (n) => void (sum[0] += toDouble(n)), result: () => sum[0] };
}

export function countingStats(): Collector<unknown, StatCounter> {
  const stats = new StatCounter();
  return { push: (n) => void stats.merge(toDouble(n)), result: () => stats };
}

function bucketOf(n: number, bounds: readonly number[], areEven: boolean): number {
  const [count, min, max] = [bounds.length - 1, bounds[0], bounds[bounds.length - 1]];
  if (!(n >= min && n <= max)) return -1;
  if (areEven) return Math.min(count - 1, Math.trunc(((n - min) / (max - min)) * count) || 0);
  let low = 0;
  for (let high = count - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (bounds[middle] <= n) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const countingBuckets = shippable(
  (bounds: readonly number[], areEven: boolean) => (): Collector<unknown, number[]> => {
    const counts = new Array<number>(bounds.length - 1).fill(0);
    return {
      push(n) {
        const bucket = bucketOf(toDouble(n), bounds, areEven);
        if (bucket >= 0) counts[bucket]++;
      },
      result: () => counts,
    };
  },
);

function statsOf(numbers: RDD<number>): StatCounter {
  const partial = summarize(numbers, countingStats).collect();
  if (partial.length === 0) throw emptyCollection();
  return partial.reduce((a, b) => a.merge(b));
}

function countBuckets(numbers: RDD<number>, bounds: readonly number[], areEven: boolean): number[] {
  if (bounds.length < 2) throw new IllegalArgumentException("buckets array must have at least two elements");
  if (bounds.some((bound, i) => i > 0 && !(bounds[i - 1] <= bound)))
    throw new IllegalArgumentException("buckets must be sorted numbers");
  const partial =
    numbers.getNumPartitions() === 0 ? [] : summarize(numbers, countingBuckets(bounds, areEven)).collect();
  return bounds.slice(1).map((_, bucket) => partial.reduce((sum, counts) => sum + counts[bucket], 0));
}

/** Actions on numbers: Spark's `DoubleRDDFunctions`. */
export class NumericActions {
  /** The sum, as a double. */
  sum(this: Numbers): number {
    return this.context.driver.runJob({ rdd: asDoubles(this), action: { into: summing } }).reduce(plus, 0);
  }

  /** Count, mean, variance, least and greatest, in one job. */
  stats(this: Numbers): StatCounter {
    return statsOf(asDoubles(this));
  }

  /** The mean. */
  mean(this: Numbers): number {
    return this.stats().mean;
  }

  /** The population variance. */
  variance(this: Numbers): number {
    return this.stats().variance;
  }

  /** The population variance. */
  popVariance(this: Numbers): number {
    return this.stats().popVariance;
  }

  /** The sample variance, which divides by one less than the count. */
  sampleVariance(this: Numbers): number {
    return this.stats().sampleVariance;
  }

  /** The population standard deviation. */
  stdev(this: Numbers): number {
    return this.stats().stdev;
  }

  /** The population standard deviation. */
  popStdev(this: Numbers): number {
    return this.stats().popStdev;
  }

  /** The sample standard deviation. */
  sampleStdev(this: Numbers): number {
    return this.stats().sampleStdev;
  }

  /** Counts the numbers in buckets: so many even ones, or those between given bounds. Only the last includes its end. */
  histogram(this: Numbers, bucketCount: number): [bounds: number[], counts: number[]];
  histogram(this: Numbers, bounds: Iterable<number>, evenBuckets?: boolean): number[];
  histogram(
    this: Numbers,
    buckets: number | Iterable<number>,
    evenBuckets: boolean = false,
  ): number[] | [number[], number[]] {
    const numbers = asDoubles(this);
    if (typeof buckets !== "number")
      return countBuckets(numbers, requireList(buckets, "a count or an array of bounds", "histogram"), evenBuckets);
    requirement(Number.isInteger(buckets) && buckets > 0, `bucketCount (${buckets}) must be a positive whole number`);
    const { min, max } = statsOf(numbers);
    if (!Number.isFinite(min) || !Number.isFinite(max)) {
      throw new UnsupportedOperationException("Histogram on either an empty RDD or RDD containing +/-infinity or NaN");
    }
    const bounds = [
      ...Array.from({ length: min === max ? 1 : buckets }, (_, i) => min + (i * (max - min)) / buckets),
      max,
    ];
    return [bounds, countBuckets(numbers, bounds, true)];
  }
}
