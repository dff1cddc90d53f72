import { shippable } from "../../closure/registry.js";
import { compare, type Comparator } from "../../values/ordering.js";
import { requirePair, type Pair } from "../../values/pair.js";
import { ANY, tupleOf } from "../../values/tag.js";
import { leastOf, mergeLeast } from "../least.js";
import { perPartition, stepped, summarize } from "../map-partitions-rdd.js";
import { PartitionPruningRDD } from "../partition-pruning-rdd.js";
import { choosePartitioner, isPartitionedBy, type PartitionerOrCount } from "../partitioner.js";
import { RangePartitioner } from "../range-partitioner.js";
import type { RDD } from "../rdd.js";
import { ShuffledRDD } from "../shuffled-rdd.js";
import { requireBoolean, requireInteger, requireKeyFunction, requireSynchronous } from "./arguments.js";
import { inPlace } from "./by-key.js";

type SortKey<T> = (record: T) => unknown;

export const reversed = shippable(
  <T>(order: Comparator<T>): Comparator<T> =>
    (a, b) =>
      order(b, a),
);
export const byKey = shippable(
  <T>(keyOf: SortKey<T>): Comparator<T> =>
    (a, b) =>
      compare(keyOf(a), keyOf(b)),
);
export const lesser = shippable(
  <T>(order: Comparator<T>) =>
    (a: T, b: T): T =>
      order(a, b) <= 0 ? a : b,
);

export const hasKeyBetween = shippable(
  (lower: unknown, upper: unknown, order: Comparator<unknown>) =>
    (pair: Pair): boolean => {
      requirePair(pair);
      return order(pair[0], lower) >= 0 && order(pair[0], upper) <= 0;
    },
);

export const keepingLeast = shippable(
  <T>(count: number, order: Comparator<T>) =>
    () =>
      leastOf(count, order),
);

function orderBy<T>(keyOf: SortKey<T> | undefined, operation: string): Comparator<T> {
  return keyOf === undefined ? compare : byKey(requireSynchronous(requireKeyFunction(keyOf, operation), operation));
}

export function takeOrdered<T>(rdd: RDD<T>, count: number, order: Comparator<T>): T[] {
  if (count <= 0 || rdd.getNumPartitions() === 0) return [];
  return summarize(rdd, keepingLeast(count, order))
    .collect()
    .reduce((a, b) => (b.length === 0 ? a : mergeLeast(a, b, count, order)));
}

export function sortWithinPartitions<K, V>(
  rdd: RDD<Pair<K, V>>,
  partitioner: PartitionerOrCount,
  order: Comparator<K>,
): RDD<[K, V]> {
  const keyOrder = { compare: order, isAscending: true };
  const [chosen, tag] = [choosePartitioner(partitioner, [rdd]), rdd.elementTag];
  if (!isPartitionedBy(rdd, chosen)) return new ShuffledRDD(rdd, chosen, tag, { keyOrder });
  return perPartition(rdd, inPlace({ keyOrder }, tag), tag, { preservesPartitioning: true });
}

export function sortByKey<K, V>(
  rdd: RDD<Pair<K, V>>,
  ascending: boolean,
  numPartitions: number,
  order: Comparator<K>,
): RDD<[K, V]> {
  const partitioner = new RangePartitioner(numPartitions, rdd, ascending, undefined, order);
  return new ShuffledRDD(rdd, partitioner, rdd.elementTag, { keyOrder: { compare: order, isAscending: ascending } });
}

/** Operations that need an order: of numbers, strings, tuples of them, or instances with a `compare` method. */
export class Ordered<T> {
  /** Sorts pairs by key, into partitions that are ranges of keys. It runs a job at once, to sample them. */
  sortByKey<K, V>(
    this: RDD<Pair<K, V>>,
    ascending: boolean = true,
    numPartitions: number = this.getNumPartitions(),
  ): RDD<[K, V]> {
    return sortByKey(this, requireBoolean(ascending, "ascending", "sortByKey"), numPartitions, compare);
  }

  /** Sorts the records by the key that `keyOf` gives them. */
  sortBy(
    this: RDD<T>,
    keyOf: SortKey<T>,
    ascending: boolean = true,
    numPartitions: number = this.getNumPartitions(),
  ): RDD<T> {
    requireBoolean(ascending, "ascending", "sortBy");
    const keyed = stepped<Pair<unknown, T>>(
      this,
      "keyBy",
      requireKeyFunction(keyOf, "sortBy"),
      tupleOf(ANY, this.elementTag),
    );
    return keyed.sortByKey(ascending, numPartitions).values();
  }

  /** Moves each pair to its key's partition, and sorts each partition by key. */
  repartitionAndSortWithinPartitions<K, V>(this: RDD<Pair<K, V>>, partitioner: PartitionerOrCount): RDD<[K, V]> {
    return sortWithinPartitions(this, partitioner, compare);
  }

  /** The pairs with keys from `lower` to `upper`, both included. Of a sorted RDD, it reads only the partitions needed. */
  filterByRange<K, V>(this: RDD<Pair<K, V>>, lower: NoInfer<K>, upper: NoInfer<K>): RDD<[K, V]> {
    const [partitioner] = this.partitioner;
    if (!(partitioner instanceof RangePartitioner))
      return this.filter(hasKeyBetween(lower, upper, compare)) as RDD<[K, V]>;
    const ends = [partitioner.getPartition(lower), partitioner.getPartition(upper)];
    const needed = new PartitionPruningRDD(this, (index) => index >= Math.min(...ends) && index <= Math.max(...ends));
    return needed.filter(hasKeyBetween(lower, upper, partitioner.order)) as RDD<[K, V]>;
  }

  /** The `count` least records, least first. */
  takeOrdered(this: RDD<T>, count: number, keyOf?: SortKey<T>): T[] {
    return takeOrdered(this, requireInteger(count, "takeOrdered"), orderBy(keyOf, "takeOrdered"));
  }

  /** The `count` greatest records, greatest first. */
  top(this: RDD<T>, count: number, keyOf?: SortKey<T>): T[] {
    return takeOrdered(this, requireInteger(count, "top"), reversed(orderBy(keyOf, "top")));
  }

  /** The least record. */
  min(this: RDD<T>, keyOf?: SortKey<T>): T {
    return this.reduce(lesser(orderBy(keyOf, "min")));
  }

  /** The greatest record. */
  max(this: RDD<T>, keyOf?: SortKey<T>): T {
    return this.reduce(lesser(reversed(orderBy(keyOf, "max"))));
  }
}
