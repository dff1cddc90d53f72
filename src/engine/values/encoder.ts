import { types } from "node:util";
import { bytesOf } from "./hash.js";
import { Option } from "./option.js";
import { classNameOf, SHARED, type Fields } from "./protocols.js";
import * as wire from "./wire.js";
import { Kind, NotSerializableException, TextEncoding, type Naming } from "./wire.js";

const CHUNK_BYTES = 32 * 1024;
const MAX_DEPTH = 1500;
const MAX_SHAPES_SEARCHED = 16;
const EMPTY = Buffer.alloc(0);

const WIDE_CHARACTER = /[\u0100-\uffff]/;

function smallEncodingOf(text: string): TextEncoding {
  if (Buffer.byteLength(text) === text.length) return TextEncoding.Ascii;
  // UTF-8 cannot hold a lone surrogate.
  return text.isWellFormed() ? TextEncoding.Utf8 : TextEncoding.Utf16;
}

interface Shape {
  readonly prototype: object | null;
  readonly keys: readonly string[];
}

/**
 * Writes values into chunks. A chunk's strings are kept as one text, because Node converts one long string far sooner
 * than many short ones.
 */
export class Encoder {
  /** Records in the open chunk. */
  count = 0;
  private bytes = EMPTY;
  private view = new DataView(EMPTY.buffer, 0, 0);
  private position = 0;
  private text = "";
  private shapes: Shape[] = [];
  private shared: object[] = [];
  private sharedSize = 0;

  constructor(private readonly naming: Naming) {}

  /** About the open chunk's length in bytes. */
  get size(): number {
    return this.position + this.text.length;
  }

  /** How long the chunk should grow. What its records share, such as a wide schema, must stay a small part of it. */
  get wantedSize(): number {
    return CHUNK_BYTES + 16 * this.sharedSize;
  }

  add(record: unknown): void {
    this.write(record, 0);
    this.count++;
  }

  /** Adds the record `[key, value]` without making it. */
  addPair(key: unknown, value: unknown): void {
    this.writeKind(Kind.Pair);
    this.write(key, 1);
    this.write(value, 1);
    this.count++;
  }

  /** Closes the chunk, and starts the next. UTF-8 is smaller, but slow to make, so only chunks that are kept use it. */
  flush(isKept: boolean = true): Buffer {
    const { text, position } = this;
    const encoding = isKept
      ? smallEncodingOf(text)
      : WIDE_CHARACTER.test(text)
        ? TextEncoding.Utf16
        : TextEncoding.Ascii;
    const textLength = Buffer.byteLength(text, wire.TEXT_ENCODINGS[encoding]);
    const chunk = Buffer.allocUnsafeSlow(wire.CHUNK_HEADER_BYTES + position + textLength);
    chunk.writeUInt32LE(this.count, 0);
    chunk.writeUInt32LE(position, 4);
    chunk.writeUInt32LE(textLength, 8);
    chunk[12] = encoding;
    this.bytes.copy(chunk, wire.CHUNK_HEADER_BYTES, 0, position);
    chunk.write(text, wire.CHUNK_HEADER_BYTES + position, wire.TEXT_ENCODINGS[encoding]);
    [this.count, this.position, this.text, this.shapes, this.shared, this.sharedSize] = [0, 0, "", [], [], 0];
    return chunk;
  }

  private reserve(length: number): void {
    if (this.position + length <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(64, 2 * this.bytes.length, this.position + length));
    this.bytes.copy(larger, 0, 0, this.position);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Leaves room for the number or length that may follow. */
  private writeKind(kind: number): void {
    if (this.position + 16 > this.bytes.length) this.reserve(16);
    this.bytes[this.position++] = kind;
  }

  private writeLength(length: number): void {
    let rest = length;
    for (; rest >= 128; rest >>>= 7) this.bytes[this.position++] = rest | 128;
    this.bytes[this.position++] = rest;
  }

  private writeText(kind: Kind, text: string): void {
    this.writeKind(kind);
    this.writeLength(text.length);
    this.text += text;
  }

  private writeNumber(n: number): void {
    if ((n | 0) !== n || (n === 0 && 1 / n < 0)) {
      this.writeKind(Kind.Float64);
      this.view.setFloat64(this.position, n, true);
      this.position += 8;
    } else if (n >= 0 && n < 256 - Kind.SmallInt) {
      this.writeKind(Kind.SmallInt + n);
    } else {
      this.writeKind(Kind.Int32);
      this.view.setInt32(this.position, n, true);
      this.position += 4;
    }
  }

  private write(value: unknown, depth: number): void {
    if (typeof value === "number") this.writeNumber(value);
    else if (typeof value === "string") this.writeText(Kind.String, value);
    else if (value === null) this.writeKind(Kind.Null);
    else if (typeof value === "object") this.writeObject(value, depth + 1);
    else if (typeof value === "boolean") this.writeKind(value ? Kind.True : Kind.False);
    else if (value === undefined) this.writeKind(Kind.Undefined);
    else if (typeof value === "bigint") this.writeText(Kind.BigInt, String(value));
    else if (typeof value === "function") this.writeText(Kind.Function, this.naming.keyOf(value));
    else throw new NotSerializableException(`A record cannot hold ${String(value)}: use a string`);
  }

  private writeObject(value: object, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new NotSerializableException(`A record contains itself, or is nested more than ${MAX_DEPTH} deep`);
    }
    if (Array.isArray(value) && value.constructor === Array) return this.writeArray(value, depth);
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Option.prototype) {
      const option = value as Option<unknown>;
      this.writeKind(option.isDefined ? Kind.Some : Kind.None);
      if (option.isDefined) this.write(option.get, depth);
    } else if (prototype !== Object.prototype && SHARED in value) {
      this.writeShared(value, prototype, depth);
    } else if (prototype === Object.prototype || !isBuiltInKind(value)) {
      this.writeFields(value, prototype, Object.keys(value), depth);
    } else {
      const hasElements = Array.isArray(value) || ArrayBuffer.isView(value);
      const keys = hasElements ? [] : Object.keys(value);
      const isExtended = keys.length > 0 || !BUILT_IN_PROTOTYPES.has(prototype);
      if (isExtended) this.writeKind(Kind.Extended);
      this.writeBuiltIn(value, depth);
      if (isExtended)
        this.writeFields(value, BUILT_IN_PROTOTYPES.has(prototype) ? Object.prototype : prototype, keys, depth);
    }
  }

  private writeShared(value: object, prototype: object | null, depth: number): void {
    const known = this.shared.lastIndexOf(value);
    this.writeKind(Kind.Shared);
    this.writeLength(known >= 0 ? known : this.shared.push(value) - 1);
    if (known >= 0) return;
    const before = this.size;
    this.writeFields(value, prototype, Object.keys(value), depth);
    this.sharedSize = Math.max(this.sharedSize, this.size - before);
  }

  private writeArray(elements: unknown[], depth: number, kind: Kind = Kind.Array): void {
    if (elements.length === 2 && kind === Kind.Array) {
      this.writeKind(Kind.Pair);
    } else {
      this.writeKind(kind);
      this.writeLength(elements.length);
    }
    for (let i = 0; i < elements.length; i++) this.write(elements[i], depth);
  }

  private writeBuiltIn(value: object, depth: number): void {
    if (Array.isArray(value)) return this.writeArray(value, depth);
    if (value instanceof Map) return this.writeArray([...value], depth, Kind.Map);
    if (value instanceof Set) return this.writeArray([...value], depth, Kind.Set);
    if (value instanceof Date) return this.writeArray([value.getTime()], depth, Kind.Date);
    if (value instanceof RegExp) return this.writeArray([value.source, value.flags], depth, Kind.RegExp);
    if (value instanceof Error) {
      const type = wire.ERROR_TYPES.findLastIndex((candidate) => value instanceof candidate);
      const cause = Object.hasOwn(value, "cause") ? [value.cause] : [];
      return this.writeArray([type, value.message, value.stack, ...cause], depth, Kind.Error);
    }
    const bytes = ArrayBuffer.isView(value) ? bytesOf(value) : Buffer.from(value as ArrayBuffer);
    this.writeKind(Kind.Binary);
    this.writeLength(wire.BINARY_TYPES.findIndex((type) => value instanceof type));
    this.writeLength(bytes.length);
    this.reserve(bytes.length);
    this.position += bytes.copy(this.bytes, this.position);
  }

  /** A class and its field names are written once in a chunk; later objects give that shape's number. */
  private writeFields(value: object, prototype: object | null, keys: string[], depth: number): void {
    const known = this.findShape(prototype, keys);
    this.writeKind(Kind.Object);
    this.writeLength(known);
    if (known === this.shapes.length) {
      this.writeArray([classKeyOf(value, prototype, this.naming), ...keys], depth);
      this.shapes.push({ prototype, keys });
    }
    for (let i = 0; i < keys.length; i++) this.write((value as Fields)[keys[i]], depth);
  }

  private findShape(prototype: object | null, keys: string[]): number {
    const { shapes } = this;
    for (let number = shapes.length - 1; number >= 0 && number >= shapes.length - MAX_SHAPES_SEARCHED; number--) {
      const shape = shapes[number];
      const isAlike = shape.prototype === prototype && shape.keys.length === keys.length;
      if (isAlike && shape.keys.every((key, i) => key === keys[i])) return number;
    }
    return shapes.length;
  }
}

export function classKeyOf(value: object, prototype: object | null, naming: Naming): string {
  if (prototype === Object.prototype) return wire.LITERAL;
  if (prototype === null) return wire.NO_PROTOTYPE;
  if (value instanceof Promise) {
    throw new NotSerializableException("A record holds a Promise: await it in an async function given to map");
  }
  if (typeof (value as Fields).next === "function" && Symbol.iterator in value) {
    throw new NotSerializableException("A record holds an iterator: make it an array first, as in [...iterator]");
  }
  if (prototype.constructor?.prototype !== prototype) {
    throw new NotSerializableException(`A record holds an ${classNameOf(value)} that no class made`);
  }
  return naming.keyOf(prototype.constructor);
}

const BUILT_IN_PROTOTYPES = new Set<object | null>(
  [Array, Map, Set, Date, RegExp, ...wire.ERROR_TYPES, ...wire.BINARY_TYPES].map((type) => type.prototype),
);

/** Whether an object keeps its content somewhere other than in its fields, in a way that the encoding knows. */
export function isBuiltInKind(value: object): boolean {
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
  const isBinary = ArrayBuffer.isView(value) || types.isArrayBuffer(value);
  return isCollection || isBinary || value instanceof Date || value instanceof RegExp || value instanceof Error;
}

/** One value as one chunk. */
export function encodeValue(value: unknown, naming: Naming): Buffer {
  const encoder = new Encoder(naming);
  encoder.add(value);
  return encoder.flush();
}

/** Encodes records as they come, and hands on each chunk as it fills. */
export class ChunkWriter {
  private readonly encoder: Encoder;

  constructor(
    naming: Naming,
    private readonly onChunk: (chunk: Buffer) => void,
  ) {
    this.encoder = new Encoder(naming);
  }

  push(record: unknown): void {
    this.encoder.add(record);
    if (this.encoder.size >= this.encoder.wantedSize) this.flush();
  }

  flush(): void {
    if (this.encoder.count > 0) this.onChunk(this.encoder.flush());
  }
}
