import { reachableInstances } from "../inspector.js";
import type { StorageKey } from "../scheduler/protocol.js";
import type { SchedulerClient } from "./scheduler-client.js";

/** A claim on stored blocks, held by the RDD or shuffle that they belong to. They are freed when it is unreachable. */
export class Lease<Owner = unknown> {
  constructor(
    readonly key: StorageKey,
    readonly owner: Owner,
    readonly cleaner: Cleaner,
  ) {}
}

const MAX_GROWTH_BETWEEN_SWEEPS = 128 * 2 ** 20;

/** Frees the blocks that no RDD can reach any more: Spark's `ContextCleaner`. */
export class Cleaner {
  private keyCount = 0;
  private nextSweep: number;
  private readonly growth: number;
  private isStopped = false;
  private readonly finalizer = new FinalizationRegistry<StorageKey>((key) => {
    if (!this.isStopped) this.client.releaseSoon(key);
  });

  constructor(
    private readonly client: SchedulerClient,
    shuffleMemory: number,
  ) {
    this.nextSweep = this.growth = Math.max(2 ** 20, Math.min(shuffleMemory, MAX_GROWTH_BETWEEN_SWEEPS));
  }

  lease<Owner>(owner: Owner): Lease<Owner> {
    const lease = new Lease(this.keyCount++, owner, this);
    this.finalizer.register(lease, lease.key);
    return lease;
  }

  liveLeases(): Lease[] {
    return reachableInstances<Lease>(Lease).filter(({ cleaner }) => cleaner === this);
  }

  /** Finalizers run only between turns of the event loop, and an iterative program may never take one. */
  sweepIfGrown(storedBytes: number): void {
    if (storedBytes < this.nextSweep) return;
    const left = this.client.call(
      "retainOnly",
      this.liveLeases().map(({ key }) => key),
    );
    this.nextSweep = left + Math.max(this.growth, left / 2);
  }

  stop(): void {
    this.isStopped = true;
  }
}
