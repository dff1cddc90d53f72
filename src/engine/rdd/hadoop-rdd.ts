import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { PortableDataStream } from "../io/binary.js";
import type { Configuration } from "../io/hadoop/configuration.js";
import { listInputFiles, type InputFile, type ListingOptions } from "../io/listing.js";
import { asUri } from "../io/paths.js";
import * as splits from "../io/splits.js";
import type { SplitOf } from "../io/splits.js";
import { describeTextFiles, type EncodingChoice, type TextFile } from "../io/text-files.js";
import { readWholeText } from "../io/text-input.js";
import { Remarks, warn } from "../io/warnings.js";
import { STRING, tagNamed, tupleOf, type Tag } from "../values/tag.js";
import { requireWholeCount } from "./partitioner.js";
import { RDD, type Partition } from "./rdd.js";

export interface InputFormat<T, File extends InputFile = InputFile> {
  /** Called once, on the driver, to find what the tasks must know of each file. It sees empty files too. */
  describe(files: readonly InputFile[], remarks: Remarks): readonly File[];
  isSplittable(file: File): boolean;
  read(split: SplitOf<File>, context: TaskContext): Iterable<T[]>;
}

/** Files, as they were named and from where. */
export class Location {
  private readonly workingDirectory = process.cwd();
  private readonly isRecursive: boolean;

  constructor(
    readonly text: string,
    conf?: Configuration,
  ) {
    if (typeof text !== "string") throw new TypeError(`A path must be a string, but got ${String(text)}`);
    this.isRecursive = conf?.getBoolean("mapreduce.input.fileinputformat.input.dir.recursive", false) ?? false;
  }

  list(otherwise: ListingOptions["subfolders"]): InputFile[] {
    const subfolders = this.isRecursive && otherwise !== "keyed" ? "read" : otherwise;
    return listInputFiles(this.text, { workingDirectory: this.workingDirectory, subfolders });
  }
}

/** Gives what `look` finds, and prints its remarks as warnings, unless a command is only inspecting. */
export function remarking<Result>({ driver }: SparkContext, look: (remarks: Remarks) => Result): Result {
  const remarks = new Remarks();
  const result = look(remarks);
  if (!driver.isInspecting) remarks.tell(warn);
  return result;
}

/** Records from files, which are listed when the partitions are first needed, unless they are given. */
export abstract class FileRDD<T, File extends InputFile = InputFile> extends RDD<T> {
  files: readonly File[] = [];

  constructor(
    context: SparkContext,
    protected readonly location: Location,
    readonly minPartitions: number,
    tag: Tag,
  ) {
    requireWholeCount(minPartitions);
    context.driver.requirePartitionLimit(minPartitions);
    super(context, [], tag);
    this.name = location.text;
  }

  /** @internal Sees that an error in reading is blamed on this RDD, and not on the one that asked for the records. */
  *blamed(batches: () => Iterable<T[]>, context: TaskContext): Generator<T[]> {
    try {
      yield* batches();
    } catch (error) {
      context.blame(error, this.origin());
      throw error;
    }
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), files: [] };
  }
}

export type SplitPartition<File extends InputFile = InputFile> = Partition & SplitOf<File>;

/** Files, cut into splits by Hadoop's arithmetic. */
export class HadoopRDD<T, File extends InputFile = InputFile> extends FileRDD<T, File> {
  private isDescribed = false;

  constructor(
    context: SparkContext,
    location: Location,
    minPartitions: number,
    readonly format: InputFormat<T, File>,
    tag: Tag,
  ) {
    super(context, location, minPartitions, tag);
  }

  /** @internal For files that had to be described before the RDD was made, to find its type. */
  over(files: readonly File[]): this {
    [this.files, this.isDescribed] = [files, true];
    return this;
  }

  /** @internal */
  splitSize(): number {
    return splits.splitSizeFor(this.files, this.minPartitions);
  }

  protected getPartitions(): SplitPartition<File>[] {
    const { format, location } = this;
    if (!this.isDescribed)
      this.files = remarking(this.context, (remarks) => format.describe(location.list("refuse"), remarks));
    return splits
      .splitFiles(this.files, this.splitSize(), format.isSplittable)
      .map((split, index) => ({ index, ...split }));
  }

  compute(split: Partition, context: TaskContext): Iterable<T> {
    return new Batches(this.blamed(() => this.format.read(split as SplitPartition<File>, context), context));
  }
}

/** Hadoop's newer API takes no `minPartitions`: a split is a block, unless the settings bound it. */
export class NewHadoopRDD<T, File extends InputFile = InputFile> extends HadoopRDD<T, File> {
  constructor(
    context: SparkContext,
    location: Location,
    private readonly bytesPerSplit: number,
    format: InputFormat<T, File>,
    tag: Tag,
  ) {
    super(context, location, 1, format, tag);
  }

  /** @internal */
  override splitSize(): number {
    return this.bytesPerSplit;
  }
}

export type GroupPartition<File extends InputFile = InputFile> = Partition & { readonly files: readonly File[] };

/** Each file as one record, in partitions of whole files. */
export abstract class WholeFileRDD<T, File extends InputFile = InputFile> extends FileRDD<[string, T], File> {
  protected abstract describe(files: InputFile[]): readonly File[];
  protected abstract contentOf(file: File, context: TaskContext): T;
  /** @internal */
  abstract groupSize(): number;

  protected getPartitions(): GroupPartition<File>[] {
    this.files = this.describe(this.location.list("skip"));
    return splits.groupFiles(this.files, this.groupSize()).map((files, index) => ({ index, files }));
  }

  *compute(split: Partition, context: TaskContext): Iterable<[string, T]> {
    for (const file of (split as GroupPartition<File>).files) yield [asUri(file.path), this.contentOf(file, context)];
  }
}

export class WholeTextFileRDD extends WholeFileRDD<string, TextFile> {
  constructor(
    context: SparkContext,
    location: Location,
    minPartitions: number,
    private readonly choice: EncodingChoice,
  ) {
    super(context, location, minPartitions, tupleOf(STRING, STRING));
  }

  protected describe(files: InputFile[]): TextFile[] {
    return remarking(this.context, (remarks) => describeTextFiles(files, this.choice, remarks));
  }

  protected contentOf(file: TextFile, context: TaskContext): string {
    return readWholeText(file, context);
  }

  /** @internal */
  groupSize(): number {
    return splits.groupSizeFor(this.files, this.minPartitions);
  }
}

export class BinaryFileRDD extends WholeFileRDD<PortableDataStream> {
  constructor(context: SparkContext, location: Location, minPartitions: number) {
    super(context, location, minPartitions, tupleOf(STRING, tagNamed("PortableDataStream")));
  }

  protected describe(files: InputFile[]): InputFile[] {
    return files;
  }

  protected contentOf({ path }: InputFile): PortableDataStream {
    return new PortableDataStream(path);
  }

  /** @internal */
  groupSize(): number {
    return splits.packedSizeFor(
      this.files,
      Math.max(this.minPartitions, this.context.driver.settings.defaultParallelism),
    );
  }
}

export type ScanPartition<File extends InputFile = InputFile> = Partition & {
  readonly splits: readonly SplitOf<File>[];
};

/** Splits that were put in partitions beforehand. */
export class FileScanRDD<T, File extends InputFile = InputFile> extends FileRDD<T, File> {
  constructor(
    context: SparkContext,
    location: Location,
    private readonly groups: readonly (readonly SplitOf<File>[])[],
    private readonly read: InputFormat<T, File>["read"],
    tag: Tag,
    /** @internal Why the partitions are as they are. */
    readonly reason: string,
  ) {
    super(context, location, 1, tag);
  }

  protected getPartitions(): ScanPartition<File>[] {
    return this.groups.map((group, index) => ({ index, splits: group }));
  }

  compute(partition: Partition, context: TaskContext): Iterable<T> {
    const { read } = this;
    function* batches(): Generator<T[]> {
      for (const split of (partition as ScanPartition<File>).splits) yield* read(split, context);
    }
    return new Batches(this.blamed(batches, context));
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), groups: [] };
  }
}
