// The methods that all collections have.
import { None, Range, RecordIterator, Some, ValueMap, type Option, type Tag } from "../../../../engine/index.js";
import { equals, show } from "./boxing.js";
import { elementsOf, like, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { isDefinedAt, type PartialFunction } from "./functions.js";
import { immutableMap, isMap } from "./maps.js";
import type { Numeric } from "./numeric.js";
import type { Ordering } from "./ordering.js";
import { List, Sequence, wrapArray } from "./sequences.js";
import { isSet } from "./sets.js";

type Predicate<T> = (element: T) => boolean;

/** For reading from the start, perhaps not to the end: an iterator and a range are not turned into arrays. */
const walk = <T>(source: Source<T>): Iterable<T> => (typeof source === "string" ? elementsOf(source) : source);

export function foreach<T>(source: Source<T>, f: (element: T) => unknown): void {
  if (!(source instanceof Range)) {
    for (const element of walk(source)) f(element);
    return;
  }
  const { start, step, length } = source;
  for (let i = 0; i < length; i++) f((start + i * step) as T);
}

export function size(source: Source): number {
  const { length, size: count } = source as { length?: number; size?: number };
  return length ?? count ?? foldLeft(source, 0, (sum) => sum + 1);
}

export const isEmpty = (source: Source): boolean =>
  source instanceof RecordIterator ? !source.hasNext() : size(source) === 0;

export function find<T>(source: Source<T>, matches: Predicate<T>): Option<T> {
  for (const element of walk(source)) if (matches(element)) return Some(element);
  return None;
}

export const exists = <T>(source: Source<T>, matches: Predicate<T>): boolean => find(source, matches).isDefined;
export const forall = <T>(source: Source<T>, matches: Predicate<T>): boolean =>
  find(source, (element) => !matches(element)).isEmpty;
export const contains = (source: Source, wanted: unknown): boolean =>
  exists(source, (element) => equals(element, wanted));
export const count = <T>(source: Source<T>, matches: Predicate<T>): number =>
  foldLeft(source, 0, (sum, element) => sum + Number(matches(element)));
export const collectFirst = <T, U>(source: Source<T>, f: PartialFunction<T, U>): Option<U> =>
  find(source, (element) => isDefinedAt(f, element)).map(f);
export const indexWhere = <T>(source: Source<T>, matches: Predicate<T>, from: number = 0): number =>
  elementsOf(source).findIndex((element, i) => i >= from && matches(element));
export const indexOf = (source: Source, wanted: unknown, from?: number): number =>
  indexWhere(source, (element) => equals(element, wanted), from);

export function sameElements(a: Source, b: Source): boolean {
  const [ours, theirs] = [elementsOf(a), elementsOf(b)];
  return ours.length === theirs.length && ours.every((element, i) => equals(element, theirs[i]));
}

export function foldLeft<T, U>(source: Source<T>, zero: U, f: (result: U, element: T) => U): U {
  let result = zero;
  for (const element of walk(source)) result = f(result, element);
  return result;
}

export const foldRight = <T, U>(source: Source<T>, zero: U, f: (element: T, result: U) => U): U =>
  elementsOf(source).reduceRight((result, element) => f(element, result), zero);

export function reduceOption<T>(source: Source<T>, f: (a: T, b: T) => T): Option<T> {
  let [result, isFirst] = [undefined as T, true];
  for (const element of walk(source)) {
    result = isFirst ? element : f(result, element);
    isFirst = false;
  }
  return isFirst ? None : Some(result);
}

export function reduceLeft<T>(source: Source<T>, f: (a: T, b: T) => T, operation: string = "reduceLeft"): T {
  const result = reduceOption(source, f);
  return result.isDefined ? result.get : fail("UnsupportedOperationException", `empty.${operation}`);
}

export const reduceRight = <T>(source: Source<T>, f: (a: T, b: T) => T): T =>
  reduceLeft(elementsOf(source).toReversed(), (a, b) => f(b, a), "reduceRight");
export const sum = (source: Source, numeric: Numeric): unknown =>
  foldLeft(source, numeric.zero, (a, b) => numeric.plus(a, b));
export const product = (source: Source, numeric: Numeric): unknown =>
  foldLeft(source, numeric.one, (a, b) => numeric.times(a, b));
export const min = <T>(source: Source<T>, order: Ordering<T>): T =>
  reduceLeft(source, (a, b) => (order.compare(a, b) <= 0 ? a : b), "min");
export const max = <T>(source: Source<T>, order: Ordering<T>): T =>
  reduceLeft(source, (a, b) => (order.compare(a, b) >= 0 ? a : b), "max");

const keyed = <T, K>(source: Source<T>, keyOf: (element: T) => K): [K, T][] =>
  elementsOf(source).map((element) => [keyOf(element), element]);
export const minBy = <T, K>(source: Source<T>, keyOf: (element: T) => K, order: Ordering<K>): T =>
  reduceLeft(keyed(source, keyOf), (a, b) => (order.compare(b[0], a[0]) < 0 ? b : a), "minBy")[1];
export const maxBy = <T, K>(source: Source<T>, keyOf: (element: T) => K, order: Ordering<K>): T =>
  reduceLeft(keyed(source, keyOf), (a, b) => (order.compare(b[0], a[0]) > 0 ? b : a), "maxBy")[1];

export function mkString(source: Source, tag: Tag, start: string, separator: string | undefined, end: string): string {
  const showElement = isMap(source)
    ? (pair: unknown): string => (pair as unknown[]).map((part, i) => show(part, tag.args[i])).join(" -> ")
    : (element: unknown): string => show(element, tag);
  return (
    start +
    elementsOf(source)
      .map(showElement)
      .join(separator ?? "") +
    end
  );
}

export const toArray = <T>(source: Source<T>): T[] => elementsOf(source).slice();
export const toList = <T>(source: Source<T>): List<T> =>
  source instanceof List ? source : List.of(elementsOf(source));
export const toVector = (source: Source): Source => new Sequence("Vector", toArray(source));
export const toBuffer = (source: Source): Source => new Sequence("ArrayBuffer", toArray(source));

/** A sequence stays what it is. Anything else becomes the kind that Scala 2.12 happens to use. */
export function toSeq(source: Source, tag: Tag): Source {
  if (Array.isArray(source)) return tag.name === "Array" ? wrapArray(source) : new Sequence("CompactBuffer", source);
  if (typeof source === "string") return new Sequence("WrappedString", elementsOf(source));
  if (source instanceof RecordIterator || (source instanceof Sequence && source.kind.startsWith("MapLike")))
    return new Sequence("Stream", toArray(source));
  if (isMap(source) || isSet(source)) return "table" in source ? toBuffer(source) : toVector(source);
  return source instanceof Sequence || source instanceof Range ? source : toList(source);
}

export const toIterable = (source: Source, tag: Tag): Source =>
  isMap(source) || isSet(source) ? source : toSeq(source, tag);

export function copyToArray<T>(source: Source<T>, target: T[], start: number = 0): void {
  elementsOf(source)
    .slice(0, target.length - start)
    .forEach((element, i) => (target[start + i] = element));
}

export function headOption<T>(source: Source<T>): Option<T> {
  if (source instanceof List) return source.length > 0 ? Some(source.at(0)) : None;
  return find(source, () => true);
}

export const lastOption = <T>(source: Source<T>): Option<T> => headOption(elementsOf(source).slice(-1));

export function head<T>(source: Source<T>): T {
  const first = headOption(source);
  return first.isDefined
    ? first.get
    : fail("NoSuchElementException", source instanceof List ? "head of empty list" : "next on empty iterator");
}

export function last<T>(source: Source<T>): T {
  const elements = elementsOf(source);
  return elements.length > 0
    ? elements[elements.length - 1]
    : fail("NoSuchElementException", source instanceof List ? undefined : "next on empty iterator");
}

export const map = <T>(source: Source<T>, f: (element: T) => unknown): Source =>
  like(
    source,
    elementsOf(source).map((element) => f(element)),
    true,
  );
export const filter = <T>(source: Source<T>, keep: Predicate<T>): Source =>
  like(
    source,
    elementsOf(source).filter((element) => keep(element)),
  );
export const filterNot = <T>(source: Source<T>, drop: Predicate<T>): Source =>
  filter(source, (element) => !drop(element));
export const collect = <T>(source: Source<T>, f: PartialFunction<T, unknown>): Source =>
  flatMap(source, (element) => (isDefinedAt(f, element) ? [f(element)] : []));

export function flatMap<T>(source: Source<T>, f: (element: T) => Source): Source {
  const results: unknown[] = [];
  for (const element of walk(source)) for (const result of walk(f(element))) results.push(result);
  return like(source, results, true);
}

export function partition<T>(source: Source<T>, goesFirst: Predicate<T>): Source[] {
  const parts: T[][] = [[], []];
  for (const element of walk(source)) parts[goesFirst(element) ? 0 : 1].push(element);
  return parts.map((part) => like(source, part));
}

export function groupBy<T>(source: Source<T>, keyOf: (element: T) => unknown): Source {
  const groups = new ValueMap<unknown, T[]>();
  for (const [key, element] of keyed(source, keyOf)) if (!groups.get(key)?.push(element)) groups.set(key, [element]);
  return immutableMap([...groups].map(([key, group]) => [key, like(source, group)]));
}

export const slice = (source: Source, from: number, until: number): Source =>
  typeof source === "string"
    ? (source as string).slice(Math.max(0, from), Math.max(0, until))
    : like(source, elementsOf(source).slice(Math.max(0, from), Math.max(0, until)));
export const take = (source: Source, n: number): Source => slice(source, 0, n);
export const drop = (source: Source, n: number): Source =>
  source instanceof List ? source.drop(n) : slice(source, n, Infinity);
export const takeRight = (source: Source, n: number): Source => drop(source, size(source) - n);
export const dropRight = (source: Source, n: number): Source => take(source, size(source) - n);
export const splitAt = (source: Source, n: number): Source[] => [take(source, n), drop(source, n)];
export const tail = (source: Source): Source =>
  isEmpty(source)
    ? fail("UnsupportedOperationException", source instanceof List ? "tail of empty list" : "empty.tail")
    : drop(source, 1);
export const init = (source: Source): Source =>
  isEmpty(source) ? fail("UnsupportedOperationException", "empty.init") : dropRight(source, 1);

function prefixLength<T>(source: Source<T>, matches: Predicate<T>): number {
  const end = indexWhere(source, (element) => !matches(element));
  return end < 0 ? size(source) : end;
}

export const takeWhile = <T>(source: Source<T>, matches: Predicate<T>): Source =>
  take(source, prefixLength(source, matches));
export const dropWhile = <T>(source: Source<T>, matches: Predicate<T>): Source =>
  drop(source, prefixLength(source, matches));
export const span = <T>(source: Source<T>, matches: Predicate<T>): Source[] =>
  splitAt(source, prefixLength(source, matches));

export function sliding(source: Source, length: number, step: number = 1): RecordIterator<Source> {
  if (length < 1 || step < 1)
    fail("IllegalArgumentException", `requirement failed: size=${length} and step=${step}, but both must be positive`);
  const elements = elementsOf(source);
  // A window is made only if it has an element that the one before did not.
  const starts = new Range(0, Math.min(elements.length, Math.max(1, elements.length - length + step)), step);
  return new RecordIterator(starts).map((start) => like(source, elements.slice(start, start + length)));
}

export const grouped = (source: Source, length: number): RecordIterator<Source> => sliding(source, length, length);
export const tails = (source: Source): RecordIterator<Source> =>
  new RecordIterator(new Range(0, size(source) + 1, 1)).map((n) => drop(source, n));
export const inits = (source: Source): RecordIterator<Source> =>
  new RecordIterator(new Range(0, size(source) + 1, 1)).map((n) => dropRight(source, n));
export const concat = (source: Source, more: Source): Source =>
  like(source, elementsOf(source).concat(elementsOf(more)), true);
export const prependAll = (source: Source, more: Source): Source =>
  source instanceof List
    ? foldRight(more, source, (element, list) => list.prepended(element))
    : like(source, elementsOf(more).concat(elementsOf(source)), true);

export function zipAll(source: Source, other: Source, ourFiller: unknown, theirFiller: unknown): Source {
  const [ours, theirs] = [elementsOf(source), elementsOf(other)];
  const pairAt = (_: unknown, i: number): unknown[] => [
    i < ours.length ? ours[i] : ourFiller,
    i < theirs.length ? theirs[i] : theirFiller,
  ];
  return like(source, Array.from({ length: Math.max(ours.length, theirs.length) }, pairAt), true);
}

/** `other` is read no further than is needed, since it may be an endless stream. */
export function zip(source: Source, other: Source): Source {
  const [pairs, theirs]: [unknown[], Iterator<unknown>] = [[], walk(other)[Symbol.iterator]()];
  for (const element of walk(source)) {
    const step = theirs.next();
    if (step.done) break;
    pairs.push([element, step.value]);
  }
  return like(source, pairs, true);
}

export const zipThree = (source: Source, second: Source, third: Source): Source =>
  map(zip(zip(source, second), third) as Source<[unknown[], unknown]>, ([pair, last]) => [...pair, last]);
export const zipWithIndex = (source: Source): Source =>
  like(
    source,
    elementsOf(source).map((element, index) => [element, index]),
    true,
  );
export const unzip = (source: Source<unknown[]>, width: number): Source[] =>
  Array.from({ length: width }, (_, i) => map(source, (tuple) => tuple[i]));

export function scanLeft<T, U>(source: Source<T>, zero: U, f: (result: U, element: T) => U): Source {
  let result = zero;
  return like(source, [zero, ...elementsOf(source).map((element) => (result = f(result, element)))], true);
}

export function scanRight<T, U>(source: Source<T>, zero: U, f: (element: T, result: U) => U): Source {
  return like(
    source,
    elementsOf(scanLeft(elementsOf(source).toReversed(), zero, (result, element) => f(element, result))).reverse(),
    true,
  );
}

export function transpose(source: Source<Source>): Source {
  const rows = elementsOf(source).map(elementsOf);
  if (rows.some(({ length }) => length !== rows[0].length))
    fail("IllegalArgumentException", "transpose requires all collections have the same size");
  return like(
    source,
    (rows[0] ?? []).map((_, column) =>
      like(
        source,
        rows.map((row) => row[column]),
        true,
      ),
    ),
    true,
  );
}
