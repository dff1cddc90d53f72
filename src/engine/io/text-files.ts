// What the driver finds out about each text file before any task reads it: how it is compressed, and its encoding.
import { isUtf8 } from "node:buffer";
import { extname } from "node:path";
import { IOException } from "../errors.js";
import { bzip2Blocks } from "./bzip2.js";
import { inflateStart } from "./codecs.js";
import { evidenceIn, guessLegacyEncoding, isDamagedUtf8, wideEncodingOf } from "./detect-encoding.js";
import { iconv, markedEncoding, unitSize, UTF_8 } from "./encodings.js";
import { withFile, type FileReader } from "./file-system.js";
import type { InputFile } from "./listing.js";
import { BLOCK_SIZE } from "./splits.js";
import type { Remarks } from "./warnings.js";

export interface TextFile extends InputFile {
  readonly compression: "none" | "gzip" | "bzip2";
  readonly encoding: string;
  /** True if it is UTF-8 only as far as the driver has looked, so that a task must tell of a bad byte. */
  readonly isUnchecked: boolean;
}

export interface EncodingChoice {
  readonly encoding?: string;
  /** False to take a file with no byte-order mark for UTF-8, whatever it holds. */
  readonly guesses?: boolean;
}

const WINDOW_BYTES = 64 * 1024;
/** How much the driver reads to find encodings: of one file, and of all. */
const CHECKED_BYTES = 8 * 2 ** 20;
const ALL_CHECKED_BYTES = 32 * 2 ** 20;
const MAX_WINDOWS = 32;

const UNREADABLE = [".zst", ".lz4", ".snappy", ".xz", ".zip", ".lzo"];
const NOT_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^504b0304|^d0cf11e0/, "a zip archive or a workbook, not text: unpack it, or save it as CSV"],
  [/^50415231(15|19)/, "a Parquet file, not text: use parquetFile"],
  [/^53455106/, "a SequenceFile, not text: use sequenceFile"],
];

export const BAD_BYTES =
  'some bytes are not UTF-8, and are read as \ufffd. If the text has another encoding, name it: encoding: "windows-1252".';

/** As in Hadoop the extension tells, but a gzip file is also known without one. */
function compressionOf(path: string, start: Buffer): TextFile["compression"] {
  const [extension, magic] = [extname(path).toLowerCase(), start.toString("hex")];
  if (extension === ".gz" || extension === ".deflate" || magic.startsWith("1f8b08")) return "gzip";
  if (extension === ".bz2") return "bzip2";
  if (UNREADABLE.includes(extension))
    throw new IOException(`Cannot read ${path}: only .gz, .bz2 and .deflate files are decompressed`);
  const [, other] = NOT_TEXT.find(([pattern]) => pattern.test(magic)) ?? [];
  if (other) throw new IOException(`Cannot read ${path}: it is ${other}`);
  return "none";
}

/** A file's first bytes, decompressed, and whether they are all that it has. A damaged archive is left to the task. */
function headOf(
  file: FileReader,
  { size, compression }: Pick<TextFile, "size" | "compression">,
  wanted: number,
): [head: Buffer, isWhole: boolean] {
  if (compression === "none") return [file.read(0, Math.min(size, wanted)), size <= wanted];
  if (compression === "gzip") return inflateStart(file.read(0, Math.min(size, wanted)), size <= wanted, wanted);
  const blocks = bzip2Blocks(file, 0, size);
  const first = size > 0 ? blocks.next().value?.[1]() : undefined;
  return [first?.subarray(0, wanted) ?? Buffer.alloc(0), !first || (first.length <= wanted && blocks.next().done!)];
}

/** Without the characters that a cut may have divided. */
function wholeCharacters(bytes: Buffer, isCutBefore: boolean, isCutAfter: boolean): Buffer {
  const isPlain = (byte: number): boolean => byte < 0x30;
  const start = isCutBefore ? bytes.findIndex(isPlain) : 0;
  return start < 0
    ? bytes.subarray(0, 0)
    : bytes.subarray(start, isCutAfter ? bytes.findLastIndex(isPlain) + 1 : undefined);
}

function* windowsOf(file: FileReader, size: number, count: number): Generator<Buffer> {
  for (let i = 0; i < count; i++) {
    const start = Math.floor((i * (size - WINDOW_BYTES)) / Math.max(1, count - 1));
    yield wholeCharacters(file.read(start, WINDOW_BYTES), start > 0, start + WINDOW_BYTES < size);
  }
}

function describe(input: InputFile, choice: EncodingChoice, budget: number, remarks: Remarks): TextFile {
  const { path, size } = input;
  return withFile(path, (file) => {
    const compression = compressionOf(path, file.read(0, Math.min(size, 8)));
    const having = (encoding: string, isUnchecked = false): TextFile => ({
      ...input,
      compression,
      encoding,
      isUnchecked,
    });
    const guessed = (encoding: string): TextFile => {
      remarks.add(
        path,
        `not UTF-8, so it is read as ${encoding}. If that is wrong, name the right one: encoding: "…".`,
      );
      return having(encoding);
    };
    const isSampled = compression === "none" && size > budget;
    const [head, isWhole] = headOf(file, { size, compression }, isSampled ? WINDOW_BYTES : budget);
    const marked = markedEncoding(head);
    if (choice.encoding === "UTF-16" || choice.encoding === "UTF-32") {
      const found = marked ?? wideEncodingOf(head);
      return having(found?.startsWith(choice.encoding) ? found : `${choice.encoding}BE`);
    }
    if (marked || choice.encoding) return having(marked ?? choice.encoding!, !choice.encoding && marked === UTF_8);
    if (choice.guesses === false) return having(UTF_8, true);
    const wide = wideEncodingOf(head);
    if (wide) return guessed(wide);

    const samples = isSampled
      ? [...windowsOf(file, size, Math.min(MAX_WINDOWS, Math.floor(budget / WINDOW_BYTES)))]
      : [wholeCharacters(head, false, !isWhole)];
    if (samples.every((sample) => isUtf8(sample))) return having(UTF_8, !isWhole);
    // One bad byte must not decide for a whole file, so this time all of it is looked at, until there is enough to go by.
    const all = isSampled ? evidenceIn(windowsOf(file, size, Math.ceil(size / WINDOW_BYTES))) : [];
    const sampled = evidenceIn(samples);
    const evidence = all.length > sampled.length ? all : sampled;
    if (!isDamagedUtf8(evidence)) return guessed(guessLegacyEncoding(evidence));
    remarks.add(path, BAD_BYTES);
    return having(UTF_8);
  });
}

function isLargeGzip({ path, size, compression }: TextFile): boolean {
  if (compression !== "gzip" || size < BLOCK_SIZE / 1024) return false;
  // Only gzip's own wrapping ends with the size.
  const unpackedSize = withFile(path, (file) =>
    file.read(0, 2).toString("hex") === "1f8b" ? file.read(size - 4, 4).readUInt32LE() : 0,
  );
  return Math.max(size, unpackedSize <= 1024 * size ? unpackedSize : 0) > BLOCK_SIZE;
}

/** An equal share of `all` for each of `count` files, within bounds. */
export const shareOf = (all: number, most: number, count: number): number =>
  Math.max(WINDOW_BYTES, Math.min(most, Math.floor(all / count)));

export function describeTextFiles(files: readonly InputFile[], choice: EncodingChoice, remarks: Remarks): TextFile[] {
  const budget = shareOf(ALL_CHECKED_BYTES, CHECKED_BYTES, files.length);
  const described = files.map((file) => describe(file, choice, budget, remarks));
  if (described.length === 1 && isLargeGzip(described[0]))
    remarks.add(
      files[0].path,
      "a gzip file is one partition, so one core reads it. Use repartition(n) to share the work after that.",
    );
  return described;
}

export const isSplittableText = ({ compression, encoding }: TextFile): boolean =>
  compression === "none" || (compression === "bzip2" && unitSize(encoding) === 1);

/** A file's first text, and whether that is all. */
export function textHead(input: TextFile, bytes: number): [text: string, isWhole: boolean] {
  const [head, isWhole] = withFile(input.path, (file) => headOf(file, input, bytes));
  const text = input.encoding === UTF_8 ? head.toString() : iconv().decode(head, input.encoding);
  return [text.replace(/^\ufeff+/gm, ""), isWhole];
}
