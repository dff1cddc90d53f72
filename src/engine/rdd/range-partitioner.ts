import { Encoded } from "../closure/encoded.js";
import { SHIPPED_FIELDS, shippable } from "../closure/registry.js";
import { requirement } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { Reservoir } from "../random/samplers.js";
import { equal } from "../values/equality.js";
import { hashCode } from "../values/hash.js";
import { identityOf } from "../values/identity.js";
import { byteswap32 } from "../values/murmur.js";
import { compare, type Comparator } from "../values/ordering.js";
import type { Pair } from "../values/pair.js";
import { SHOW } from "../values/protocols.js";
import { requireRDD } from "./api/arguments.js";
import { summarize } from "./map-partitions-rdd.js";
import { PartitionPruningRDD } from "./partition-pruning-rdd.js";
import { Partitioner, requireWholeCount } from "./partitioner.js";
import type { RDD } from "./rdd.js";

interface Candidate<K> {
  readonly key: K;
  /** How many records it stands for. Spark keeps this as a Float, and the bounds depend on that. */
  readonly weight: number;
}

export const sketchPartition = shippable((size: number, rddId: number) => (context: TaskContext, index: number) => {
  const reservoir = new Reservoir<unknown>(size, byteswap32(index ^ (rddId << 16)));
  return {
    push: (key: unknown) => reservoir.push(key),
    result: () => ({ count: reservoir.count, sample: reservoir.sample }),
  };
});

function sampleKeys<K>(rdd: RDD<Pair<K>>, sampleSize: number): Candidate<K>[] {
  // Three times an even share, in case the partitions are uneven.
  const share = Math.ceil((3 * sampleSize) / rdd.getNumPartitions());
  const keys = rdd.keys();
  const sketches = summarize(keys, sketchPartition(share, keys.id)).collect();
  const fraction = Math.min(
    sampleSize /
      Math.max(
        1,
        sketches.reduce((sum, { count }) => sum + count, 0),
      ),
    1,
  );
  const isUndersampled = (index: number): boolean => fraction * sketches[index].count > share;
  const candidates = sketches.flatMap(({ count, sample }, index) =>
    isUndersampled(index) ? [] : sample.map((key) => ({ key: key as K, weight: Math.fround(count / sample.length) })),
  );
  if (!sketches.some((_, index) => isUndersampled(index))) return candidates;
  const resampled = new PartitionPruningRDD(rdd.keys(), isUndersampled)
    .sample(false, fraction, byteswap32(-rdd.id - 1))
    .collect();
  return candidates.concat(resampled.map((key) => ({ key, weight: Math.fround(1 / fraction) })));
}

function chooseBounds<K>(candidates: Candidate<K>[], partitions: number, order: Comparator<K>): K[] {
  const step = candidates.reduce((sum, { weight }) => sum + weight, 0) / partitions;
  const bounds: K[] = [];
  let [passed, target] = [0, step];
  for (const { key, weight } of candidates.sort((a, b) => order(a.key, b.key))) {
    if (bounds.length >= partitions - 1) break;
    passed += weight;
    if (passed < target || (bounds.length > 0 && order(key, bounds.at(-1)!) <= 0)) continue;
    bounds.push(key);
    target += step;
  }
  return bounds;
}

/** Places keys in ranges of about equal size, which it finds by running a job that samples the RDD. */
export class RangePartitioner<K = unknown> extends Partitioner {
  readonly numPartitions: number;
  private readonly encodedBounds: Encoded<K[]>;
  private decodedBounds: K[] | undefined;

  constructor(
    partitions: number,
    rdd: RDD<Pair<K>>,
    readonly ascending: boolean = true,
    samplePointsPerPartitionHint: number = 20,
    /** @internal */ readonly order: Comparator<K> = compare,
  ) {
    super();
    requireWholeCount(partitions);
    requirement(partitions >= 0, `Number of partitions cannot be negative but found ${partitions}.`);
    requireRDD(rdd, "RangePartitioner").context.driver.requirePartitionLimit(partitions);
    const candidates = partitions <= 1 ? [] : sampleKeys(rdd, Math.min(samplePointsPerPartitionHint * partitions, 1e6));
    this.encodedBounds = Encoded.of(chooseBounds(candidates, Math.min(partitions, candidates.length), order));
    this.numPartitions = this.rangeBounds.length + 1;
  }

  /** The greatest key of each range but the last. */
  get rangeBounds(): readonly K[] {
    return (this.decodedBounds ??= this.encodedBounds.copy());
  }

  getPartition(key: unknown): number {
    const bounds = this.rangeBounds;
    let low = 0;
    for (let high = bounds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.order(key as K, bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : bounds.length - low;
  }

  override equals(other: unknown): boolean {
    const isAlike =
      other instanceof RangePartitioner && other.ascending === this.ascending && other.order === this.order;
    return isAlike && equal(other.rangeBounds, this.rangeBounds);
  }

  override hashCode(): number {
    return [...this.rangeBounds, this.ascending].reduce<number>(
      (hash, part) => (Math.imul(31, hash) + hashCode(part)) | 0,
      1,
    );
  }

  override [SHOW](): string {
    // Hashing an instance could run the user's code.
    return this.encodedBounds.definitions.length > 0 ? identityOf(this) : identityOf(this, this.hashCode());
  }

  [SHIPPED_FIELDS](): object {
    return { ...this, decodedBounds: undefined };
  }
}
