import type { SharedBytes } from "../closure/encoded.js";
import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { PortableDataStream } from "../io/binary.js";
import { fileSystem, type FileBlock } from "../io/file-system.js";
import type { InputFile } from "../io/listing.js";
import { asUri } from "../io/paths.js";
import * as splits from "../io/splits.js";
import type { FileSplit, SplitOf, SplitSize } from "../io/splits.js";
import { describeTextFiles, type EncodingChoice, type TextFile } from "../io/text-files.js";
import { readWholeText } from "../io/text-input.js";
import { Remarks, warn } from "../io/warnings.js";
import { withoutPasswords } from "../network/passwords.js";
import { STRING, tagNamed, tupleOf, type Tag } from "../values/tag.js";
import { contentOfSpooled, workersCopy, type Location } from "./location.js";
import { requireWholeCount } from "./partitioner.js";
import { RDD, type Partition } from "./rdd.js";

const MAX_PREFERRED_HOSTS = 3;

export interface InputFormat<T, File extends InputFile = InputFile> {
  /** Called once, on the driver, to find what the tasks must know of each file. It sees empty files too. */
  describe(files: readonly InputFile[], remarks: Remarks): readonly File[];
  isSplittable(file: File): boolean;
  read(split: SplitOf<File>, context: TaskContext): Iterable<T[]>;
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
  private readonly blocks = new Map<string, FileBlock[]>();

  constructor(
    context: SparkContext,
    protected readonly location: Location,
    readonly minPartitions: number,
    tag: Tag,
  ) {
    requireWholeCount(minPartitions);
    context.driver.requirePartitionLimit(minPartitions);
    super(context, [], tag);
    this.name = withoutPasswords(location.text);
  }

  /** The hosts that have blocks of these splits, those with the most bytes first. */
  protected hostsOf(parts: readonly FileSplit[]): string[] {
    const bytes = new Map<string, number>();
    for (const { path, start, end } of parts) {
      if (!this.blocks.has(path)) this.blocks.set(path, fileSystem.blocksOf(path));
      for (const block of this.blocks.get(path)!) {
        const shared = Math.min(end, block.end) - Math.max(start, block.start);
        if (shared > 0) for (const host of block.hosts) bytes.set(host, (bytes.get(host) ?? 0) + shared);
      }
    }
    return [...bytes.keys()].sort((a, b) => bytes.get(b)! - bytes.get(a)!).slice(0, MAX_PREFERRED_HOSTS);
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), files: [], location: undefined, blocks: undefined };
  }
}

export type SplitPartition<File extends InputFile = InputFile> = Partition & SplitOf<File>;

/** Files, cut into splits by Hadoop's arithmetic. */
export class HadoopRDD<T, File extends InputFile = InputFile> extends FileRDD<T, File> {
  private isDescribed = false;
  /** The content of a file in the driver's scratch folder, which a cluster's workers cannot see. */
  private spooled: SharedBytes | undefined;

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
  splitSize(): SplitSize {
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

  protected override getPreferredLocations(split: Partition): readonly string[] {
    return this.hostsOf([this.partitionAt(split.index) as SplitPartition<File>]);
  }

  compute(partition: Partition, context: TaskContext): Iterable<T> {
    const split = partition as SplitPartition<File>;
    const read = (): Iterable<T[]> =>
      this.format.read(
        this.spooled ? { ...split, file: workersCopy(split.file, this.spooled, context) } : split,
        context,
      );
    return new Batches(context.blaming(this.origin(), read));
  }

  override [SHIPPED_FIELDS](): object {
    const [file] = this.getNumPartitions() > 0 ? this.files : [];
    if (file?.label && this.context.driver.settings.spark?.isLocal === false) this.spooled ??= contentOfSpooled(file);
    return super[SHIPPED_FIELDS]();
  }
}

/** Hadoop's newer API takes no `minPartitions`: a split is a block, unless the settings bound it. */
export class NewHadoopRDD<T, File extends InputFile = InputFile> extends HadoopRDD<T, File> {
  constructor(
    context: SparkContext,
    location: Location,
    private readonly splitSizeOf: SplitSize,
    format: InputFormat<T, File>,
    tag: Tag,
  ) {
    super(context, location, 1, format, tag);
  }

  /** @internal */
  override splitSize(): SplitSize {
    return this.splitSizeOf;
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), splitSizeOf: undefined };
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

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return this.hostsOf((this.partitionAt(index) as GroupPartition<File>).files.map(splits.wholeOf));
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
    return splits.packedSizeFor(this.files, Math.max(this.minPartitions, this.context.driver.defaultParallelism));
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

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return this.hostsOf(this.groups[index]);
  }

  compute(partition: Partition, context: TaskContext): Iterable<T> {
    const { read } = this;
    function* batches(): Generator<T[]> {
      for (const split of (partition as ScanPartition<File>).splits) yield* read(split, context);
    }
    return new Batches(context.blaming(this.origin(), batches));
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), groups: [] };
  }
}
