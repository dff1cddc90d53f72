import { shippable } from "../../closure/registry.js";
import { through } from "../../executor/pipeline.js";
import { inferredTag } from "../../inferred-tag.js";
import { RecordIterator, type Inferred } from "../../values/record-iterator.js";
import { arrayOf, keyTagOf, LONG, tupleOf } from "../../values/tag.js";
import { perPartition, stepped, summarize, usersRecords, type PartitionFunction } from "../map-partitions-rdd.js";
import { PipedRDD, type PipeOptions } from "../piped-rdd.js";
import { isAsyncFunction, type RDD } from "../rdd.js";
import { ZippedWithIndexRDD } from "../zipped-rdd.js";
import { requireFunction } from "./arguments.js";

/** What a partition function may return. A promise is awaited only if the function is declared `async`. */
export type Records<U> = Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>;

/** Spark's `PartitionEvaluatorFactory`. */
export interface PartitionEvaluatorFactory<T, U> {
  createEvaluator(): { eval(partitionIndex: number, ...inputs: RecordIterator<T>[]): Iterable<U> };
}

export const callingWithPartition = shippable(
  (f: (...args: never[]) => unknown, wantsIndex: boolean): PartitionFunction<unknown, never> =>
    (records, task) => {
      const args = wantsIndex ? [task.index, new RecordIterator(records)] : [new RecordIterator(records)];
      return usersRecords(f(...(args as never[])), isAsyncFunction(f), task);
    },
);

export const evaluatingWith = shippable(
  (factory: PartitionEvaluatorFactory<unknown, unknown>) => (index: number, records: RecordIterator<unknown>) =>
    factory.createEvaluator().eval(index, records),
);

export function gathering<T>(): { push(record: T): void; result(): T[] } {
  const records: T[] = [];
  return { push: (record) => void records.push(record), result: () => records };
}

export const numberingInSteps = shippable(
  (step: number): PartitionFunction<unknown, never> =>
    (records, { index, context }) => {
      let id = index - step;
      return through(records, { kind: "map", f: (record) => [record, (id += step)] }, context);
    },
);

function overPartitions<U>(
  rdd: RDD<unknown>,
  operation: string,
  f: (...args: never[]) => unknown,
  preservesPartitioning: boolean,
): RDD<U> {
  const call = callingWithPartition(requireFunction(f, operation), operation !== "mapPartitions");
  return perPartition(rdd, call, inferredTag(operation), { preservesPartitioning, isAsync: isAsyncFunction(f) });
}

/** Transformations that work within each partition of one RDD. */
export class Transformations<T> {
  /** Applies `f` to each record. An `async` function is awaited, in order. */
  map<U extends Inferred>(this: RDD<T>, f: (record: T) => U | Promise<U>): RDD<U> {
    return stepped(this, "map", requireFunction(f, "map"), inferredTag("map"));
  }

  /** Applies `f` to each record, and flattens the results. */
  flatMap<U extends Inferred>(this: RDD<T>, f: (record: T) => Iterable<U> | Promise<Iterable<U>>): RDD<U> {
    return stepped(this, "flatMap", requireFunction(f, "flatMap"), inferredTag("flatMap"));
  }

  /** Keeps the records for which `keep` is truthy. */
  filter<S extends T>(this: RDD<T>, keep: (record: T) => record is S): RDD<S>;
  filter(this: RDD<T>, keep: (record: T) => unknown): RDD<T>;
  filter(this: RDD<T>, keep: (record: T) => unknown): RDD<T> {
    return stepped(this, "filter", requireFunction(keep, "filter"), this.elementTag);
  }

  /** Pairs each record with the key that `f` gives it. */
  keyBy<K extends Inferred>(this: RDD<T>, f: (record: T) => K): RDD<[K, T]> {
    return stepped(
      this,
      "keyBy",
      requireFunction(f, "keyBy"),
      tupleOf(keyTagOf(inferredTag("keyBy")), this.elementTag),
    );
  }

  /** Applies `f` to each partition. */
  mapPartitions<U extends Inferred>(
    this: RDD<T>,
    f: (records: RecordIterator<T>) => Records<U>,
    preservesPartitioning: boolean = false,
  ): RDD<U> {
    return overPartitions(this, "mapPartitions", f, preservesPartitioning);
  }

  /** Applies `f` to each partition and its index. */
  mapPartitionsWithIndex<U extends Inferred>(
    this: RDD<T>,
    f: (index: number, records: RecordIterator<T>) => Records<U>,
    preservesPartitioning: boolean = false,
  ): RDD<U> {
    return overPartitions(this, "mapPartitionsWithIndex", f, preservesPartitioning);
  }

  /** Applies a new evaluator to each partition. */
  mapPartitionsWithEvaluator<U>(this: RDD<T>, factory: PartitionEvaluatorFactory<T, U>): RDD<U> {
    return overPartitions(this, "mapPartitionsWithEvaluator", evaluatingWith(factory), false);
  }

  /** Each partition as one array. */
  glom(this: RDD<T>): RDD<T[]> {
    return summarize(this, gathering<T>, arrayOf(this.elementTag));
  }

  /** Pairs each record with its position. With more than one partition, it runs a job at once. */
  zipWithIndex(this: RDD<T>): RDD<[T, number]> {
    return new ZippedWithIndexRDD(this);
  }

  /** Pairs each record with a number of its own, with gaps between them, and without running a job. */
  zipWithUniqueId(this: RDD<T>): RDD<[T, number]> {
    return perPartition(this, numberingInSteps(this.getNumPartitions()), tupleOf(this.elementTag, LONG));
  }

  /** Puts each partition through a command, one line for each record. A string is split at spaces; no shell reads it. */
  pipe(
    this: RDD<T>,
    command: string | readonly string[],
    env: Readonly<Record<string, string>> | ReadonlyMap<string, string> = {},
    printPipeContext?: PipeOptions<T>["printPipeContext"],
    printRDDElement?: PipeOptions<T>["printRDDElement"],
  ): RDD<string> {
    return new PipedRDD(this, command, {
      env: env instanceof Map ? Object.fromEntries(env) : { ...env },
      printPipeContext,
      printRDDElement,
    });
  }
}
