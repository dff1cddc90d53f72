// Blocks that are decompressed whole. Each stops at a limit, since a few bytes can claim to be gigabytes.
import { IOException } from "../errors.js";
import { bundledFile, loadDependency } from "../installation.js";
import { bytesOf } from "../values/hash.js";
import { formatBytes } from "../values/number-format.js";

export const zlib = (): typeof import("node:zlib") => loadDependency("node:zlib");
export const parquetLibrary = (): typeof import("./parquet/library.js") =>
  loadDependency(bundledFile("parquet-library"));

export type Decompress = (bytes: Buffer, limit: number) => Buffer;

export function requireBlockSize(size: number, limit: number): void {
  if (size <= limit) return;
  throw new IOException(
    `it has a block of more than ${formatBytes(limit)}. If the file is sound, raise spark.files.maxBlockSize.`,
  );
}

const isTooLarge = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";

function limited(name: "unzipSync" | "brotliDecompressSync"): Decompress {
  return (bytes, limit) => {
    try {
      return zlib()[name](bytes, { maxOutputLength: Math.max(1, limit) });
    } catch (error) {
      if (isTooLarge(error)) requireBlockSize(Infinity, limit);
      throw error;
    }
  };
}

/** Reads both gzip's and zlib's wrapping. */
export const inflate = limited("unzipSync");
export const unbrotli = limited("brotliDecompressSync");

/** About the first `wanted` bytes of an archive that may be cut short, and whether they are all. */
export function inflateStart(start: Buffer, isWhole: boolean, wanted: number): [head: Buffer, isWhole: boolean] {
  const { unzipSync, constants } = zlib();
  try {
    const head = unzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: 8 * wanted });
    return [head.subarray(0, wanted), isWhole && head.length <= wanted];
  } catch (error) {
    return isTooLarge(error)
      ? inflateStart(start.subarray(0, start.length >> 2), false, wanted)
      : [Buffer.alloc(0), false];
  }
}

export const unsnappy: Decompress = (bytes, limit) => {
  let size = 0;
  for (let i = 0; i === 0 || bytes[i - 1] >= 128; i++) size += (bytes[i] & 127) * 128 ** i;
  requireBlockSize(size, limit);
  const output = Buffer.alloc(size);
  parquetLibrary().snappyUncompress(bytes, output);
  return output;
};

/** The memory that a zstd frame's header asks for, which the decoder would take at once. */
function zstdWindowSize(frame: Buffer): number {
  const flags = frame[4];
  if (!(flags & 0x20)) return 2 ** (10 + (frame[5] >> 3));
  const start = 5 + [0, 1, 2, 4][flags & 3];
  return frame.subarray(start, start + 2 ** (flags >> 6)).reduceRight((size, byte) => size * 256 + byte, 0);
}

export const unzstd: Decompress = (bytes, limit) => {
  requireBlockSize(zstdWindowSize(bytes), Math.max(limit, 8 * 2 ** 20));
  const pieces: Buffer[] = [];
  let size = 0;
  new (loadDependency<typeof import("fzstd")>("fzstd").Decompress)((piece) => {
    requireBlockSize((size += piece.length), limit);
    pieces.push(bytesOf(piece));
  }).push(bytes, true);
  return Buffer.concat(pieces);
};

export const unbzip2: Decompress = (bytes, limit) => {
  let [output, size] = [Buffer.alloc(1024), 0];
  function writeByte(byte: number): void {
    requireBlockSize(size + 1, limit);
    if (size === output.length) output = Buffer.concat([output], 2 * size);
    output[size++] = byte;
  }
  loadDependency<{ decode(input: Buffer, output: object): void }>("seek-bzip").decode(bytes, { writeByte });
  return output.subarray(0, size);
};
