import { finalize, mix, PRODUCT_SEED } from "./murmur.js";
import { Option } from "./option.js";
import type { Fields } from "./protocols.js";
import type { Tag } from "./tag.js";

/**
 * `1`, `1L` and `1.0` are one JavaScript value with three hashes on the JVM. Nothing else about a key's type matters:
 * inside a tuple, Scala hashes equal numbers alike.
 */
export type Hashing = "Long" | "Double" | "Float" | "byValue";

export function hashingOf(keyTag: Tag): Hashing {
  return keyTag.name === "Long" || keyTag.name === "Double" || keyTag.name === "Float" ? keyTag.name : "byValue";
}

const bits = new DataView(new ArrayBuffer(8));
const TWO_32 = 2 ** 32;
const TWO_63 = 2 ** 63;
const NONE_HASH = stringHash("None");

export function stringHash(text: string): number {
  let hash = 0;
  for (let i = 0, { length } = text; i < length; i++) hash = ((hash << 5) - hash + text.charCodeAt(i)) | 0;
  return hash;
}

function doubleHash(n: number): number {
  if (Number.isNaN(n)) return 0x7ff80000;
  bits.setFloat64(0, n === 0 ? 0 : n); // -0 equals 0 as a key
  return bits.getInt32(0) ^ bits.getInt32(4);
}

function floatHash(n: number): number {
  if (Number.isNaN(n)) return 0x7fc00000;
  bits.setFloat32(0, n === 0 ? 0 : n);
  return bits.getInt32(0);
}

const isLong = (n: number): boolean => Number.isInteger(n) && n >= -TWO_63 && n < TWO_63;
const longHash = (n: number): number => n ^ Math.floor(n / TWO_32);
const bigintHash = (n: bigint): number => Number(BigInt.asIntN(32, n ^ (n >> 32n)));

function numberHash(n: number, hashing: Hashing): number {
  if (hashing === "Double") return doubleHash(n);
  if (hashing === "Float") return floatHash(n);
  if (hashing === "byValue" && (n | 0) === n) return n | 0;
  return isLong(n) ? longHash(n) : doubleHash(n);
}

/** The JVM's `hashCode`, which places a key. Equal keys hash alike under any one `hashing`, right or wrong. */
export function hashCode(value: unknown, hashing: Hashing = "byValue"): number {
  if (typeof value === "string") return stringHash(value);
  if (typeof value === "number") return numberHash(value, hashing);
  if (typeof value === "bigint" && isExactNumber(value)) return numberHash(Number(value), hashing);
  return scalaHash(value);
}

export function isExactNumber(n: bigint): boolean {
  const rounded = Number(n);
  return Number.isFinite(rounded) && BigInt(rounded) === n;
}

/** Scala's `##`, which its tuples and collections use. */
export function scalaHash(value: unknown): number {
  switch (typeof value) {
    case "string":
      return stringHash(value);
    case "number":
      if ((value | 0) === value) return value | 0;
      if (isLong(value)) return longHash(value);
      return Math.fround(value) === value ? floatHash(value) : doubleHash(value);
    case "boolean":
      return value ? 1231 : 1237;
    case "bigint":
      return isExactNumber(value) ? scalaHash(Number(value)) : bigintHash(value);
    case "object":
      return value === null ? 0 : objectHash(value);
    default:
      return 0;
  }
}

function productHash(elements: ArrayLike<unknown>): number {
  let hash = PRODUCT_SEED;
  for (let i = 0; i < elements.length; i++) hash = mix(hash, scalaHash(elements[i]));
  return finalize(hash, elements.length);
}

function unorderedHash(elements: Iterable<unknown>): number {
  let sum = 0;
  for (const element of elements) sum = (sum + finalize(scalaHash(element), 0)) | 0;
  return sum;
}

function objectHash(value: object): number {
  if (Array.isArray(value)) return productHash(value);
  const { hashCode: ownHash, equals } = value as Fields;
  if (typeof ownHash === "function") return Number(ownHash.call(value)) | 0;
  if (typeof equals === "function" && !ArrayBuffer.isView(value)) {
    throw new TypeError(`${value.constructor.name} has equals() but no hashCode(): define both to use it as a key`);
  }
  if (value instanceof Option) return value.isDefined ? productHash([value.get]) : NONE_HASH;
  if (value instanceof Date) return longHash(value.getTime());
  if (value instanceof Map || value instanceof Set) return unorderedHash(value);
  if (ArrayBuffer.isView(value)) return productHash(bytesOf(value));
  return unorderedHash(Object.entries(value));
}

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
