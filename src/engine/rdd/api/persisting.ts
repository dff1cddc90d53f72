import { IllegalArgumentException, SparkException, UnsupportedOperationException } from "../../errors.js";
import { asUri } from "../../io/paths.js";
import { StorageLevel } from "../../storage-level.js";
import { equal } from "../../values/equality.js";
import { preview } from "../../values/format.js";
import { optionFrom, type Option } from "../../values/option.js";
import { debugString } from "../debug-string.js";
import { ShuffleDependency } from "../dependency.js";
import type { Persistence } from "../persistence.js";
import type { RDD } from "../rdd.js";

function change(rdd: RDD<unknown>, changes: Partial<Persistence>): void {
  const before = { ...rdd.persistence };
  rdd.context.driver.undoAfterInspection(() => Object.assign(rdd.persistence, before));
  Object.assign(rdd.persistence, changes);
}

function setLevel(rdd: RDD<unknown>, level: StorageLevel): void {
  const lease = level.isValid ? (rdd.persistence.lease ?? rdd.context.driver.cleaner.lease(rdd)) : undefined;
  change(rdd, { level, lease, cacheKey: lease?.key });
}

const withDisk = ({ useMemory, deserialized, replication }: StorageLevel): StorageLevel =>
  new StorageLevel(true, useMemory, false, deserialized, replication);

/** Caching, checkpoints and lineage. */
export class Persisting {
  /** Keeps each partition, once a job has computed it, at the given level. */
  persist<Self extends RDD<unknown>>(this: Self, level: StorageLevel = StorageLevel.MEMORY_ONLY): Self {
    if (!(level instanceof StorageLevel)) {
      throw new IllegalArgumentException(
        `persist needs a level such as StorageLevel.MEMORY_AND_DISK, but got ${preview(level)}`,
      );
    }
    const isLocalCheckpoint = this.persistence.checkpoint === "local";
    if (this.persistence.level.isValid && !equal(level, this.persistence.level) && !isLocalCheckpoint) {
      throw new UnsupportedOperationException(
        "Cannot change storage level of an RDD after it was already assigned a level",
      );
    }
    setLevel(this, isLocalCheckpoint ? withDisk(level) : level);
    return this;
  }

  /** Persists in memory. */
  cache<Self extends RDD<unknown>>(this: Self): Self {
    return this.persist();
  }

  /** Frees the cached partitions, and caches no more. It always waits until that is done. */
  unpersist<Self extends RDD<unknown>>(this: Self, _blocking?: boolean): Self {
    const { driver } = this.context;
    const { cacheKey } = this.persistence;
    if (cacheKey !== undefined && !driver.isInspecting && !driver.isStopped) driver.client.call("drop", cacheKey);
    setLevel(this, StorageLevel.NONE);
    return this;
  }

  /** The level that it is persisted at, or `StorageLevel.NONE`. */
  getStorageLevel(this: RDD<unknown>): StorageLevel {
    return this.persistence.level;
  }

  /** After its first job, writes the RDD to the checkpoint directory and forgets its parents. */
  checkpoint(this: RDD<unknown>): void {
    if (!this.context.driver.checkpointDirectory)
      throw new SparkException("Checkpoint directory has not been set in the SparkContext");
    if (!this.persistence.checkpoint) change(this, { checkpoint: "reliable" });
  }

  /** After its first job, forgets the RDD's parents and relies on its cache, which is lost with an executor. */
  localCheckpoint<Self extends RDD<unknown>>(this: Self): Self {
    const { level, isCheckpointed } = this.persistence;
    setLevel(this, level.isValid ? withDisk(level) : StorageLevel.MEMORY_AND_DISK);
    if (!isCheckpointed) change(this, { checkpoint: "local" });
    return this;
  }

  /** Whether its checkpoint has been made. */
  isCheckpointed(this: RDD<unknown>): boolean {
    return this.persistence.isCheckpointed;
  }

  /** The folder of its checkpoint, which `sc.objectFile` can read. */
  getCheckpointFile(this: RDD<unknown>): Option<string> {
    return optionFrom(this.persistence.checkpointFolder).map(asUri);
  }

  /** Frees the outputs of the shuffles that it comes from, back to the nearest persisted RDDs. */
  cleanShuffleDependencies(this: RDD<unknown>, _blocking?: boolean): void {
    const dependencies = new Set(this.dependencies);
    for (const dependency of dependencies) {
      if (dependency instanceof ShuffleDependency) this.context.driver.client.call("drop", dependency.ref.key);
      if (dependency.rdd.persistence.cacheKey === undefined)
        for (const earlier of dependency.rdd.dependencies) dependencies.add(earlier);
    }
  }

  /** The lineage as text, indented at each shuffle. */
  toDebugString(this: RDD<unknown>): string {
    return debugString(this);
  }
}
