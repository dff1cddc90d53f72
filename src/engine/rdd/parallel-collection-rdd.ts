import { Encoded } from "../closure/encoded.js";
import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import { Batches } from "../executor/pipeline.js";
import { Range } from "../values/range.js";
import type { Tag } from "../values/tag.js";
import { NumberedRDD, type Partition } from "./rdd.js";

const BATCH_LENGTH = 1024;

/** Where a slice starts, when `length` elements are cut into `count` slices. */
export function sliceStart(index: number, length: number, count: number): number {
  const product = index * length;
  return Number.isSafeInteger(product)
    ? Math.floor(product / count)
    : Number((BigInt(index) * BigInt(length)) / BigInt(count));
}

export function* rangeBatches(numbers: Range): Generator<number[]> {
  for (let start = 0; start < numbers.length; start += BATCH_LENGTH)
    yield numbers.slice(start, start + BATCH_LENGTH).toArray();
}

/** A collection of the driver's, cut into slices. */
export class ParallelCollectionRDD<T> extends NumberedRDD<T> {
  /** As in Spark, the elements are taken when the partitions are first needed, not when the RDD is made. */
  private slices: Encoded<T> | undefined;
  private takenLength = 0;

  constructor(
    context: SparkContext,
    private readonly data: readonly T[] | Range,
    private readonly numSlices: number,
    tag: Tag,
    private readonly locations: readonly (readonly string[])[] = [],
  ) {
    super(context, [], tag);
  }

  get numElements(): number {
    return this.data instanceof Range ? this.data.length : this.takenLength;
  }

  /** The positions in the collection at which a slice starts and ends. */
  boundsOf(index: number): [start: number, end: number] {
    return [
      sliceStart(index, this.numElements, this.numSlices),
      sliceStart(index + 1, this.numElements, this.numSlices),
    ];
  }

  protected override countPartitions(): number {
    if (this.numSlices < 1) throw new IllegalArgumentException("Positive number of partitions required");
    if (!this.slices && !(this.data instanceof Range)) {
      this.takenLength = this.data.length;
      this.slices = new Encoded(this.sliced(this.data));
      this.context.driver.undoAfterInspection(() => (this.slices = undefined));
    }
    return this.numSlices;
  }

  compute({ index }: Partition): Iterable<T> {
    if (this.slices) return new Batches(this.slices.batches(index));
    return new Batches(rangeBatches((this.data as Range).slice(...this.boundsOf(index))) as Iterable<T[]>);
  }

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return this.locations[index] ?? [];
  }

  override [SHIPPED_FIELDS](): object {
    const fields = super[SHIPPED_FIELDS]();
    return { ...fields, data: this.data instanceof Range ? this.data : undefined, locations: [] };
  }

  private *sliced(data: readonly T[]): Generator<T[]> {
    for (let index = 0; index < this.numSlices; index++) yield data.slice(...this.boundsOf(index));
  }
}

export class EmptyRDD<T> extends NumberedRDD<T> {
  protected override countPartitions(): number {
    return 0;
  }

  compute(): Iterable<T> {
    return [];
  }
}
