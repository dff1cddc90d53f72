// Which blocks are stored, whose they are, and where that draws tasks.
import type { SparkContext } from "../context.js";
import type { ShuffleDependency } from "../rdd/dependency.js";
import type { RDD } from "../rdd/rdd.js";
import { UnionRDD } from "../rdd/union-rdd.js";
import type { BlockStatus, Holding } from "../scheduler/protocol.js";

type AnyRDD = RDD<unknown>;

/** How far a search for a partition's preferred place goes. */
const MAX_STEPS = 1000;

/** An RDD's cached blocks, by partition. */
export function cachedBlocksOf({ persistence: { cacheKey }, context: { driver } }: AnyRDD): Map<number, BlockStatus> {
  const blocks = cacheKey === undefined || driver.isStopped ? [] : driver.client.call("blocks", cacheKey);
  return new Map(blocks.map((block) => [block.partition, block]));
}

/** As Spark's scheduler finds them: who has the partition cached, or else its own locations, or else a narrow parent's. */
export function preferredPlacesOf(last: AnyRDD, partitions: readonly number[]): (readonly string[])[] {
  const cached = new Map<AnyRDD, Map<number, BlockStatus>>();
  return partitions.map((partition) => {
    const stack: [AnyRDD, number][] = [[last, partition]];
    for (let steps = 0; stack.length > 0 && steps < MAX_STEPS; steps++) {
      const [rdd, index] = stack.pop()!;
      if (!cached.has(rdd)) cached.set(rdd, cachedBlocksOf(rdd));
      const block = cached.get(rdd)!.get(index);
      // A union's are its parent's, and asking each of thousands of nested ones would walk the rest again.
      const own = rdd instanceof UnionRDD ? [] : rdd.preferredLocations(rdd.partitionAt(index));
      const places = block?.executors.map((id) => `executor ${id}`) ?? own;
      if (places.length > 0) return places;
      stack.push(...rdd.narrowParents(index).slice(0, MAX_STEPS).reverse());
    }
    return [];
  });
}

/** The persisted RDDs and the shuffles that can still be reached, oldest first, each with what is stored of it. */
export function storedOwners({ driver }: SparkContext): { owner: AnyRDD | ShuffleDependency; holding?: Holding }[] {
  driver.requireRunning();
  const leases = driver.cleaner.liveLeases().sort((a, b) => a.key - b.key);
  const holdings = new Map(driver.client.call("holdings").map((holding) => [holding.key, holding]));
  return leases.map(({ key, owner }) => ({ owner: owner as AnyRDD | ShuffleDependency, holding: holdings.get(key) }));
}
