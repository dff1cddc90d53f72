// A cell's value. Text becomes a number only where nothing is lost by it.
import { fitsLong, narrowed } from "../../values/sql-values.js";
import type { ColumnType } from "./options.js";

export type DecimalMark = "." | ",";

/** The digits may be in groups of three. With points between them, no more than three groups, or it is an address. */
const NUMERALS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^([-+−]?)(\d*|[1-9]\d{0,2}([,'’\xa0\u202f]| (?=[\d ]+\.))\d{3}(?:\3\d{3})*)(?:\.(\d+))?([eE][-+]?\d{1,3})?$/,
  ",": /^([-+−]?)(?![\d.]{13,}$(?<=\.\d{3}))(\d*|[1-9]\d{0,2}([.'’\xa0\u202f]| (?=[\d ]+,))\d{3}(?:\3\d{3})*)(?:,(\d+))?([eE][-+]?\d{1,3})?$/,
};
const SIMPLE = /^-?(?:0|[1-9]\d{0,8})(?:\.\d{1,6})?$/;
/** A double keeps this many digits whatever they are, and needs at most two more to be told from its neighbours. */
const SAFE_DIGITS = 15;

interface Numeral {
  readonly value: number | bigint;
  readonly type: "Int" | "Long" | "Double";
}

/** With `isWanted`, the user has said that it is a number, so `007` is one. */
export function numeralOf(cell: string, mark: DecimalMark, isWanted: boolean = false): Numeral | undefined {
  const [, sign, grouped, , fraction, exponent] =
    (cell.length < 400 &&
      NUMERALS[mark].exec(cell.trim().replace(/[０-９．，－]/g, (wide) => wide.normalize("NFKC")))) ||
    [];
  if (grouped === undefined || (grouped === "" && !fraction)) return undefined;
  const whole = grouped.replace(/\D/g, "");
  // Zeros in front, a telephone's plus, and the E of an id such as 12E3 are part of a name.
  const isName = /^0\d/.test(whole) || (!fraction && (/^E\d/.test(exponent) || (sign === "+" && whole.length > 6)));
  if (isName && !isWanted) return undefined;
  const minus = sign === "" || sign === "+" ? "" : "-";
  if (!fraction && !exponent) {
    const n = BigInt(minus + whole);
    return fitsLong(n) ? { value: narrowed(n), type: BigInt.asIntN(32, n) === n ? "Int" : "Long" } : undefined;
  }
  const value = Number(`${minus}${whole}.${fraction ?? ""}${exponent ?? ""}`);
  const digits = `${whole}${fraction ?? ""}`.replace(/^0+|0+$/g, "");
  const digitsOf = (text: string): string => text.replace(/e.*|\D/g, "");
  const isExact =
    digits.length <= SAFE_DIGITS + 2 ||
    (digits.length <= 100 && digitsOf(value.toExponential(digits.length - 1)) === digits);
  const isInRange = Number.isFinite(value) && (value !== 0 || digits === "");
  return (isExact || isWanted) && isInRange ? { value, type: "Double" } : undefined;
}

export const isNumeral = (cell: string): boolean => Boolean(numeralOf(cell, ".") ?? numeralOf(cell, ","));

const booleanOf = (cell: string): boolean | undefined =>
  /^\s*(true|false)\s*$/i.test(cell) ? /t/i.test(cell) : undefined;

const NUMBERS: readonly ColumnType[] = ["Int", "Long", "Double"];

export function widerType(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  return NUMBERS.includes(a) && NUMBERS.includes(b)
    ? NUMBERS[Math.max(NUMBERS.indexOf(a), NUMBERS.indexOf(b))]
    : "String";
}

/** The type that holds all these cells, none of which is blank. */
export function typeOfCells(cells: readonly string[], mark: DecimalMark): ColumnType {
  if (cells.every((cell) => booleanOf(cell) !== undefined)) return "Boolean";
  let [type, hasBigints] = ["Int" as ColumnType, false];
  for (const cell of cells) {
    const isSimple = mark === "." && SIMPLE.test(cell);
    const numeral = isSimple ? { value: 0, type: cell.includes(".") ? "Double" : "Int" } : numeralOf(cell, mark);
    if (!numeral) return "String";
    type = widerType(type, numeral.type as ColumnType);
    hasBigints ||= typeof numeral.value === "bigint";
  }
  return type === "Double" && hasBigints ? "String" : type;
}

/** Reads cells of a column that is not text. It gives nothing for one that does not fit. */
export function cellReader(type: ColumnType, mark: DecimalMark, isWanted: boolean): (cell: string) => unknown {
  if (type === "Boolean") return booleanOf;
  const fitting = isWanted ? NUMBERS.slice(0, NUMBERS.indexOf(type) + 1) : NUMBERS;
  return (cell) => {
    if (SIMPLE.test(cell) && ((mark === "." && type === "Double") || !cell.includes("."))) return Number(cell);
    const numeral = numeralOf(cell, mark, isWanted);
    if (isWanted && type === "Double")
      return /^\s*(NaN|-?Infinity|\d+)\s*$/.test(cell) ? Number(cell) : numeral && Number(numeral.value);
    return numeral && fitting.includes(numeral.type) ? numeral.value : undefined;
  };
}

/** What a spreadsheet would run, behind any apostrophes, so that one more can always be added and taken off again. */
const FORMULA = /^'*(?:[\t\r]|\s*[-=+@＝＋－＠])/;

export const escapeFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
export const unescapeFormula = (text: string): string => (text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text);
