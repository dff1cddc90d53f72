// CSV by Spark's rules: nothing is guessed, a row is a line unless `multiLine` is set, and a bad row is filled with nulls.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { BadRows } from "../io/bad-rows.js";
import { fieldsOf, RowJoiner, withoutLineEnd, type CsvRow, type Dialect } from "../io/csv/dialect.js";
import { readRows, type CsvFile, type CsvSplit } from "../io/csv/rows.js";
import { linesWithEnds } from "../io/lines.js";
import { isSplittableText, textHead, type TextFile } from "../io/text-files.js";
import { readLines } from "../io/text-input.js";
import { NULL, objectOf, STRING, type Tag } from "../values/tag.js";
import { scanRDD, type Reader, type Scan } from "./data-frame.js";
import type { Mode, ReadOptions } from "./read-options.js";
import { commonType, textReader, typeOfText } from "./types.js";

export const CSV_READ_OPTIONS =
  "header, inferSchema, sep, delimiter, quote, escape, comment, multiLine, mode, nullValue, encoding, charset, ignoreLeadingWhiteSpace, ignoreTrailingWhiteSpace";

interface Rules {
  readonly hasHeader: boolean;
  readonly isMultiLine: boolean;
  readonly nullValue: string;
  readonly mode: Mode;
}

type Cells = (string | null)[];

const QUOTED_EMPTY = "\0\0";
const HEAD_BYTES = 2 ** 20;

const isRow = (text: string, { comment }: Dialect, { isMultiLine }: Rules): boolean =>
  (isMultiLine ? text : text.trim()) !== "" && !(comment && text.startsWith(comment));

function cellsOf(text: string, dialect: Dialect, { nullValue, isMultiLine }: Rules): Cells {
  return fieldsOf(isMultiLine ? text.replace(/\r\n?/g, "\n") : text, dialect, QUOTED_EMPTY).map((field) => {
    const cell = field === QUOTED_EMPTY ? "" : field;
    return field === "" || cell === nullValue ? null : cell;
  });
}

function* rowsOf(split: CsvSplit, rules: Rules, context: TaskContext): Generator<CsvRow[]> {
  let [line, skipsHeader] = [0, rules.hasHeader && split.start === 0];
  for (const batch of rules.isMultiLine ? readRows(split, 0, context) : readLines(split, context)) {
    const all = batch.map((row) => (typeof row === "string" ? { text: row, line: ++line } : row));
    const rows = all.filter(({ text }) => isRow(text, split.file.dialect, rules));
    if (skipsHeader && rows.shift()) skipsHeader = false;
    yield rows;
  }
}

/** With no types, it gives each row's cells as they are. */
export const csvValues = shippable(
  (rules: Rules, types: readonly Tag[] | undefined): Reader<unknown[], CsvFile> =>
    function* (split, context) {
      const readers = types?.map(textReader);
      for (const rows of rowsOf(split, rules, context)) {
        const batch: unknown[][] = [];
        for (const { text, line } of rows) {
          const cells = cellsOf(text, split.file.dialect, rules);
          const values = readers?.map((read, i) => (typeof cells[i] === "string" ? read(cells[i]) : null)) ?? cells;
          const isSound = values.length === cells.length && !values.includes(undefined);
          if (isSound) batch.push(values);
          else if (rules.mode === "PERMISSIVE") batch.push(values.map((value) => value ?? null));
          else if (rules.mode === "FAILFAST")
            new BadRows(split, context, false).fail(line, `[MALFORMED_CSV_RECORD] Malformed CSV record: ${text}`);
        }
        yield batch;
      }
    },
);

export const inferringColumns = shippable((count: number) => (): Collector<unknown[], Tag[]> => {
  const types = new Array<Tag>(count).fill(NULL);
  return {
    push(cells) {
      for (let i = 0; i < count; i++)
        if (typeof cells[i] === "string" && types[i] !== STRING)
          types[i] = commonType(types[i], typeOfText(cells[i] as string));
    },
    result: () => types,
  };
});

/** The first row of the longest file that has one, which is the file that Spark reads first. */
function firstCells(files: readonly CsvFile[], rules: Rules): Cells {
  for (const file of files.toSorted((a, b) => b.size - a.size)) {
    const joiner = new RowJoiner(file.dialect);
    for (const line of linesWithEnds(textHead(file, HEAD_BYTES)[0])) {
      const text = rules.isMultiLine ? joiner.push(line)?.text : withoutLineEnd(line);
      if (text !== undefined && isRow(text, file.dialect, rules)) return cellsOf(text, file.dialect, rules);
    }
  }
  return [];
}

function namesOf(cells: Cells, { hasHeader }: Rules): string[] {
  const lower = cells.map((cell) => cell?.toLowerCase());
  const isRepeated = (i: number): boolean => lower.indexOf(lower[i]) !== lower.lastIndexOf(lower[i]);
  return cells.map((cell, i) => (!hasHeader || !cell ? `_c${i}` : isRepeated(i) ? cell + i : cell));
}

function dialectOf(options: ReadOptions): Dialect {
  const separator = (options.text("sep") ?? options.text("delimiter") ?? ",").replaceAll("\\t", "\t");
  if (separator === "") throw new IllegalArgumentException("Delimiter cannot be empty string");
  return {
    ...{ separator, quote: options.character("quote", '"'), escape: options.character("escape", "\\") },
    comment: options.character("comment", ""),
    ...{ trimsStart: options.flag("ignoreLeadingWhiteSpace"), trimsEnd: options.flag("ignoreTrailingWhiteSpace") },
  };
}

export function csvScan(
  context: SparkContext,
  inputs: TextFile[],
  options: ReadOptions,
  schema: Tag | undefined,
): [Tag, Scan<unknown[], CsvFile>] {
  const [hasHeader, isMultiLine, infers] = ["header", "multiLine", "inferSchema"].map((name) => options.flag(name));
  const rules = { hasHeader, isMultiLine, nullValue: options.text("nullValue") ?? "", mode: options.mode };
  const dialect = dialectOf(options);
  const files = inputs.map((file) => ({ ...file, dialect, skippedLines: 0 }));
  const scanOf = (types?: readonly Tag[]): Scan<unknown[], CsvFile> => ({
    files,
    isSplittable: (file) => !isMultiLine && isSplittableText(file),
    read: csvValues(rules, types),
  });
  if (schema) return [schema, scanOf(schema.args)];
  const names = namesOf(firstCells(files, rules), rules);
  const found = infers
    ? context.driver.runJob({ rdd: scanRDD(context, scanOf()), action: { into: inferringColumns(names.length) } })
    : [];
  const types = names
    .map((_, i) => found.reduce((type, own) => commonType(type, own[i]), NULL))
    .map((type) => (type.name === "Null" ? STRING : type));
  return [objectOf(names, types), scanOf(types)];
}
