import type { TaskContext } from "../../executor/task-context.js";
import { preview } from "../../values/format.js";
import type { Fields } from "../../values/protocols.js";
import { BadRows } from "../bad-rows.js";
import { objectMaker } from "../records.js";
import type { SplitOf } from "../splits.js";
import { warnOnce } from "../warnings.js";
import { cellReader, unescapeFormula } from "./cells.js";
import { fieldsOf } from "./dialect.js";
import { isBlank } from "./layout.js";
import type { CsvOptions } from "./options.js";
import { belowSkippedLines, readRows } from "./rows.js";
import type { Table, TableFile } from "./table.js";

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|合计|总计|合計|итого):?$/i;

/** For each of the table's columns, a function from a row's cells to its value, or to nothing if the row is bad. */
function columnReaders(
  file: TableFile,
  { names, types }: Table,
  options: CsvOptions,
): ((cells: string[]) => unknown)[] {
  const nulls = options.nullValues && new Set(options.nullValues);
  return names.map((name, column) => {
    const [index, type] = [file.names.indexOf(name), types[column]];
    const isWanted = Object.hasOwn(options.types ?? {}, name);
    const asText = options.unescapeFormulas === false ? String : unescapeFormula;
    const asValue = cellReader(type, file.marks[index], isWanted);
    function misfit(cell: string): unknown {
      if (isBlank(cell)) return null;
      if (isWanted) return undefined;
      warnOnce(
        `misfit ${file.path} ${name}`,
        `${file.path}: the first rows make the column ${name} ${type}, but a later one has ${preview(cell)}, which stays text. Give the column a type in types, or pass that text in nullValues.`,
      );
      return asText(cell);
    }
    return (cells) => {
      const cell: string | undefined = cells[index];
      if (cell === undefined || nulls?.has(cell)) return null;
      return type === "String" ? asText(cell) : (asValue(cell) ?? misfit(cell));
    };
  });
}

export function* readCsv(
  whole: SplitOf<TableFile>,
  table: Table,
  options: CsvOptions,
  context: TaskContext,
): Generator<Fields[]> {
  const [split, top] = belowSkippedLines(whole);
  if (!split) return;
  const { dialect, header, names } = whole.file;
  const [readers, makeRecord] = [columnReaders(whole.file, table, options), objectMaker(table.names)];
  const bad = new BadRows(split, context, options.badRows === "skip");
  // Where files were joined, the header comes again. If all columns are text, such a row could be a record.
  const canRepeatHeader = header.length > 0 && table.types.some((type) => type !== "String");
  const hasNumbers = table.types.some((type) => type !== "String" && type !== "Boolean");
  const values = new Array<unknown>(readers.length);

  function recordOf(text: string, line: number): Fields | void {
    const cells = fieldsOf(text, dialect);
    if (cells.every(isBlank) && (names.length > 1 || isBlank(text) || cells.length > 1)) return;
    if (canRepeatHeader && cells[0] === header[0] && cells.every((cell, i) => cell === header[i])) return;
    const isShort = cells.length < names.length;
    if (
      isShort ? options.badRows !== "pad" : cells.length > names.length && !cells.slice(names.length).every(isBlank)
    ) {
      const problem = `${cells.length} field${cells.length === 1 ? "" : "s"} where the table has ${names.length}, in ${preview(text)}`;
      return bad.add(line, problem, isShort ? ' To fill them with nulls, pass badRows: "pad".' : "");
    }
    for (let i = 0; i < readers.length; i++) {
      if ((values[i] = readers[i](cells)) !== undefined) continue;
      const name = table.names[i];
      return bad.add(line, `${preview(cells[names.indexOf(name)])} in the column ${name} is no ${table.types[i]}`);
    }
    if (hasNumbers && TOTAL.test(cells[0]))
      warnOnce(
        `total ${split!.path}`,
        `${split!.path}: the row ${preview(text)} looks like a total, and is a record like the others. Filter it out before you sum.`,
      );
    return makeRecord(values);
  }

  for (const rows of readRows(split, top, context)) {
    const records: Fields[] = [];
    for (const { text, line, problem } of rows) {
      // All the lines that a stray quote has swallowed would go with it, so such a row is never skipped.
      if (problem) bad.fail(line, `${problem}. If quotes mean nothing in this file, pass quote: "".`);
      const record = recordOf(text, line);
      if (record) records.push(record);
    }
    yield records;
  }
  bad.finish();
}
