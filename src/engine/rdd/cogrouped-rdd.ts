import { Combiner, type Aggregator } from "../executor/combiner.js";
import { Batches, drain } from "../executor/pipeline.js";
import { readShuffle } from "../executor/shuffle.js";
import type { TaskContext } from "../executor/task-context.js";
import { hashingOf } from "../values/hash.js";
import { javaHashMapOrder } from "../values/jvm-order.js";
import { Some } from "../values/option.js";
import { requirePair, type Pair } from "../values/pair.js";
import { iterableOf, keyTagOf, tupleOf, valueTagOf, widenAll, type Tag } from "../values/tag.js";
import { OneToOneDependency, ShuffleDependency } from "./dependency.js";
import { forKeys, isPlacedBy, type Partitioner } from "./partitioner.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

/** A value, with the position of the RDD that it came from. */
type Sided = [side: number, value: unknown];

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

  protected combineSides<C>(
    index: number,
    aggregator: Aggregator<Sided, C>,
    context: TaskContext,
  ): Combiner<unknown, Sided, C> {
    const combiner = new Combiner<unknown, Sided, C>(aggregator, hashingOf(keyTagOf(this.elementTag)), context);
    this.dependencies.forEach((dependency, side) => {
      const isShuffled = dependency instanceof ShuffleDependency;
      const pairs = isShuffled ? readShuffle(dependency.ref, index, context) : dependency.rdd.recordsAt(index, context);
      void drain(pairs, new SideSink(combiner, side), context, this.origin());
    });
    return combiner;
  }
}

class SideSink {
  constructor(
    private readonly combiner: { add(key: unknown, value: Sided): void },
    private readonly side: number,
  ) {}

  push(record: unknown): void {
    requirePair(record);
    this.combiner.add((record as Pair)[0], [this.side, (record as Pair)[1]]);
  }
}

function addToGroups(groups: unknown[][], sided: Sided): unknown[][] {
  const side = sided[0];
  // Growing an empty array makes room for 17 values, and most groups have one.
  if (groups[side].length === 0) groups[side] = [sided[1]];
  else groups[side].push(sided[1]);
  return groups;
}

/** Each key, with its values on each side. */
export class CoGroupedRDD<K> extends KeyAlignedRDD<[K, unknown[][]]> {
  constructor(sides: readonly RDD<unknown>[], partitioner: Partitioner) {
    super(sides, partitioner, tupleOf(...sides.map(({ elementTag }) => iterableOf(valueTagOf(elementTag)))));
  }

  compute({ index }: Partition, context: TaskContext): Iterable<[K, unknown[][]]> {
    const { dependencies } = this;
    const createCombiner = (sided: Sided): unknown[][] =>
      addToGroups(dependencies.length === 2 ? [[], []] : dependencies.map(() => []), sided);
    return this.combineSides(
      index,
      { createCombiner, mergeValue: addToGroups, keepsValues: true },
      context,
    ).results() as Iterable<[K, unknown[][]]>;
  }
}

/** The first side's values, or that the second side has the key too, or that only it has. */
type Remaining = unknown[] | "subtracted" | "foreign";

const SUBTRACTION: Aggregator<Sided, Remaining> = {
  keepsValues: true,
  createCombiner: ([side, value]) => (side === 0 ? [value] : "foreign"),
  mergeValue(remaining, [side, value]) {
    if (typeof remaining === "string") return remaining;
    if (side === 1) return "subtracted";
    remaining.push(value);
    return remaining;
  },
};

/** The pairs of one RDD whose keys are not in another. */
export class SubtractedRDD<K, V> extends KeyAlignedRDD<[K, V]> {
  constructor(left: RDD<unknown>, right: RDD<unknown>, partitioner: Partitioner) {
    super([left, right], partitioner, valueTagOf(left.elementTag));
  }

  compute({ index }: Partition, context: TaskContext): Iterable<[K, V]> {
    return new Batches(this.remainingPairs(this.combineSides(index, SUBTRACTION, context)));
  }

  private *remainingPairs(combiner: Combiner<unknown, Sided, Remaining>): Generator<[K, V][]> {
    for (const { index, values } of combiner.tables()) {
      // Spark keeps the first side's keys in a java.util.HashMap.
      const firstSideKeys = values.findLastIndex((remaining) => remaining !== "foreign") + 1;
      for (const number of javaHashMapOrder(index.hashes.subarray(0, firstSideKeys))) {
        const remaining = values[number];
        if (Array.isArray(remaining)) yield remaining.map((value) => [index.keys[number] as K, value as V]);
      }
    }
  }
}
