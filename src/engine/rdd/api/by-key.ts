import { Encoded } from "../../closure/encoded.js";
import { shippable } from "../../closure/registry.js";
import type { Aggregator } from "../../executor/combiner.js";
import { through } from "../../executor/pipeline.js";
import { inferredTag } from "../../inferred-tag.js";
import type { Pair } from "../../values/pair.js";
import type { Growing, Inferred, TupleHint } from "../../values/record-iterator.js";
import { iterableOf, keyTagOf, NULL, tupleOf, valueTagOf, widen, type Tag } from "../../values/tag.js";
import { perPartition, stepped, type PartitionFunction } from "../map-partitions-rdd.js";
import { choosePartitioner, isPartitionedBy, type PartitionerOrCount } from "../partitioner.js";
import type { RDD } from "../rdd.js";
import { combineOrSort, ShuffledRDD, type ReduceSide } from "../shuffled-rdd.js";
import { identity, withNull } from "../task-functions.js";
import { requireFunction, requireMerger, requireSynchronous, type Merger } from "./arguments.js";
import { asKeys } from "./two-rdds.js";

export const inPlace = shippable((reduceSide: ReduceSide, tag: Tag): PartitionFunction<unknown, never> => {
  return (pairs, { context, origin }) => combineOrSort(pairs, reduceSide, tag, context, origin);
});

export const distinctInPlace = shippable(
  (tag: Tag): PartitionFunction<unknown, never> =>
    (records, { context, origin }) => {
      const pairs = through(records, { kind: "map", f: withNull }, context);
      const aggregator = { createCombiner: identity, mergeValue: identity };
      return through(
        combineOrSort(pairs, { aggregator }, tupleOf(tag, NULL), context, origin),
        { kind: "keys" },
        context,
      );
    },
);

export const startingFrom = shippable(<V, U>(zero: Encoded<U>, f: (result: U, value: V) => U) => {
  let primitive: [U] | undefined;
  return (value: V): U => {
    if (primitive) return f(primitive[0], value);
    const copy = zero.copy();
    if (typeof copy !== "object") primitive = [copy];
    return f(copy, value);
  };
});

interface Combining<V, C> extends Aggregator<V, C> {
  /** Given if values are combined before the shuffle too. */
  readonly mergeCombiners?: (a: C, b: C) => C;
}

/** Brings each key's values together: where they are, if the RDD has the partitioner already, or else by a shuffle. */
function byKey<Out>(
  rdd: RDD<unknown>,
  valueTag: Tag,
  asked: PartitionerOrCount | undefined,
  ofValues: ReduceSide,
  ofCombiners?: ReduceSide,
): RDD<Out> {
  const partitioner = choosePartitioner(asked, [rdd]);
  const tag = tupleOf(keyTagOf(rdd.elementTag), valueTag);
  if (isPartitionedBy(rdd, partitioner))
    return perPartition(rdd, inPlace(ofValues, tag), tag, { preservesPartitioning: true });
  return new ShuffledRDD(rdd, partitioner, tag, ofCombiners ?? ofValues, ofCombiners && ofValues.aggregator);
}

export function combineByKey<K, V, C>(
  rdd: RDD<Pair<K, V>>,
  { mergeCombiners, ...aggregator }: Combining<V, C>,
  combinerTag: Tag,
  asked: PartitionerOrCount | undefined,
): RDD<[K, C]> {
  const ofCombiners = mergeCombiners && { aggregator: { createCombiner: identity, mergeValue: mergeCombiners } };
  return byKey(rdd, combinerTag, asked, { aggregator } as ReduceSide, ofCombiners as ReduceSide | undefined);
}

function withValues(rdd: RDD<unknown>, operation: string): Tag {
  return tupleOf(keyTagOf(rdd.elementTag), valueTagOf(inferredTag(operation)));
}

/** The value type of a reduction: what the shell inferred, if it is wider than the values'. */
function reducedTag(rdd: RDD<unknown>, operation: string): Tag {
  const [own, inferred] = [valueTagOf(rdd.elementTag), valueTagOf(inferredTag(operation))];
  return inferred.name === "Any" ? own : own.name === "Any" ? inferred : widen(own, inferred);
}

/** Transformations of pairs by their keys: half of Spark's `PairRDDFunctions`. */
export class ByKey<T> {
  /** The key of each pair. */
  keys<K>(this: RDD<Pair<K>>): RDD<K> {
    return stepped(this, "keys", undefined, keyTagOf(this.elementTag));
  }

  /** The value of each pair. */
  values<V>(this: RDD<Pair<unknown, V>>): RDD<V> {
    return stepped(this, "values", undefined, valueTagOf(this.elementTag));
  }

  /** Applies `f` to each value, and keeps the keys and the partitioner. */
  mapValues<K, V, U extends Inferred>(this: RDD<Pair<K, V>>, f: (value: V) => U | Promise<U>): RDD<[K, U]> {
    return stepped(this, "mapValues", requireFunction(f, "mapValues"), withValues(this, "mapValues"));
  }

  /** Pairs each key with every value that `f` makes of its value, and keeps the partitioner. */
  flatMapValues<K, V, U extends Inferred>(
    this: RDD<Pair<K, V>>,
    f: (value: V) => Iterable<U> | Promise<Iterable<U>>,
  ): RDD<[K, U]> {
    return stepped(this, "flatMapValues", requireFunction(f, "flatMapValues"), withValues(this, "flatMapValues"));
  }

  /** Combines each key's values into a value of any type: first within each partition, then across them. */
  combineByKey<K, V, C extends Inferred>(
    this: RDD<Pair<K, V>>,
    createCombiner: (value: V) => C,
    mergeValue: (combiner: Growing<C>, value: V) => Growing<C>,
    mergeCombiners: (a: Growing<C>, b: Growing<C>) => Growing<C>,
    partitioner?: PartitionerOrCount,
    mapSideCombine: boolean = true,
  ): RDD<[K, Growing<C>]> {
    for (const f of [createCombiner, mergeValue, mergeCombiners]) requireSynchronous(f, "combineByKey");
    const combining = {
      createCombiner: createCombiner as (value: V) => Growing<C>,
      mergeValue,
      mergeCombiners: mapSideCombine ? mergeCombiners : undefined,
    };
    return combineByKey(this, combining, valueTagOf(inferredTag("combineByKey")), partitioner);
  }

  /** Another name for `combineByKey`. */
  declare combineByKeyWithClassTag: ByKey<T>["combineByKey"];

  /** Merges each key's values with `f`. */
  reduceByKey<K, V extends Inferred>(
    this: RDD<Pair<K, V>>,
    f: (a: V, b: V) => V,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, V]> {
    const combining = {
      createCombiner: identity<V>,
      mergeValue: requireSynchronous(f, "reduceByKey"),
      mergeCombiners: f,
    };
    return combineByKey(this, combining, reducedTag(this, "reduceByKey"), partitioner);
  }

  /** Merges each key's values with `f`, starting from `zero` in each partition. */
  foldByKey<K, V extends Inferred>(
    this: RDD<Pair<K, V>>,
    zero: NoInfer<V>,
    f: (a: V, b: V) => V,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, V]> {
    const createCombiner = startingFrom(Encoded.of<V>(zero), requireSynchronous(f, "foldByKey"));
    return combineByKey(
      this,
      { createCombiner, mergeValue: f, mergeCombiners: f },
      reducedTag(this, "foldByKey"),
      partitioner,
    );
  }

  /** Folds each key's values into a copy of `zero` in each partition, and then merges those. */
  aggregateByKey<K, V, U>(
    this: RDD<Pair<K, V>>,
    zero: U | TupleHint,
    seqOp: Merger<U, V>,
    combOp: Merger<U>,
    partitioner?: PartitionerOrCount,
  ): RDD<[K, U]> {
    const mergeValue = requireMerger(seqOp, "aggregateByKey");
    const combining = {
      createCombiner: startingFrom(Encoded.of(zero as U), mergeValue),
      mergeValue,
      mergeCombiners: requireMerger(combOp, "aggregateByKey"),
    };
    return combineByKey(this, combining, valueTagOf(inferredTag("aggregateByKey")), partitioner);
  }

  /** Each key with all of its values, in partition order. One key's values must fit in memory. */
  groupByKey<K, V>(this: RDD<Pair<K, V>>, partitioner?: PartitionerOrCount): RDD<[K, V[]]> {
    return byKey(this, iterableOf(valueTagOf(this.elementTag)), partitioner, { groups: true });
  }

  /** Groups the records by the key that `f` gives them. */
  groupBy<K extends Inferred>(this: RDD<T>, f: (record: T) => K, partitioner?: PartitionerOrCount): RDD<[K, T[]]> {
    const tag = tupleOf(keyTagOf(inferredTag("groupBy")), this.elementTag);
    const chosen = choosePartitioner(partitioner, [this]);
    return stepped<[K, T]>(this, "keyBy", requireFunction(f, "groupBy"), tag).groupByKey(chosen);
  }

  /** Each record once. */
  distinct(this: RDD<T>, numPartitions: number = this.getNumPartitions()): RDD<T> {
    if (this.partitioner.isDefined && numPartitions === this.getNumPartitions()) {
      return perPartition(this, distinctInPlace(this.elementTag), this.elementTag, { preservesPartitioning: true });
    }
    return asKeys(this).reduceByKey(identity, numPartitions).keys();
  }
}

ByKey.prototype.combineByKeyWithClassTag = ByKey.prototype.combineByKey;
