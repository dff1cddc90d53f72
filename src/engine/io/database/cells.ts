// A database's values cross from the network thread as text, which loses nothing, and become values here.
import { IOException } from "../../errors.js";
import { preview } from "../../values/format.js";
import { bytesOf } from "../../values/hash.js";
import { shortestFloat } from "../../values/number-format.js";
import { narrowed, parseDay, parseDecimal, parseTimestamp } from "../../values/sql-values.js";
import type { Tag } from "../../values/tag.js";
import { ValueMap } from "../../values/value-map.js";
import { objectMaker } from "../records.js";

/** A map is an array of pairs, and a row, a tuple or a struct an array of its fields. */
export type Cell = null | string | Uint8Array | readonly Cell[];

const wholeNumber = (text: string): number | bigint | undefined =>
  !/^-?\d+$/.test(text) ? undefined : text.length < 16 ? Number(text) : narrowed(BigInt(text));

/** Each gives nothing for a text that has no value of its type. */
const PARSERS: Readonly<Record<string, (text: string) => unknown>> = {
  String: (text) => text,
  Boolean: (text) => /^[t1]/.test(text),
  Int: wholeNumber,
  Long: wholeNumber,
  Double: (text) => (Number.isNaN(Number(text)) && text !== "NaN" ? undefined : Number(text)),
  ExactDecimal: parseDecimal,
  Date: parseDay,
  Timestamp: (text) => parseTimestamp(text.replace(/\+00$/, "")),
};

function partsReader(tag: Tag, column: string): (cells: readonly Cell[]) => unknown {
  const parts = tag.args.map((arg, i) => cellReader(arg, column || tag.fields![i]));
  const each = (cells: readonly Cell[]): unknown[] => parts.map((read, i) => read(cells[i] ?? null));
  if (tag.name === "Array") return (cells) => cells.map(parts[0]);
  if (tag.name === "Map")
    return (cells) => new ValueMap(cells.map((pair) => each(pair as Cell[]) as [unknown, unknown]));
  if (!tag.fields) return each;
  const makeObject = objectMaker(tag.fields);
  return (cells) => makeObject(each(cells));
}

/** With no `column`, the type is that of a whole row. */
export function cellReader(tag: Tag, column: string = ""): (cell: Cell) => unknown {
  const [parse, readParts] = [PARSERS[tag.name], tag.args.length > 0 && partsReader(tag, column)];
  return function read(cell: Cell): unknown {
    if (cell === null) return null;
    if (cell instanceof Uint8Array) return Buffer.from(bytesOf(cell));
    // PostgreSQL's type of an array does not say how many dimensions it has.
    if (typeof cell !== "string") return readParts ? readParts(cell) : cell.map(read);
    const value = parse?.(cell);
    if (value !== undefined) return value;
    throw new IOException(`The column ${column} holds ${preview(cell)}, which no ${tag.name} can: select it as text`);
  };
}

/** The shortest text that gives this 32-bit float, as the database would print it. */
export const floatText = (n: number): string => String(shortestFloat(n, 1));
