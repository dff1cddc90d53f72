import { IllegalArgumentException } from "../../errors.js";
import { preview } from "../../values/format.js";
import { ANY, type Tag } from "../../values/tag.js";
import type { PartFormat } from "../commit.js";
import { jsonText, scalarText } from "../json/write.js";
import { columnsOf, viewOf, type Struct } from "../records.js";
import { writingText, type Write } from "../text-output.js";
import { escapeFormula } from "./cells.js";
import type { CsvWriteOptions } from "./options.js";

/** Any separator is quoted, since a spreadsheet may take another one than ours, and find a formula behind it. */
const NEEDS_QUOTES = /["\r\n,;\t|]|^\s|\s$|^$|^sep=/i;

export function csvFormat(tag: Tag, options: CsvWriteOptions, write: Write): PartFormat<unknown> {
  const { separator = ",", header = true, columns, escapeFormulas = true } = options;
  const quoted = (text: string): string =>
    NEEDS_QUOTES.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
  const textCell = (text: string): string => quoted(escapeFormulas ? escapeFormula(text) : text);

  function cellOf(value: unknown, valueTag: Tag): string {
    if (typeof value === "string") return textCell(value);
    const view = viewOf(value, valueTag, 1);
    if (view.kind !== "scalar") return quoted(jsonText(value, valueTag));
    if (view.value === null) return "";
    const isText = typeof view.value === "string" || view.value instanceof Uint8Array;
    return (isText ? textCell : quoted)(scalarText(view.value, view.tag));
  }

  let names = columns;
  let isFirst = true;

  function cellsOf(record: unknown, { names: own, values, tags }: Struct): string[] {
    const wanted = (names ??= [...new Set([...(tag.fields ?? []), ...own])].filter(
      (name) => own.includes(name) || own.length < tag.args.length,
    ));
    const isPositional = columns && (own[0] === "_1" || own.join() === "value") && !own.includes(columns[0]);
    const isInOrder = own.length === wanted.length && (isPositional || own.every((name, i) => name === wanted[i]));
    if (isInOrder || (!header && !columns && own[0] === "_1")) return values.map((value, i) => cellOf(value, tags[i]));
    if (
      isPositional ||
      (columns ? !own.some((name) => columns.includes(name)) : own.some((name) => !wanted.includes(name)))
    ) {
      throw new IllegalArgumentException(
        `The record ${preview(record, tag)} does not fit the columns ${wanted.join(", ")}. Name the columns to write in the option columns.`,
      );
    }
    return wanted.map((name) => own.indexOf(name)).map((i) => cellOf(values[i], tags[i] ?? ANY));
  }

  function headerLine(): string {
    const line = header && isFirst && names ? `${names.map(textCell).join(separator)}\n` : "";
    isFirst = false;
    return line;
  }

  const lines = writingText((record) => {
    // An empty line would be no row.
    const line = cellsOf(record, columnsOf(record, tag)).join(separator) || '""';
    return `${headerLine()}${line}\n`;
  }, write);
  return {
    push: lines.push,
    finish() {
      lines.finish();
      names ??= tag.fields;
      write(Buffer.from(headerLine()));
    },
  };
}
