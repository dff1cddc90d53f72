import { requirement } from "../errors.js";
import { SHOW, TAG } from "./protocols.js";
import { ANY, tagNamed, type Tag } from "./tag.js";

/** A partition's records, to be read once. It has the iterator helpers that Node 20 lacks. */
export class RecordIterator<T> implements IterableIterator<T> {
  private readonly source: Iterator<T>;
  /** What `hasNext` has read ahead. */
  private ahead: IteratorResult<T> | undefined;

  constructor(records: Iterable<T>) {
    this.source = records[Symbol.iterator]();
  }

  // There is no `return`, so that leaving a loop early keeps the rest readable, as in Scala.
  next(): IteratorResult<T> {
    const step = this.ahead ?? this.source.next();
    this.ahead = undefined;
    return step;
  }

  hasNext(): boolean {
    return !(this.ahead ??= this.source.next()).done;
  }

  /** The next record, which is left to be read. */
  peek(): T | undefined {
    return this.hasNext() ? this.ahead!.value : undefined;
  }

  [Symbol.iterator](): this {
    return this;
  }

  map<U extends Inferred>(f: (record: T, index: number) => U): RecordIterator<U> {
    return this.through(function* (records) {
      let index = 0;
      for (const record of records) yield f(record, index++);
    });
  }

  flatMap<U extends Inferred>(f: (record: T, index: number) => Iterable<U>): RecordIterator<U> {
    return this.through(function* (records) {
      for (const results of records.map(f)) yield* results;
    });
  }

  filter(keep: (record: T, index: number) => unknown): RecordIterator<T> {
    return this.through(function* (records) {
      let index = 0;
      for (const record of records) if (keep(record, index++)) yield record;
    });
  }

  take(count: number): RecordIterator<T> {
    return this.through(function* (records) {
      let left = count;
      if (left <= 0) return;
      for (const record of records) {
        yield record;
        if (--left <= 0) return;
      }
    });
  }

  drop(count: number): RecordIterator<T> {
    return this.filter((_, index) => index >= count);
  }

  /** Arrays of `size` records; the last may be shorter. */
  grouped(size: number): RecordIterator<T[]> {
    requirement(size >= 1, `size=${size} must be positive`);
    return this.through(function* (records) {
      for (let group; (group = records.take(size).toArray()).length > 0;) yield group;
    });
  }

  reduce(f: (result: T, record: T) => T): T;
  reduce<U>(f: (result: U, record: T) => U, initial: U): U;
  reduce(f: (result: never, record: T) => unknown, ...initial: unknown[]): unknown {
    const first = initial.length > 0 ? { done: false, value: initial[0] } : this.next();
    if (first.done) throw new TypeError("Reduce of an empty partition with no initial value");
    let result: unknown = first.value;
    for (const record of this) result = f(result as never, record);
    return result;
  }

  forEach(f: (record: T, index: number) => void): void {
    let index = 0;
    for (const record of this) f(record, index++);
  }

  find(matches: (record: T, index: number) => unknown): T | undefined {
    return this.filter(matches).next().value as T | undefined;
  }

  some(matches: (record: T, index: number) => unknown): boolean {
    return !this.filter(matches).next().done;
  }

  every(matches: (record: T, index: number) => unknown): boolean {
    return !this.some((record, index) => !matches(record, index));
  }

  toArray(): T[] {
    return [...this];
  }

  [SHOW](): string {
    return "<iterator>";
  }

  [TAG](known: Tag): Tag {
    return known.name === "Iterator" ? known : tagNamed("Iterator", ANY);
  }

  private through<U>(generate: (records: this) => Iterable<U>): RecordIterator<U> {
    return new RecordIterator(generate(this));
  }
}

/** Any value. As a constraint, it makes TypeScript infer `[word, 1]` as a pair, not as an array, at every depth. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type Inferred = [Inferred, Inferred, ...Inferred[]] | {} | null | undefined | void;

/** No value has this type. Beside a type variable, it makes `[0, 0]` a pair as `Inferred` does, and lets `0` widen. */
export type TupleHint = [TupleHint, TupleHint, ...TupleHint[]];

/** `[value]` as the start of a list, where TypeScript has taken it for a tuple of one. */
export type Growing<C> = [C] extends [[infer Element]] ? (0 extends 1 & C ? C : Element[]) : C;
