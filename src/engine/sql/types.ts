// Spark SQL's types: how it reads text as each, and which one it takes for values of two.
import { IllegalArgumentException } from "../errors.js";
import { DATE, decimalOf, digitsOf, TIMESTAMP } from "../values/row.js";
import { DateOnly, fitsLong, narrowed, parseDay, parseDecimal, parseTimestamp } from "../values/sql-values.js";
import { BOOLEAN, DOUBLE, INT, LONG, NULL, objectOf, STRING, tagNamed, type Tag } from "../values/tag.js";

const MAX_DIGITS = 38;
const WHOLE = /^[-+]?\d+$/;
const FRACTION = /^\s*[-+]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?[dDfF]?)\s*$/;

function whole(text: string, bits: number): number | bigint | undefined {
  if (!WHOLE.test(text)) return undefined;
  if (text.length < 10 && bits >= 32) return Number(text) + 0;
  return BigInt.asIntN(bits, BigInt(text)) === BigInt(text) ? narrowed(BigInt(text)) : undefined;
}

function double(text: string): number | undefined {
  if (text === "Inf" || text === "-Inf") return Number(`${text}inity`);
  return FRACTION.test(text) ? Number(text.trim().replace(/(?<=[\d.])[dDfF]$/, "")) : undefined;
}

/** Reads text as a type. It gives nothing for text that is not of that type. */
export function textReader(type: Tag): (text: string) => unknown {
  const bits = { Byte: 8, Short: 16, Int: 32, Long: 64 }[type.name];
  if (bits) return (text) => whole(text, bits);
  switch (type.name) {
    case "Double":
      return double;
    case "Float":
      return (text) => double(text) && Math.fround(double(text)!);
    case "Boolean":
      return (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined);
    case "Timestamp":
      return parseTimestamp;
    case "Date":
      return (text) => parseTimestamp(text) && new DateOnly(parseTimestamp(text.split(/[ T]/)[0])!);
    case "ExactDecimal": {
      const [precision, scale] = digitsOf(type);
      return (text) =>
        [parseDecimal(text)?.withScale(scale)].find((decimal) => decimal && decimal.precision <= precision);
    }
    default:
      return String;
  }
}

export function typeOfWhole(text: string, narrowest: Tag): Tag {
  if (narrowest === INT && whole(text, 32) !== undefined) return INT;
  const digits = text.replace(/^[-+]?0*/, "").length;
  return digits < 19 || fitsLong(BigInt(text)) ? LONG : digits <= MAX_DIGITS ? decimalOf(digits, 0) : DOUBLE;
}

export function typeOfText(text: string): Tag {
  if (WHOLE.test(text)) return typeOfWhole(text, INT);
  if (double(text) !== undefined) return DOUBLE;
  if (parseTimestamp(text)) return parseDay(text) ? DATE : TIMESTAMP;
  return /^(true|false)$/i.test(text) ? BOOLEAN : STRING;
}

const NUMBERS = ["Int", "Long", "ExactDecimal", "Double"];
const wholeDigitsOf = (type: Tag): number => ({ Int: 10, Long: 20 })[type.name] ?? digitsOf(type)[0];

/** What holds the values of both. Where nothing does, it is text. */
export function commonType(a: Tag, b: Tag): Tag {
  if (a === b || b.name === "Null") return a;
  if (a.name === "Null") return b;
  if (a.fields && b.fields) {
    const types = new Map(a.fields.map((name, i) => [name, a.args[i]]));
    b.fields.forEach((name, i) => types.set(name, commonType(types.get(name) ?? NULL, b.args[i])));
    return objectOf([...types.keys()], [...types.values()]);
  }
  if (NUMBERS.includes(a.name) && NUMBERS.includes(b.name)) {
    const wider = NUMBERS.indexOf(a.name) > NUMBERS.indexOf(b.name) ? a : b;
    return wider.name === "ExactDecimal" ? decimalOf(Math.max(wholeDigitsOf(a), wholeDigitsOf(b)), 0) : wider;
  }
  if (a.name === b.name) return a.name === "Array" ? tagNamed("Array", commonType(a.args[0], b.args[0])) : a;
  return [a, b].every(({ name }) => name === "Date" || name === "Timestamp") ? TIMESTAMP : STRING;
}

const DDL_TYPES: Readonly<Record<string, string>> = {
  ...{ STRING: "String", BOOLEAN: "Boolean", TINYINT: "Byte", BYTE: "Byte", SMALLINT: "Short", SHORT: "Short" },
  ...{ INT: "Int", INTEGER: "Int", BIGINT: "Long", LONG: "Long", FLOAT: "Float", DOUBLE: "Double" },
  ...{ DATE: "Date", TIMESTAMP: "Timestamp" },
};

/** A schema of flat columns, such as "name STRING, price DECIMAL(10,2)". */
export function parseSchema(ddl: string): Tag {
  const columns = String(ddl)
    .split(/,(?![^(]*\))/)
    .map((column): [string, Tag] => {
      const [, quoted, name = quoted, type = "", precision = "10", scale = "0"] =
        /^\s*(?:`([^`]+)`|(\w+))(?:\s*:\s*|\s+)(\w+)(?:\((\d+)(?:,\s*(\d+))?\))?\s*$/.exec(column) ?? [];
      if (type.toUpperCase() === "DECIMAL") return [name, decimalOf(Number(precision), Number(scale))];
      if (Object.hasOwn(DDL_TYPES, type.toUpperCase())) return [name, tagNamed(DDL_TYPES[type.toUpperCase()])];
      throw new IllegalArgumentException(
        `The column "${column.trim()}" is not supported. A schema is text such as "name STRING, age INT", of the types ${Object.keys(DDL_TYPES).join(", ")} and DECIMAL.`,
      );
    });
  return objectOf(
    columns.map(([name]) => name),
    columns.map(([, type]) => type),
  );
}
