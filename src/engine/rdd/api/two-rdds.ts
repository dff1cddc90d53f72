import { shippable } from "../../closure/registry.js";
import { IllegalArgumentException, SparkException } from "../../errors.js";
import { TaskContext } from "../../executor/task-context.js";
import { inferredTag } from "../../inferred-tag.js";
import type { Pair } from "../../values/pair.js";
import type { Inferred, RecordIterator } from "../../values/record-iterator.js";
import { NULL, tupleOf } from "../../values/tag.js";
import { CartesianRDD } from "../cartesian-rdd.js";
import { stepped } from "../map-partitions-rdd.js";
import { isPartitionedBy, Partitioner, type PartitionerOrCount } from "../partitioner.js";
import { RDD } from "../rdd.js";
import { withNull } from "../task-functions.js";
import { union } from "../union-rdd.js";
import { ZippedPartitionsRDD2, ZippedPartitionsRDD3, ZippedPartitionsRDD4, type ZipFunction } from "../zipped-rdd.js";
import { requireFunction, requireRDD } from "./arguments.js";
import type { PartitionEvaluatorFactory, Records } from "./transformations.js";

export function asKeys<T>(rdd: RDD<T>): RDD<[T, null]> {
  return stepped(rdd, "map", withNull, tupleOf(rdd.elementTag, NULL));
}

export const isOnBothSides = ([, [left, right]]: Pair<unknown, Pair<unknown[], unknown[]>>): boolean =>
  left.length > 0 && right.length > 0;

export function* zipRecords(left: RecordIterator<unknown>, right: RecordIterator<unknown>): Generator<Pair> {
  for (;;) {
    const [a, b] = [left.next(), right.next()];
    if (a.done && b.done) return;
    if (a.done || b.done) throw new SparkException("Can only zip RDDs with same number of elements in each partition");
    yield [a.value, b.value];
  }
}

export const zipEvaluatingWith = shippable(
  (factory: PartitionEvaluatorFactory<unknown, unknown>) =>
    (...inputs: RecordIterator<unknown>[]) =>
      factory.createEvaluator().eval(TaskContext.getPartitionId(), ...inputs),
);

/** Places a whole pair, used as a key, where another partitioner places the pair's own key. */
export class PairKeyPartitioner extends Partitioner {
  readonly numPartitions: number;

  constructor(private readonly inner: Partitioner) {
    super();
    this.numPartitions = inner.numPartitions;
  }

  getPartition(pair: unknown): number {
    return this.inner.getPartition((pair as Pair)[0]);
  }
}

/** Transformations that combine RDDs, whatever their records are. */
export class TwoRDDs<T> {
  /** The records of both, duplicates included. */
  union(this: RDD<T>, other: RDD<T>): RDD<T> {
    return union(this.context, [this, requireRDD(other, "union")]);
  }

  /** The records that both have, once each. */
  intersection(this: RDD<T>, other: RDD<T>, partitioner?: PartitionerOrCount): RDD<T> {
    return asKeys(this)
      .cogroup(asKeys(requireRDD(other, "intersection")), partitioner)
      .filter(isOnBothSides)
      .keys();
  }

  /** The records that `other` does not have. */
  subtract(this: RDD<T>, other: RDD<T>, partitioner?: PartitionerOrCount): RDD<T> {
    const asked = partitioner ?? this.partitioner.getOrElse(this.getNumPartitions());
    const staysInPlace = asked instanceof Partitioner && isPartitionedBy(this, asked);
    const placing = staysInPlace ? new PairKeyPartitioner(this.partitioner.get) : asked;
    return asKeys(this)
      .subtractByKey(asKeys(requireRDD(other, "subtract")), placing)
      .keys();
  }

  /** Every record of this with every record of `other`. */
  cartesian<U>(this: RDD<T>, other: RDD<U>): RDD<[T, U]> {
    return new CartesianRDD(this, requireRDD(other, "cartesian"));
  }

  /** Pairs records by position. Both must have the same partitions, with the same number of records in each. */
  zip<U>(this: RDD<T>, other: RDD<U>): RDD<[T, U]> {
    return new ZippedPartitionsRDD2(
      [this, requireRDD(other, "zip")],
      zipRecords,
      tupleOf(this.elementTag, other.elementTag),
      false,
    );
  }

  /** Applies `f` to the partitions with the same index of two, three or four RDDs. */
  zipPartitions<B, V extends Inferred>(
    this: RDD<T>,
    second: RDD<B>,
    f: (a: RecordIterator<T>, b: RecordIterator<B>) => Records<V>,
    preservesPartitioning?: boolean,
  ): RDD<V>;
  zipPartitions<B, C, V extends Inferred>(
    this: RDD<T>,
    second: RDD<B>,
    third: RDD<C>,
    f: (a: RecordIterator<T>, b: RecordIterator<B>, c: RecordIterator<C>) => Records<V>,
    preservesPartitioning?: boolean,
  ): RDD<V>;
  zipPartitions<B, C, D, V extends Inferred>(
    this: RDD<T>,
    second: RDD<B>,
    third: RDD<C>,
    fourth: RDD<D>,
    f: (a: RecordIterator<T>, b: RecordIterator<B>, c: RecordIterator<C>, d: RecordIterator<D>) => Records<V>,
    preservesPartitioning?: boolean,
  ): RDD<V>;
  zipPartitions(this: RDD<T>, ...args: unknown[]): RDD<unknown> {
    const others = args.filter((arg) => arg instanceof RDD);
    const [f, preservesPartitioning = false] = args.slice(others.length) as [ZipFunction, boolean?];
    const Zipped = [ZippedPartitionsRDD2, ZippedPartitionsRDD3, ZippedPartitionsRDD4][others.length - 1];
    if (!Zipped) throw new IllegalArgumentException("zipPartitions takes one to three other RDDs, and then a function");
    return new Zipped(
      [this, ...others],
      requireFunction(f, "zipPartitions"),
      inferredTag("zipPartitions"),
      preservesPartitioning,
    );
  }

  /** Applies a new evaluator to the partitions with the same index of two RDDs. */
  zipPartitionsWithEvaluator<U>(this: RDD<T>, other: RDD<T>, factory: PartitionEvaluatorFactory<T, U>): RDD<U> {
    const operation = "zipPartitionsWithEvaluator";
    return new ZippedPartitionsRDD2(
      [this, requireRDD(other, operation)],
      zipEvaluatingWith(factory),
      inferredTag(operation),
      false,
    );
  }
}
