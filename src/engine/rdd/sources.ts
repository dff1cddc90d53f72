// The RDDs that a SparkContext makes from nothing. Each has the classes and ids that Spark's has.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException, requirement } from "../errors.js";
import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { readObjects, refuseEmptyObjectFile } from "../io/object-file.js";
import { readSequenceFile } from "../io/sequence-file.js";
import type { FileSplit } from "../io/splits.js";
import { isSplittableText, readLines } from "../io/text-input.js";
import { preview } from "../values/format.js";
import { Range } from "../values/range.js";
import { refine } from "../values/refine.js";
import { argumentOf, arrayOf, INT, LONG, STRING, type Tag } from "../values/tag.js";
import type { Definition } from "../values/wire.js";
import { HadoopRDD, WholeTextFileRDD, type InputFormat } from "./hadoop-rdd.js";
import { perPartition, stepped, type PartitionFunction } from "./map-partitions-rdd.js";
import { ParallelCollectionRDD, rangeBatches, sliceStart } from "./parallel-collection-rdd.js";
import { requireWholeCount } from "./partitioner.js";
import { RDD } from "./rdd.js";
import { identity } from "./task-functions.js";

export const always = (): boolean => true;

export const TEXT_INPUT: InputFormat<string> = { isSplittable: isSplittableText, read: readLines };
export const SEQUENCE_INPUT: InputFormat<unknown> = { isSplittable: always, read: readSequenceFile };
export const objectInput = shippable((classes: Definition[]): InputFormat<unknown> => ({
  isSplittable: always,
  check: refuseEmptyObjectFile,
  read: (split: FileSplit, context: TaskContext) => readObjects(split, classes, context),
}));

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

/** In Spark a second RDD takes the records out of Hadoop's classes. */
function unwrapped<T>(source: RDD<unknown>): RDD<T> {
  return stepped(source, "map", identity, source.elementTag);
}

export function textFile(context: SparkContext, path: string, minPartitions: number): RDD<string> {
  return unwrapped<string>(new HadoopRDD(context, path, minPartitions, TEXT_INPUT, STRING)).setName(path);
}

export function wholeTextFiles(context: SparkContext, path: string, minPartitions: number): RDD<[string, string]> {
  return unwrapped<[string, string]>(new WholeTextFileRDD(context, path, minPartitions)).setName(path);
}

export function binaryInput<T>(
  context: SparkContext,
  path: string,
  minPartitions: number,
  format: InputFormat<unknown>,
  tag: Tag,
): RDD<T> {
  return unwrapped(new HadoopRDD(context, path, minPartitions, format, tag));
}
