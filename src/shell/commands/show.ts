import { looking, type RDD, type Tag } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { boxedTable, type Column } from "./drawing/table.js";
import { joinLines, prose } from "./drawing/text.js";
import { counted } from "./drawing/wording.js";
import { inspectRecords, readAllOption } from "./inspect.js";

const USAGE = ":show [-n ROWS] [--all] EXPR";
const DEFAULT_ROWS = 20;
const MAX_ROWS = 10_000;
/** More than any screen holds. */
const MAX_COLUMNS = 100;
const MIN_COLUMN_WIDTH = 12;
const MISSING = ["", "null", "undefined"];

function columnsOf(rows: readonly looking.Cell[][], names: readonly string[]): Column[] {
  const byName = rows.map((row) => new Map(row.map((cell) => [cell.column, cell])));
  return names.map((name, position) => {
    const cells = byName.map((row) => row.get(name) ?? { text: "", isNumber: false });
    const areNumbers =
      cells.some(({ isNumber }) => isNumber) && cells.every(({ isNumber, text }) => isNumber || MISSING.includes(text));
    return {
      head: name || "value",
      cells: cells.map(({ text }) => text),
      align: areNumbers ? "right" : "left",
      minWidth: areNumbers ? Math.max(MIN_COLUMN_WIDTH, ...cells.map(({ text }) => text.length)) : MIN_COLUMN_WIDTH,
      spare: position === 0 ? undefined : 1,
    };
  });
}

function describe(rdd: RDD<unknown>, recordType: Tag, limit: number, isPatient: boolean): string {
  const found = looking.readFirst(rdd, limit + 1, (count) => looking.tabulating(recordType, count), isPatient);
  const rows = found.rows.slice(0, limit);
  const names = [...new Set(rows.flatMap((row) => row.map(({ column }) => column)))];
  const table = rows.length > 0 ? boxedTable(columnsOf(rows, names.slice(0, MAX_COLUMNS))) : undefined;
  const leftOut = (table?.columnsLeftOut ?? 0) + Math.max(0, names.length - MAX_COLUMNS);

  const records = rows.length === 0 ? "No records" : counted(rows.length, "record");

  const summary =
    found.rows.length > limit
      ? `The first ${limit === 1 ? "record" : records}.`
      : found.hasGivenUp
        ? `${records} found before time ran out. :show --all searches the rest.`
        : `${records}.`;
  return joinLines(
    table?.text,
    prose(leftOut > 0 ? `${summary} No room for ${counted(leftOut, "more column")}.` : summary),
  );
}

export const show: Command = {
  name: "show",
  argument: "[-n ROWS] EXPR",
  summary: "show the first records as a table",
  run(shell, argument) {
    const [, before = "", rows = String(DEFAULT_ROWS), after] = /^(?:(--all\s+)?-n\s*(\S*)\s*)?(.*)$/s.exec(argument)!;
    const { source, isPatient } = readAllOption(before + after, USAGE);
    if (!/^[1-9]\d*$/.test(rows) || Number(rows) > MAX_ROWS)
      throw new CommandError(`ROWS must be a whole number from 1 to ${MAX_ROWS}. Usage: ${USAGE}`);
    return inspectRecords(shell, source, (rdd, type) => describe(rdd, type, Number(rows), isPatient));
  },
};
