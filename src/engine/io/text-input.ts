import { extname } from "node:path";
import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { formatBytes } from "../values/number-format.js";
import { bzip2Blocks } from "./bzip2.js";
import { OpenFile } from "./files.js";
import { lineBatches, throughLineEnd } from "./lines.js";
import type { FileSplit } from "./splits.js";
import { readStream } from "./stream-client.js";

/** As in Hadoop, a file's extension says how it is compressed. */
const compressionOf = (path: string): string => extname(path).toLowerCase();
const UNREADABLE = [".zst", ".lz4", ".snappy", ".xz", ".zip", ".lzo"];

export const isSplittableText = (path: string): boolean => ![".gz", ".deflate"].includes(compressionOf(path));

/** A bzip2 file's first block starts after this many bytes of header, and belongs to the first split. */
const BZIP2_HEADER = 4;

function* bzip2Pieces(file: OpenFile, { start, end, fileSize }: FileSplit): Generator<Buffer> {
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

/** A split's text: its own bytes, and then the rest of the line that its end falls in. */
function* piecesOf(split: FileSplit, context: TaskContext): Generator<Buffer> {
  const { path, start, end } = split;
  const compression = compressionOf(path);
  if (UNREADABLE.includes(compression))
    throw new IOException(`Cannot read ${path}: only .gz, .bz2 and .deflate files are decompressed`);
  if (!isSplittableText(path)) return yield* readStream({ kind: "inflate", path }, context);
  const file = new OpenFile(path, "r", context);
  if (compression === ".bz2") {
    yield* bzip2Pieces(file, split);
  } else {
    yield* file.pieces(start, end);
    yield* throughLineEnd(file.pieces(end));
  }
  file.close();
}

export function readLines(split: FileSplit, context: TaskContext): Iterable<string[]> {
  const skipsFirstLine = split.start > 0;
  return lineBatches(piecesOf(split, context), {
    name: split.path,
    maxLineSize: context.host.settings.maxLineSize,
    skipsFirstLine,
  });
}

export function readWholeText(path: string, size: number, context: TaskContext): string {
  const { maxLineSize } = context.host.settings;
  const pieces: Buffer[] = [];
  let length = 0;
  for (const piece of size > 0 ? piecesOf({ path, start: 0, end: size, fileSize: size }, context) : []) {
    pieces.push(Buffer.from(piece));
    if ((length += piece.length) <= maxLineSize) continue;
    throw new IOException(
      `${path} is longer than ${formatBytes(maxLineSize)}. Use textFile, or raise spark.files.maxLineSize.`,
    );
  }
  return Buffer.concat(pieces).toString();
}
