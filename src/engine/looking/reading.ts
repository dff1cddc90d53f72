// Jobs that read as much of an RDD as a few seconds allow.
import { shippable } from "../closure/registry.js";
import type { Collector } from "../executor/action.js";
import type { RDD } from "../rdd/rdd.js";

type MakeCollector<Result> = () => Collector<unknown, Result>;

/** What a collector made of one partition, or of its start. */
export interface Reading<Result> {
  readonly result: Result;
  readonly count: number;
  readonly isWhole: boolean;
}

const BUDGET_MS = 2000;
/** A short partition gets extra time, so that a busy machine still gives the whole answer. */
const SHORT_PARTITION = 1000;
const SHORT_PARTITION_GRACE_MS = 1000;
const RECORDS_PER_LOOK_AT_CLOCK = 256;
const MAX_PARTITIONS_PER_JOB = 1024;

export const withinTime = shippable(
  <Result>(make: MakeCollector<Result>, milliseconds: number): MakeCollector<Reading<Result>> =>
    () => {
      const collector = make();
      const deadline = performance.now() + milliseconds;
      let count = 0;
      let isLate = false;
      return {
        push(record) {
          collector.push(record);
          if (++count <= SHORT_PARTITION) isLate = performance.now() > deadline + SHORT_PARTITION_GRACE_MS;
          else if (count % RECORDS_PER_LOOK_AT_CLOCK === 0) isLate = performance.now() > deadline;
          return isLate;
        },
        result: () => ({ result: collector.result(), count, isWhole: !isLate }),
      };
    },
);

/** Reads these partitions, each for an equal share of the time, unless `isPatient`. */
export function readPartitions<Result>(
  rdd: RDD<unknown>,
  partitions: readonly number[],
  make: MakeCollector<Result>,
  isPatient: boolean,
): Reading<Result>[] {
  const { driver } = rdd.context;
  const { executors } = driver.settings;
  function read(some: readonly number[]): Reading<Result>[] {
    const share = isPatient ? Infinity : BUDGET_MS / Math.ceil(some.length / executors);
    return some.length === 0 ? [] : driver.runJob({ rdd, action: { into: withinTime(make, share) }, partitions: some });
  }
  const readings = read(partitions);
  // A few large partitions among many small ones get the time that the others have left.
  const unfinished = partitions.filter((_, position) => !readings[position].isWhole);
  if (partitions.length <= executors || unfinished.length > executors) return readings;
  const again = read(unfinished);
  return readings.map((reading) => (reading.isWhole ? reading : again.shift()!));
}

/** As `take`, with each record as a collector gives it. Unless `isPatient`, it gives up on a long run of empty partitions. */
export function readFirst<Row>(
  rdd: RDD<unknown>,
  count: number,
  collecting: (count: number) => MakeCollector<Row[]>,
  isPatient: boolean,
): { rows: Row[]; partitionsRead: number } {
  let rows: Row[] = [];
  let [read, deadline] = [0, Infinity];
  while (rows.length < count && read < rdd.getNumPartitions() && performance.now() < deadline) {
    const length = Math.min(Math.max(1, 3 * read), MAX_PARTITIONS_PER_JOB, rdd.getNumPartitions() - read);
    const partitions = Array.from({ length }, () => read++);
    const found = rdd.context.driver.runJob({ rdd, action: { into: collecting(count - rows.length) }, partitions });
    rows = rows.concat(found.flat()).slice(0, count);
    if (!isPatient && length === MAX_PARTITIONS_PER_JOB)
      deadline = Math.min(deadline, performance.now() + BUDGET_MS / 2);
  }
  return { rows, partitionsRead: read };
}
