// The RDDs that a SparkContext makes from nothing. Each has the classes and ids that Spark's has.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException, requirement } from "../errors.js";
import { Batches } from "../executor/pipeline.js";
import { preview } from "../values/format.js";
import { Range } from "../values/range.js";
import { refine } from "../values/refine.js";
import { argumentOf, arrayOf, INT, LONG, type Tag } from "../values/tag.js";
import { perPartition, type PartitionFunction } from "./map-partitions-rdd.js";
import { ParallelCollectionRDD, rangeBatches, sliceStart } from "./parallel-collection-rdd.js";
import { requireWholeCount } from "./partitioner.js";
import { RDD } from "./rdd.js";

export const sliceOfRange = shippable(
  (numbers: Range, count: number): PartitionFunction<unknown, number> =>
    (_, { index }) => {
      return new Batches(
        rangeBatches(
          numbers.slice(sliceStart(index, numbers.length, count), sliceStart(index + 1, numbers.length, count)),
        ),
      );
    },
);

export function parallelize<T>(
  context: SparkContext,
  data: Iterable<T>,
  numSlices: number,
  inferred: Tag,
  locations?: readonly (readonly string[])[],
): RDD<T> {
  if (data instanceof RDD || typeof data?.[Symbol.iterator] !== "function") {
    throw new IllegalArgumentException(
      `parallelize needs an array, a range or another iterable, but got ${preview(data)}`,
    );
  }
  requireWholeCount(numSlices);
  context.driver.requirePartitionLimit(numSlices);
  const elements = Array.isArray(data) || data instanceof Range ? (data as T[] | Range) : [...data];
  // The values correct the inferred type, or supply it.
  const sample = elements instanceof Range ? [elements.start, elements.end - Math.sign(elements.step)] : elements;
  return new ParallelCollectionRDD(
    context,
    elements,
    numSlices,
    argumentOf(refine(arrayOf(inferred), sample), 0),
    locations,
  );
}

export function rangeRDD(
  context: SparkContext,
  start: number,
  end: number,
  step: number,
  numSlices: number,
): RDD<number> {
  requirement(step !== 0, "step cannot be 0");
  const numbers = new Range(start, end, step);
  return perPartition(
    parallelize(context, new Range(0, numSlices, 1), numSlices, INT),
    sliceOfRange(numbers, numSlices),
    LONG,
  );
}
