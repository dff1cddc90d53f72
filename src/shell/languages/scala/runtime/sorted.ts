// What sorted maps and sorted sets have in common: a map's keys are as a set's elements.
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { filter } from "./iterable.js";
import { isMap } from "./maps.js";
import type { Ordering } from "./ordering.js";

type Sorted = Source & { readonly order: Ordering<unknown> };

export const orderOf = (sorted: Sorted): Ordering<unknown> => sorted.order;

const keyOf = (sorted: Sorted, element: unknown): unknown => (isMap(sorted) ? (element as unknown[])[0] : element);

/** The part whose keys compare with `bound` in a way that is wanted. */
const partOf = (sorted: Sorted, bound: unknown, isWanted: (sign: number) => boolean): Sorted =>
  filter(sorted, (element) => isWanted(sorted.order.compare(keyOf(sorted, element), bound))) as Sorted;

export const from = (sorted: Sorted, key: unknown): Sorted => partOf(sorted, key, (sign) => sign >= 0);
export const until = (sorted: Sorted, key: unknown): Sorted => partOf(sorted, key, (sign) => sign < 0);
export const to = (sorted: Sorted, key: unknown): Sorted => partOf(sorted, key, (sign) => sign <= 0);
export const range = (sorted: Sorted, start: unknown, end: unknown): Sorted => until(from(sorted, start), end);

function keyAt(sorted: Sorted, index: number): unknown {
  const elements = elementsOf(sorted);
  return elements.length > 0 ? keyOf(sorted, elements.at(index)) : fail("NoSuchElementException", "empty tree");
}

export const firstKey = (sorted: Sorted): unknown => keyAt(sorted, 0);
export const lastKey = (sorted: Sorted): unknown => keyAt(sorted, -1);
