// The methods that need an order of elements.
import { None, Range, RecordIterator, Some, ValueMap, type Option, type Tag } from "../../../../engine/index.js";
import { box, equals } from "./boxing.js";
import { elementsOf, like, type Source } from "./collection.js";
import { fail } from "./errors.js";
import {
  drop,
  dropRight,
  filter,
  head,
  isEmpty,
  last,
  sameElements,
  size,
  take,
  takeRight,
  toArray,
} from "./iterable.js";
import type { Ordering } from "./ordering.js";
import * as ranges from "./ranges.js";
import { List, Sequence } from "./sequences.js";

function outOfBounds(array: readonly unknown[], index: number): never {
  return fail("ArrayIndexOutOfBoundsException", `Index ${index} out of bounds for length ${array.length}`);
}

export const arrayAt = <T>(array: T[], index: number): T =>
  index >= 0 && index < array.length ? array[index] : outOfBounds(array, index);

export function updateArray<T>(array: T[], index: number, element: T): void {
  if (index < 0 || index >= array.length) outOfBounds(array, index);
  array[index] = element;
}

export function apply<T>(source: Source<T>, index: number): T {
  if (source instanceof Sequence && source.kind === "WrappedArray") return arrayAt(source.items, index);
  if (index < 0 || index >= size(source)) fail("IndexOutOfBoundsException", String(index));
  return source instanceof List ? source.at(index) : elementsOf(source)[index];
}

export const lift = <T>(source: Source<T>, index: number): Option<T> =>
  index >= 0 && index < size(source) ? Some(apply(source, index)) : None;
export const reverse = (source: Source): Source =>
  typeof source === "string" ? [...source].reverse().join("") : like(source, elementsOf(source).toReversed());
export const sortInPlace = <T>(array: T[], order: Ordering<T>): void => void array.sort((a, b) => order.compare(a, b));
export const sorted = <T>(source: Source<T>, order: Ordering<T>): Source =>
  like(
    source,
    elementsOf(source).toSorted((a, b) => order.compare(a, b)),
  );
export const distinct = (source: Source): Source => like(source, [...tally(source).keys()]);

function tally(source: Source): Map<unknown, number> {
  const counts = new ValueMap<unknown, number>();
  for (const element of elementsOf(source)) counts.set(element, (counts.get(element) ?? 0) + 1);
  return counts;
}

/** Each element of `other` pairs off with one of `source`. */
function keeping(source: Source, other: Source, keepsPaired: boolean): Source {
  const left = tally(other);
  return filter(source, (element) => {
    const count = left.get(element) ?? 0;
    left.set(element, count - 1);
    return count > 0 === keepsPaired;
  });
}

export const diff = (source: Source, other: Source): Source => keeping(source, other, false);
export const intersect = (source: Source, other: Source): Source => keeping(source, other, true);

export function updated(source: Source, index: number, element: unknown): Source {
  apply(source, index);
  return like(source, elementsOf(source).with(index, element), true);
}

export const padTo = (source: Source, length: number, filler: unknown): Source =>
  like(source, [...elementsOf(source), ...new Array(Math.max(0, length - size(source))).fill(filler)], true);

export function patch(source: Source, from: number, replacement: Source, count: number): Source {
  const elements = elementsOf(source);
  return like(
    source,
    [
      ...elements.slice(0, Math.max(0, from)),
      ...elementsOf(replacement),
      ...elements.slice(Math.max(0, from) + Math.max(0, count)),
    ],
    true,
  );
}

export const lastIndexOf = (source: Source, wanted: unknown): number =>
  elementsOf(source).findLastIndex((element) => equals(element, wanted));
export const startsWith = (source: Source, part: Source): boolean => sameElements(take(source, size(part)), part);
export const endsWith = (source: Source, part: Source): boolean => sameElements(takeRight(source, size(part)), part);

export function indexOfSlice(source: Source, part: Source): number {
  const [elements, length] = [elementsOf(source), size(part)];
  return length === 0 ? 0 : elements.findIndex((_, start) => sameElements(elements.slice(start, start + length), part));
}

/** The distinct selections of a multiset: in every order, or each only in the order of first appearance. */
function* selections(
  counts: [unknown, number][],
  length: number,
  isOrdered: boolean,
  from: number = 0,
): Generator<unknown[]> {
  if (length === 0) return yield [];
  for (let i = from; i < counts.length; i++) {
    if (counts[i][1] === 0) continue;
    counts[i][1]--;
    for (const rest of selections(counts, length - 1, isOrdered, isOrdered ? 0 : i)) yield [counts[i][0], ...rest];
    counts[i][1]++;
  }
}

export const combinations = (source: Source, length: number): RecordIterator<Source> =>
  new RecordIterator(selections([...tally(source)], length, false)).map((chosen) => like(source, chosen));
export const permutations = (source: Source): RecordIterator<Source> =>
  new RecordIterator(selections([...tally(source)], size(source), true)).map((chosen) => like(source, chosen));

export const headAndTail = (source: Source): Option<unknown[]> =>
  isEmpty(source) ? None : Some([head(source), source instanceof Range ? ranges.tail(source) : drop(source, 1)]);
export const initAndLast = (source: Source): Option<unknown[]> =>
  isEmpty(source) ? None : Some([source instanceof Range ? ranges.init(source) : dropRight(source, 1), last(source)]);

/** An array that prints and compares by content, at every depth. */
export function deep(array: unknown[], { args: [element] }: Tag): Source {
  return new Sequence(
    "Array",
    toArray(array).map((item) => (element.name === "Array" ? deep(item as unknown[], element) : box(item, element))),
  );
}

export function corresponds<T, U>(source: Source<T>, other: Source<U>, agree: (a: T, b: U) => boolean): boolean {
  const [ours, theirs] = [elementsOf(source), elementsOf(other)];
  return ours.length === theirs.length && ours.every((element, i) => agree(element, theirs[i]));
}

export function copyArray<T>(source: T[], from: number, target: T[], to: number, length: number): void {
  if (Math.min(from, to, length) < 0 || from + length > source.length || to + length > target.length)
    fail("ArrayIndexOutOfBoundsException", `arraycopy: ${length} elements from ${from} to ${to} are out of bounds`);
  source.slice(from, from + length).forEach((element, i) => (target[to + i] = element));
}
