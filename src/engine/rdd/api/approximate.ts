import { shippable } from "../../closure/registry.js";
import { requirement } from "../../errors.js";
import type { Collector } from "../../executor/action.js";
import { HyperLogLog } from "../../stats/hyper-log-log.js";
import { BoundedDouble, estimateTotal, PartialResult } from "../../stats/partial-result.js";
import { StatCounter } from "../../stats/stat-counter.js";
import { immutableMapOrder } from "../../values/jvm-order.js";
import type { Pair } from "../../values/pair.js";
import { ANY, keyTagOf, LONG, tupleOf, valueTagOf, type Tag } from "../../values/tag.js";
import { ValueMap } from "../../values/value-map.js";
import { stepped } from "../map-partitions-rdd.js";
import type { PartitionerOrCount } from "../partitioner.js";
import type { RDD } from "../rdd.js";
import { counting } from "../task-functions.js";
import { aggregate } from "./actions.js";
import { combineByKey } from "./by-key.js";
import { asDoubles, countingStats, summing, type Numbers } from "./numeric.js";
import { scalaMap } from "./pair-actions.js";

export const sketchOf = shippable(
  (precision: number, tag: Tag) => (value: unknown) => new HyperLogLog(precision).add(value, tag),
);
export const addingToSketch = shippable((tag: Tag) => (sketch: HyperLogLog, value: unknown) => sketch.add(value, tag));
export const mergeSketches = (a: HyperLogLog, b: HyperLogLog): HyperLogLog => a.merge(b);
export const cardinalityOf = (sketch: HyperLogLog): number => sketch.cardinality();

export function tallying<T>(): Collector<T, Map<T, number>> {
  const counts = new ValueMap<T, number>();
  return { push: (record) => void counts.set(record, (counts.get(record) ?? 0) + 1), result: () => counts };
}

function approximate<Part, R>(
  rdd: RDD<unknown>,
  into: () => Collector<never, Part>,
  [timeout, confidence]: [number, number],
  estimate: (finished: Part[], numPartitions: number) => R,
): PartialResult<R> {
  requirement(confidence >= 0 && confidence <= 1, `confidence (${confidence}) must be in [0,1]`);
  requirement(timeout >= 0, `timeout (${timeout}) must be a number of milliseconds`);
  const job = rdd.context.driver.submit({ rdd, action: { into } });
  job.wait(timeout);
  return new PartialResult(job, () =>
    estimate(
      job.results.filter(() => true),
      rdd.getNumPartitions(),
    ),
  );
}

function estimateMean(finished: StatCounter[], numPartitions: number, confidence: number): BoundedDouble {
  const { mean, count, sampleVariance } = finished.reduce((all, part) => all.merge(part), new StatCounter());
  if (finished.length === numPartitions) return new BoundedDouble(mean, 1, mean, mean);
  if (count < 2) return new BoundedDouble(mean, 0, -Infinity, Infinity);
  const betweenPartitions = new StatCounter(finished.filter((part) => part.count > 0).map((part) => part.mean));
  const variance = Math.max(sampleVariance / count, betweenPartitions.sampleVariance / betweenPartitions.count);
  const margin = Number.isNaN(variance) ? Infinity : Math.sqrt(variance / (1 - confidence));
  return new BoundedDouble(mean, confidence, mean - margin, mean + margin);
}

function precisionOf(relativeSD: number): number {
  const precision = HyperLogLog.precisionFor(relativeSD);
  HyperLogLog.requirePrecision(precision);
  return precision;
}

/** Actions that trade exactness for time or memory. Timeouts are in milliseconds. */
export class ApproximateActions<T> {
  /** The count, estimated from the partitions that finish in time. */
  countApprox(this: RDD<T>, timeout: number, confidence: number = 0.95): PartialResult<BoundedDouble> {
    return approximate(this, counting, [timeout, confidence], (counts, total) =>
      estimateTotal(counts, total, confidence, "sum"),
    );
  }

  /** How many times each record occurs, estimated from the partitions that finish in time. */
  countByValueApprox(this: RDD<T>, timeout: number, confidence: number = 0.95): PartialResult<Map<T, BoundedDouble>> {
    return approximate(this, tallying<T>, [timeout, confidence], (tallies, total) => {
      const values = new ValueMap(tallies.flatMap((tally) => [...tally])).keys();
      const estimate = (value: T): BoundedDouble =>
        estimateTotal(
          tallies.map((tally) => tally.get(value) ?? 0),
          total,
          confidence,
          "sum",
        );
      return scalaMap(
        Array.from(values, (value) => [value, estimate(value)] as const),
        immutableMapOrder,
      );
    });
  }

  /** How many pairs each key has, estimated from the partitions that finish in time. */
  countByKeyApprox<K>(
    this: RDD<Pair<K>>,
    timeout: number,
    confidence: number = 0.95,
  ): PartialResult<Map<K, BoundedDouble>> {
    return this.keys().countByValueApprox(timeout, confidence);
  }

  /** The sum, estimated from the partitions that finish in time. */
  sumApprox(this: Numbers, timeout: number, confidence: number = 0.95): PartialResult<BoundedDouble> {
    return approximate(asDoubles(this), summing, [timeout, confidence], (sums, total) =>
      estimateTotal(sums, total, confidence, "none"),
    );
  }

  /** The mean, estimated from the partitions that finish in time. */
  meanApprox(this: Numbers, timeout: number, confidence: number = 0.95): PartialResult<BoundedDouble> {
    return approximate(asDoubles(this), countingStats, [timeout, confidence], (parts, total) =>
      estimateMean(parts, total, confidence),
    );
  }

  /** About how many distinct records there are: to a relative standard error, or with `p` bits of precision and any `sp`. */
  countApproxDistinct(this: RDD<T>, relativeSD?: number): number;
  countApproxDistinct(this: RDD<T>, p: number, sp: number): number;
  countApproxDistinct(this: RDD<T>, accuracy: number = 0.05, sp?: number): number {
    if (sp !== undefined) HyperLogLog.requirePrecision(accuracy);
    const empty = new HyperLogLog(sp === undefined ? precisionOf(accuracy) : accuracy);
    return aggregate(this, empty, addingToSketch(this.elementTag), mergeSketches).cardinality();
  }

  /** About how many distinct values each key has. */
  countApproxDistinctByKey<K>(
    this: RDD<Pair<K>>,
    relativeSD: number = 0.05,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, number]> {
    const sketching = {
      createCombiner: sketchOf(precisionOf(relativeSD), valueTagOf(this.elementTag)),
      mergeValue: addingToSketch(valueTagOf(this.elementTag)),
      mergeCombiners: mergeSketches,
    };
    return stepped(
      combineByKey(this, sketching, ANY, partitioner),
      "mapValues",
      cardinalityOf,
      tupleOf(keyTagOf(this.elementTag), LONG),
    );
  }
}
