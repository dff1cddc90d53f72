// The static methods of Java's `Integer`, `Double` and their kin.
import { asLong, type Long } from "./numbers.js";

export const unsigned = (n: Long, bits: number): bigint => BigInt.asUintN(bits, BigInt(n));

/** A total order: -0.0 is less than 0.0, and NaN is the greatest. */
export function compare(a: Long, b: Long): number {
  if (a < b || a > b) return a < b ? -1 : 1;
  const rankOf = (n: Long): number => (Number.isNaN(n) ? 1 : Object.is(n, -0) ? -1 : 0);
  return Math.sign(rankOf(a) - rankOf(b));
}

const CANONICAL_NAN = 0x7ff8000000000000n;

export const doubleToLongBits = (n: number): Long =>
  Number.isNaN(n) ? CANONICAL_NAN : asLong(new BigInt64Array(Float64Array.of(n).buffer)[0]);
export const longBitsToDouble = (bits: Long): number => new Float64Array(BigInt64Array.of(BigInt(bits)).buffer)[0];
