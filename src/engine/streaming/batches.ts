import type { RDD } from "../rdd/rdd.js";
import type { StorageLevel } from "../storage-level.js";

/** How a stream makes its RDDs. Times and durations are in milliseconds. */
export interface BatchRule<T> {
  readonly parents: readonly BatchSeries<unknown>[];
  /** The time from one of its RDDs to the next. */
  readonly slide: number;
  /** How far back its RDDs may still need older ones. */
  readonly lookBack?: number;
  compute(time: number): RDD<T>;
  start?(firstTime: number): void;
  /** Frees what the RDD of this time had, once nothing will need it. */
  forget?(time: number, rdd: RDD<T>): void;
  stop?(): void;
}

/** A stream's recent RDDs, by time. */
export class BatchSeries<T> {
  readonly rdds = new Map<number, RDD<T>>();
  level: StorageLevel | undefined;

  constructor(readonly rule: BatchRule<T>) {}

  at(time: number): RDD<T> {
    return this.rdds.get(time)!;
  }

  /** Those after `start`, up to and with `end`. */
  between(start: number, end: number): RDD<T>[] {
    return [...this.rdds].filter(([time]) => start < time && time <= end).map(([, rdd]) => rdd);
  }

  generate(time: number): void {
    const rdd = this.rule.compute(time);
    if (this.level && !rdd.getStorageLevel().isValid) rdd.persist(this.level);
    this.rdds.set(time, rdd);
  }

  forgetUpTo(last: number): void {
    for (const [time, rdd] of this.rdds) {
      if (time > last) return;
      this.rdds.delete(time);
      this.rule.forget?.(time, rdd);
    }
  }
}

/** The series that these need, each after its parents. */
export function withAncestors(wanted: readonly BatchSeries<unknown>[]): BatchSeries<unknown>[] {
  const ordered = new Set<BatchSeries<unknown>>();
  function visit(series: BatchSeries<unknown>): void {
    if (ordered.has(series)) return;
    series.rule.parents.forEach(visit);
    ordered.add(series);
  }
  wanted.forEach(visit);
  return [...ordered];
}
