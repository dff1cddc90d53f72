import { captureCallSite, formatCallSite } from "../../call-site.js";
import { Encoded } from "../../closure/encoded.js";
import { shippable } from "../../closure/registry.js";
import type { FutureAction, JobSequence } from "../../driver/driver.js";
import { concatenate } from "../../driver/running-job.js";
import { IllegalArgumentException, UnsupportedOperationException } from "../../errors.js";
import type { Action, Collector } from "../../executor/action.js";
import { unawaited } from "../../executor/fused-loop.js";
import type { Origin, TaskContext } from "../../executor/task-context.js";
import { RecordIterator, type Inferred, type TupleHint } from "../../values/record-iterator.js";
import { isAsyncFunction, type RDD } from "../rdd.js";
import { counting, folding, listing, plus, reducing } from "../task-functions.js";
import { requireFunction, requireInteger, requireMerger, requireSynchronous, type Merger } from "./arguments.js";

export const calling = shippable(<T>(f: (record: T) => unknown) => (): Collector<T, void> => ({
  push: (record) => void (f(record) instanceof Promise && unawaited()),
  result() {},
}));

export const awaitingEach = shippable(
  <T>(f: (record: T) => unknown, origin: Origin) =>
    async (records: Iterable<T>, context: TaskContext) => {
      for (const record of records) {
        try {
          await f(record);
        } catch (error) {
          context.blame(error, origin, [record]);
          throw error;
        }
        context.killTaskIfInterrupted();
      }
    },
);

export const discardingResult = shippable(
  <T>(f: (records: RecordIterator<T>) => unknown) =>
    async (records: RecordIterator<T>) => {
      await f(records);
    },
);

export const emptyCollection = (): Error => new UnsupportedOperationException("empty collection");

/** How many times more partitions `take` may try than it has read so far. */
const TAKE_SCALE_UP = 4;

function* countJobs(rdd: RDD<unknown>): JobSequence<number> {
  return (yield { rdd, action: { into: counting } }).reduce(plus, 0);
}

function* collectJobs<T>(rdd: RDD<T>, partitions?: number[]): JobSequence<T[]> {
  return concatenate<T>(yield { rdd, action: { into: listing(Infinity) }, partitions });
}

/** Reads one partition, and then as many more as the records so far suggest. */
function* takeJobs<T>(rdd: RDD<T>, count: number): JobSequence<T[]> {
  let taken: T[] = [];
  for (let read = 0; taken.length < count && read < rdd.getNumPartitions();) {
    const left = count - taken.length;
    const wanted = read === 0 ? 1 : Math.min(Math.ceil((1.5 * left * read) / taken.length), read * TAKE_SCALE_UP);
    const partitions = Array.from({ length: Math.min(wanted, rdd.getNumPartitions() - read) }, () => read++);
    taken = concatenate<T>([taken, ...(yield { rdd, action: { into: listing(left) }, partitions })]).slice(0, count);
  }
  return taken;
}

function* foreachJobs<T>(rdd: RDD<T>, f: (record: T) => unknown): JobSequence<void> {
  const origin = (): Origin => ({ site: formatCallSite(captureCallSite()), input: rdd.elementTag });
  const action: Action<T, void> = isAsyncFunction(requireFunction(f, "foreach"))
    ? { over: awaitingEach(f, origin()) }
    : { into: calling(f) };
  yield { rdd, action };
}

function* foreachPartitionJobs<T>(rdd: RDD<T>, f: (records: RecordIterator<T>) => unknown): JobSequence<void> {
  yield { rdd, action: { over: discardingResult(requireFunction(f, "foreachPartition")) } };
}

/** Actions run a job and give its result. They block, and their `…Async` twins do not. */
export class Actions<T> {
  /** All the records, as an array on the driver. */
  collect(this: RDD<T>, ...unexpected: never[]): T[] {
    if (unexpected.length > 0)
      throw new IllegalArgumentException("collect takes no function in TypeScript: use filter and map, or flatMap");
    return this.context.driver.run(collectJobs(this));
  }

  /** The number of records. */
  count(this: RDD<T>): number {
    return this.context.driver.run(countJobs(this));
  }

  /** The first `count` records. It computes as few partitions, and as little of each, as it can. */
  take(this: RDD<T>, count: number): T[] {
    return this.context.driver.run(takeJobs(this, requireInteger(count, "take")));
  }

  /** The first record. */
  first(this: RDD<T>): T {
    const taken = this.take(1);
    if (taken.length === 0) throw emptyCollection();
    return taken[0];
  }

  /** Whether there is no record. */
  isEmpty(this: RDD<T>): boolean {
    return this.take(1).length === 0;
  }

  /** All the records, fetched one partition at a time. */
  toLocalIterator(this: RDD<T>): RecordIterator<T> {
    const { driver } = this.context;
    return new RecordIterator(this.partitions).flatMap(
      ({ index }) => driver.run(collectJobs(this, [index])) as Inferred[],
    ) as RecordIterator<T>;
  }

  /** Merges all records with `f`: within each partition, and then in partition order. */
  reduce(this: RDD<T>, f: (a: T, b: T) => T, ...initial: never[]): T {
    if (initial.length > 0)
      throw new IllegalArgumentException("reduce takes no initial value: use fold(zero, f) or aggregate");
    const results = this.context.driver
      .runJob({ rdd: this, action: { into: reducing(requireSynchronous(f, "reduce")) } })
      .flat();
    if (results.length === 0) throw emptyCollection();
    return results.reduce((a, b) => f(a, b));
  }

  /** Merges all records with `f`, starting from `zero` in each partition and once more on the driver. */
  fold(this: RDD<T>, zero: T, f: (a: T, b: T) => T): T {
    return aggregate(this, zero, requireSynchronous(f, "fold"), f);
  }

  /** Folds each partition into a copy of `zero` with `seqOp`, and merges those with `combOp`. */
  aggregate<U>(this: RDD<T>, zero: U | TupleHint, seqOp: Merger<U, T>, combOp: Merger<U>): U {
    return aggregate(this, zero as U, requireMerger(seqOp, "aggregate"), requireMerger(combOp, "aggregate"));
  }

  /** Calls `f` with each record, on the executors. An `async` function is awaited, in order. */
  foreach(this: RDD<T>, f: (record: T) => unknown): void {
    this.context.driver.run(foreachJobs(this, f));
  }

  /** Calls `f` with each partition, on the executors. */
  foreachPartition(this: RDD<T>, f: (records: RecordIterator<T>) => unknown): void {
    this.context.driver.run(foreachPartitionJobs(this, f));
  }

  /** As `collect`, without blocking. */
  collectAsync(this: RDD<T>): FutureAction<T[]> {
    return this.context.driver.runAsync(collectJobs(this));
  }

  /** As `count`, without blocking. */
  countAsync(this: RDD<T>): FutureAction<number> {
    return this.context.driver.runAsync(countJobs(this));
  }

  /** As `take`, without blocking. */
  takeAsync(this: RDD<T>, count: number): FutureAction<T[]> {
    return this.context.driver.runAsync(takeJobs(this, requireInteger(count, "takeAsync")));
  }

  /** As `foreach`, without blocking. */
  foreachAsync(this: RDD<T>, f: (record: T) => unknown): FutureAction<void> {
    return this.context.driver.runAsync(foreachJobs(this, f));
  }

  /** As `foreachPartition`, without blocking. */
  foreachPartitionAsync(this: RDD<T>, f: (records: RecordIterator<T>) => unknown): FutureAction<void> {
    return this.context.driver.runAsync(foreachPartitionJobs(this, f));
  }
}

export function aggregate<T, U>(
  rdd: RDD<T>,
  zero: U,
  seqOp: (result: U, record: T) => U,
  combOp: (a: U, b: U) => U,
): U {
  const encoded = Encoded.of(zero);
  const results = rdd.context.driver.runJob({ rdd, action: { into: folding(encoded, seqOp) } });
  return results.reduce((a, b) => combOp(a, b), encoded.copy());
}
