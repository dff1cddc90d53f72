import { bytesOf } from "./hash.js";
import { None, Some } from "./option.js";
import { defineField, type Fields } from "./protocols.js";
import * as wire from "./wire.js";
import { Kind, type Naming } from "./wire.js";

interface Shape {
  readonly prototype: object | null;
  readonly keys: readonly string[];
  /** False when assigning a field could run a setter. */
  readonly isAssignable: boolean;
}

/** Reads one chunk. It calls no constructor and no setter, so reading runs none of the user's code. */
class Decoder {
  private position = wire.CHUNK_HEADER_BYTES;
  private textPosition = 0;
  private readonly view: DataView;
  private readonly text: string;
  private readonly shapes: Shape[] = [];
  private readonly shared: unknown[] = [];

  constructor(
    private readonly bytes: Buffer,
    private readonly naming: Naming,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const textStart = wire.CHUNK_HEADER_BYTES + bytes.readUInt32LE(4);
    this.text = bytes.toString(wire.TEXT_ENCODINGS[bytes[12]], textStart, wire.chunkLength(bytes));
  }

  readAll(count: number): unknown[] {
    if (count > this.bytes.length) throw new RangeError(`${count} values cannot fit in their chunk`);
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) values[i] = this.read();
    return values;
  }

  private readLength(): number {
    let length = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = this.bytes[this.position++];
      length |= (byte & 127) << shift;
    }
    return length >>> 0;
  }

  private readText(): string {
    const start = this.textPosition;
    return this.text.slice(start, (this.textPosition += this.readLength()));
  }

  private read(): unknown {
    const kind: Kind = this.bytes[this.position++];
    if (kind >= Kind.SmallInt) return kind - Kind.SmallInt;
    switch (kind) {
      case Kind.Pair:
        return [this.read(), this.read()];
      case Kind.String:
        return this.readText();
      case Kind.Int32:
        return this.view.getInt32((this.position += 4) - 4, true);
      case Kind.Float64:
        return this.view.getFloat64((this.position += 8) - 8, true);
      case Kind.Array:
        return this.readAll(this.readLength());
      default:
        return this.readRarer(kind);
    }
  }

  private readRarer(kind: Kind): unknown {
    switch (kind) {
      case Kind.Undefined:
        return undefined;
      case Kind.Null:
        return null;
      case Kind.False:
        return false;
      case Kind.True:
        return true;
      case Kind.None:
        return None;
      case Kind.Some:
        return Some(this.read());
      case Kind.BigInt:
        return BigInt(this.readText());
      case Kind.Function:
        return this.naming.resolve(this.readText());
      case Kind.Binary:
        return this.readBinary();
      case Kind.Shared:
        return (this.shared[this.readLength()] ??= this.read());
      case Kind.Object: {
        const shape = this.readShape();
        return this.readFields(shape.prototype === Object.prototype ? {} : Object.create(shape.prototype), shape);
      }
      case Kind.Extended: {
        const value = this.read() as Fields;
        this.position++; // Kind.Object
        const shape = this.readShape();
        if (shape.prototype !== Object.prototype) Object.setPrototypeOf(value, shape.prototype);
        return this.readFields(value, { ...shape, isAssignable: false });
      }
      default:
        return fromParts(kind, this.readAll(this.readLength()));
    }
  }

  private readShape(): Shape {
    const number = this.readLength();
    if (number === this.shapes.length) {
      const [key, ...keys] = this.read() as string[];
      const prototype: object | null =
        key === wire.LITERAL ? Object.prototype : key === wire.NO_PROTOTYPE ? null : this.naming.resolve(key).prototype;
      this.shapes.push({ prototype, keys, isAssignable: !keys.some((field) => prototype && field in prototype) });
    }
    return this.shapes[number];
  }

  private readFields(object: Fields, { keys, isAssignable }: Shape): object {
    for (let i = 0; i < keys.length; i++) {
      if (isAssignable) object[keys[i]] = this.read();
      else defineField(object, keys[i], this.read());
    }
    return object;
  }

  private readBinary(): unknown {
    const type = wire.BINARY_TYPES[this.readLength()];
    const length = this.readLength();
    const { buffer } = new Uint8Array(this.bytes.subarray(this.position, (this.position += length)));
    if (type === ArrayBuffer) return buffer;
    return type === Buffer ? Buffer.from(buffer) : new (type as Int8ArrayConstructor)(buffer);
  }
}

function fromParts(kind: Kind, parts: unknown[]): unknown {
  switch (kind) {
    case Kind.Map:
      return new Map(parts as [unknown, unknown][]);
    case Kind.Set:
      return new Set(parts);
    case Kind.Date:
      return new Date(parts[0] as number);
    case Kind.RegExp:
      return new RegExp(parts[0] as string, parts[1] as string);
    case Kind.Error: {
      const [type, message, stack, cause] = parts as [number, string, string, unknown?];
      return Object.assign(new wire.ERROR_TYPES[type](message, parts.length > 3 ? { cause } : {}), { stack });
    }
    default:
      throw new RangeError(`Unknown kind of value: ${kind}`);
  }
}

export function decodeChunk<T>(chunk: Uint8Array, naming: Naming): T[] {
  const bytes = bytesOf(chunk);
  return new Decoder(bytes, naming).readAll(bytes.readUInt32LE(0)) as T[];
}

export function decodeValue<T>(chunk: Uint8Array, naming: Naming): T {
  return decodeChunk<T>(chunk, naming)[0];
}

/** The chunks that lie one after another in `bytes`. */
export function* chunksIn(bytes: Uint8Array): Generator<Buffer> {
  const buffer = bytesOf(bytes);
  for (let offset = 0; offset < buffer.length;)
    yield buffer.subarray(offset, (offset += wire.chunkLength(buffer, offset)));
}

/** Joins chunks in memory that every thread can read without a copy. */
export function shareChunks(chunks: readonly Uint8Array[]): Uint8Array {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  // Copying a small block costs less than mapping memory for it.
  const joined = new Uint8Array(length < 4096 ? new ArrayBuffer(length) : new SharedArrayBuffer(length));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}
