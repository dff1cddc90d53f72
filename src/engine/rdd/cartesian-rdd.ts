import type { TaskContext } from "../executor/task-context.js";
import { tupleOf } from "../values/tag.js";
import { NarrowDependency } from "./dependency.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

/** One side of a grid of partitions, whose rows are as long as `right` has partitions. */
export class GridDependency extends NarrowDependency {
  constructor(
    rdd: RDD<unknown>,
    private readonly right: RDD<unknown>,
    private readonly isRow: boolean,
  ) {
    super(rdd);
  }

  getParents(partition: number): number[] {
    const width = this.right.getNumPartitions();
    return [this.isRow ? Math.floor(partition / width) : partition % width];
  }
}

/** Every record of one RDD with every record of another. */
export class CartesianRDD<T, U> extends NumberedRDD<[T, U]> {
  constructor(left: RDD<T>, right: RDD<U>) {
    const dependencies = [new GridDependency(left, right, true), new GridDependency(right, right, false)];
    super(left.context, dependencies, tupleOf(left.elementTag, right.elementTag));
  }

  protected override countPartitions(): number {
    return this.parent(0).getNumPartitions() * this.parent(1).getNumPartitions();
  }

  /** As in Spark, the right partition is computed again for each left record: cache it if that is costly. */
  *compute({ index }: Partition, context: TaskContext): Iterable<[T, U]> {
    const [[left, row], [right, column]] = this.narrowParents(index);
    for (const x of left.recordsAt(row, context))
      for (const y of right.recordsAt(column, context)) yield [x as T, y as U];
  }
}
