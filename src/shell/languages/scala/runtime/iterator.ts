// Scala's Iterator is the engine's RecordIterator, so a partition is passed to a function as it is.
import { RecordIterator } from "../../../../engine/index.js";
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { isDefinedAt, type PartialFunction } from "./functions.js";
import { List } from "./sequences.js";

type Records<T> = RecordIterator<T>;

const lazily = <T>(generate: () => Iterable<T>): Records<T> => new RecordIterator(generate());

export const of = <T>(source: Source<T>): Records<T> =>
  source instanceof RecordIterator
    ? source
    : new RecordIterator(typeof source === "string" ? elementsOf<T>(source) : source);

export function next<T>(records: Records<T>): T {
  const step = records.next();
  return step.done ? fail("NoSuchElementException", "next on empty iterator") : step.value;
}

export const head = <T>(records: Records<T>): T => (records.hasNext() ? records.peek()! : next(records));
export const map = <T>(records: Records<T>, f: (record: T) => object): Records<object> =>
  records.map((record) => f(record));
export const flatMap = <T>(records: Records<T>, f: (record: T) => Source<object>): Records<object> =>
  records.flatMap((record) => of(f(record)));
export const filterNot = <T>(records: Records<T>, drop: (record: T) => boolean): Records<T> =>
  records.filter((record) => !drop(record));
export const collect = <T>(records: Records<T>, f: PartialFunction<T, object>): Records<object> =>
  map(
    records.filter((record) => isDefinedAt(f, record)),
    f,
  );
export const slice = <T>(records: Records<T>, from: number, until: number): Records<T> =>
  records.take(until).drop(from);

export function takeWhile<T>(records: Records<T>, keep: (record: T) => boolean): Records<T> {
  return lazily(function* () {
    for (const record of records) {
      if (!keep(record)) return;
      yield record;
    }
  });
}

export function dropWhile<T>(records: Records<T>, drop: (record: T) => boolean): Records<T> {
  let isDropping = true;
  return records.filter((record) => !(isDropping &&= drop(record)));
}

export function zip<T, U>(ours: Records<T>, theirs: Records<U>): Records<[T, U]> {
  return lazily(function* () {
    while (ours.hasNext() && theirs.hasNext()) yield [next(ours), next(theirs)];
  });
}

export function zipAll<T, U>(ours: Records<T>, theirs: Records<U>, ourFiller: T, theirFiller: U): Records<[T, U]> {
  return lazily(function* () {
    while (ours.hasNext() || theirs.hasNext())
      yield [ours.hasNext() ? next(ours) : ourFiller, theirs.hasNext() ? next(theirs) : theirFiller];
  });
}

export function padTo<T>(records: Records<T>, length: number, filler: T): Records<T> {
  return lazily(function* () {
    for (let count = 0; records.hasNext() || count < length; count++) yield records.hasNext() ? next(records) : filler;
  });
}

export function concat<T>(records: Records<T>, more: () => Source<T>): Records<T> {
  return lazily(function* () {
    yield* records;
    yield* of(more());
  });
}

export function sliding<T>(records: Records<T>, length: number, step: number = 1): Records<List<T>> {
  return lazily(function* () {
    let window = records.take(length).toArray();
    while (window.length > 0) {
      yield List.of(window);
      records.take(step - length).toArray();
      const fresh = records.take(Math.min(step, length)).toArray();
      window = fresh.length > 0 ? [...window.slice(step), ...fresh] : [];
    }
  });
}

export function scanLeft<T, U>(records: Records<T>, zero: U, f: (result: U, record: T) => U): Records<U> {
  return lazily(function* () {
    let result = zero;
    yield result;
    for (const record of records) yield (result = f(result, record));
  });
}

export function duplicate<T>(records: Records<T>): Records<T>[] {
  const all = records.toArray();
  return [of(all), of(all)];
}

export function iterate<T>(start: T, f: (previous: T) => T): Records<T> {
  return lazily(function* () {
    for (let value = start; ; value = f(value)) yield value;
  });
}

export const from = (start: number, step: number = 1): Records<number> => iterate(start, (n) => (n + step) | 0);

/** The parent of a user's `new Iterator { … }`, whose two methods have these names. */
export abstract class UsersIterator<T> extends RecordIterator<T> {
  abstract $hasNext(): boolean;
  abstract $next(): T;

  constructor() {
    super([]);
  }

  override hasNext(): boolean {
    return this.$hasNext();
  }

  override next(): IteratorResult<T> {
    return this.$hasNext() ? { done: false, value: this.$next() } : { done: true, value: undefined };
  }
}
