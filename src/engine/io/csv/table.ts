// What `csvFile` settles on the driver: each file's layout, and the columns and types that the files share.
import { IllegalArgumentException, IOException } from "../../errors.js";
import { preview } from "../../values/format.js";
import { objectOf, tagNamed, type Tag } from "../../values/tag.js";
import { shareOf, textHead, type TextFile } from "../text-files.js";
import type { Remarks } from "../warnings.js";
import { isNumeral, numeralOf, typeOfCells, unescapeFormula, widerType, type DecimalMark } from "./cells.js";
import { findLayout, isBlank, type Layout } from "./layout.js";
import type { ColumnType, CsvOptions } from "./options.js";
import type { CsvFile } from "./rows.js";

export interface TableFile extends CsvFile {
  readonly header: readonly string[];
  /** The names of its own columns, in its own order, and the decimal mark of each. */
  readonly names: readonly string[];
  readonly marks: readonly DecimalMark[];
}

export interface Table {
  readonly names: readonly string[];
  readonly types: readonly ColumnType[];
}

/** How much text the types are inferred from: of one file, and of all. */
const SAMPLE_BYTES = 2 ** 20;
const ALL_SAMPLE_BYTES = 4 * 2 ** 20;

export const tagOfTable = ({ names, types }: Table): Tag =>
  objectOf(
    names,
    types.map((type) => tagNamed(type)),
  );

function namesOf({ header, sample }: Layout, options: CsvOptions): string[] {
  const isUsed = (index: number): boolean => [header, ...sample].some((cells) => !isBlank(cells[index] ?? ""));
  const written = options.columns ?? (header.length > 0 ? header : (sample[0] ?? []).map(() => ""));
  // A separator at the end of each line makes a column with no name and nothing in it.
  const count = options.columns?.length ?? written.findLastIndex((_, index) => isUsed(index)) + 1;
  const names = new Set<string>();
  for (const [index, cell] of written.slice(0, count).entries()) {
    const name = (options.unescapeFormulas === false ? cell : unescapeFormula(cell)).trim() || `_c${index}`;
    let unique = name;
    for (let n = 2; names.has(unique) || (unique !== name && written.includes(unique)); n++) unique = `${name}_${n}`;
    names.add(unique);
  }
  return [...names];
}

interface Column {
  /** Nothing if the sample has no value for it. */
  readonly type: ColumnType | undefined;
  readonly mark: DecimalMark;
}

/** A column that reads as numbers under both marks, such as 1.234, takes the mark that the other columns show. */
function inferColumns(names: string[], layout: Layout, options: CsvOptions, remark: (text: string) => void): Column[] {
  const { sample, header, dialect } = layout;
  const rows = sample.filter((cells) => cells.length >= names.length && cells.slice(names.length).every(isBlank));
  const records = rows.filter((cells) => !header.length || cells.some((cell, i) => cell !== header[i]));
  const columns = names.map((_, index) => {
    const cells = records
      .map((row) => row[index])
      .filter((cell) => !isBlank(cell) && !options.nullValues?.includes(cell));
    const marked = cells.find((cell) => /[.,]/.test(cell));
    const types = { ".": typeOfCells(cells, "."), ",": marked ? typeOfCells(cells, ",") : undefined };
    const marks = ([".", ","] as const).filter((mark) => marked && types[mark] !== "String");
    return { cells, marked, types, marks };
  });
  const shown = new Set(columns.flatMap(({ marks }) => (marks.length === 1 ? marks : [])));
  const known = options.decimal ?? (shown.size === 1 ? [...shown][0] : undefined);
  const usual = known ?? (dialect.separator === ";" ? "," : ".");

  return columns.map(({ cells, marked, types, marks }, index): Column => {
    const name = names[index];
    const isInferred = options.inferTypes !== false && !Object.hasOwn(options.types ?? {}, name);
    let mark = options.decimal ?? (marks.length === 1 ? marks[0] : usual);
    if (marks.length === 2 && !known && (marked!.includes(",") || usual === ",") && options.inferTypes !== false) {
      if (dialect.separator === ";") mark = marked!.includes(",") ? "," : ".";
      if (isInferred || options.types![name] !== "String")
        remark(
          `in the column ${name}, ${marked!.trim()} could have either decimal mark, and is read as ${numeralOf(marked!, mark)!.value}. To say which, pass decimal: "." or ",".`,
        );
    }
    const type = cells.length > 0 ? (types[mark] ?? types["."]) : undefined;
    if (type === "String" && isInferred) explainText(name, cells, remark);
    return { type, mark };
  });
}

const AMOUNT = /^\s*(?:[-(]?\p{Sc}\s?-?[\d.,]+\)?|-?[\d.,]+\s?[\p{Sc}%]|\([\d.,]+\)|[\d.,]+-)\s*$/u;

/** A column that is numbers but for a few cells is text, which would surprise anyone who has not seen those cells. */
function explainText(name: string, cells: readonly string[], remark: (text: string) => void): void {
  const start = cells.slice(0, 20);
  if (2 * start.filter((cell) => isNumeral(cell) || AMOUNT.test(cell)).length <= start.length) return;
  const odd = cells.find((cell) => !isNumeral(cell) && !/^[+\d\s.,]+$/.test(cell));
  if (odd === undefined) return;
  const fix = /\d/.test(odd)
    ? "Convert it in a map, and give it the type String in types"
    : "If that stands for no value, pass it in nullValues";
  remark(`the column ${name} is text because of ${preview(odd)}. ${fix}.`);
}

function layoutOf(file: TextFile, budget: number, options: CsvOptions, remark: (text: string) => void): Layout {
  for (let bytes = budget; ; bytes *= 16) {
    const [text, isWhole] = textHead(file, bytes);
    const remarks: string[] = [];
    const layout = findLayout(text, isWhole, options, (one) => remarks.push(one));
    if (text.includes("\0\0") && layout.header.join().includes("\0"))
      throw new IOException(`Cannot read ${file.path}: it is not text`);
    // Rows may be so long that the first text has none.
    if (!isWhole && layout.sample.length === 0 && bytes < 16 * SAMPLE_BYTES) continue;
    remarks.forEach(remark);
    return layout;
  }
}

export function planTable(inputs: readonly TextFile[], options: CsvOptions, remarks: Remarks): [Table, TableFile[]] {
  const budget = shareOf(ALL_SAMPLE_BYTES, SAMPLE_BYTES, inputs.length);
  const types = new Map<string, ColumnType | undefined>();
  const files = inputs.map((file): TableFile => {
    const remark = (text: string): void => remarks.add(file.path, text);
    const layout = layoutOf(file, budget, options, remark);
    const names = namesOf(layout, options);
    const columns = inferColumns(names, layout, options, remark);
    for (const [index, { type }] of columns.entries()) {
      const earlier = types.get(names[index]);
      types.set(names[index], earlier && type ? widerType(earlier, type) : (earlier ?? type));
    }
    const { dialect, skippedLines, header } = layout;
    return { ...file, dialect, skippedLines, header, names, marks: columns.map(({ mark }) => mark) };
  });

  const names = [...types.keys()];
  for (const { path, names: own } of files.filter((file) => file.names.length > 0 && file.names.length < names.length))
    remarks.add(
      path,
      `no column ${names.filter((name) => !own.includes(name)).join(", ")}, so its records have null there.`,
    );
  const given = new Map(Object.entries(options.types ?? {}));
  const unknown = [...given.keys()].find((name) => !types.has(name));
  if (unknown !== undefined && names.length > 0)
    throw new IllegalArgumentException(`The option types names ${unknown}, but the columns are ${names.join(", ")}`);
  const typeOf = (name: string): ColumnType =>
    given.get(name) ?? (options.inferTypes === false ? "String" : (types.get(name) ?? "String"));
  return [{ names, types: names.map(typeOf) }, files];
}
