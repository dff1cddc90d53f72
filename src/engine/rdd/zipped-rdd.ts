import { IllegalArgumentException } from "../errors.js";
import { through } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { RecordIterator } from "../values/record-iterator.js";
import { LONG, tupleOf, type Tag } from "../values/tag.js";
import { OneToOneDependency } from "./dependency.js";
import { usersRecords } from "./map-partitions-rdd.js";
import { isAsyncFunction, NumberedRDD, type Partition, type RDD } from "./rdd.js";
import { counting } from "./task-functions.js";

export type ZipFunction = (...partitions: RecordIterator<never>[]) => unknown;

/** A function of several RDDs' partitions with the same index. */
abstract class ZippedPartitionsRDD<V> extends NumberedRDD<V> {
  constructor(
    parents: readonly RDD<unknown>[],
    private readonly f: ZipFunction,
    tag: Tag,
    preservesPartitioning: boolean,
  ) {
    super(
      parents[0].context,
      parents.map((parent) => new OneToOneDependency(parent)),
      tag,
    );
    if (preservesPartitioning) this.partitioner = parents[0].partitioner;
  }

  protected override countPartitions(): number {
    const counts = this.dependencies.map(({ rdd }) => rdd.getNumPartitions());
    if (counts.every((count) => count === counts[0])) return counts[0];
    throw new IllegalArgumentException(`Can't zip RDDs with unequal numbers of partitions: List(${counts.join(", ")})`);
  }

  compute({ index }: Partition, context: TaskContext): Iterable<V> {
    const partitions = this.dependencies.map(
      ({ rdd }) => new RecordIterator(rdd.recordsAt(index, context) as Iterable<never>),
    );
    return usersRecords(this.f(...partitions), isAsyncFunction(this.f), { index, context, origin: this.origin() });
  }

  override evaluation(): { isAsync: boolean; isStep: boolean } {
    return { isAsync: !this.persistence.isCheckpointed && isAsyncFunction(this.f), isStep: false };
  }
}

export class ZippedPartitionsRDD2<V> extends ZippedPartitionsRDD<V> {}
export class ZippedPartitionsRDD3<V> extends ZippedPartitionsRDD<V> {}
export class ZippedPartitionsRDD4<V> extends ZippedPartitionsRDD<V> {}

/** Each record with its position. Making one runs a job, to count the records before each partition. */
export class ZippedWithIndexRDD<T> extends NumberedRDD<[T, number]> {
  private readonly starts: number[] = [0];

  constructor(parent: RDD<T>) {
    super(parent, [], tupleOf(parent.elementTag, LONG));
    const partitions = Array.from({ length: parent.getNumPartitions() - 1 }, (_, index) => index);
    const counts =
      partitions.length === 0
        ? []
        : parent.context.driver.runJob({ rdd: parent, action: { into: counting }, partitions });
    for (const count of counts) this.starts.push(this.starts.at(-1)! + count);
  }

  compute({ index }: Partition, context: TaskContext): Iterable<[T, number]> {
    let position = this.starts[index];
    return through(
      this.firstParent().recordsAt(index, context),
      { kind: "map", f: (record) => [record, position++] },
      context,
    );
  }
}
