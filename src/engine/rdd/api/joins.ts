import { shippable } from "../../closure/registry.js";
import { IllegalArgumentException } from "../../errors.js";
import { None, Some, type Option } from "../../values/option.js";
import type { Pair } from "../../values/pair.js";
import { keyTagOf, optionOf, tupleOf, valueTagOf } from "../../values/tag.js";
import { CoGroupedRDD, SubtractedRDD } from "../cogrouped-rdd.js";
import { stepped } from "../map-partitions-rdd.js";
import { choosePartitioner, type PartitionerOrCount } from "../partitioner.js";
import { RDD } from "../rdd.js";
import { identity } from "../task-functions.js";
import { requireRDD } from "./arguments.js";

/** Up to this many rows for one key are made at once; more, one by one. */
const MAX_EAGER_ROWS = 4096;

function* lazyRows(left: unknown[], right: unknown[]): Generator<Pair> {
  for (const a of left) for (const b of right) yield [a, b];
}

const optional = (group: unknown[]): unknown[] => (group.length === 0 ? [None] : group.map((value) => Some(value)));

export const joiningGroups = shippable(
  (isLeftOptional: boolean, isRightOptional: boolean) => (groups: Pair<unknown[], unknown[]>) => {
    const left = isLeftOptional ? optional(groups[0]) : groups[0];
    const right = isRightOptional ? optional(groups[1]) : groups[1];
    if (left.length * right.length > MAX_EAGER_ROWS) return lazyRows(left, right);
    const rows: Pair[] = [];
    for (const a of left) for (const b of right) rows.push([a, b]);
    return rows;
  },
);

function cogroup<Out>(sides: RDD<unknown>[], partitioner: PartitionerOrCount | undefined): RDD<Out> {
  const groups = new CoGroupedRDD(sides, choosePartitioner(partitioner, sides));
  return stepped(groups, "mapValues", identity, groups.elementTag);
}

function join<Out>(
  sides: RDD<unknown>[],
  isOptional: [boolean, boolean],
  partitioner: PartitionerOrCount | undefined,
): RDD<Out> {
  const groups = cogroup(
    sides.map((side) => requireRDD(side, "A join")),
    partitioner,
  );
  const values = sides.map(({ elementTag }, i) =>
    isOptional[i] ? optionOf(valueTagOf(elementTag)) : valueTagOf(elementTag),
  );
  return stepped(
    groups,
    "flatMapValues",
    joiningGroups(...isOptional),
    tupleOf(keyTagOf(groups.elementTag), tupleOf(...values)),
  );
}

type Groups<Sides extends readonly unknown[]> = {
  [I in keyof Sides]: Sides[I] extends RDD<Pair<unknown, infer W>> ? W[] : never;
};

function cogroupArguments<Out>(first: RDD<unknown>, args: unknown[]): RDD<Out> {
  const others = args.filter((arg) => arg instanceof RDD);
  if (others.length === 0) throw new IllegalArgumentException("cogroup needs at least one other RDD");
  return cogroup([first, ...others], args[others.length] as PartitionerOrCount | undefined);
}

/** Transformations that match the pairs of several RDDs by key. */
export class Joins {
  /** Each key, with its values in this RDD and in each of the others. A partitioner or a count may come last. */
  cogroup<K, V, Others extends RDD<Pair<NoInfer<K>>>[]>(
    this: RDD<Pair<K, V>>,
    ...others: Others
  ): RDD<[K, [V[], ...Groups<Others>]]>;
  cogroup<K, V, Others extends RDD<Pair<NoInfer<K>>>[]>(
    this: RDD<Pair<K, V>>,
    ...args: [...Others, PartitionerOrCount | undefined]
  ): RDD<[K, [V[], ...Groups<Others>]]>;
  cogroup(this: RDD<unknown>, ...args: unknown[]): RDD<unknown> {
    return cogroupArguments(this, args);
  }

  /** Another name for `cogroup`. */
  groupWith<K, V, Others extends RDD<Pair<NoInfer<K>>>[]>(
    this: RDD<Pair<K, V>>,
    ...others: Others
  ): RDD<[K, [V[], ...Groups<Others>]]> {
    return cogroupArguments(this, others);
  }

  /** A row for each two pairs with equal keys. */
  join<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<NoInfer<K>, W>>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, [V, W]]> {
    return join([this, other], [false, false], partitioner);
  }

  /** As `join`, but a key that `other` lacks gets `None`. */
  leftOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<NoInfer<K>, W>>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, [V, Option<W>]]> {
    return join([this, other], [false, true], partitioner);
  }

  /** As `join`, but a key that this RDD lacks gets `None`. */
  rightOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<NoInfer<K>, W>>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, [Option<V>, W]]> {
    return join([this, other], [true, false], partitioner);
  }

  /** As `join`, but a key that either side lacks gets `None` there. */
  fullOuterJoin<K, V, W>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<NoInfer<K>, W>>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, [Option<V>, Option<W>]]> {
    return join([this, other], [true, true], partitioner);
  }

  /** The pairs whose keys `other` does not have. */
  subtractByKey<K, V>(
    this: RDD<Pair<K, V>>,
    other: RDD<Pair<NoInfer<K>>>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, V]> {
    const asked = partitioner ?? this.partitioner.getOrElse(this.getNumPartitions());
    return new SubtractedRDD(this, requireRDD(other, "subtractByKey"), choosePartitioner(asked, [this]));
  }
}
