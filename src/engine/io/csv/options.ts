import { isPlainObject } from "../../values/protocols.js";
import { CHARACTER_OR_NONE, COUNT, FLAG, MARK, oneOf, TEXT, TEXTS, type OptionKind } from "../options.js";

export const COLUMN_TYPES = ["String", "Boolean", "Int", "Long", "Double"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** Whatever is left out is found from the file. */
export interface CsvOptions {
  readonly minPartitions?: number;
  readonly encoding?: string;
  readonly separator?: string;
  /** `""` if nothing is quoted. */
  readonly quote?: string;
  /** What stands before a quote inside quotes. */
  readonly escape?: string;
  /** Starts a line that is no row. */
  readonly comment?: string;
  /** Whether the spaces around a field are dropped. */
  readonly trim?: boolean;
  /** How many lines stand above the table. */
  readonly skipLines?: number;
  readonly header?: boolean;
  /** The columns' names. With these, there is no header unless `header` is true. */
  readonly columns?: readonly string[];
  readonly decimal?: "." | ",";
  /** With false, every column that `types` does not name is text. */
  readonly inferTypes?: boolean;
  readonly types?: Readonly<Record<string, ColumnType>>;
  /** Cells that are read as null, such as "NA". */
  readonly nullValues?: readonly string[];
  /** What becomes of a bad row. "pad" fills a short one with nulls. */
  readonly badRows?: "fail" | "skip" | "pad";
  /** With false, the apostrophe in `'=1+1` stays. */
  readonly unescapeFormulas?: boolean;
}

const areTypes = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  isPlainObject(value) &&
  Object.values(value).every(oneOf(...COLUMN_TYPES)[1]);

export const CSV_OPTIONS: Record<keyof CsvOptions, OptionKind> = {
  ...{ minPartitions: COUNT, encoding: TEXT, separator: MARK, quote: CHARACTER_OR_NONE, escape: CHARACTER_OR_NONE },
  ...{ comment: MARK, trim: FLAG, skipLines: COUNT, header: FLAG, columns: TEXTS, decimal: oneOf(".", ",") },
  inferTypes: FLAG,
  types: [`an object that gives columns the types ${oneOf(...COLUMN_TYPES)[0]}`, areTypes],
  ...{ nullValues: TEXTS, badRows: oneOf("fail", "skip", "pad"), unescapeFormulas: FLAG },
};

export interface CsvWriteOptions {
  readonly separator?: string;
  readonly header?: boolean;
  /** The header's names: for records with names of their own, those to write. */
  readonly columns?: readonly string[];
  /** With false, text such as `=1+1` is written as it is, and a spreadsheet will run it. */
  readonly escapeFormulas?: boolean;
  readonly compression?: "gzip" | "none";
}

export const CSV_WRITE_OPTIONS: Record<keyof CsvWriteOptions, OptionKind> = {
  separator: ["a string with no quote or line break", (value) => MARK[1](value) && !String(value).includes('"')],
  ...{ header: FLAG, columns: TEXTS, escapeFormulas: FLAG, compression: oneOf("gzip", "none") },
};
