import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { listInputFiles, type InputFile, type ListingOptions } from "../io/listing.js";
import { asUri } from "../io/paths.js";
import { groupFiles, groupSizeFor, splitFiles, splitSizeFor, type FileSplit } from "../io/splits.js";
import { readWholeText } from "../io/text-input.js";
import { STRING, tupleOf, type Tag } from "../values/tag.js";
import { requireWholeCount } from "./partitioner.js";
import { RDD, type Partition } from "./rdd.js";

export interface InputFormat<T> {
  isSplittable(path: string): boolean;
  /** Called on the driver, also for an empty file, which no task reads. */
  check?(file: InputFile): void;
  read(split: FileSplit, context: TaskContext): Iterable<T[]>;
}

/** Records from files, which are listed when the partitions are first needed. */
export abstract class FileRDD<T> extends RDD<T> {
  files: readonly InputFile[] = [];
  private readonly workingDirectory = process.cwd();

  constructor(
    context: SparkContext,
    private readonly location: string,
    readonly minPartitions: number,
    tag: Tag,
  ) {
    requireWholeCount(minPartitions);
    context.driver.requirePartitionLimit(minPartitions);
    if (typeof location !== "string") throw new TypeError(`A path must be a string, but got ${String(location)}`);
    super(context, [], tag);
    this.name = location;
  }

  protected listFiles(otherwise: ListingOptions["subfolders"]): readonly InputFile[] {
    const subfolders = this.context.driver.settings.readsRecursively ? "read" : otherwise;
    return (this.files = listInputFiles(this.location, { workingDirectory: this.workingDirectory, subfolders }));
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), files: [] };
  }
}

export type SplitPartition = Partition & FileSplit;

/** Files, cut into splits by Hadoop's arithmetic. */
export class HadoopRDD<T> extends FileRDD<T> {
  constructor(
    context: SparkContext,
    location: string,
    minPartitions: number,
    readonly format: InputFormat<T>,
    tag: Tag,
  ) {
    super(context, location, minPartitions, tag);
  }

  protected getPartitions(): SplitPartition[] {
    const files = this.listFiles("refuse");
    for (const file of files) this.format.check?.(file);
    const splits = splitFiles(files, splitSizeFor(files, this.minPartitions), this.format.isSplittable);
    return splits.map((split, index) => ({ index, ...split }));
  }

  compute(split: Partition, context: TaskContext): Iterable<T> {
    return new Batches(this.blamed(this.format.read(split as SplitPartition, context), context));
  }

  private *blamed(batches: Iterable<T[]>, context: TaskContext): Generator<T[]> {
    try {
      yield* batches;
    } catch (error) {
      context.blame(error, this.origin());
      throw error;
    }
  }
}

export type GroupPartition = Partition & { readonly files: readonly InputFile[] };

/** Each file as one record: its path and its text. */
export class WholeTextFileRDD extends FileRDD<[string, string]> {
  constructor(context: SparkContext, location: string, minPartitions: number) {
    super(context, location, minPartitions, tupleOf(STRING, STRING));
  }

  protected getPartitions(): GroupPartition[] {
    const all = this.listFiles("skip");
    return groupFiles(all, groupSizeFor(all, this.minPartitions)).map((files, index) => ({ index, files }));
  }

  *compute(split: Partition, context: TaskContext): Iterable<[string, string]> {
    for (const { path, size } of (split as GroupPartition).files)
      yield [asUri(path), readWholeText(path, size, context)];
  }
}
