import { messageOf } from "../../errors.js";
import type { TaskContext } from "../../executor/task-context.js";
import { preview } from "../../values/format.js";
import { fitsLong } from "../../values/sql-values.js";
import * as tags from "../../values/tag.js";
import type { Tag } from "../../values/tag.js";
import { BadRows } from "../bad-rows.js";
import { decodeUtf8 } from "../lines.js";
import { COUNT, oneOf, TEXT, type OptionKind } from "../options.js";
import type { SplitOf } from "../splits.js";
import { isSplittableText, shareOf, textHead, type TextFile } from "../text-files.js";
import { badBytesWarning, piecesOf, readLines } from "../text-input.js";
import { JsonNumber, parseAsWritten, parseExact } from "./parse.js";
import { jsonValues, type JsonText } from "./values.js";

export interface JsonOptions {
  readonly minPartitions?: number;
  readonly encoding?: string;
  /** True for one record on each line, and false for values of any layout. Found from the file if left out. */
  readonly lines?: boolean;
  readonly badRows?: "fail" | "skip";
}

export const JSON_OPTIONS: Record<keyof JsonOptions, OptionKind> = {
  ...{ minPartitions: COUNT, encoding: TEXT, lines: oneOf(true, false), badRows: oneOf("fail", "skip") },
};

export interface JsonFile extends TextFile {
  readonly isLines: boolean;
  /** Whether it was taken for one array because its first line opens one, and is too long to see past. */
  readonly mustBeOneLine?: boolean;
}

/** How much text the type is inferred from: of one file, and of all. */
const SAMPLE_BYTES = 256 * 1024;
const ALL_SAMPLE_BYTES = 2 ** 20;

export const isSplittableJson = (file: JsonFile): boolean => file.isLines && isSplittableText(file);

/** A split's values as text. Their lines are numbered from the split's start. */
export function* jsonTexts(split: SplitOf<JsonFile>, context: TaskContext): Generator<JsonText[]> {
  const { file, path } = split;
  if (!file.isLines) {
    const decode = (bytes: Buffer): string => decodeUtf8(bytes, badBytesWarning(file));
    return yield* jsonValues(piecesOf(split, context), path, context.host.settings.maxLineSize, decode);
  }
  let line = 0;
  for (const lines of readLines(split, context))
    yield lines.map((text) => ({ text, line: ++line })).filter(({ text }) => /[^\s\x1a]/.test(text)); // eslint-disable-line no-control-regex
}

export function* readJson(split: SplitOf<JsonFile>, options: JsonOptions, context: TaskContext): Generator<unknown[]> {
  const bad = new BadRows(split, context, options.badRows === "skip");
  let firstLine: number | undefined;
  for (const texts of jsonTexts(split, context)) {
    const records: unknown[] = [];
    for (const { text, line } of texts) {
      if (split.file.mustBeOneLine && line !== (firstLine ??= line))
        bad.fail(
          line,
          "more follows a long line that opens an array. If each line is one record, pass lines: true. If each element is one, pass lines: false.",
        );
      try {
        records.push(parseExact(text));
      } catch (error) {
        bad.add(line, `${preview(text)} is not JSON (${messageOf(error).replace(/, [."][^]*is not valid JSON$/, "")})`);
      }
    }
    yield records;
  }
  bad.finish();
}

function tagOfJson(value: unknown): Tag {
  if (value instanceof JsonNumber) {
    const n = Number(value.text);
    if (!value.isWhole) return tags.DOUBLE;
    // Scala counts on a Long to fit in 64 bits.
    return (n | 0) === n ? tags.INT : Math.abs(n) < 1e19 && fitsLong(BigInt(value.text)) ? tags.LONG : tags.ANY;
  }
  if (typeof value !== "object") return typeof value === "string" ? tags.STRING : tags.BOOLEAN;
  if (value === null) return tags.NULL;
  if (Array.isArray(value)) return tags.arrayOf(tags.widenAll(value.map(tagOfJson)));
  return tags.objectOf(Object.keys(value), Object.values(value).map(tagOfJson));
}

/** What the sample has only as null or in empty arrays may be anything further down. */
const opened = (tag: Tag): Tag =>
  tag.name === "Null" || tag.name === "Nothing" ? tags.ANY : { ...tag, args: tag.args.map(opened) };

function parsed(text: string): unknown[] {
  try {
    return [parseAsWritten(text, false)];
  } catch {
    return [];
  }
}

/** JSON Lines starts with a whole value, unless that line is cut off or bad, and then the next ones do. */
function looksLikeLines(lines: readonly string[]): boolean {
  const [first] = parsed(lines[0] ?? "");
  if (first !== undefined) return !Array.isArray(first) || lines.length > 1;
  const next = lines.slice(1, 4);
  return (
    !/^\s*\[/.test(lines[0]) && next.length > 0 && next.every((line) => line[0] === "{" && parsed(line).length > 0)
  );
}

function sampledValues(text: string): string[] {
  const texts: string[] = [];
  try {
    for (const values of jsonValues([Buffer.from(text)], "", Infinity, String))
      for (const value of values) texts.push(value.text);
  } catch {
    // The text is only the file's start, and a task reports what is wrong with the rest.
  }
  return texts;
}

export function planJson(inputs: readonly TextFile[], options: JsonOptions): [Tag, JsonFile[]] {
  const budget = shareOf(ALL_SAMPLE_BYTES, SAMPLE_BYTES, inputs.length);
  let tag = tags.NOTHING;
  const files = inputs.map((file): JsonFile => {
    const [text, isWhole] = textHead(file, budget);
    const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
    const isLines = options.lines ?? looksLikeLines(lines);
    tag = tags.widenAll([tag, ...(isLines ? lines : sampledValues(text)).flatMap(parsed).map(tagOfJson)]);
    const mustBeOneLine = options.lines === undefined && !isWhole && lines.length === 1 && /^\s*\[/.test(lines[0]);
    return { ...file, isLines, mustBeOneLine };
  });
  return [opened(tag), files];
}
