import type { TaskContext } from "../executor/task-context.js";
import { NarrowDependency } from "./dependency.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

export class PruneDependency extends NarrowDependency {
  constructor(
    rdd: RDD<unknown>,
    readonly kept: readonly number[],
  ) {
    super(rdd);
  }

  getParents(partition: number): number[] {
    return [this.kept[partition]];
  }
}

/** Some of its parent's partitions. No task is run for the others. */
export class PartitionPruningRDD<T> extends NumberedRDD<T> {
  constructor(parent: RDD<T>, isKept: (index: number) => boolean) {
    const kept = parent.partitions.map(({ index }) => index).filter((index) => isKept(index));
    super(parent.context, [new PruneDependency(parent, kept)], parent.elementTag);
  }

  protected override countPartitions(): number {
    return (this.dependencies[0] as PruneDependency).kept.length;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    return this.firstParent().recordsAt((this.dependencies[0] as PruneDependency).kept[index], context);
  }
}
