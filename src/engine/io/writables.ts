// Hadoop's serialized forms of simple values, as SequenceFiles hold them.
import { IOException } from "../errors.js";
import { preview } from "../values/format.js";
import type { Tag } from "../values/tag.js";

export interface Writable {
  readonly className: string;
  /** The type whose values this is first choice for. */
  readonly tagName?: string;
  holds(value: unknown): boolean;
  write(value: never): Buffer;
  read(bytes: Buffer): unknown;
}

/** Hadoop's variable-length integer: one byte up to 127, else a length marker and then the bytes, high first. */
export function writeVInt(n: number): Buffer {
  if (n < 128) return Buffer.of(n);
  const bytes: number[] = [];
  for (let rest = n; rest > 0; rest >>>= 8) bytes.unshift(rest & 255);
  return Buffer.of(256 - 112 - bytes.length, ...bytes);
}

export function readVInt(bytes: Buffer, offset: number): [value: number, end: number] {
  const first = bytes.readInt8(offset);
  if (first >= -112) return [first, offset + 1];
  const length = first < -120 ? -120 - first : -112 - first;
  const magnitude = bytes.subarray(offset + 1, offset + 1 + length).reduce((sum, byte) => sum * 256 + byte, 0);
  return [first < -120 ? -1 - magnitude : magnitude, offset + 1 + length];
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
const narrowed = (n: bigint): number | bigint => (Number.isSafeInteger(Number(n)) ? Number(n) : n);

/** Narrower types come first. */
const WRITABLES: readonly Writable[] = [
  {
    className: hadoop("IntWritable"),
    tagName: "Int",
    holds: (value) => isWhole(value) && ((value as number) | 0) === value,
    write: (n: number) => filled(4, (bytes) => bytes.writeInt32BE(n)),
    read: (bytes) => bytes.readInt32BE(),
  },
  {
    className: hadoop("LongWritable"),
    tagName: "Long",
    holds: (value) => isWhole(value) || (typeof value === "bigint" && BigInt.asIntN(64, value) === value),
    write: (n: number | bigint) => filled(8, (bytes) => bytes.writeBigInt64BE(BigInt(n))),
    read: (bytes) => narrowed(bytes.readBigInt64BE()),
  },
  {
    className: hadoop("DoubleWritable"),
    tagName: "Double",
    holds: (value) => typeof value === "number",
    write: (n: number) => filled(8, (bytes) => bytes.writeDoubleBE(n)),
    read: (bytes) => bytes.readDoubleBE(),
  },
  {
    className: hadoop("FloatWritable"),
    tagName: "Float",
    holds: (value) => typeof value === "number" && Math.fround(value) === value,
    write: (n: number) => filled(4, (bytes) => bytes.writeFloatBE(n)),
    read: (bytes) => bytes.readFloatBE(),
  },
  {
    className: hadoop("Text"),
    tagName: "String",
    holds: (value) => typeof value === "string",
    write: writeText,
    read: (bytes) => bytes.toString("utf8", readVInt(bytes, 0)[1]),
  },
  {
    className: hadoop("BooleanWritable"),
    tagName: "Boolean",
    holds: (value) => typeof value === "boolean",
    write: (flag: boolean) => Buffer.of(Number(flag)),
    read: (bytes) => bytes[0] !== 0,
  },
  {
    className: hadoop("BytesWritable"),
    holds: (value) => value instanceof Uint8Array,
    write: (data: Uint8Array) => Buffer.concat([filled(4, (bytes) => bytes.writeInt32BE(data.length)), data]),
    read: (bytes) => Buffer.from(bytes.subarray(4)),
  },
  {
    className: hadoop("NullWritable"),
    holds: (value) => value === null,
    write: () => Buffer.alloc(0),
    read: () => null,
  },
];

export function writableNamed(className: string): Writable {
  const found = WRITABLES.find((writable) => writable.className === className);
  if (!found) throw new IOException(`it holds values of class ${className}, which only a JVM can read`);
  return found;
}

/** Finds a `Writable` that holds every value of a column: the tag's if it can, else the narrowest. */
export class WritableChoice {
  private candidates = WRITABLES;

  constructor(private readonly tag: Tag) {}

  see(value: unknown): void {
    if (this.candidates.every((writable) => writable.holds(value))) return;
    this.candidates = this.candidates.filter((writable) => writable.holds(value));
    if (this.candidates.length > 0) return;
    throw new IOException(
      `A SequenceFile's keys, and its values, must be all numbers, all strings, all booleans or all bytes, but got ${preview(value)}. Use saveAsObjectFile.`,
    );
  }

  get chosen(): Writable {
    return this.candidates.find(({ tagName }) => tagName === this.tag.name) ?? this.candidates[0];
  }
}
