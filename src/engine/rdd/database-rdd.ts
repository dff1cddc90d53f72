import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { RDD, type Partition } from "./rdd.js";

/** Records from a server, each partition by a request of its own. */
export abstract class DatabaseRDD<T, Own extends Partition = Partition> extends RDD<T> {
  /** @internal Why the partitions are as they are. */
  abstract get reason(): string;

  protected abstract describe(partition: Own): string;
  protected abstract batchesOf(partition: Own, context: TaskContext): Iterable<T[]>;

  /** @internal What a partition covers. */
  describePartition(index: number): string {
    return this.describe(this.partitionAt(index) as Own);
  }

  compute(split: Partition, context: TaskContext): Iterable<T> {
    return new Batches(context.blaming(this.origin(), () => this.batchesOf(split as Own, context)));
  }
}

/** `JdbcRDD`'s arithmetic: the first and the last number of one of `count` even parts. */
export function partOfRange(first: bigint, last: bigint, index: number, count: number): [bigint, bigint] {
  const startOf = (part: number): bigint => first + (BigInt(part) * (1n + last - first)) / BigInt(count);
  return [startOf(index), startOf(index + 1) - 1n];
}
