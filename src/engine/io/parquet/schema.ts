// A Parquet file's footer, and its schema as a tree of values, structs, lists and maps.
import type { FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { IOException, messageOf } from "../../errors.js";
import { bytesOf } from "../../values/hash.js";
import { BINARY, DATE, DECIMAL, decimalOf, TIMESTAMP } from "../../values/row.js";
import { DateOnly, ExactDecimal, narrowed, Timestamp } from "../../values/sql-values.js";
import * as tags from "../../values/tag.js";
import type { Tag } from "../../values/tag.js";
import { parquetLibrary, requireBlockSize } from "../codecs.js";
import { withFile } from "../file-system.js";
import type { InputFile } from "../listing.js";
import { MAX_NESTING } from "../records.js";

export interface Leaf {
  /** From the schema's root down to the column. */
  readonly path: SchemaTree[];
  readonly convert: (stored: never) => unknown;
}

export interface Node {
  readonly kind: "value" | "struct" | "list" | "map";
  readonly tag: Tag;
  /** A struct's fields, a list's element, or a map's key and value. */
  readonly children: readonly Node[];
  readonly leaves: readonly Leaf[];
  /** The definition level from which it is not null. */
  readonly level: number;
  /** For a list or a map: the repetition level of each element but the first. */
  readonly repetition?: number;
}

export interface Footer {
  readonly metadata: FileMetaData;
  readonly columns: ReadonlyMap<string, Node>;
}

/** As many digits as a number always keeps. */
const EXACT_DIGITS = 15;
const JULIAN_DAY_OF_1970 = 2_440_588n;
const NANOS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };

function unscaledOf(stored: number | bigint | Uint8Array): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored);
  return BigInt.asIntN(8 * stored.length, BigInt(`0x0${bytesOf(stored).toString("hex")}`));
}

function meaningOf(element: SchemaElement, isForRows: boolean): [Tag, Leaf["convert"]] {
  const { type, converted_type: converted = "", logical_type: logical } = element;
  const name = logical?.type ?? converted;
  if (name === "DECIMAL") {
    const { precision = 38, scale = 0 } = logical?.type === "DECIMAL" ? logical : element;
    const exact = (stored: bigint): ExactDecimal => new ExactDecimal(unscaledOf(stored), scale);
    if (isForRows) return [decimalOf(precision, scale), exact];
    return precision <= EXACT_DIGITS ? [tags.DOUBLE, (stored) => Number(exact(stored))] : [DECIMAL, exact];
  }
  if (name === "DATE") return [DATE, (day: number) => DateOnly.ofEpochDay(day)];
  if (name.startsWith("TIMESTAMP")) {
    const unit =
      NANOS[logical?.type === "TIMESTAMP" ? logical.unit : converted.endsWith("MILLIS") ? "MILLIS" : "MICROS"];
    return [TIMESTAMP, (count: bigint) => Timestamp.ofEpochNanos(count * unit)];
  }
  if (name.startsWith("TIME")) {
    const unit = NANOS[logical?.type === "TIME" ? logical.unit : type === "INT32" ? "MILLIS" : "MICROS"];
    return [
      tags.STRING,
      (count: bigint) =>
        String(Timestamp.ofEpochNanos(BigInt(count) * unit))
          .slice(11)
          .replace(/\.0$/, ""),
    ];
  }
  if (["STRING", "UTF8", "ENUM", "JSON"].includes(name))
    return [tags.STRING, (bytes: Uint8Array) => bytesOf(bytes).toString()];
  if (name === "UUID") return [tags.STRING, parquetLibrary().DEFAULT_PARSERS.uuidFromBytes];
  if (name === "FLOAT16") return [tags.DOUBLE, parquetLibrary().parseFloat16];
  const isUnsigned = converted.startsWith("UINT") || (logical?.type === "INTEGER" && !logical.isSigned);
  const same = (stored: unknown): unknown => stored;
  switch (type) {
    case "BOOLEAN":
      return [tags.BOOLEAN, Boolean];
    case "INT32": {
      const narrow = isForRows && { INT_8: "Byte", INT_16: "Short", UINT_8: "Short" }[converted as string];
      if (narrow) return [tags.tagNamed(narrow), same];
      return isUnsigned && !/_(8|16)$/.test(converted) ? [tags.LONG, (n: number) => n >>> 0] : [tags.INT, same];
    }
    case "INT64":
      return [tags.LONG, isUnsigned ? (n: bigint) => narrowed(BigInt.asUintN(64, n)) : narrowed];
    case "INT96":
      return [
        TIMESTAMP,
        (n: bigint) =>
          Timestamp.ofEpochNanos(((n >> 64n) - JULIAN_DAY_OF_1970) * 86_400_000_000_000n + BigInt.asUintN(64, n)),
      ];
    case "FLOAT":
      return [tags.tagNamed("Float"), same];
    case "DOUBLE":
      return [tags.DOUBLE, same];
    default:
      return [BINARY, (bytes: Uint8Array) => Buffer.from(bytes)];
  }
}

const countOf = (path: SchemaTree[], ...kinds: string[]): number =>
  path.slice(1).filter(({ element }) => kinds.includes(element.repetition_type ?? "")).length;
const levelOf = (path: SchemaTree[]): number => countOf(path, "OPTIONAL", "REPEATED");

function parentOf(kind: Node["kind"], tag: Tag, children: Node[], level: number, repetition?: number): Node {
  return { kind, tag, children, leaves: children.flatMap(({ leaves }) => leaves), level, repetition };
}

function listOf(element: Node, repeated: SchemaTree[]): Node {
  return parentOf("list", tags.arrayOf(element.tag), [element], levelOf(repeated) - 1, countOf(repeated, "REPEATED"));
}

/** `isElement` says that a repeated field is already taken care of as a list. */
function nodeOf(path: SchemaTree[], isForRows: boolean, isElement: boolean = false): Node {
  if (path.length > 2 * MAX_NESTING) throw new IOException(`its schema is nested more than ${MAX_NESTING} deep`);
  const { element, children } = path.at(-1)!;
  const below = (...steps: SchemaTree[]): Node => nodeOf([...path, ...steps], isForRows);
  if (element.repetition_type === "REPEATED" && !isElement) return listOf(nodeOf(path, isForRows, true), path);
  if (children.length === 0) {
    const [tag, convert] = meaningOf(element, isForRows);
    return { kind: "value", tag, children: [], leaves: [{ path, convert }], level: levelOf(path) };
  }
  const [first] = children;
  const annotation =
    first.element.repetition_type === "REPEATED" && (element.logical_type?.type ?? element.converted_type);
  if (annotation === "LIST") {
    // Older writers repeat the element itself, with no group around it.
    const isBare = first.children.length !== 1 || ["array", `${element.name}_tuple`].includes(first.element.name);
    return isBare ? below(first) : listOf(below(first, first.children[0]), [...path, first]);
  }
  if ((annotation === "MAP" || annotation === "MAP_KEY_VALUE") && first.children.length === 2) {
    const [key, value] = first.children.map((child) => below(first, child));
    const repetition = countOf([...path, first], "REPEATED");
    return parentOf("map", tags.tagNamed("Map", key.tag, value.tag), [key, value], levelOf(path), repetition);
  }
  const fields = children.map((child) => below(child));
  const tag = tags.objectOf(
    children.map((child) => child.element.name),
    fields.map((field) => field.tag),
  );
  return parentOf("struct", tag, fields, levelOf(path));
}

export function readFooter({ path, size }: InputFile, isForRows: boolean, maxBlockSize: number): Footer {
  try {
    const footer = withFile(path, (file) => {
      const tail = file.read(Math.max(0, size - 8), Math.min(8, size));
      const magic = tail.toString("latin1", 4);
      if (magic === "PARE") throw new IOException("it is encrypted");
      if (magic !== "PAR1" || tail.readUInt32LE() > size - 12) {
        const isCut = file.read(0, Math.min(4, size)).toString() === "PAR1";
        throw new IOException(isCut ? "it is a Parquet file that was cut short" : "it is not a Parquet file");
      }
      requireBlockSize(tail.readUInt32LE(), maxBlockSize);
      return file.read(size - 8 - tail.readUInt32LE(), tail.readUInt32LE() + 8);
    });
    const metadata = parquetLibrary().parquetMetadata(new Uint8Array(footer).buffer, { geoparquet: false });
    const [root] = parquetLibrary().getSchemaPath(metadata.schema, []);
    return {
      metadata,
      columns: new Map(root.children.map((child) => [child.element.name, nodeOf([root, child], isForRows)])),
    };
  } catch (error) {
    throw new IOException(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
