// The encoding of records, for shuffles, the cache, results and object files. docs/object-files.md describes it.
// Object files hold these numbers: add new ones, and never change one.

export const enum Kind {
  Undefined = 0,
  Null = 1,
  False = 2,
  True = 3,
  Int32 = 4,
  Float64 = 5,
  String = 6,
  BigInt = 7,
  Pair = 8,
  Array = 9,
  Object = 10,
  Map = 11,
  Set = 12,
  Date = 13,
  RegExp = 14,
  Binary = 15,
  None = 16,
  Some = 17,
  Error = 18,
  /** A built-in kind under another class, or with fields of its own: the value, then its shape and fields. */
  Extended = 19,
  Function = 20,
  /** An object that is written once in a chunk: its number, and the first time, the object. */
  Shared = 21,
  /** This and every higher byte is a whole number: the byte minus this. */
  SmallInt = 64,
}

export const enum TextEncoding {
  Ascii = 0,
  Utf8 = 1,
  Utf16 = 2,
}

export const TEXT_ENCODINGS = ["latin1", "utf8", "utf16le"] as const;

/** A chunk starts with its record count, its values' length and its text's length (4 bytes each), and the encoding. */
export const CHUNK_HEADER_BYTES = 13;

export function chunkLength(header: Buffer, offset: number = 0): number {
  return CHUNK_HEADER_BYTES + header.readUInt32LE(offset + 4) + header.readUInt32LE(offset + 8);
}

export const BINARY_TYPES = [
  ...[ArrayBuffer, Buffer, DataView, Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array],
  ...[Int32Array, Uint32Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array],
] as const;

export const ERROR_TYPES = [Error, TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError] as const;

/** The class keys of an object literal, and of an object with no prototype. */
export const LITERAL = "";
export const NO_PROTOTYPE = "null";

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
export type Definition = Function;

/** Records name their classes and never hold code. This is how a name is found, and how a class is found by it. */
export interface Naming {
  keyOf(definition: Definition): string;
  resolve(key: string): Definition;
}

export class NotSerializableException extends Error {
  override name = "NotSerializableException";
}
