// Selection for `takeOrdered` and `top`. Which of several tied records they give depends on the algorithm, so this is
// Spark's: quickselect on a buffer of twice the count, and a merge of the partitions' lists that alternates on ties.
import type { Collector } from "../executor/action.js";
import type { Comparator } from "../values/ordering.js";

/** Quickselect takes quadratic time on ties, so a larger buffer is sorted. */
const MAX_QUICKSELECT = 2000;

/** Moves what is less than the middle record before it, and gives that record's new position. */
function partitionAroundMiddle<T>(items: T[], left: number, right: number, order: Comparator<T>): number {
  const swap = (i: number, j: number): void => void ([items[i], items[j]] = [items[j], items[i]]);
  swap((left + right + 1) >>> 1, right);
  let boundary = left;
  for (let i = left; i < right; i++) if (order(items[i], items[right]) < 0) swap(boundary++, i);
  swap(boundary, right);
  return boundary;
}

function moveLeastToFront<T>(items: T[], count: number, order: Comparator<T>): void {
  if (items.length > MAX_QUICKSELECT) return void items.sort(order);
  for (let left = 0, right = items.length - 1; left < right;) {
    const pivot = partitionAroundMiddle(items, left, right, order);
    if (pivot === count) return;
    if (pivot > count) right = pivot - 1;
    else left = Math.max(pivot, left + 1);
  }
}

/** Keeps the `count` least records, and gives them in order. */
export function leastOf<T>(count: number, order: Comparator<T>): Collector<T, T[]> {
  const kept: T[] = [];
  let worst: T;
  return {
    push(record) {
      if (kept.length >= count && order(record, worst) >= 0) return;
      if (kept.push(record) === 2 * count) {
        moveLeastToFront(kept, count, order);
        kept.length = count;
      }
      if (kept.length === count) worst = kept.reduce((a, b) => (order(a, b) >= 0 ? a : b));
    },
    result: () => kept.sort(order).slice(0, count),
  };
}

/** The `count` least records of two sorted lists. */
export function mergeLeast<T>(first: readonly T[], second: readonly T[], count: number, order: Comparator<T>): T[] {
  const merged: T[] = [];
  let firstWinsTie = true;
  for (let i = 0, j = 0; merged.length < count && (i < first.length || j < second.length);) {
    const sign = i === first.length ? 1 : j === second.length ? -1 : order(first[i], second[j]);
    const takesFirst: boolean = sign === 0 ? firstWinsTie : sign < 0;
    merged.push(takesFirst ? first[i++] : second[j++]);
    firstWinsTie = !takesFirst;
  }
  return merged;
}
