// What the engine reads from files, in the forms that compiled Scala counts on. A type there is a promise, so each
// value is checked against its type: an Int that held text would otherwise be added as nothing.
import * as engine from "../../../../engine/index.js";
import { shippable, tags, type RDD, type SparkContext, type Tag } from "../../../../engine/index.js";
import { box, Boxed, isTop, unbox } from "./boxing.js";
import { elementsOf, type Source } from "./collection.js";
import { convert, isInstance } from "./convert.js";
import { Decimal } from "./decimal.js";
import { fail } from "./errors.js";
import { immutableMap, isMap } from "./maps.js";
import { Sequence, wrapArray } from "./sequences.js";

export { Configuration } from "../../../../engine/index.js";

type Fields = Record<string, unknown>;
type Column = number | string;

const BYTES = tags.arrayOf(tags.tagNamed("Byte"));
const INPUT_PATHS = "mapreduce.input.fileinputformat.inputdir";

export const signed = (bytes: Uint8Array): number[] => Array.from(bytes, (byte) => (byte << 24) >> 24);

/** A column's type, by Scala's names. In a `Row`, a struct is a row and an array is a `Seq`. */
export function scalaTagOf(tag: Tag, isInRow: boolean = false): Tag {
  if (tag.name === "Binary") return BYTES;
  if (tag.name === "ExactDecimal") return tags.tagNamed("BigDecimal");
  if (tag.fields && isInRow) return tags.tagNamed("Row");
  const name = tag.fields ? tags.STRUCT : tag.name === "Array" && isInRow ? "Seq" : tag.name;
  return { ...tag, name, args: tag.args.map((arg) => scalaTagOf(arg, isInRow)) };
}

const isNumber = (value: unknown): boolean => typeof value === "number";
const FITS: Readonly<Record<string, (value: unknown) => boolean>> = {
  Int: (value) => isNumber(value) && ((value as number) | 0) === value,
  Long: (value) => Number.isSafeInteger(value) || (typeof value === "bigint" && BigInt.asIntN(64, value) === value),
  ...{ Double: isNumber, Float: isNumber, Short: isNumber, Byte: isNumber },
  String: (value) => typeof value === "string",
  Boolean: (value) => typeof value === "boolean",
};

/** The value in Scala's form for the type. `place` is what to call it if it has another type. */
function conformed(value: unknown, type: Tag, place: string): unknown {
  if (value === null || value === undefined) return null;
  const part = (inner: unknown, index: number): unknown => conformed(inner, tags.argumentOf(type, index), place);
  if (FITS[type.name]?.(value) || isTop(type)) return value;
  if (value instanceof Uint8Array && type.name === "Array") return signed(value);
  if (value instanceof engine.ExactDecimal && type.name === "BigDecimal")
    return new Decimal(value.unscaled, value.scale);
  if (Array.isArray(value) && type.name === "Array") return value.map((item) => part(item, 0));
  if (Array.isArray(value) && type.name === "Tuple") return value.map(part);
  if (Array.isArray(value) && type.name === "Seq") return wrapArray(value.map((item) => part(item, 0)));
  if (value instanceof Map && type.name === "Map")
    return immutableMap([...value].map(([key, item]): [unknown, unknown] => [part(key, 0), part(item, 1)]));
  if (typeof value === "object" && !Array.isArray(value) && type.fields) {
    const fieldOf = (name: string): unknown => (Object.hasOwn(value, name) ? (value as Fields)[name] : null);
    return {
      ...Object.fromEntries(type.fields.map((name, i) => [name, conformed(fieldOf(name), type.args[i], name)])),
      ...extraFields(value as Fields, type),
    };
  }
  if (typeof value === "object" && !Array.isArray(value) && !(type.name in FITS) && type.name !== "Array") return value;
  const fix =
    "If the type was inferred from a file's first rows, give it: with types for csvFile, or by reading with spark.read.";
  return fail(
    "ClassCastException",
    `${place} is ${engine.preview(value)}, which is no ${tags.formatTag(type)}. ${fix}`,
  );
}

function extraFields(record: Fields, { fields }: Tag): Fields | undefined {
  const names = Object.keys(record);
  if (names.length === fields!.length && names.every((name, i) => name === fields![i])) return undefined;
  return Object.fromEntries(names.filter((name) => !fields!.includes(name)).map((name) => [name, record[name]]));
}

export const conforming = shippable((type: Tag) => (record: unknown) => conformed(record, type, "a record") as object);

/** Named arguments, as the options that the engine takes. */
export function plain(options: Fields): Fields {
  const plainly = (value: unknown): unknown =>
    isMap(value) ? Object.fromEntries(value) : typeof value === "object" && value ? [...(value as Source)] : value;
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, plainly(value)]));
}

export function typed(rdd: RDD<unknown>, expected?: Tag): RDD<object> {
  const type = scalaTagOf(rdd.elementTag);
  if (expected && !tags.sameTag(type, expected))
    fail(
      "IllegalStateException",
      `${rdd.name} has changed since this code was compiled: its records were ${tags.formatTag(expected)}, and are ${tags.formatTag(type)}`,
    );
  return rdd.map(conforming(type), ...engine.announceTag("map", type)).setName(rdd.name!);
}

function writableOf({ name, args }: Tag): string {
  if (name === "String" || name === "Text") return "Text";
  if (name === "Array" && args[0].name === "Byte") return "BytesWritable";
  return name in FITS ? `${name}Writable` : name.endsWith("Writable") ? name : "Writable";
}

export const ofPairs = (method: string, key: Tag, value: Tag): [] =>
  engine.announceTag(method, tags.tupleOf(key, value));

export const unwrapping = shippable(
  (sides: Tag[]) => (pair: unknown[]) =>
    pair.map((side, i) => (sides[i].name === "Array" ? signed(side as Uint8Array) : side)),
);

// They are an object's methods because a call site has the name of the function, which a bundler may change.
export const { csvFile, jsonFile, parquetFile, sequenceFile } = {
  csvFile: (sc: SparkContext, path: string, options: Fields, expected?: Tag) =>
    typed(sc.csvFile(path, plain(options)), expected),
  jsonFile: (sc: SparkContext, path: string, options: Fields, expected?: Tag) =>
    typed(sc.jsonFile(path, plain(options)), expected),
  parquetFile: (sc: SparkContext, path: string, options: Fields, expected?: Tag) =>
    typed(sc.parquetFile(path, plain(options)), expected),
  sequenceFile: (sc: SparkContext, path: string, count: number | undefined, key: Tag, value: Tag) =>
    sc
      .sequenceFile(path, writableOf(key), writableOf(value), count, ...ofPairs("sequenceFile", key, value))
      .map(unwrapping([key, value]), ...ofPairs("map", key, value)),
};

function storedField(record: Fields, name: string): unknown {
  if (Object.hasOwn(record, name)) return record[name];
  return fail("IllegalArgumentException", `${name} does not exist. Available: ${Object.keys(record).join(", ")}`);
}

export function field(record: Fields, name: string, type: Tag): unknown {
  const value = storedField(record, name);
  return box(value, tags.fieldTagOf(type, name, Object.keys(record).indexOf(name)) ?? engine.refine(tags.ANY, value));
}

export const fieldAs = (record: Fields, name: string, type: Tag): unknown =>
  conformed(storedField(record, name), type, name) ?? convert(null, type, type);

export function rowOf(values: Source): engine.Row {
  const cells = elementsOf(values);
  const types = cells.map((value) => (value instanceof Boxed ? value.tag : engine.refine(tags.ANY, value)));
  return engine.Row.ofTypes(cells.map(unbox), types);
}

function cellWithType(row: engine.Row, column: Column): [unknown, Tag] {
  if (!row.hasNames) return [row.get(column), row.typeAt(column)];
  const type = scalaTagOf(row.typeAt(column), true);
  return [conformed(row.get(column), type, `the column ${column}`), type];
}

export const cell = (row: engine.Row, column: Column): unknown => box(...cellWithType(row, column));
export const cellsOf = (row: engine.Row): Source => wrapArray(row.toSeq().map((_, i) => cell(row, i)));

/** Whether values of one type may be taken for another. The JVM would find a wrong element only when it is used. */
const isA = (type: Tag, wanted: Tag): boolean =>
  isTop(wanted) ||
  type.name === "Any" ||
  (wanted.args.length > 0
    ? wanted.args.every((arg, i) => isA(tags.argumentOf(type, i), arg))
    : type.name === wanted.name);

export function cellAs(row: engine.Row, column: Column, wanted: Tag): unknown {
  const [value, type] = cellWithType(row, column);
  // With no type argument Scala infers Nothing, and the JVM checks nothing until the value is used.
  if (wanted.name === "Nothing") return value;
  const isRightKind = (wanted.args.length === 0 && type.name !== "Any") || isInstance(box(value, type), wanted);
  if (value !== null && !(isA(type, wanted) && isRightKind)) row.refuseCast(type, wanted);
  return convert(value, type, wanted);
}

export function javaListAt(row: engine.Row, column: Column, element: Tag): Source | null {
  const seq = cellAs(row, column, tags.tagNamed("Seq", element)) as Source | null;
  return seq && new Sequence("java.List", elementsOf(seq));
}

export const valuesMap = (row: engine.Row, names: Source<string>, type: Tag): unknown =>
  immutableMap(
    elementsOf(names).map((name): [string, unknown] => [
      name,
      cellAs(row, name, type.name === "Nothing" ? tags.ANY : type),
    ]),
  );

export const setInputPaths = (conf: engine.Configuration, paths: Source): void =>
  conf.set(INPUT_PATHS, elementsOf(paths).join(","));
export const addInputPath = (conf: engine.Configuration, path: string): void =>
  setInputPaths(conf, [conf.get(INPUT_PATHS) ?? [], path].flat());
