// Hadoop's text formats: records that know where they start, and that may end at any delimiter.
import { IOException } from "../../errors.js";
import type { TaskContext } from "../../executor/task-context.js";
import { formatBytes } from "../../values/number-format.js";
import { iconv, UTF_8 } from "../encodings.js";
import { withFile } from "../file-system.js";
import { decodeUtf8 } from "../lines.js";
import type { TextFile } from "../text-files.js";
import { badBytesWarning, piecesOf, type TextSplit } from "../text-input.js";

/** Positions in the text are positions in the file only if it is neither compressed nor transcoded. */
export const hasPlainPositions = ({ compression, encoding }: TextFile): boolean =>
  compression === "none" && encoding === UTF_8;

/** The last position up to `start` that no delimiter straddles. From there, "||" in "|||" is found as from the file's start. */
function safeStart({ path, start, fileSize }: TextSplit, delimiter: Buffer): number {
  return withFile(path, (file) => {
    for (let position = start; ;) {
      const from = Math.max(0, position - delimiter.length + 1);
      const found = file.read(from, Math.min(fileSize, position + delimiter.length - 1) - from).indexOf(delimiter);
      if (found < 0 || from + found >= position) return position;
      position = from + found;
    }
  });
}

/** A split has the records that follow the delimiters that start in it. With no delimiter, records are lines. */
export function* positionedRecords(
  split: TextSplit,
  delimiter: string | undefined,
  context: TaskContext,
): Generator<[number, string][]> {
  const { file, start, end, fileSize } = split;
  const { maxLineSize } = context.host.settings;
  const mark = delimiter === undefined ? undefined : Buffer.from(delimiter).toString("latin1");
  const pattern =
    mark === undefined
      ? /\r\n?|\n/g
      : new RegExp(
          mark.replace(/[^]/g, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`),
          "g",
        );
  const longest = mark?.length ?? 2;
  const lengthInFile = (bytes: string): number =>
    file.encoding === UTF_8
      ? bytes.length
      : iconv().encode(Buffer.from(bytes, "latin1").toString(), file.encoding, { addBOM: false }).length;
  const decoded = (bytes: string): string =>
    /[\x80-\xff]/.test(bytes) ? decodeUtf8(Buffer.from(bytes, "latin1"), badBytesWarning(file)) : bytes;

  let position = start > 0 && mark ? safeStart(split, Buffer.from(mark, "latin1")) : start;
  // The bytes of the open record, one to a character: those that hold no delimiter, and those still to be searched.
  let [searched, rest] = ["", ""];
  let [isOurs, isDone] = [start === 0, false];

  function cut(isLast: boolean): [number, string][] {
    const records: [number, string][] = [];
    let from = 0;
    for (const { index, 0: found } of rest.matchAll(pattern)) {
      if (!isLast && !mark && found === "\r" && index === rest.length - 1) break;
      const bytes = searched + rest.slice(from, index);
      if (isOurs) records.push([position, decoded(bytes)]);
      position += lengthInFile(bytes + found);
      [searched, from] = ["", index + found.length];
      const owner = position - (mark?.length ?? 1);
      isOurs = owner >= start;
      if ((isDone = end < fileSize && owner >= end)) return records;
    }
    const kept = Math.max(from, rest.length - longest);
    [searched, rest] = [searched + rest.slice(from, kept), rest.slice(kept)];
    if (isLast && isOurs && searched + rest) records.push([position, decoded(searched + rest)]);
    if (searched.length > maxLineSize)
      throw new IOException(
        `${file.path} has a record longer than ${formatBytes(maxLineSize)}. To read it, raise spark.files.maxLineSize.`,
      );
    return records;
  }

  for (const piece of piecesOf({ ...split, start: position, end: fileSize }, context)) {
    rest += piece.toString("latin1");
    yield cut(false);
    if (isDone) return;
  }
  yield cut(true);
}
