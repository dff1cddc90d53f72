import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { formatBytes } from "../values/number-format.js";
import { bzip2Blocks } from "./bzip2.js";
import { transcoder, unitSize } from "./encodings.js";
import { fileSystem, type FileReader } from "./file-system.js";
import { decodeUtf8, lineBatches, throughLineEnd, type LineOptions } from "./lines.js";
import { wholeOf, type SplitOf } from "./splits.js";
import { readStream } from "./stream-client.js";
import { BAD_BYTES, type TextFile } from "./text-files.js";
import { warnOnce } from "./warnings.js";

export type TextSplit = SplitOf<TextFile>;

/** A bzip2 file's first block starts after this many bytes of header, and belongs to the first split. */
const BZIP2_HEADER = 4;

function* bzip2Pieces(file: FileReader, { start, end, fileSize }: TextSplit): Generator<Buffer> {
  let ownsBlock = false;
  for (const [blockStart, decode] of bzip2Blocks(file, start && Math.max(start, BZIP2_HEADER + 1), fileSize)) {
    if (blockStart < end || blockStart === BZIP2_HEADER) {
      ownsBlock = true;
      yield decode();
      continue;
    }
    if (!ownsBlock) return;
    const [rest] = throughLineEnd([decode()]);
    yield rest;
    if (rest.at(-1) === 10 || rest.at(-1) === 13) return;
  }
}

/** A split's text as UTF-8: its own bytes, and then the rest of the line that its end falls in. */
export function* piecesOf(split: TextSplit, context: TaskContext): Generator<Buffer> {
  const { path, compression, encoding } = split.file;
  const asUtf8 = transcoder(encoding);
  if (compression === "gzip")
    return yield* asUtf8(readStream({ kind: "inflate", path, mounts: context.task.job.mounts }, context), true);
  const file = fileSystem.open(path, context);
  try {
    if (compression === "bzip2") return yield* asUtf8(bzip2Pieces(file, split), true);
    const unit = unitSize(encoding);
    const [start, end] = [split.start, split.end].map((position) => Math.ceil(position / unit) * unit);
    yield* asUtf8(file.pieces(start, end), false);
    yield* throughLineEnd(asUtf8(file.pieces(end), true));
  } finally {
    file.close();
  }
}

/** What a task does on meeting bytes that are not UTF-8, if nobody has spoken of them yet. */
export function badBytesWarning({ path, isUnchecked }: TextFile): (() => void) | undefined {
  return isUnchecked ? () => warnOnce(`bytes ${path}`, `${path}: ${BAD_BYTES}`) : undefined;
}

export function readLines(split: TextSplit, context: TaskContext, options?: Partial<LineOptions>): Iterable<string[]> {
  return lineBatches(piecesOf(split, context), {
    name: split.path,
    maxLineSize: context.host.settings.maxLineSize,
    skipsFirstLine: split.start > 0,
    onBadBytes: badBytesWarning(split.file),
    ...options,
  });
}

/** How many lines the splits before this one have. It reads them all, so it is for error messages. */
export function linesBefore(split: TextSplit, context: TaskContext): number {
  let count = 0;
  if (split.start > 0)
    for (const { length } of readLines({ ...split, start: 0, end: split.start }, context)) count += length;
  return count;
}

export function readWholeText(file: TextFile, context: TaskContext): string {
  const { maxLineSize } = context.host.settings;
  const pieces: Buffer[] = [];
  let length = 0;
  for (const piece of file.size > 0 ? piecesOf(wholeOf(file), context) : []) {
    pieces.push(Buffer.from(piece));
    if ((length += piece.length) <= maxLineSize) continue;
    throw new IOException(
      `${file.path} is longer than ${formatBytes(maxLineSize)}. Use textFile, or raise spark.files.maxLineSize.`,
    );
  }
  return decodeUtf8(Buffer.concat(pieces), badBytesWarning(file));
}
