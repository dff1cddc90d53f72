import { IllegalArgumentException, requirement } from "../errors.js";
import { preview } from "../values/format.js";
import { hashCode, hashingOf, type Hashing } from "../values/hash.js";
import { identityHash, identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import type { Tag } from "../values/tag.js";
import type { RDD } from "./rdd.js";

/** Says which partition each key belongs to. */
export abstract class Partitioner {
  abstract readonly numPartitions: number;

  abstract getPartition(key: unknown): number;

  /** Two RDDs with equal partitioners are joined without a shuffle. */
  equals(other: unknown): boolean {
    return other === this;
  }

  hashCode(): number {
    return identityHash(this);
  }

  toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    return identityOf(this);
  }
}

/** Places a key by its JVM hash code. */
export class HashPartitioner extends Partitioner {
  /** @internal */
  hashing: Hashing = "byValue";

  constructor(readonly numPartitions: number) {
    super();
    requireWholeCount(numPartitions);
    requirement(numPartitions >= 0, `Number of partitions (${numPartitions}) cannot be negative.`);
  }

  getPartition(key: unknown): number {
    const remainder = hashCode(key, this.hashing) % this.numPartitions;
    return remainder < 0 ? remainder + this.numPartitions : remainder + 0;
  }

  override equals(other: unknown): boolean {
    return other instanceof HashPartitioner && other.numPartitions === this.numPartitions;
  }

  override hashCode(): number {
    return this.numPartitions;
  }

  override [SHOW](): string {
    return identityOf(this, this.numPartitions);
  }
}

export function requireWholeCount(count: unknown): asserts count is number {
  if (Number.isInteger(count)) return;
  throw new IllegalArgumentException(`The number of partitions must be a whole number, but got ${preview(count)}`);
}

export type PartitionerOrCount = Partitioner | number;

/** The partitioner that a by-key operation uses: the one asked for, or else one that spares a shuffle. */
export function choosePartitioner(asked: PartitionerOrCount | undefined, rdds: readonly RDD<unknown>[]): Partitioner {
  if (asked instanceof Partitioner) {
    requireWholeCount(asked.numPartitions);
    return asked;
  }
  if (asked !== undefined) return new HashPartitioner(asked);
  const { defaultParallelism, hasDefaultParallelism } = rdds[0].context.driver.settings;
  const most = Math.max(...rdds.map((rdd) => rdd.getNumPartitions()));
  const byDefault = hasDefaultParallelism ? defaultParallelism : most;
  const existing = rdds.flatMap(({ partitioner }) => [...partitioner]).filter(({ numPartitions }) => numPartitions > 0);
  const [largest] = existing.sort((a, b) => b.numPartitions - a.numPartitions);
  // A partitioner with ten times too few partitions is not worth keeping.
  return largest && (most < 10 * largest.numPartitions || byDefault <= largest.numPartitions)
    ? largest
    : new HashPartitioner(byDefault);
}

/** The partitioner, set to hash keys of this type as the JVM does. */
export function forKeys(partitioner: Partitioner, keyTag: Tag): Partitioner {
  const hashing = hashingOf(keyTag);
  if (!(partitioner instanceof HashPartitioner) || partitioner.hashing === hashing) return partitioner;
  return Object.assign(Object.create(Object.getPrototypeOf(partitioner)) as HashPartitioner, partitioner, { hashing });
}

/** Whether an RDD has this partitioner, under whatever type of key. Equal keys are then in one partition. */
export function isPartitionedBy({ partitioner: own }: RDD<unknown>, partitioner: Partitioner): boolean {
  return own.isDefined && own.get.equals(partitioner);
}

/** Whether an RDD's keys are in the very partitions where `partitioner` would put them. */
export function isPlacedBy(rdd: RDD<unknown>, partitioner: Partitioner): boolean {
  const hashingUnder = (some: Partitioner): Hashing | undefined =>
    some instanceof HashPartitioner ? some.hashing : undefined;
  return isPartitionedBy(rdd, partitioner) && hashingUnder(rdd.partitioner.get) === hashingUnder(partitioner);
}
