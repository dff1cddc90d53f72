import { isAscii } from "node:buffer";
import { IOException } from "../errors.js";
import { formatBytes } from "../values/number-format.js";

const LF = 10;
const CR = 13;

/** Pieces of bytes up to and with their first line end: what a split must read past its own end. */
export function* throughLineEnd(pieces: Iterable<Buffer>): Generator<Buffer> {
  for (const piece of pieces) {
    const ends = [piece.indexOf(LF), piece.indexOf(CR)].filter((position) => position >= 0);
    if (ends.length > 0) return yield piece.subarray(0, Math.min(...ends) + 1);
    yield piece;
  }
}

function decode(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

export interface LineOptions {
  /** What to call the source in an error. */
  readonly name: string;
  readonly maxLineSize: number;
  /** True for a split that starts inside a file: its first line, whole or not, belongs to the split before. */
  readonly skipsFirstLine: boolean;
}

/** Cuts UTF-8 into lines, which end at \n, \r\n or \r, and gives them in batches. */
export function* lineBatches(
  pieces: Iterable<Buffer>,
  { name, maxLineSize, skipsFirstLine }: LineOptions,
): Generator<string[]> {
  let unended: Buffer[] = [];
  let unendedSize = 0;
  let followsCR = false;
  let isFirst = true;

  function linesOf(bytes: Buffer, isEnded: boolean): string[] {
    const text = decode(bytes);
    const lines = text.split(bytes.includes(CR) ? /\r\n?|\n/ : "\n");
    if (isEnded) lines.pop();
    if (bytes.length > maxLineSize && lines.some((line) => Buffer.byteLength(line) > maxLineSize)) refuse();
    if (isFirst && skipsFirstLine) lines.shift();
    else if (isFirst && lines[0].startsWith("\ufeff")) lines[0] = lines[0].slice(1);
    isFirst = false;
    return lines;
  }

  function refuse(): never {
    throw new IOException(
      `${name} has a line longer than ${formatBytes(maxLineSize)}. To read it, raise spark.files.maxLineSize.`,
    );
  }

  for (const whole of pieces) {
    if (whole.length === 0) continue;
    const piece = followsCR && whole[0] === LF ? whole.subarray(1) : whole;
    followsCR = whole.at(-1) === CR;
    const lastLF = piece.lastIndexOf(LF);
    const end = lastLF + 1 + piece.subarray(lastLF + 1).lastIndexOf(CR) + 1;
    const ended = end > 0 && Buffer.concat([...unended, piece.subarray(0, end)]);
    if (ended) [unended, unendedSize] = [[], 0];
    unended.push(Buffer.from(piece.subarray(end)));
    if ((unendedSize += piece.length - end) > maxLineSize) refuse();
    // An empty batch still lets the task notice that it was cancelled.
    yield ended ? linesOf(ended, true) : [];
  }
  if (unendedSize > 0) yield linesOf(Buffer.concat(unended), false);
}
