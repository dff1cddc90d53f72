import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { Lease } from "../driver/cleaner.js";
import type { StorageKey } from "../scheduler/protocol.js";
import { StorageLevel } from "../storage-level.js";

/** Whether and how an RDD is cached or checkpointed. */
export class Persistence {
  level = StorageLevel.NONE;
  /** Set while the RDD is persisted. */
  cacheKey: StorageKey | undefined;
  lease: Lease | undefined;
  /** The kind of checkpoint that was asked for. */
  checkpoint: "reliable" | "local" | undefined;
  /** After its first job, it is too late for a checkpoint. */
  hasBeenInJob = false;
  isCheckpointed = false;
  checkpointFolder: string | undefined;

  [SHIPPED_FIELDS](): object {
    return this.cacheKey === undefined && !this.isCheckpointed ? {} : { ...this, lease: undefined };
  }
}
