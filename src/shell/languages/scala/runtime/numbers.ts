// The JVM's integer arithmetic. A Long is a number while it is exact as one, and a bigint beyond that.
import { compare } from "../../../../engine/index.js";
import { fail } from "./errors.js";

export type Long = number | bigint;

const MAX_LONG = 2n ** 63n - 1n;

export function asLong(n: bigint): Long {
  const wrapped = BigInt.asIntN(64, n);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

const nonZero = <N extends Long>(divisor: N): N => (divisor === 0 ? fail("ArithmeticException", "/ by zero") : divisor);

export const divideInts = (a: number, b: number): number => (a / nonZero(b)) | 0;
export const remainderOfInts = (a: number, b: number): number => (a % nonZero(b)) | 0;

export function addLongs(a: Long, b: Long): Long {
  return typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)
    ? a + b
    : asLong(BigInt(a) + BigInt(b));
}

export function subtractLongs(a: Long, b: Long): Long {
  return typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)
    ? a - b
    : asLong(BigInt(a) - BigInt(b));
}

// Adding 0 turns -0 into 0.
export function multiplyLongs(a: Long, b: Long): Long {
  return typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)
    ? a * b + 0
    : asLong(BigInt(a) * BigInt(b));
}

export function divideLongs(a: Long, b: Long): Long {
  return typeof a === "number" && typeof b === "number"
    ? (a - (a % nonZero(b))) / b + 0
    : asLong(BigInt(a) / BigInt(nonZero(b)));
}

export function remainderOfLongs(a: Long, b: Long): Long {
  return typeof a === "number" && typeof b === "number" ? (a % nonZero(b)) + 0 : asLong(BigInt(a) % BigInt(nonZero(b)));
}

export const andLongs = (a: Long, b: Long): Long => asLong(BigInt(a) & BigInt(b));
export const orLongs = (a: Long, b: Long): Long => asLong(BigInt(a) | BigInt(b));
export const xorLongs = (a: Long, b: Long): Long => asLong(BigInt(a) ^ BigInt(b));
export const shiftLeft = (a: Long, bits: number): Long => asLong(BigInt(a) << BigInt(bits & 63));
export const shiftRight = (a: Long, bits: number): Long => asLong(BigInt(a) >> BigInt(bits & 63));
export const shiftRightUnsigned = (a: Long, bits: number): Long =>
  asLong(BigInt.asUintN(64, BigInt(a)) >> BigInt(bits & 63));
export const absOfLong = (n: Long): Long => (n < 0 ? subtractLongs(0, n) : n);
export const longToInt = (n: Long): number => (typeof n === "number" ? n | 0 : Number(BigInt.asIntN(32, n)));

/** A double that is out of range becomes the nearest end of the range, and NaN becomes 0. */
export const doubleToInt = (n: number): number => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, n)) | 0;

export function doubleToLong(n: number): Long {
  if (!(Math.abs(n) > Number.MAX_SAFE_INTEGER)) return Math.trunc(n) || 0;
  return n >= 2 ** 63 ? MAX_LONG : n <= -(2 ** 63) ? -MAX_LONG - 1n : BigInt(n);
}

const isDouble = (n: unknown): n is number => typeof n === "number";
export const max = <N>(a: N, b: N): N =>
  isDouble(a) && isDouble(b) ? (Math.max(a, b) as N) : compare(a, b) >= 0 ? a : b;
export const min = <N>(a: N, b: N): N =>
  isDouble(a) && isDouble(b) ? (Math.min(a, b) as N) : compare(a, b) <= 0 ? a : b;
export const floorDiv = (a: number, b: number): number => Math.floor(a / nonZero(b)) | 0;
export const floorMod = (a: number, b: number): number => (a - floorDiv(a, b) * b) | 0;
export const toRadians = (degrees: number): number => degrees * (Math.PI / 180);
export const toDegrees = (radians: number): number => radians * (180 / Math.PI);
export const rint = (n: number): number => (Math.abs(n % 1) === 0.5 ? 2 * Math.round(n / 2) : Math.round(n));
