// The order in which the JVM's hash tables give back their keys. It depends only on the hashes and on the order of
// insertion, so the engine keeps keys its own way and replays the hashes here. Each function takes the hashes of
// distinct keys in the order that they came, and gives their positions in the order that the table would.
import { byteswap32, finalize, mix } from "./murmur.js";

type Hashes = ArrayLike<number>;

const positionsOf = (hashes: Hashes): number[] => Array.from({ length: hashes.length }, (_, position) => position);

/** Spark's `AppendOnlyMap`, behind every aggregation. `nullKey` is the position of the null key, which comes first. */
export function appendOnlyMapOrder(hashes: Hashes, nullKey: number = -1): Int32Array {
  const spread = new Int32Array(hashes.length);
  let table = new Int32Array(64);
  const place = (into: Int32Array, position: number): void => {
    const mask = into.length - 1;
    let slot = spread[position] & mask;
    for (let step = 1; into[slot] !== 0; step++) slot = (slot + step) & mask;
    into[slot] = position + 1;
  };
  for (let position = 0; position < hashes.length; position++) {
    spread[position] = finalize(mix(0, hashes[position]), 4);
    if (position !== nullKey) place(table, position);
    if (position + 1 <= Math.trunc(0.7 * table.length)) continue;
    const larger = new Int32Array(table.length * 2);
    for (let slot = 0; slot < table.length; slot++) if (table[slot] !== 0) place(larger, table[slot] - 1);
    table = larger;
  }
  const order = new Int32Array(hashes.length);
  let count = 0;
  if (nullKey >= 0) order[count++] = nullKey;
  for (let slot = 0; slot < table.length; slot++) if (table[slot] !== 0) order[count++] = table[slot] - 1;
  return order;
}

/** `java.util.HashMap`: by bucket, and in order of arrival within one. */
export function javaHashMapOrder(hashes: Hashes): number[] {
  const bucketOf = (position: number): number => (hashes[position] ^ (hashes[position] >>> 16)) & (sizes.length - 1);
  let sizes = new Int32Array(16);
  for (let position = 0; position < hashes.length; position++) {
    // A small table also doubles when one bucket gets long.
    const isCrowded = ++sizes[bucketOf(position)] > 8 && sizes.length < 64;
    if (!isCrowded && position + 1 <= 0.75 * sizes.length) continue;
    sizes = new Int32Array(sizes.length * 2);
    for (let earlier = 0; earlier <= position; earlier++) sizes[bucketOf(earlier)]++;
  }
  return positionsOf(hashes).sort((a, b) => bucketOf(a) - bucketOf(b));
}

/** Scala 2.12's `mutable.HashMap`: chains that grow at the front, read from the last bucket to the first. */
export function mutableMapOrder(hashes: Hashes): number[] {
  const rotation = 4; // the bits set in the first table's mask
  let bitCount = 4;
  let chains: number[][] = [];
  const place = (position: number): void => {
    const swapped = byteswap32(hashes[position]);
    (chains[((swapped >>> rotation) | (swapped << (32 - rotation))) >>> (32 - bitCount)] ??= []).push(position);
  };
  const read = (): number[] => chains.flat().reverse();
  for (let position = 0; position < hashes.length; position++) {
    place(position);
    if (position + 1 <= 0.75 * 2 ** bitCount) continue;
    const placed = read();
    [chains, bitCount] = [[], bitCount + 1];
    placed.forEach(place);
  }
  return read();
}

/** Scala 2.12's immutable `Map` and `Set`: up to four keys as they came, more in a trie of five bits a level. */
export function immutableMapOrder(hashes: Hashes): number[] {
  if (hashes.length <= 4) return positionsOf(hashes);
  const paths = Array.from(hashes, triePath);
  return positionsOf(hashes).sort((a, b) => paths[a] - paths[b]);
}

/** A number that sorts as a key's place in that trie does. */
export function triePath(hash: number): number {
  let h = (hash + ~(hash << 9)) | 0;
  h ^= h >>> 14;
  h = (h + (h << 4)) | 0;
  h ^= h >>> 10;
  let path = 0;
  for (let level = 0; level < 35; level += 5) path = path * 32 + ((h >>> level) & 31);
  return path;
}
