import type { InputFile } from "./listing.js";

export interface FileSplit {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly fileSize: number;
}

/** A split, with all that the driver has found out about its file. */
export type SplitOf<File extends InputFile> = FileSplit & { readonly file: File };

export const wholeOf = <File extends InputFile>(file: File): SplitOf<File> => ({
  file,
  path: file.path,
  start: 0,
  end: file.size,
  fileSize: file.size,
});

/** The block size that Hadoop gives a local file or an S3 object, and so the most that a split normally has. */
export const BLOCK_SIZE = 32 * 2 ** 20;
/** A file's last split may be this much longer than the others, so that no tiny one is left. */
const SLOP = 1.1;

export const totalSize = (files: readonly InputFile[]): number => files.reduce((sum, { size }) => sum + size, 0);

/** How long a file's splits are. */
export type SplitSize = (file: Pick<InputFile, "blockSize">) => number;

export function splitSizeFor(files: readonly InputFile[], minPartitions: number): SplitSize {
  const share = Math.floor(totalSize(files) / Math.max(1, minPartitions));
  return ({ blockSize = BLOCK_SIZE }) => Math.max(1, Math.min(share, blockSize));
}

/** Hadoop's `FileInputFormat`. An empty file has no split. */
export function splitFiles<File extends InputFile>(
  files: readonly File[],
  splitSizeOf: SplitSize,
  isSplittable: (file: File) => boolean,
  slop: number = SLOP,
): SplitOf<File>[] {
  const splits: SplitOf<File>[] = [];
  for (const file of files) {
    const [{ size }, splitSize] = [file, splitSizeOf(file)];
    let start = 0;
    for (; isSplittable(file) && (size - start) / splitSize > slop; start += splitSize) {
      splits.push({ ...wholeOf(file), start, end: start + splitSize });
    }
    if (start < size) splits.push({ ...wholeOf(file), start });
  }
  return splits;
}

export const groupSizeFor = (files: readonly InputFile[], minPartitions: number): number =>
  Math.ceil(totalSize(files) / Math.max(1, minPartitions));

/** Hadoop's `CombineFileInputFormat`: whole files are added to a group until it has `groupSize` bytes. */
function combine<File extends InputFile>(files: readonly File[], groupSize: number): File[][] {
  const groups: File[][] = [];
  let open: File[] = [];
  let size = 0;
  for (const file of files.filter((candidate) => candidate.size > 0)) {
    open.push(file);
    if ((size += file.size) < groupSize) continue;
    groups.push(open);
    [open, size] = [[], 0];
  }
  // An empty file is on no host, so it is placed last, with whatever is left over.
  const rest = [...files.filter((file) => file.size === 0), ...open];
  return rest.length > 0 ? [...groups, rest] : groups;
}

/**
 * Groups whole files. Spark takes a folder's files in the order of the disk, so its count of groups varies by machine.
 * Ours does not: the files are in name order, in no more groups than Spark makes when the smallest come first.
 */
export function groupFiles<File extends InputFile>(files: readonly File[], groupSize: number): File[][] {
  const groups = combine(files, groupSize);
  if (!files.every(({ isFromFolder }) => isFromFolder)) return groups;
  const { length } = combine(
    files.toSorted((a, b) => a.size - b.size),
    groupSize,
  );
  return groups.length > length ? [...groups.slice(0, length - 1), groups.slice(length - 1).flat()] : groups;
}

/** Spark's SQL and binary sources count each file as this much longer, for the work of opening it. */
const OPEN_COST = 4 * 2 ** 20;
const MAX_PARTITION_BYTES = 128 * 2 ** 20;

export function packedSizeFor(files: readonly InputFile[], parallelism: number): number {
  const share = Math.floor((totalSize(files) + OPEN_COST * files.length) / parallelism);
  return Math.min(MAX_PARTITION_BYTES, Math.max(OPEN_COST, share));
}

/** How `spark.read` makes partitions: it cuts the files, and fills each partition with the longest splits left. */
export function packSplits<File extends InputFile>(
  files: readonly File[],
  parallelism: number,
  isSplittable: (file: File) => boolean,
): SplitOf<File>[][] {
  const limit = packedSizeFor(files, parallelism);
  const length = ({ start, end }: FileSplit): number => end - start;
  const partitions: SplitOf<File>[][] = [];
  let size = Infinity;
  for (const split of splitFiles(files, () => limit, isSplittable, 1).sort((a, b) => length(b) - length(a))) {
    if (size + length(split) > limit) size = 0;
    if (size === 0) partitions.push([]);
    partitions.at(-1)!.push(split);
    size += length(split) + OPEN_COST;
  }
  return partitions;
}
