import { shippable } from "../../closure/registry.js";
import { IllegalArgumentException, requirement } from "../../errors.js";
import { through } from "../../executor/pipeline.js";
import { XORShiftRandom } from "../../random/java-random.js";
import { preview } from "../../values/format.js";
import type { Pair } from "../../values/pair.js";
import { INT, tupleOf } from "../../values/tag.js";
import { CoalescedRDD, type PartitionCoalescer } from "../coalesced-rdd.js";
import { perPartition, type PartitionFunction } from "../map-partitions-rdd.js";
import {
  choosePartitioner,
  HashPartitioner,
  isPartitionedBy,
  requireWholeCount,
  type PartitionerOrCount,
} from "../partitioner.js";
import type { RDD } from "../rdd.js";
import { ShuffledRDD } from "../shuffled-rdd.js";
import { requireBoolean } from "./arguments.js";

/** Deals records out in turn, starting from a partition that the index decides. */
export const dealingOut = shippable(
  (count: number): PartitionFunction<unknown, never> =>
    (records, { index, context }) => {
      let position = new XORShiftRandom(index).nextInt(count);
      return through(records, { kind: "map", f: (record) => [(position = (position + 1) % count), record] }, context);
    },
);

/** Transformations that change where records are, and nothing else. */
export class Partitioning<T> {
  /** Merges partitions down to `numPartitions`. With `shuffle`, it deals the records out evenly, and can also add partitions. */
  coalesce(this: RDD<T>, numPartitions: number, shuffle: boolean = false, coalescer?: PartitionCoalescer): RDD<T> {
    requireWholeCount(numPartitions);
    requirement(numPartitions > 0, `Number of partitions (${numPartitions}) must be positive.`);
    if (!requireBoolean(shuffle, "shuffle", "coalesce")) return new CoalescedRDD(this, numPartitions, coalescer);
    const dealt = perPartition(this, dealingOut(numPartitions), tupleOf(INT, this.elementTag));
    const shuffled = new ShuffledRDD<[number, T]>(dealt, new HashPartitioner(numPartitions), dealt.elementTag);
    return new CoalescedRDD(shuffled, numPartitions, coalescer).values();
  }

  /** Shuffles the records evenly into `numPartitions`. */
  repartition(this: RDD<T>, numPartitions: number): RDD<T> {
    return this.coalesce(numPartitions, true);
  }

  /** Moves each pair to its key's partition, unless it is there already. */
  partitionBy<K, V>(this: RDD<Pair<K, V>>, partitioner: PartitionerOrCount): RDD<[K, V]> {
    if (partitioner === undefined)
      throw new IllegalArgumentException(`partitionBy needs a Partitioner, but got ${preview(partitioner)}`);
    const chosen = choosePartitioner(partitioner, [this]);
    return isPartitionedBy(this, chosen) ? (this as RDD<[K, V]>) : new ShuffledRDD(this, chosen, this.elementTag);
  }
}
