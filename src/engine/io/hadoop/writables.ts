// Hadoop's serialized forms of simple values, as SequenceFiles hold them.
import { IOException } from "../../errors.js";
import { preview } from "../../values/format.js";
import { narrowed } from "../../values/sql-values.js";
import type { Tag } from "../../values/tag.js";
import { ValueMap } from "../../values/value-map.js";
import { MAX_NESTING } from "../records.js";
import { simpleName } from "./configuration.js";

export interface Writable {
  readonly className: string;
  /** The type whose values this is first choice for. */
  readonly tagName: string;
  holds(value: unknown): boolean;
  write(value: never): Buffer;
  read(bytes: Buffer): unknown;
  /** The length of the value that the bytes start with. Only a map has to be read to tell. */
  sizeOf?(bytes: Buffer): number;
}

/** Hadoop's variable-length integer: one byte up to 127, else a length marker and then the bytes, high first. */
export function writeVInt(n: number | bigint): Buffer {
  if (n >= -112 && n < 128) return Buffer.of(Number(n));
  const bytes: number[] = [];
  for (let rest = n < 0 ? ~BigInt(n) : BigInt(n); rest > 0; rest >>= 8n) bytes.unshift(Number(rest & 255n));
  return Buffer.of((n < 0 ? -120 : -112) - bytes.length, ...bytes);
}

/** Only a `VLongWritable` can be a `bigint`: a length never is. */
export function readVInt(bytes: Buffer, offset: number): [value: number, end: number] {
  const first = bytes.readInt8(offset);
  if (first >= -112) return [first, offset + 1];
  const end = offset + 1 + (first < -120 ? -120 - first : -112 - first);
  const magnitude = BigInt(`0x0${bytes.toString("hex", offset + 1, end)}`);
  return [narrowed(first < -120 ? ~magnitude : magnitude) as number, end];
}

export const writeText = (text: string): Buffer =>
  Buffer.concat([writeVInt(Buffer.byteLength(text)), Buffer.from(text)]);

export function filled(length: number, fill: (bytes: Buffer) => unknown): Buffer {
  const bytes = Buffer.alloc(length);
  fill(bytes);
  return bytes;
}

const hadoop = (name: string): string => `org.apache.hadoop.io.${name}`;
const isWhole = (value: unknown): boolean => Number.isSafeInteger(value) && !Object.is(value, -0);
const isLong = (value: unknown): boolean =>
  isWhole(value) || (typeof value === "bigint" && BigInt.asIntN(64, value) === value);
const hasBits = (bits: number) => (value: unknown) =>
  isWhole(value) && ((value as number) << (32 - bits)) >> (32 - bits) === value;

/** The classes that a `MapWritable` names by a number, from -127 up. */
const MAP_CLASSES =
  `ArrayWritable BooleanWritable BytesWritable FloatWritable IntWritable LongWritable MapWritable MD5Hash
  NullWritable ObjectWritable SortedMapWritable Text TwoDArrayWritable VIntWritable VLongWritable`.split(/\s+/);

function readMap(bytes: Buffer, depth: number = 0): [map: Map<unknown, unknown>, size: number] {
  if (depth > MAX_NESTING) throw new IOException(`a MapWritable is nested more than ${MAX_NESTING} deep`);
  const classes = new Map(MAP_CLASSES.map((name, i) => [i - 127, hadoop(name)]));
  let at = 1;
  for (let left = bytes[0]; left > 0; left--) {
    const [id, start] = [bytes.readInt8(at), at + 3];
    classes.set(id, bytes.toString("utf8", start, (at = start + bytes.readUInt16BE(at + 1))));
  }
  function next(): unknown {
    const [writable, rest] = [writableNamed(classes.get(bytes.readInt8(at)) ?? "?"), bytes.subarray(++at)];
    const [value, size] = writable.sizeOf
      ? [writable.read(rest.subarray(0, writable.sizeOf(rest))), writable.sizeOf(rest)]
      : readMap(rest, depth + 1);
    at += size;
    return value;
  }
  const map = new ValueMap();
  for (let left = bytes.readInt32BE((at += 4) - 4); left > 0; left--) map.set(next(), next());
  return [map, at];
}

/** Narrower types come first. */
const WRITABLES: readonly Writable[] = [
  {
    className: hadoop("IntWritable"),
    tagName: "Int",
    holds: hasBits(32),
    write: (n: number) => filled(4, (bytes) => bytes.writeInt32BE(n)),
    read: (bytes) => bytes.readInt32BE(),
    sizeOf: () => 4,
  },
  {
    className: hadoop("LongWritable"),
    tagName: "Long",
    holds: isLong,
    write: (n: number | bigint) => filled(8, (bytes) => bytes.writeBigInt64BE(BigInt(n))),
    read: (bytes) => narrowed(bytes.readBigInt64BE()),
    sizeOf: () => 8,
  },
  {
    className: hadoop("DoubleWritable"),
    tagName: "Double",
    holds: (value) => typeof value === "number",
    write: (n: number) => filled(8, (bytes) => bytes.writeDoubleBE(n)),
    read: (bytes) => bytes.readDoubleBE(),
    sizeOf: () => 8,
  },
  {
    className: hadoop("FloatWritable"),
    tagName: "Float",
    holds: (value) => typeof value === "number" && Math.fround(value) === value,
    write: (n: number) => filled(4, (bytes) => bytes.writeFloatBE(n)),
    read: (bytes) => bytes.readFloatBE(),
    sizeOf: () => 4,
  },
  {
    className: hadoop("Text"),
    tagName: "String",
    holds: (value) => typeof value === "string",
    write: writeText,
    read: (bytes) => bytes.toString("utf8", readVInt(bytes, 0)[1]),
    sizeOf: (bytes) => readVInt(bytes, 0).reduce((length, end) => length + end),
  },
  {
    className: hadoop("BooleanWritable"),
    tagName: "Boolean",
    holds: (value) => typeof value === "boolean",
    write: (flag: boolean) => Buffer.of(Number(flag)),
    read: (bytes) => bytes[0] !== 0,
    sizeOf: () => 1,
  },
  {
    className: hadoop("BytesWritable"),
    tagName: "Binary",
    holds: (value) => value instanceof Uint8Array,
    write: (data: Uint8Array) =>
      Buffer.concat([filled(4, (bytes) => bytes.writeInt32BE(data.length)), Buffer.from(data)]),
    sizeOf: (bytes) => 4 + bytes.readInt32BE(),
    read: (bytes) => Buffer.from(bytes.subarray(4)),
  },
  {
    className: hadoop("NullWritable"),
    tagName: "Null",
    holds: (value) => value === null,
    write: () => Buffer.alloc(0),
    read: () => null,
    sizeOf: () => 0,
  },
  ...(
    [
      ["ShortWritable", "Short", 2],
      ["ByteWritable", "Byte", 1],
    ] as const
  ).map(([name, tagName, size]): Writable => ({
    ...{ className: hadoop(name), tagName, holds: hasBits(8 * size), sizeOf: () => size },
    write: (n: number) => filled(size, (bytes) => bytes.writeIntBE(n, 0, size)),
    read: (bytes) => bytes.readIntBE(0, size),
  })),
  ...(
    [
      ["VIntWritable", "Int", hasBits(32)],
      ["VLongWritable", "Long", isLong],
    ] as const
  ).map(([name, tagName, holds]): Writable => ({
    ...{ className: hadoop(name), tagName, holds, write: writeVInt },
    read: (bytes) => readVInt(bytes, 0)[0],
    sizeOf: (bytes) => readVInt(bytes, 0)[1],
  })),
  {
    className: hadoop("MapWritable"),
    tagName: "Map",
    holds: () => false,
    write: () => Buffer.alloc(0),
    read: (bytes) => readMap(bytes)[0],
  },
];

export const findWritable = (className: string): Writable | undefined =>
  WRITABLES.find((writable) => [writable.className, simpleName(writable.className)].includes(className));

export function writableNamed(className: string): Writable {
  const found = findWritable(className);
  if (!found)
    throw new IOException(`it holds values of class ${className}, which only a JVM can read: use --engine spark`);
  return found;
}

/** Finds a `Writable` that holds every value of a column: the tag's if it can, else the narrowest. */
export class WritableChoice {
  private candidates: readonly Writable[];

  /** With `className`, there is no choice. */
  constructor(
    private readonly tag: Tag,
    private readonly className?: string,
  ) {
    this.candidates = className ? [writableNamed(className)] : WRITABLES;
  }

  see(given: unknown): void {
    // Scala's bytes are an array of numbers.
    const value = Array.isArray(given) && this.tag.args[0]?.name === "Byte" ? Buffer.alloc(0) : given;
    if (this.candidates.every((writable) => writable.holds(value))) return;
    this.candidates = this.candidates.filter((writable) => writable.holds(value));
    if (this.candidates.length > 0) return;
    if (this.className) throw new IOException(`${preview(value)} cannot be written as ${this.className}`);
    throw new IOException(
      `A SequenceFile's keys, and its values, must be all numbers, all strings, all booleans or all bytes, but got ${preview(value)}. Use saveAsObjectFile.`,
    );
  }

  get chosen(): Writable {
    return (
      this.candidates.find(({ tagName, className }) => [tagName, simpleName(className)].includes(this.tag.name)) ??
      this.candidates[0]
    );
  }
}
