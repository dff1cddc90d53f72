// Where a CSV row ends, and what its fields are.
import { loadDependency } from "../../installation.js";

export interface Dialect {
  /** Empty for a file of one column. */
  readonly separator: string;
  /** Empty if nothing is quoted. */
  readonly quote: string;
  /** What stands before a quote inside quotes: another quote, or as Spark writes it, a backslash. */
  readonly escape: string;
  /** Starts a line that is no row. Empty if none does. */
  readonly comment: string;
  /** Whether the spaces before a field, and those after it, are no part of it. */
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
}

export const withoutLineEnd = (line: string): string =>
  line.endsWith("\n") ? line.slice(0, line.endsWith("\r\n") ? -2 : -1) : line.endsWith("\r") ? line.slice(0, -1) : line;

/** The position of the quote that closes a field whose content starts at `start`, or -1. */
function closingQuote(text: string, start: number, { quote, escape }: Dialect): number {
  for (let from = start; ;) {
    const at = text.indexOf(quote, from);
    if (at < 0) return -1;
    let escapes = 0;
    if (escape !== quote) while (at - escapes > from && text[at - escapes - 1] === escape) escapes++;
    if (escape === quote ? text[at + 1] !== quote : escapes % 2 === 0) return at;
    from = at + (escape === quote ? 2 : 1);
  }
}

function opensField(line: string, at: number, { separator, trimsStart }: Dialect): boolean {
  let start = at;
  while (trimsStart && line[start - 1] === " " && !line.endsWith(separator || "\n", start)) start--;
  return start === 0 || (separator !== "" && line.endsWith(separator, start));
}

function endsField(text: string, after: number, { separator }: Dialect): boolean {
  let end = after;
  while (text[end] === " " && !text.startsWith(separator || "\n", end)) end++;
  return (
    end === text.length ||
    text[end] === "\n" ||
    text[end] === "\r" ||
    (separator !== "" && text.startsWith(separator, end))
  );
}

export interface CsvRow {
  /** With no line end of its own. */
  readonly text: string;
  /** The number of its first line, from 1. */
  readonly line: number;
  /** Set if its quotes are so placed that it was surely meant otherwise. */
  readonly problem?: string;
}

/** Puts lines together into rows, which a line break inside quotes does not end. */
export class RowJoiner {
  lineCount = 0;
  /** The bytes so far of a row whose quotes are open. */
  openSize = 0;
  private lines: string[] = [];
  private problem: string | undefined;

  constructor(
    private readonly dialect: Dialect,
    public isInsideQuotes: boolean = false,
  ) {}

  /** The first line of the row that is not complete yet. */
  get openLine(): number {
    return this.lineCount - this.lines.length + 1;
  }

  /** Takes a line with its end, and gives the row that it completes. */
  push(line: string): CsvRow | undefined {
    const { quote, comment } = this.dialect;
    const wasInside = this.isInsideQuotes;
    this.lineCount++;
    if (!wasInside && comment && line.startsWith(comment)) return undefined;
    if (quote) this.followQuotes(line);
    if (this.isInsideQuotes) {
      this.lines.push(line);
      this.openSize += Buffer.byteLength(line);
      return undefined;
    }
    const { problem, lines } = this;
    this.problem = undefined;
    if (!wasInside) return { text: withoutLineEnd(line), line: this.lineCount, problem };
    [this.lines, this.openSize] = [[], 0];
    return { text: lines.join("") + withoutLineEnd(line), line: this.lineCount - lines.length, problem };
  }

  /** The row that the file's end has cut off, if there is one. */
  finish(): CsvRow | undefined {
    if (this.lines.length === 0) return undefined;
    return { text: this.lines.join(""), line: this.openLine, problem: "a quote is opened and never closed" };
  }

  private followQuotes(line: string): void {
    const { dialect } = this;
    for (let from = 0; ;) {
      const at = this.isInsideQuotes ? closingQuote(line, from, dialect) : line.indexOf(dialect.quote, from);
      if (at < 0) return;
      // Text may go on after quotes, as in `"Big" Joe`. Across lines, or after a backslash, that is a mistake.
      if (this.isInsideQuotes && !endsField(line, at + 1, dialect)) {
        if (from === 0) this.problem = "a quote is opened, and closed on a later line in the middle of a field";
        else if (line[at - 1] === "\\") this.problem = 'a quote has a backslash before it, which needs escape: "\\\\"';
      }
      this.isInsideQuotes = !this.isInsideQuotes && opensField(line, at, dialect);
      from = at + 1;
    }
  }
}

const literally = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}-]/g, "\\$&");

/** One field that has an escape or a stray quote in it, as the library reads it. */
function unquoted(field: string, { quote, escape }: Dialect): string {
  // The library drops an escape before any character, where Spark keeps the one in "C:\dir".
  const kept = (pair: string): string => ([quote, escape].includes(pair[1]) ? pair : escape + pair);
  const text = escape === quote || !escape ? field : field.replace(new RegExp(`${literally(escape)}[^]`, "g"), kept);
  const { parse } = loadDependency<typeof import("csv-parse/sync")>("csv-parse/sync");
  const options = { quote, escape: escape || null, delimiter: "\r\0,", record_delimiter: "\r\0\n", relax_quotes: true };
  return parse(text, options)[0][0];
}

/** A row's fields. `quotedEmpty` stands for `""`, for a caller that must tell it from nothing at all. */
export function fieldsOf(row: string, dialect: Dialect, quotedEmpty: string = ""): string[] {
  const { separator, quote, escape, trimsStart, trimsEnd } = dialect;
  if (separator && !trimsStart && !trimsEnd && !(quote && row.includes(quote))) return row.split(separator);
  const fields: string[] = [];
  for (let start = 0, end = 0; end < row.length || fields.length === 0; start = end + separator.length) {
    while (trimsStart && row[start] === " " && !row.startsWith(separator || "\n", start)) start++;
    const isQuoted = quote !== "" && row[start] === quote;
    const close = isQuoted ? closingQuote(row, start + 1, dialect) : start;
    end = separator && close >= 0 ? row.indexOf(separator, close) : -1;
    if (end < 0) end = row.length;
    const field = trimsEnd || (isQuoted && close >= 0) ? row.slice(start, end).trimEnd() : row.slice(start, end);
    if (!isQuoted) fields.push(field);
    else if (close < 0) fields.push(unquoted(`${field} ${quote}`, dialect).slice(0, -1));
    else fields.push(contentOf(field, close - start, quote, escape) ?? unquoted(field, dialect));
    if (isQuoted && fields.at(-1) === "") fields[fields.length - 1] = quotedEmpty;
  }
  return fields;
}

/** What is between a field's quotes, if there is nothing else to it. */
function contentOf(field: string, close: number, quote: string, escape: string): string | undefined {
  // Where quotes are not escaped by doubling, Spark reads "a"" as a".
  if (escape !== quote && close === field.length - 2 && field.endsWith(quote)) return field.slice(1, -1);
  if (close !== field.length - 1) return undefined;
  const content = field.slice(1, -1);
  if (escape === quote) return content.replaceAll(quote + quote, quote);
  return escape && content.includes(escape) ? undefined : content;
}
