import { IllegalArgumentException, UnsupportedOperationException } from "../errors.js";
import { equal } from "./equality.js";
import { formatValue } from "./format.js";
import { scalaHash, stringHash } from "./hash.js";
import { finalize, mix } from "./murmur.js";
import { SHARED, SHOW, type ShowInner } from "./protocols.js";
import { refine } from "./refine.js";
import type { DateOnly, ExactDecimal, Timestamp } from "./sql-values.js";
import { ANY, argumentOf, formatTag, tagNamed, type Tag } from "./tag.js";
import { ValueMap } from "./value-map.js";

export class ClassCastException extends Error {
  override name = "ClassCastException";
}

export const DATE = tagNamed("Date");
export const TIMESTAMP = tagNamed("Timestamp");
export const BINARY = tagNamed("Binary");
/** Of no stated precision or scale. */
export const DECIMAL = tagNamed("ExactDecimal");
export const decimalOf = (precision: number, scale: number): Tag =>
  tagNamed("ExactDecimal", tagNamed(String(precision)), tagNamed(String(scale)));
export const digitsOf = (decimal: Tag): number[] => decimal.args.map(({ name }) => Number(name));

const SQL_NAMES: Readonly<Record<string, string>> = {
  ...{ Long: "bigint", Short: "smallint", Byte: "tinyint", Null: "void", Object: "struct", ExactDecimal: "decimal" },
};

/** A type as SQL writes it. */
export function sqlName({ name, args, fields }: Tag, space: string = ""): string {
  const inner = args.map((arg, i) => (fields ? `${fields[i]}:${space}` : "") + sqlName(arg, space));
  const own = SQL_NAMES[name] ?? name.toLowerCase();
  if (name === "ExactDecimal") return `${own}(${inner})`;
  return args.length > 0 || fields ? `${own}<${inner.join(fields ? `,${space}` : ",")}>` : own;
}

/** A type as Spark prints its class. Whatever is read from a file may be null. */
function dataTypeName({ name, args, fields }: Tag): string {
  const inner = args.map((arg) => (name === "ExactDecimal" ? arg.name : dataTypeName(arg)));
  if (fields) return `StructType(${fields.map((field, i) => `StructField(${field},${inner[i]},true)`)})`;
  if (name === "ExactDecimal") return `DecimalType(${inner})`;
  return `${name === "Int" ? "Integer" : name}Type${inner.length > 0 ? `(${inner},true)` : ""}`;
}

/** The names and types of a `Row`'s columns. */
export class StructType {
  constructor(
    readonly fieldNames: readonly string[],
    /** @internal */ readonly types: readonly Tag[],
  ) {}

  get simpleString(): string {
    return sqlName({ name: "Object", args: this.types, fields: this.fieldNames });
  }

  fieldIndex(name: string): number {
    const index = this.fieldNames.indexOf(name);
    if (index < 0)
      throw new IllegalArgumentException(`${name} does not exist. Available: ${this.fieldNames.join(", ")}`);
    return index;
  }

  [SHOW](): string {
    return dataTypeName({ name: "Object", args: this.types, fields: this.fieldNames });
  }

  get [SHARED](): true {
    return true;
  }
}

const JVM_NAMES: Readonly<Record<string, string>> = {
  Int: "Integer",
  Object: "Row",
  Array: "Seq",
  ExactDecimal: "BigDecimal",
};

function showCell(value: unknown, tag: Tag, showInner: ShowInner): string {
  const show = (inner: unknown, index: number): string => showCell(inner, argumentOf(tag, index), showInner);
  if (tag.name === "Array" && Array.isArray(value))
    return `WrappedArray(${value.map((item) => show(item, 0)).join(", ")})`;
  if (value instanceof Map)
    return `Map(${[...value].map(([key, item]) => `${show(key, 0)} -> ${show(item, 1)}`).join(", ")})`;
  return showInner(value, tag);
}

/** One record of `spark.read`. As in Spark, a getter of the wrong type is an error, and converts nothing. */
export class Row {
  /** A row that is made by hand has no schema. */
  constructor(
    private readonly values: readonly unknown[],
    readonly schema: StructType | null = null,
  ) {}

  static fromSeq(values: Iterable<unknown>): Row {
    return new Row([...values]);
  }

  /** @internal A row whose columns have types but no names. */
  static ofTypes(values: readonly unknown[], types: readonly Tag[]): Row {
    return new Row(values, new StructType([], types));
  }

  /** @internal */
  get hasNames(): boolean {
    return this.schema?.fieldNames.length === this.length;
  }

  get length(): number {
    return this.values.length;
  }

  get size(): number {
    return this.values.length;
  }

  fieldIndex(name: string): number {
    if (!this.hasNames) throw new UnsupportedOperationException("fieldIndex on a Row without schema is undefined.");
    return this.schema!.fieldIndex(name);
  }

  /** A column's value, by its position or its name. */
  get(column: number | string): unknown {
    return this.values[this.indexOf(column)];
  }

  getAs<T = unknown>(column: number | string): T {
    return this.get(column) as T;
  }

  isNullAt(column: number | string): boolean {
    return this.get(column) === null;
  }

  anyNull(): boolean {
    return this.values.includes(null);
  }

  getString(column: number | string): string {
    return this.cast(column, "String");
  }

  getBoolean(column: number | string): boolean {
    return this.primitive(column, "Boolean");
  }

  getByte(column: number | string): number {
    return this.primitive(column, "Byte");
  }

  getShort(column: number | string): number {
    return this.primitive(column, "Short");
  }

  getInt(column: number | string): number {
    return this.primitive(column, "Int");
  }

  /** Past 2^53 it is a `bigint`. */
  getLong(column: number | string): number {
    return this.primitive(column, "Long");
  }

  getFloat(column: number | string): number {
    return this.primitive(column, "Float");
  }

  getDouble(column: number | string): number {
    return this.primitive(column, "Double");
  }

  getDecimal(column: number | string): ExactDecimal {
    return this.cast(column, "ExactDecimal");
  }

  getDate(column: number | string): DateOnly {
    return this.cast(column, "Date");
  }

  getTimestamp(column: number | string): Timestamp {
    return this.cast(column, "Timestamp");
  }

  getSeq<T = unknown>(column: number | string): T[] {
    return this.cast(column, "Array");
  }

  getMap<K = unknown, V = unknown>(column: number | string): Map<K, V> {
    return this.cast(column, "Map");
  }

  getStruct(column: number | string): Row {
    return this.cast(column, "Object");
  }

  getValuesMap<T = unknown>(names: Iterable<string>): Map<string, T> {
    return new ValueMap([...names].map((name) => [name, this.getAs<T>(name)]));
  }

  toSeq(): unknown[] {
    return [...this.values];
  }

  mkString(separator?: string): string;
  mkString(start: string, separator: string, end: string): string;
  mkString(first: string = "", separator?: string, end: string = ""): string {
    const cells = this.cells((value, tag) => formatValue(value, tag));
    return separator === undefined ? cells.join(first) : first + cells.join(separator) + end;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.values[Symbol.iterator]();
  }

  equals(other: unknown): boolean {
    return other instanceof Row && equal(this.values, other.values);
  }

  hashCode(): number {
    return finalize(
      this.values.reduce<number>((hash, value) => mix(hash, scalaHash(value)), stringHash("Seq")),
      this.length,
    );
  }

  toString(): string {
    return this.mkString("[", ",", "]");
  }

  [SHOW](_: Tag, showInner: ShowInner): string {
    return `[${this.cells(showInner).join(",")}]`;
  }

  /** @internal The column's type, or `Any` if the row has no schema. */
  typeAt(column: number | string): Tag {
    return this.schema?.types[this.indexOf(column)] ?? ANY;
  }

  /** @internal */
  refuseCast(type: Tag, wanted: Tag): never {
    const hint =
      type.name === "String"
        ? '. A CSV file\'s columns are text unless it is read with option("inferSchema", true).'
        : "";
    const [from, to] = [type, wanted].map((tag) => JVM_NAMES[tag.name] ?? formatTag(tag));
    throw new ClassCastException(`class ${from} cannot be cast to class ${to}${hint}`);
  }

  private cast<T>(column: number | string, wanted: string): T {
    const value = this.get(column);
    if (value === null || (!this.hasNames && typeof value === "object")) return value as T;
    const type = this.schema ? this.typeAt(column) : refine(tagNamed(wanted), value);
    return type.name === wanted ? (value as T) : this.refuseCast(type, tagNamed(wanted));
  }

  private primitive<T>(column: number | string, wanted: string): T {
    if (this.isNullAt(column)) throw new IllegalArgumentException(`Value at index ${this.indexOf(column)} is null.`);
    return this.cast(column, wanted);
  }

  private indexOf(column: number | string): number {
    if (typeof column === "string") return this.fieldIndex(column);
    if (Number.isInteger(column) && column >= 0 && column < this.length) return column;
    throw Object.assign(new Error(`Index ${column} out of bounds for length ${this.length}`), {
      name: "ArrayIndexOutOfBoundsException",
    });
  }

  private cells(showInner: ShowInner): string[] {
    return this.values.map((value, i) => showCell(value, this.typeAt(i), showInner));
  }
}

// A bundler renames a class that mentions itself, and Scala tests a value's class by name.
Object.defineProperty(Row, "name", { value: "Row" });

const schemas = new WeakMap<Tag, StructType>();

/** The one schema for an object type, so that rows can share it. */
export function schemaOf(type: Tag): StructType {
  if (!schemas.has(type)) schemas.set(type, new StructType(type.fields ?? [], type.args));
  return schemas.get(type)!;
}
