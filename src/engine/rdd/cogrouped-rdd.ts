import { Grouper } from "../executor/grouper.js";
import { Batches, through } from "../executor/pipeline.js";
import { readShuffle } from "../executor/shuffle.js";
import type { TaskContext } from "../executor/task-context.js";
import { hashingOf } from "../values/hash.js";
import { javaHashMapOrder } from "../values/jvm-order.js";
import { Some } from "../values/option.js";
import { iterableOf, keyTagOf, tupleOf, valueTagOf, widenAll, type Tag } from "../values/tag.js";
import { OneToOneDependency, ShuffleDependency } from "./dependency.js";
import { forKeys, isPlacedBy, type Partitioner } from "./partitioner.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";
import { one } from "./task-functions.js";

/** Brings equal keys of several RDDs together. A side that is in place already is read without a shuffle. */
abstract class KeyAlignedRDD<T> extends NumberedRDD<T> {
  private readonly numReducers: number;

  constructor(sides: readonly RDD<unknown>[], partitioner: Partitioner, valueTag: Tag) {
    // 1 and 1.0 are one key with two hashes, so all sides are placed under one type.
    const keyTag = widenAll(sides.map(({ elementTag }) => keyTagOf(elementTag)));
    const placing = forKeys(partitioner, keyTag);
    const dependencies = sides.map((side) =>
      isPlacedBy(side, placing) ? new OneToOneDependency(side) : new ShuffleDependency(side, placing, keyTag),
    );
    super(sides[0].context, dependencies, tupleOf(keyTag, valueTag));
    this.partitioner = Some(placing);
    this.numReducers = partitioner.numPartitions;
  }

  protected override countPartitions(): number {
    return this.numReducers;
  }

  protected pairsOfSide(side: number, index: number, context: TaskContext): Iterable<unknown> {
    const dependency = this.dependencies[side];
    const isShuffled = dependency instanceof ShuffleDependency;
    return isShuffled ? readShuffle(dependency.ref, index, context) : dependency.rdd.recordsAt(index, context);
  }

  protected newGrouper<K>(context: TaskContext): Grouper<K> {
    return new Grouper(hashingOf(keyTagOf(this.elementTag)), context);
  }
}

/** Each key, with its values on each side. */
export class CoGroupedRDD<K> extends KeyAlignedRDD<[K, unknown[][]]> {
  constructor(sides: readonly RDD<unknown>[], partitioner: Partitioner) {
    super(sides, partitioner, tupleOf(...sides.map(({ elementTag }) => iterableOf(valueTagOf(elementTag)))));
  }

  compute({ index }: Partition, context: TaskContext): Iterable<[K, unknown[][]]> {
    const grouper = this.newGrouper<K>(context);
    this.dependencies.forEach((_, side) => grouper.addSide(this.pairsOfSide(side, index, context), this.origin()));
    return grouper.results() as Iterable<[K, unknown[][]]>;
  }
}

/** The pairs of one RDD whose keys are not in another. */
export class SubtractedRDD<K, V> extends KeyAlignedRDD<[K, V]> {
  constructor(left: RDD<unknown>, right: RDD<unknown>, partitioner: Partitioner) {
    super([left, right], partitioner, valueTagOf(left.elementTag));
  }

  compute({ index }: Partition, context: TaskContext): Iterable<[K, V]> {
    const origin = this.origin();
    const grouper = this.newGrouper<K>(context).addSide(this.pairsOfSide(0, index, context), origin);
    // Only the second side's keys matter, so its values are not kept.
    grouper.addSide(through(this.pairsOfSide(1, index, context), { kind: "mapValues", f: one, origin }, context));
    return new Batches(this.remainingPairs(grouper));
  }

  private *remainingPairs(grouper: Grouper<K>): Generator<[K, V][]> {
    for (const { index, sides } of grouper.tables()) {
      const [kept, subtracted] = sides;
      // Spark keeps the first side's keys in a java.util.HashMap.
      const firstSideKeys = index.keys.findLastIndex((_, number) => kept(number).length > 0) + 1;
      for (const number of javaHashMapOrder(index.hashes.subarray(0, firstSideKeys)))
        if (subtracted(number).length === 0) yield kept(number).map((value) => [index.keys[number], value as V]);
    }
  }
}
