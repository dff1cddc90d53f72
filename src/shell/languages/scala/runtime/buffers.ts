import { None, Some, type Option } from "../../../../engine/index.js";
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { indexOf, indexWhere, partition, toArray } from "./iterable.js";
import type { Ordering } from "./ordering.js";
import { Sequence, tabulate } from "./sequences.js";

function requireIndex(index: number, limit: number): void {
  if (index < 0 || index >= limit) fail("IndexOutOfBoundsException", String(index));
}

export function appendAll<T>(buffer: Sequence<T>, more: Source<T>): Sequence<T> {
  for (const element of more === buffer ? toArray(more) : elementsOf(more)) buffer.items.push(element);
  return buffer;
}

export function insertAll<T>(buffer: Sequence<T>, index: number, more: Source<T>): Sequence<T> {
  requireIndex(index, buffer.length + 1);
  buffer.items = buffer.items.slice(0, index).concat(elementsOf(more), buffer.items.slice(index));
  return buffer;
}

export function update<T>(buffer: Sequence<T>, index: number, element: T): void {
  requireIndex(index, buffer.length);
  buffer.items[index] = element;
}

export function remove<T>(buffer: Sequence<T>, index: number, count: number = 1): T {
  if (count > 0) for (const end of [index, index + count - 1]) requireIndex(end, buffer.length);
  return buffer.items.splice(index, count)[0];
}

export function removeEach<T>(buffer: Sequence<T>, unwanted: Source<T>): Sequence<T> {
  for (const element of toArray(unwanted)) if (indexOf(buffer, element) >= 0) remove(buffer, indexOf(buffer, element));
  return buffer;
}

export const trimEnd = (buffer: Sequence, count: number): void => void remove(buffer, buffer.length - count, count);
export const takeFirst = <T>(buffer: Sequence<T>, whenEmpty: string, error: string = "NoSuchElementException"): T =>
  buffer.length > 0 ? buffer.items.shift()! : fail(error, whenEmpty);

export function takeWhere<T>(buffer: Sequence<T>, matches: (element: T) => boolean): Sequence<T> {
  const [taken, left] = partition(buffer.items, matches) as T[][];
  buffer.items = left;
  return new Sequence("ArrayBuffer", taken);
}

export function takeFirstWhere<T>(buffer: Sequence<T>, matches: (element: T) => boolean): Option<T> {
  const index = indexWhere(buffer, matches);
  return index < 0 ? None : Some(remove(buffer, index));
}

/** A binary heap with its greatest element first. */
export class PriorityQueue<T> extends Sequence<T> {
  constructor(readonly order: Ordering<T>) {
    super("PriorityQueue", []);
  }
}

export function enqueueAll<T>(queue: PriorityQueue<T>, more: Source<T>): PriorityQueue<T> {
  const { items, order } = queue;
  for (const element of toArray(more)) {
    let child = items.push(element) - 1;
    for (let parent; child > 0 && order.compare(items[(parent = (child - 1) >> 1)], element) < 0; child = parent)
      items[child] = items[parent];
    items[child] = element;
  }
  return queue;
}

export function dequeueGreatest<T>({ items, order }: PriorityQueue<T>): T {
  if (items.length === 0) fail("NoSuchElementException", "no element to remove from heap");
  const [greatest, sinking] = [items[0], items.pop()!];
  let parent = 0;
  for (let child = 1; child < items.length; child = 2 * parent + 1) {
    if (child + 1 < items.length && order.compare(items[child], items[child + 1]) < 0) child++;
    if (order.compare(sinking, items[child]) >= 0) break;
    [items[parent], parent] = [items[child], child];
  }
  if (items.length > 0) items[parent] = sinking;
  return greatest;
}

export const dequeueAll = <T>(queue: PriorityQueue<T>): Sequence<T> =>
  new Sequence(
    "Vector",
    tabulate(queue.length, () => dequeueGreatest(queue)),
  );

export function transform<T>(buffer: Sequence<T>, f: (element: T) => T): Sequence<T> {
  buffer.items.forEach((element, i, items) => (items[i] = f(element)));
  return buffer;
}
