import type { TaskContext } from "../executor/task-context.js";
import { groupByLocality } from "./coalescer.js";
import { NarrowDependency } from "./dependency.js";
import { sliceStart } from "./parallel-collection-rdd.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";
import { concatenated } from "./union-rdd.js";

/** Chooses which of a parent's partitions make up each of at most `maxPartitions` new ones. */
export interface PartitionCoalescer {
  coalesce(maxPartitions: number, parent: RDD<unknown>): number[][];
}

export class CoalescedDependency extends NarrowDependency {
  numGroups = 0;
  /** Left out where the groups are simply runs of neighbours, which need no memory. */
  groups: number[][] | undefined;

  getParents(partition: number): number[] {
    if (this.groups) return this.groups[partition];
    const [start, end] = [partition, partition + 1].map((group) =>
      sliceStart(group, this.rdd.getNumPartitions(), this.numGroups),
    );
    return Array.from({ length: end - start }, (_, offset) => start + offset);
  }
}

const coalescers = new WeakMap<RDD<unknown>, PartitionCoalescer>();

/** Fewer partitions without a shuffle: each reads several of its parent's. */
export class CoalescedRDD<T> extends NumberedRDD<T> {
  constructor(
    parent: RDD<T>,
    private readonly maxPartitions: number,
    coalescer?: PartitionCoalescer,
  ) {
    super(parent.context, [new CoalescedDependency(parent)], parent.elementTag);
    if (coalescer) coalescers.set(this, coalescer);
  }

  protected override countPartitions(): number {
    const dependency = this.dependencies[0] as CoalescedDependency;
    if (dependency.numGroups > 0) return dependency.numGroups;
    const count = Math.min(this.maxPartitions, dependency.rdd.getNumPartitions());
    dependency.groups =
      coalescers.get(this)?.coalesce(this.maxPartitions, dependency.rdd) ?? groupByLocality(dependency.rdd, count);
    this.context.driver.undoAfterInspection(() => (dependency.numGroups = 0));
    return (dependency.numGroups = dependency.groups?.length ?? count);
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    return concatenated(this.narrowParents(index), context);
  }
}
