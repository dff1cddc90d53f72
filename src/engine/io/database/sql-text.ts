import { IllegalArgumentException } from "../../errors.js";
import type { Dialect } from "./sql-target.js";

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "gs");

/** Strings, quoted names and comments, in which a `?` is only text, and then the `?`s themselves. */
const PIECES: Record<Dialect, RegExp> = {
  postgres: anyOf(
    /(?<![\w$])\$(\w*)\$.*?\$\1\$|\b[eE]'(?:\\.|''|[^'\\])*'|'[^']*'|"[^"]*"/,
    /--[^\n]*|\/\*.*?\*\//,
    /\?\??/,
  ),
  mysql: anyOf(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`/, /(?:--\s|#)[^\n]*|\/\*.*?\*\//, /\?/),
};

/**
 * The query with each `?` as a 64-bit parameter, and how many it has. As in JDBC, `??` is PostgreSQL's operator `?`.
 * MySQL would compare a parameter with no type as a double, which is wrong past 2^53.
 */
export function withParameters(query: string, dialect: Dialect): [text: string, count: number] {
  let count = 0;
  const text = query.replace(PIECES[dialect], (piece) => {
    if (piece !== "?") return piece === "??" ? "?" : piece;
    count++;
    return dialect === "mysql" ? " CAST(? AS SIGNED)" : ` $${count}::bigint`;
  });
  return [text.replace(/[\s;]+$/, ""), count];
}

/** Also right for Cassandra, as "postgres". */
export function quotedName(name: string, dialect: Dialect): string {
  if (name === "" || name.includes("\0")) throw new IllegalArgumentException(`${JSON.stringify(name)} is not a name`);
  const quote = dialect === "mysql" ? "`" : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** A table's name may have its schema before a dot. */
export const quotedTable = (table: string, dialect: Dialect): string =>
  table
    .split(".")
    .map((name) => quotedName(name, dialect))
    .join(".");

/** With no columns named, the values are in the table's order. */
export function insertStatement(
  dialect: Dialect,
  table: string,
  columns: readonly string[] | undefined,
  rows: readonly (readonly unknown[])[],
): string {
  let count = 0;
  const tuples = rows.map((row) => `(${row.map(() => (dialect === "mysql" ? "?" : `$${++count}`))})`);
  const names = columns ? ` (${columns.map((name) => quotedName(name, dialect))})` : "";
  return `INSERT INTO ${quotedTable(table, dialect)}${names} VALUES ${tuples}`;
}
