import { appendOnlyMapOrder } from "../values/jvm-order.js";
import type { KeyIndex } from "../values/key-index.js";

/** Short, so that a batch's records are dead before the collector would copy them. */
const BATCH_LENGTH = 256;

export function* inBatches<T>(positions: Int32Array, recordAt: (position: number) => T): Generator<T[]> {
  for (let start = 0; start < positions.length; start += BATCH_LENGTH) yield recordsAt(positions, start, recordAt);
}

function recordsAt<T>(positions: Int32Array, start: number, recordAt: (position: number) => T): T[] {
  const batch = new Array<T>(Math.min(BATCH_LENGTH, positions.length - start));
  for (let i = 0; i < batch.length; i++) batch[i] = recordAt(positions[start + i]);
  return batch;
}

/** Each key with the value for its number, in the order of Spark's hash table. */
export function pairsInSparksOrder<K, V>(index: KeyIndex<K>, valueAt: (number: number) => V): Generator<[K, V][]> {
  const { keys, hashes } = index;
  const order = appendOnlyMapOrder(hashes.subarray(0, keys.length), index.find(null as K));
  return inBatches(order, (number): [K, V] => [keys[number], valueAt(number)]);
}
