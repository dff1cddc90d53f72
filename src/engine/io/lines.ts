import { isAscii, isUtf8, transcode } from "node:buffer";
import { IOException } from "../errors.js";
import { formatBytes } from "../values/number-format.js";

const LF = 10;
const CR = 13;

/** Pieces of bytes up to and with their first line end: what a split must read past its own end. */
export function* throughLineEnd(pieces: Iterable<Buffer>): Generator<Buffer> {
  let followsCR = false;
  for (const piece of pieces) {
    if (piece.length === 0) continue;
    if (followsCR) return yield piece.subarray(0, Number(piece[0] === LF));
    const end = Math.min(...[piece.indexOf(LF), piece.indexOf(CR)].filter((position) => position >= 0));
    followsCR = end === piece.length - 1 && piece[end] === CR;
    yield piece.subarray(0, end + (piece[end] === CR && piece[end + 1] === LF ? 2 : 1));
    if (end < Infinity && !followsCR) return;
  }
}

/** Files that were joined have a byte-order mark at the start of each, so one is dropped from any line. */
export function decodeUtf8(bytes: Buffer, onBadBytes?: () => void, isCutBefore: boolean = false): string {
  if (isAscii(bytes)) return bytes.toString("latin1");
  let start = 0;
  while (isCutBefore && start < 3 && bytes[start] >> 6 === 0b10) start++; // the rest of a character that was cut
  if (onBadBytes && !isUtf8(bytes.subarray(start))) onBadBytes();
  // Node's transcoder is three times as fast as V8's decoder, but refuses bad bytes.
  const text = isUtf8(bytes) ? transcode(bytes, "utf8", "utf16le").toString("utf16le") : bytes.toString();
  return text.includes("\ufeff") ? text.replace(/(?<![^\r\n])\ufeff+/g, "") : text;
}

export const linesWithEnds = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

export interface LineOptions {
  /** What to call the source in an error. */
  readonly name: string;
  readonly maxLineSize: number;
  /** True for a split that starts inside a file: its first line, whole or not, belongs to the split before. */
  readonly skipsFirstLine: boolean;
  readonly keepsEnds?: boolean;
  readonly onBadBytes?: () => void;
  /** The setting that `maxLineSize` comes from. */
  readonly setting?: string;
}

/** Cuts UTF-8 into lines, which end at \n, \r\n or \r, and gives them in batches. */
export function* lineBatches(
  pieces: Iterable<Buffer>,
  { name, maxLineSize, skipsFirstLine, keepsEnds, onBadBytes, setting = "spark.files.maxLineSize" }: LineOptions,
): Generator<string[]> {
  let unended: Buffer[] = [];
  let unendedSize = 0;
  let followsCR = false;
  let isFirst = true;

  function linesOf(bytes: Buffer, isEnded: boolean): string[] {
    const text = decodeUtf8(bytes, onBadBytes, isFirst && skipsFirstLine);
    const lines = keepsEnds ? linesWithEnds(text) : text.split(bytes.includes(CR) ? /\r\n?|\n/ : "\n");
    if (isEnded && !keepsEnds) lines.pop();
    if (bytes.length > maxLineSize && lines.some((line) => Buffer.byteLength(line) > maxLineSize)) refuse();
    if (isFirst && skipsFirstLine) lines.shift();
    isFirst = false;
    return lines;
  }

  function refuse(): never {
    throw new IOException(`${name} has a line longer than ${formatBytes(maxLineSize)}. To read it, raise ${setting}.`);
  }

  for (const whole of pieces) {
    if (whole.length === 0) continue;
    const piece = followsCR && whole[0] === LF ? whole.subarray(1) : whole;
    followsCR = !keepsEnds && whole.at(-1) === CR;
    const lastLF = piece.lastIndexOf(LF);
    // A kept \r must wait for the \n that may open the next piece.
    const end = lastLF + 1 + piece.subarray(lastLF + 1, keepsEnds ? -1 : undefined).lastIndexOf(CR) + 1;
    const ended = end > 0 && Buffer.concat([...unended, piece.subarray(0, end)]);
    if (ended) [unended, unendedSize] = [[], 0];
    unended.push(Buffer.from(piece.subarray(end)));
    if ((unendedSize += piece.length - end) > maxLineSize) refuse();
    // An empty batch still lets the task notice that it was cancelled.
    yield ended ? linesOf(ended, true) : [];
  }
  if (unendedSize > 0) yield linesOf(Buffer.concat(unended), false);
}
