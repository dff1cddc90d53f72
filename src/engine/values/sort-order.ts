import { compare, type Comparator } from "./ordering.js";
import { positionsUpTo, sortedByNumber } from "./radix-sort.js";

/** Six bytes fit in a double exactly. */
const PREFIX_LENGTH = 6;

/** A number that never sorts against the text's own order. */
function prefixOf(text: string, start: number): number {
  let prefix = 0;
  // What follows a character too large for a byte can decide nothing.
  for (let i = start, code = 0; i < start + PREFIX_LENGTH; i++) {
    if (code < 255) code = i < text.length ? Math.min(255, text.charCodeAt(i)) : 0;
    prefix = prefix * 256 + code;
  }
  return prefix;
}

function sharedLength(texts: readonly string[]): number {
  let shared = texts[0];
  for (const text of texts)
    while (!text.startsWith(shared)) shared = shared.slice(0, Math.min(text.length, shared.length - 1));
  return shared.length;
}

/** For keys that are all numbers, all strings, or all tuples that start with those: a number for the start of each. */
function prefixesOf(keys: readonly unknown[]): Float64Array | undefined {
  if (keys.length === 0) return undefined;
  if (keys.every((key) => Array.isArray(key))) return prefixesOf(keys.map((key) => key[0]));
  if (keys.every((key) => typeof key === "number")) return new Float64Array(keys);
  if (!keys.every((key) => typeof key === "string")) return undefined;
  const start = sharedLength(keys);
  const prefixes = new Float64Array(keys.length);
  for (let i = 0; i < keys.length; i++) prefixes[i] = prefixOf(keys[i], start);
  return prefixes;
}

/** The keys' positions in sorted order, equal keys as they came. In the natural order, only keys that start alike are compared. */
export function sortOrder<K>(keys: readonly K[], order: Comparator<K>, isAscending: boolean): Int32Array {
  const byKey = (a: number, b: number): number => (isAscending ? order(keys[a], keys[b]) : order(keys[b], keys[a]));
  const prefixes = order === compare ? prefixesOf(keys) : undefined;
  // An array's sort, unlike a typed array's, takes advantage of runs that are in order already.
  const sort = (run: Int32Array): Int32Array => (run.set(Array.from(run).sort(byKey)), run);
  if (!prefixes) return sort(positionsUpTo(keys.length));
  const positions = sortedByNumber(prefixes, isAscending);
  for (let start = 0, end = 1; start < positions.length; start = end++) {
    while (end < positions.length && compare(prefixes[positions[end]], prefixes[positions[start]]) === 0) end++;
    if (end - start > 1) sort(positions.subarray(start, end));
  }
  return positions;
}
