// The type of a Parquet column, found from every value that it will hold. A tag may be wrong, so it only breaks ties.
import type { SchemaElement } from "hyparquet";
import { IllegalArgumentException } from "../../errors.js";
import { digitsOf } from "../../values/row.js";
import { DateOnly, epochNanosOf, ExactDecimal, fitsLong, parseDecimal } from "../../values/sql-values.js";
import { ANY, type Tag } from "../../values/tag.js";
import { objectMaker, viewOf, type Scalar, type Struct } from "../records.js";

export interface Shape {
  /** "Null" until a value is seen. */
  kind: string;
  /** A struct's fields, a list's `element`, or a map's `key` and `value`. */
  readonly children: Map<string, Shape>;
  /** For a decimal: the most digits before its point, and after. */
  digits: number;
  scale: number;
  /** Whether it has a whole number that a double would change. */
  hasBigints: boolean;
  /** What to make it if no value is ever seen. */
  hint?: Tag;
}

export const newShape = (): Shape => ({ kind: "Null", children: new Map(), digits: 0, scale: 0, hasBigints: false });

const NUMBERS = ["Byte", "Short", "Int", "Long", "Float", "Double", "ExactDecimal"];
const LONG_DIGITS = 19;
const MAX_DECIMAL_DIGITS = 38;

function childOf({ children }: Shape, name: string): Shape {
  if (!children.has(name)) children.set(name, newShape());
  return children.get(name)!;
}

function admit(shape: Shape, kind: string, path: string): void {
  if (kind === shape.kind || kind === "Null") return;
  const both = [shape.kind, kind];
  const wider = NUMBERS[Math.max(...both.map((one) => NUMBERS.indexOf(one)))];
  const mixesFractions = wider === "ExactDecimal" && (both.includes("Double") || both.includes("Float"));
  if (shape.kind === "Null") shape.kind = kind;
  else if (both.every((one) => NUMBERS.includes(one)) && !mixesFractions)
    shape.kind = wider === "Float" ? "Double" : wider;
  else if (both.includes("Date") && both.includes("Timestamp")) shape.kind = "Timestamp";
  else
    throw new IllegalArgumentException(`A Parquet column has one type, but ${path} has both ${shape.kind} and ${kind}`);
}

function kindOfNumber(n: number, { name }: Tag): string {
  if (name === "Float" && (Math.fround(n) === n || Number.isNaN(n))) return name;
  if (name === "Double" || !Number.isSafeInteger(n) || Object.is(n, -0)) return "Double";
  if ((name === "Byte" && (n << 24) >> 24 === n) || (name === "Short" && (n << 16) >> 16 === n)) return name;
  return name !== "Long" && (n | 0) === n ? "Int" : "Long";
}

function seeScalar(shape: Shape, value: Scalar, tag: Tag, path: string): unknown {
  if (value === null) shape.hint ??= tag;
  else if (typeof value === "number") admit(shape, kindOfNumber(value, tag), path);
  else if (typeof value === "string") admit(shape, "String", path);
  else if (typeof value === "boolean") admit(shape, "Boolean", path);
  else if (value instanceof Uint8Array) admit(shape, "Binary", path);
  else if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new IllegalArgumentException(`${path} has an invalid Date`);
    admit(shape, value instanceof DateOnly ? "Date" : "Timestamp", path);
  } else if (typeof value === "bigint" && fitsLong(value)) {
    admit(shape, "Long", path);
    shape.hasBigints ||= BigInt(Number(value)) !== value;
  } else {
    const decimal = typeof value === "bigint" ? new ExactDecimal(value, 0) : value;
    const [precision = 0, scale = 0] = tag.name === "ExactDecimal" ? digitsOf(tag) : [];
    admit(shape, "ExactDecimal", path);
    shape.digits = Math.max(shape.digits, decimal.precision - decimal.scale, precision - scale);
    shape.scale = Math.max(shape.scale, decimal.scale);
    return decimal;
  }
  return value;
}

export function seeStruct(
  shape: Shape,
  { names, values, tags }: Struct,
  path: string,
  depth: number,
): Map<string, unknown> {
  admit(shape, "struct", path);
  const pathOf = (name: string): string => (path ? `${path}.${name}` : name);
  return new Map(
    names.map((name, i) => [name, see(childOf(shape, name), values[i], tags[i], pathOf(name), depth + 1)]),
  );
}

/** Widens the shape to hold the value, and gives the value as plain data: a struct is a `Map`, and a map is pairs. */
function see(shape: Shape, value: unknown, tag: Tag, path: string, depth: number): unknown {
  const view = viewOf(value, tag, depth);
  if (view.kind === "scalar") return seeScalar(shape, view.value, view.tag, path);
  if (view.kind === "struct") return seeStruct(shape, view, path, depth);
  admit(shape, view.kind, path);
  const [first, second] = view.kind === "list" ? ["element", ""] : ["key", "value"];
  const part = (name: string, inner: unknown, innerTag: Tag): unknown =>
    see(childOf(shape, name), inner, innerTag, path, depth + 1);
  if (view.kind === "list") {
    childOf(shape, first).hint ??= view.tag;
    return Array.from(view.items, (item) => part(first, item, view.tag));
  }
  [first, second].forEach((name, i) => (childOf(shape, name).hint ??= view.tags[i]));
  if (view.entries.some(([key]) => key === null || key === undefined))
    throw new IllegalArgumentException(`The map ${path} has a null key`);
  return view.entries.map(([key, item]) => [part(first, key, view.tags[0]), part(second, item, view.tags[1])]);
}

export function mergeShapes(into: Shape, other: Shape, path: string = ""): Shape {
  admit(into, other.kind, path);
  into.digits = Math.max(into.digits, other.digits);
  into.scale = Math.max(into.scale, other.scale);
  into.hasBigints ||= other.hasBigints;
  into.hint ??= other.hint;
  for (const [name, child] of other.children) mergeShapes(childOf(into, name), child, path ? `${path}.${name}` : name);
  return into;
}

/** The columns that a file of no records has. */
export function shapeOfTag({ name, fields, args }: Tag): Shape {
  const names = fields ?? (name === "Tuple" ? args.map((_, i) => `_${i + 1}`) : ["value"]);
  const tags = fields || name === "Tuple" ? args : [{ name, args }];
  return {
    ...newShape(),
    kind: "struct",
    children: new Map(names.map((field, i) => [field, { ...newShape(), hint: tags[i] }])),
  };
}

const STORED: Readonly<Record<string, Partial<SchemaElement>>> = {
  Boolean: { type: "BOOLEAN" },
  Byte: { type: "INT32", converted_type: "INT_8" },
  Short: { type: "INT32", converted_type: "INT_16" },
  Int: { type: "INT32" },
  Long: { type: "INT64" },
  Float: { type: "FLOAT" },
  Double: { type: "DOUBLE" },
  String: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  Binary: { type: "BYTE_ARRAY" },
  Date: { type: "INT32", converted_type: "DATE" },
  Timestamp: { type: "INT64", converted_type: "TIMESTAMP_MICROS" },
};

export function schemaElements(
  shape: Shape,
  name: string,
  repetition: "OPTIONAL" | "REQUIRED" = "OPTIONAL",
): SchemaElement[] {
  const { kind, children, scale, hint = ANY } = shape;
  const own = { name, repetition_type: repetition };
  const refuse = (reason: string): never => {
    throw new IllegalArgumentException(`Parquet cannot hold ${name}: ${reason}`);
  };
  const inner = [...children].flatMap(([field, child]) =>
    schemaElements(child, field, kind === "map" && field === "key" ? "REQUIRED" : "OPTIONAL"),
  );
  if (kind === "struct")
    return children.size > 0 ? [{ ...own, num_children: children.size }, ...inner] : refuse("it has no fields");
  if (kind === "list" || kind === "map") {
    const repeated = {
      name: kind === "list" ? "list" : "key_value",
      repetition_type: "REPEATED",
      num_children: children.size,
    } as const;
    return [{ ...own, num_children: 1, converted_type: kind === "list" ? "LIST" : "MAP" }, repeated, ...inner];
  }
  if (kind === "Double" && shape.hasBigints) refuse("it has fractions, and also whole numbers past 2^53");
  if (kind !== "ExactDecimal")
    return [
      {
        ...own,
        ...(STORED[kind === "Null" ? (hint.name === "Option" ? hint.args[0] : hint).name : kind] ?? STORED.String),
      },
    ];
  if (shape.digits + scale > MAX_DECIMAL_DIGITS) refuse(`it needs more than ${MAX_DECIMAL_DIGITS} digits`);
  // Whole numbers may be among the decimals.
  const precision = Math.min(MAX_DECIMAL_DIGITS, Math.max(shape.digits, LONG_DIGITS) + scale);
  return [{ ...own, type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", precision, scale }];
}

/** Turns what `see` gave into what the library writes for this shape. */
export function storer(shape: Shape): (value: unknown) => unknown {
  const parts = [...shape.children.values()].map(storer);
  const names = [...shape.children.keys()];
  const makeObject = objectMaker(names);
  const stores: Record<string, (value: never) => unknown> = {
    struct: (fields: Map<string, unknown>) => makeObject(names.map((name, i) => parts[i](fields.get(name)))),
    list: (items: unknown[]) => items.map((item) => parts[0](item)),
    map: (entries: unknown[][]) => entries.map(([key, value]) => ({ key: parts[0](key), value: parts[1](value) })),
    Long: BigInt,
    Double: Number,
    Timestamp: (date: Date) => epochNanosOf(date) / 1000n,
    ExactDecimal: (n: ExactDecimal | number) => parseDecimal(String(n))!.withScale(shape.scale).unscaled,
  };
  const store = stores[shape.kind];
  return (value) => (value === null || value === undefined ? null : store ? store(value as never) : value);
}
