import { shippable } from "../../closure/registry.js";
import { concatenate } from "../../driver/running-job.js";
import type { Collector } from "../../executor/action.js";
import { equal } from "../../values/equality.js";
import { hashingOf, scalaHash, type Hashing } from "../../values/hash.js";
import { immutableMapOrder, javaHashMapOrder, mutableMapOrder } from "../../values/jvm-order.js";
import { KeyIndex } from "../../values/key-index.js";
import { requirePair, type Pair } from "../../values/pair.js";
import type { Inferred } from "../../values/record-iterator.js";
import { keyTagOf, LONG, tupleOf } from "../../values/tag.js";
import { ValueMap } from "../../values/value-map.js";
import { stepped, summarize } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { one, plus } from "../task-functions.js";
import { requireSynchronous } from "./arguments.js";
import { asKeys } from "./two-rdds.js";

/** Merges values by key, and gives the pairs in the order of a `java.util.HashMap`. */
export const mergingByKey = shippable(
  <K, V>(f: (a: V, b: V) => V, hashing: Hashing) =>
    (): Collector<Pair<K, V>, Pair<K, V>[]> => {
      const index = new KeyIndex<K>(hashing);
      const values: V[] = [];
      return {
        push(pair) {
          requirePair(pair);
          const number = index.add(pair[0]);
          values[number] = number === values.length ? pair[1] : f(values[number], pair[1]);
        },
        result: () =>
          javaHashMapOrder(index.hashes.subarray(0, values.length)).map((number) => [
            index.keys[number],
            values[number],
          ]),
      };
    },
);

export const hasKey = shippable((key: unknown) => (pair: Pair): boolean => {
  requirePair(pair);
  return equal(pair[0], key);
});

export const valuesOfKey = shippable(<V>(key: unknown) => (): Collector<Pair<unknown, V>, V[]> => {
  const values: V[] = [];
  return { push: (pair) => void (equal(pair[0], key) && values.push(pair[1])), result: () => values };
});

/** A map whose keys are in the order that one of Scala's would have. */
export function scalaMap<K, V>(pairs: readonly Pair<K, V>[], order: (hashes: number[]) => number[]): Map<K, V> {
  pairs.forEach((pair) => requirePair(pair));
  const entries = [...new ValueMap(pairs)];
  return new ValueMap(order(entries.map(([key]) => scalaHash(key))).map((position) => entries[position]));
}

/** Actions by key. The maps that they give compare keys by content. */
export class PairActions<T> {
  /** How many pairs each key has. */
  countByKey<K>(this: RDD<Pair<K>>): Map<K, number> {
    const ones = stepped<Pair<K, number>>(this, "mapValues", one, tupleOf(keyTagOf(this.elementTag), LONG));
    return scalaMap(ones.reduceByKey(plus).collect(), immutableMapOrder);
  }

  /** How many times each record occurs. */
  countByValue(this: RDD<T>): Map<T, number> {
    return asKeys(this).countByKey();
  }

  /** The pairs as a map. Of a key's values, the last one stays. */
  collectAsMap<K, V>(this: RDD<Pair<K, V>>): Map<K, V> {
    return scalaMap(this.collect(), mutableMapOrder);
  }

  /** Merges each key's values with `f`, into a map on the driver, without a shuffle. */
  reduceByKeyLocally<K, V extends Inferred>(this: RDD<Pair<K, V>>, f: (a: V, b: V) => V): Map<K, V> {
    const makeMerger = mergingByKey<K, V>(
      requireSynchronous(f, "reduceByKeyLocally"),
      hashingOf(keyTagOf(this.elementTag)),
    );
    const merger = makeMerger();
    for (const pair of concatenate(summarize(this, makeMerger).collect())) merger.push(pair);
    return new ValueMap(merger.result());
  }

  /** The values of one key. With a partitioner, it computes only that key's partition. */
  lookup<K, V>(this: RDD<Pair<K, V>>, key: NoInfer<K>): V[] {
    if (this.partitioner.isEmpty) return this.filter(hasKey(key)).values().collect();
    if (this.getNumPartitions() === 0) return [];
    const partitions = [this.partitioner.get.getPartition(key)];
    return this.context.driver.runJob({ rdd: this, action: { into: valuesOfKey<V>(key) }, partitions })[0];
  }
}
