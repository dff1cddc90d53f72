// The rows of one split. It owns those that start in it, so it must know whether it starts inside quotes.
import type { TaskContext } from "../../executor/task-context.js";
import { formatBytes } from "../../values/number-format.js";
import { BadRows } from "../bad-rows.js";
import { iconv, unitSize, UTF_8 } from "../encodings.js";
import { withFile, type FileReader } from "../file-system.js";
import type { SplitOf } from "../splits.js";
import type { TextFile } from "../text-files.js";
import { readLines } from "../text-input.js";
import { RowJoiner, type CsvRow, type Dialect } from "./dialect.js";

export interface CsvFile extends TextFile {
  readonly dialect: Dialect;
  /** The lines above the first row, whose quotes mean nothing. */
  readonly skippedLines: number;
}

export type CsvSplit = SplitOf<CsvFile>;

const WINDOW_BYTES = 64 * 1024;

export const isSplittableCsv = ({ compression }: TextFile): boolean => compression === "none";

/** The position of the `count`th line end from `start` on, or else the file's size. */
function lineEndAfter({ path, encoding, size }: CsvFile, start: number, count: number): number {
  const unit = unitSize(encoding);
  let [left, position, previous] = [count, Math.ceil(start / unit) * unit, 0];
  return withFile(path, (reader) => {
    for (const piece of reader.pieces(position)) {
      for (let i = 0; i + unit <= piece.length; i += unit, position += unit) {
        const code = encoding.endsWith("BE") ? piece.readUIntBE(i, unit) : piece.readUIntLE(i, unit);
        if ((code === 13 || (code === 10 && previous !== 13)) && --left === 0) return position;
        previous = code;
      }
    }
    return size;
  });
}

/** A position just after the last quote before `end`, or nothing if there is none from `start` on. */
function afterLastQuote(
  reader: FileReader,
  { encoding, dialect }: CsvFile,
  start: number,
  end: number,
): number | undefined {
  const quote = encoding === UTF_8 ? Buffer.from(dialect.quote) : iconv().encode(dialect.quote, encoding);
  const byte = quote.findLast(Boolean)!;
  for (let to = end; to > start; to -= WINDOW_BYTES) {
    const from = Math.max(start, to - WINDOW_BYTES);
    const found = reader.read(from, to - from).lastIndexOf(byte);
    if (found >= 0) return from + found + 1;
  }
  return undefined;
}

/**
 * Reads the lines before the split twice over, as if they began inside quotes and as if outside. The two readings
 * soon agree, or one of them has a row that is too long to be true. If neither happens, it starts further back.
 */
function startsInsideQuotes(split: CsvSplit, top: number, context: TaskContext): boolean {
  const { file, start } = split;
  const { maxRowSize } = context.host.settings;
  if (start <= top || !file.dialect.quote) return false;
  const reach = maxRowSize * (file.encoding === UTF_8 ? 1 : 4) + WINDOW_BYTES;
  // The line that the split starts in is not its own, but may open a quote.
  const lineEnd = lineEndAfter(file, start, 1);
  const quote = withFile(file.path, (reader) => afterLastQuote(reader, file, Math.max(top, start - reach), lineEnd));
  if (quote === undefined) return false;
  const end = Math.min(start, quote);
  for (let window = 1024; ; window = window < reach ? Math.min(16 * window, reach) : 4 * window) {
    const from = Math.max(top, end - window);
    let readings = (from === top ? [false] : [false, true]).map((isInside) => new RowJoiner(file.dialect, isInside));
    for (const lines of linesOf({ ...split, start: from, end }, context)) {
      for (const reading of readings) for (const line of lines) reading.push(line);
      readings = readings.filter(({ openSize }) => openSize <= maxRowSize);
      context.killTaskIfInterrupted();
    }
    // With no reading left the file is bad, which an earlier split reports.
    if (readings.every(({ isInsideQuotes }) => !isInsideQuotes)) return false;
    if (readings.every(({ isInsideQuotes }) => isInsideQuotes)) return true;
  }
}

function linesOf(split: CsvSplit, context: TaskContext): Iterable<string[]> {
  const { maxRowSize } = context.host.settings;
  return readLines(split, context, { keepsEnds: true, maxLineSize: maxRowSize, setting: "spark.files.maxRowSize" });
}

/** The part of a split that is below the file's title and header, or nothing if none is. */
export function belowSkippedLines(split: CsvSplit): [split: CsvSplit | undefined, top: number] {
  const { file, start } = split;
  if (start === 0 || file.skippedLines === 0) return [split, 0];
  // A split that starts at the end of the last skipped line has the first row.
  const top = lineEndAfter(file, 0, file.skippedLines);
  return [split.end > top ? { ...split, start: Math.max(top, split.start) } : undefined, top];
}

/** Rows in batches. Their lines are numbered from the start of the split that `belowSkippedLines` gave. */
export function* readRows(split: CsvSplit, top: number, context: TaskContext): Generator<CsvRow[]> {
  const { file, start, end, fileSize } = split;
  const { maxRowSize } = context.host.settings;
  const joiner = new RowJoiner(file.dialect, startsInsideQuotes(split, top, context));
  let isOthersRow = joiner.isInsideQuotes;

  function rowsOf(lines: string[], stopsAtFirst: boolean): CsvRow[] {
    const rows: CsvRow[] = [];
    for (const line of lines) {
      if (start === 0 && joiner.lineCount < file.skippedLines) {
        joiner.lineCount++;
        continue;
      }
      const row = joiner.push(line);
      if (row && !isOthersRow) rows.push(row);
      if (row) isOthersRow = false;
      if (row && stopsAtFirst) break;
      if (joiner.openSize <= maxRowSize) continue;
      new BadRows(split, context, false).fail(
        joiner.openLine,
        `a quote is still open after ${formatBytes(maxRowSize)}. If the row is that long, raise spark.files.maxRowSize.`,
      );
    }
    return rows;
  }

  for (const lines of linesOf(split, context)) yield rowsOf(lines, false);
  if (isOthersRow || !joiner.isInsideQuotes) return;
  for (const lines of end < fileSize ? linesOf({ ...split, start: end, end: fileSize }, context) : []) {
    yield rowsOf(lines, true);
    if (!joiner.isInsideQuotes) return;
  }
  yield [joiner.finish()!];
}
