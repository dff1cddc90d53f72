import { IllegalArgumentException } from "../errors.js";
import { preview } from "./format.js";

export type Pair<K = unknown, V = unknown> = readonly [K, V];

export function notAPair(record: unknown): never {
  throw new IllegalArgumentException(
    `This operation needs [key, value] pairs, but got ${preview(record)}: make pairs first, as in map(x => [x, 1]) or keyBy(f)`,
  );
}

export function requirePair(record: unknown): void {
  if (!Array.isArray(record) || record.length !== 2) notAPair(record);
}
