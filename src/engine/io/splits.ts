import type { InputFile } from "./listing.js";

export interface FileSplit {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly fileSize: number;
}

/** A local file's block size in Hadoop, and so the most that a split normally has. */
export const BLOCK_SIZE = 32 * 2 ** 20;
/** A file's last split may be this much longer than the others, so that no tiny one is left. */
const SLOP = 1.1;

export const totalSize = (files: readonly InputFile[]): number => files.reduce((sum, { size }) => sum + size, 0);

export function splitSizeFor(files: readonly InputFile[], minPartitions: number): number {
  return Math.max(1, Math.min(Math.floor(totalSize(files) / Math.max(1, minPartitions)), BLOCK_SIZE));
}

/** Hadoop's `FileInputFormat`. An empty file has no split. */
export function splitFiles(
  files: readonly InputFile[],
  splitSize: number,
  isSplittable: (path: string) => boolean,
): FileSplit[] {
  const splits: FileSplit[] = [];
  for (const { path, size } of files) {
    let start = 0;
    for (; isSplittable(path) && (size - start) / splitSize > SLOP; start += splitSize) {
      splits.push({ path, start, end: start + splitSize, fileSize: size });
    }
    if (start < size) splits.push({ path, start, end: size, fileSize: size });
  }
  return splits;
}

export const groupSizeFor = (files: readonly InputFile[], minPartitions: number): number =>
  Math.ceil(totalSize(files) / Math.max(1, minPartitions));

/** Hadoop's `CombineFileInputFormat`: whole files are added to a group until it has `groupSize` bytes. */
function combine(files: readonly InputFile[], groupSize: number): InputFile[][] {
  const groups: InputFile[][] = [];
  let open: InputFile[] = [];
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
export function groupFiles(files: readonly InputFile[], groupSize: number): InputFile[][] {
  const groups = combine(files, groupSize);
  if (!files.every(({ isFromFolder }) => isFromFolder)) return groups;
  const { length } = combine(
    files.toSorted((a, b) => a.size - b.size),
    groupSize,
  );
  return groups.length > length ? [...groups.slice(0, length - 1), groups.slice(length - 1).flat()] : groups;
}
