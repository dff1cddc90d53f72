// The steps of 32-bit MurmurHash3, from which Scala and Spark build their hashes.

export function mixLast(hash: number, data: number): number {
  let k = Math.imul(data, 0xcc9e2d51);
  k = (k << 15) | (k >>> 17);
  return hash ^ Math.imul(k, 0x1b873593);
}

export function mix(hash: number, data: number): number {
  const h = mixLast(hash, data);
  return (Math.imul((h << 13) | (h >>> 19), 5) + 0xe6546b64) | 0;
}

export function finalize(hash: number, length: number): number {
  let h = hash ^ length;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** The seed of a tuple's or a case class's hash. */
export const PRODUCT_SEED = 0xcafebabe | 0;

/** Scala's `scala.util.hashing.byteswap32`. */
export function byteswap32(value: number): number {
  const h = Math.imul(value, 0x9e3775cd);
  return Math.imul((h << 24) | ((h & 0xff00) << 8) | ((h >>> 8) & 0xff00) | (h >>> 24), 0x9e3775cd);
}
