import { captureCallSite, type CallSite } from "../call-site.js";
import type { Vocabulary } from "../closure/pack.js";
import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { Lease } from "../driver/cleaner.js";
import type { Aggregator } from "../executor/combiner.js";
import type { ShuffleSpec } from "../executor/shuffle.js";
import type { ShuffleRef } from "../scheduler/protocol.js";
import { hashingOf } from "../values/hash.js";
import { identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import { keyTagOf, type Tag } from "../values/tag.js";
import type { Partitioner } from "./partitioner.js";
import type { RDD } from "./rdd.js";

/** How an RDD's partitions derive from a parent's. */
export abstract class Dependency {
  constructor(readonly rdd: RDD<unknown>) {}

  toString(): string {
    return identityOf(this);
  }

  [SHOW](): string {
    return identityOf(this);
  }
}

/** Each partition reads a few of the parent's, so both are computed in one task. */
export abstract class NarrowDependency extends Dependency {
  abstract getParents(partition: number): number[];
}

export class OneToOneDependency extends NarrowDependency {
  getParents(partition: number): number[] {
    return [partition];
  }
}

/** Each partition may read from all of the parent's, so a stage ends here. */
export class ShuffleDependency extends Dependency {
  readonly shuffleId: number;
  readonly callSite: CallSite = captureCallSite();
  /** @internal True once its stage has finished. From then on, its code is packed only if an output is lost. */
  hasRun = false;
  /** @internal What its records may need in order to be read. */
  vocabulary: Vocabulary | undefined;
  private readonly lease: Lease;
  private knownRef: ShuffleRef | undefined;

  constructor(
    rdd: RDD<unknown>,
    readonly partitioner: Partitioner,
    /** @internal */ readonly keyTag: Tag = keyTagOf(rdd.elementTag),
    /** @internal */ readonly mapSideAggregator?: Aggregator<unknown, unknown>,
  ) {
    super(rdd);
    const { driver } = rdd.context;
    driver.requirePartitionLimit(partitioner.numPartitions);
    this.shuffleId = driver.nextId("shuffle");
    this.lease = driver.cleaner.lease(this);
  }

  get mapSideCombine(): boolean {
    return this.mapSideAggregator !== undefined;
  }

  /** @internal */
  get ref(): ShuffleRef {
    if (this.knownRef) return this.knownRef;
    // Files that a command has looked at are listed again, and may then have other splits.
    this.rdd.context.driver.undoAfterInspection(() => (this.knownRef = undefined));
    return (this.knownRef = { key: this.lease.key, id: this.shuffleId, numMaps: this.rdd.getNumPartitions() });
  }

  /** @internal */
  spec(): ShuffleSpec {
    return { partitioner: this.partitioner, hashing: hashingOf(this.keyTag), aggregator: this.mapSideAggregator };
  }

  /** The reducers need nothing of the stage before them. */
  [SHIPPED_FIELDS](): object {
    return { shuffleId: this.shuffleId, knownRef: this.ref };
  }
}
