import type { SparkContext } from "../context.js";
import { Batches, batchesOf } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { Some } from "../values/option.js";
import { keyTagOf, widenAll, type Tag } from "../values/tag.js";
import { NarrowDependency, OneToOneDependency } from "./dependency.js";
import { forKeys, isPartitionedBy, isPlacedBy, type Partitioner } from "./partitioner.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";
import { ShuffledRDD } from "./shuffled-rdd.js";

/** A parent whose partitions stand, in a row, from `outStart` on among the child's. */
export class RangeDependency extends NarrowDependency {
  outStart = 0;

  getParents(partition: number): number[] {
    const index = partition - this.outStart;
    return index >= 0 && index < this.rdd.getNumPartitions() ? [index] : [];
  }
}

type Span = Pick<RangeDependency, "rdd" | "outStart">;

const leavesOfUnions = new WeakMap<RDD<unknown>, Span[]>();

function locate(spans: readonly Span[], index: number): [RDD<unknown>, number] {
  let low = 0;
  for (let high = spans.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (spans[middle].outStart <= index) low = middle;
    else high = middle - 1;
  }
  return [spans[low].rdd, index - spans[low].outStart];
}

/** Its parents' partitions, one parent after another. */
export class UnionRDD<T> extends NumberedRDD<T> {
  constructor(context: SparkContext, parents: readonly RDD<T>[], tag: Tag) {
    super(
      context,
      parents.map((parent) => new RangeDependency(parent)),
      tag,
    );
  }

  protected override countPartitions(): number {
    let count = 0;
    for (const dependency of this.dependencies as RangeDependency[]) {
      dependency.outStart = count;
      count += dependency.rdd.getNumPartitions();
    }
    return count;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    if (!leavesOfUnions.has(this)) leavesOfUnions.set(this, this.leaves());
    const [parent, parentIndex] = locate(leavesOfUnions.get(this)!, index);
    return parent.recordsAt(parentIndex, context) as Iterable<T>;
  }

  override narrowParents(index: number): [RDD<unknown>, number][] {
    return this.persistence.isCheckpointed ? super.narrowParents(index) : [this.locate(index)];
  }

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    let [parent, parentIndex] = this.locate(index);
    while (parent instanceof UnionRDD && !parent.persistence.isCheckpointed)
      [parent, parentIndex] = parent.locate(parentIndex);
    return parent.preferredLocations(parent.partitionAt(parentIndex));
  }

  private locate(index: number): [RDD<unknown>, number] {
    return locate(this.dependencies as RangeDependency[], index);
  }

  /** A union in a loop nests thousands deep, which is too far for each of its tasks to walk. */
  private leaves(): Span[] {
    const leaves: Span[] = [];
    let outStart = 0;
    for (const stack = this.dependencies.toReversed(); stack.length > 0;) {
      const { rdd } = stack.pop()!;
      if (rdd instanceof UnionRDD && rdd.persistence.cacheKey === undefined && !rdd.persistence.isCheckpointed) {
        for (const dependency of rdd.dependencies.toReversed()) stack.push(dependency);
      } else {
        leaves.push({ rdd, outStart });
        outStart += rdd.getNumPartitions();
      }
    }
    return leaves;
  }
}

/** The records of several partitions, one partition after another. */
export function concatenated<T>(parts: readonly [RDD<unknown>, number][], context: TaskContext): Iterable<T> {
  if (parts.length === 1) return parts[0][0].recordsAt(parts[0][1], context) as Iterable<T>;
  return new Batches(
    (function* () {
      for (const [rdd, index] of parts) yield* batchesOf(rdd.recordsAt(index, context) as Iterable<T>);
    })(),
  );
}

/** The union of RDDs with one partitioner, which it keeps: each partition joins the parents' of the same index. */
export class PartitionerAwareUnionRDD<T> extends NumberedRDD<T> {
  constructor(context: SparkContext, parents: readonly RDD<T>[], partitioner: Partitioner, tag: Tag) {
    super(
      context,
      parents.map((parent) => new OneToOneDependency(parent)),
      tag,
    );
    this.partitioner = Some(partitioner);
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    return concatenated(this.narrowParents(index), context);
  }
}

export function union<T>(context: SparkContext, rdds: readonly RDD<T>[]): RDD<T> {
  const tag = widenAll(rdds.map(({ elementTag }) => elementTag));
  const parents = rdds.filter((rdd) => rdd.getNumPartitions() > 0);
  const [shared] = parents[0]?.partitioner ?? [];
  if (!shared || !parents.every((rdd) => isPartitionedBy(rdd, shared))) return new UnionRDD(context, parents, tag);
  const placing = parents.every((rdd) => isPlacedBy(rdd, shared)) ? shared : forKeys(shared, keyTagOf(tag));
  const placed = parents.map((rdd) => (isPlacedBy(rdd, placing) ? rdd : new ShuffledRDD<T>(rdd, placing, tag)));
  return new PartitionerAwareUnionRDD(context, placed, placing, tag);
}
