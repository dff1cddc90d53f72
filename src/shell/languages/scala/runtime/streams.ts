import { None, Some, SHOW, tags, type Option, type ShowInner, type Tag } from "../../../../engine/index.js";
import type { Source } from "./collection.js";
import { fail } from "./errors.js";
import { OrderedCollection } from "./sequences.js";

/** A list whose tail is computed when it is first asked for, and then kept. */
export class Stream<T = unknown> extends OrderedCollection<T> {
  constructor(
    private readonly first: T,
    /** Undefined in the empty stream. */
    private rest: Stream<T> | (() => Stream<T>) | undefined,
  ) {
    super();
  }

  get kind(): string {
    return "Stream";
  }

  get isEmpty(): boolean {
    return this.rest === undefined;
  }

  get head(): T {
    return this.isEmpty ? fail("NoSuchElementException", "head of empty stream") : this.first;
  }

  get tail(): Stream<T> {
    if (typeof this.rest === "function") this.rest = this.rest();
    return this.rest ?? fail("UnsupportedOperationException", "tail of empty stream");
  }

  override *[Symbol.iterator](): Iterator<T> {
    for (let cell = this as Stream<T>; !cell.isEmpty; cell = cell.tail) yield cell.first;
  }

  toArray(): T[] {
    return [...this];
  }

  rebuild(elements: unknown[]): Stream {
    return of(elements);
  }

  /** Only what has been computed is printed. */
  override [SHOW](tag: Tag, showInner: ShowInner, maxElements: number): string {
    const parts: string[] = [];
    let cell: Stream<T> | (() => Stream<T>) = this as Stream<T>;
    for (; typeof cell !== "function" && cell.rest && parts.length < maxElements; cell = cell.rest)
      parts.push(showInner(cell.first, tags.argumentOf(tag, 0)));
    return `Stream(${[...parts, ...(typeof cell === "function" ? ["?"] : [])].join(", ")})`;
  }
}

export const EMPTY = new Stream<never>(undefined as never, undefined);

export function of<T>(source: Source<T>): Stream<T> {
  const elements = source[Symbol.iterator]();
  function remainder(): Stream<T> {
    const step = elements.next();
    return step.done ? EMPTY : new Stream(step.value, remainder);
  }
  return remainder();
}

export function drop<T>(stream: Stream<T>, count: number): Stream<T> {
  let cell = stream;
  for (let i = 0; i < count && !cell.isEmpty; i++) cell = cell.tail;
  return cell;
}

export function at<T>(stream: Stream<T>, index: number): T {
  const cell = drop(stream, index);
  return index < 0 || cell.isEmpty ? fail("IndexOutOfBoundsException", String(index)) : cell.head;
}

export const force = <T>(stream: Stream<T>): Stream<T> => (drop(stream, Infinity), stream);
export const headAndTail = <T>(stream: Stream<T>): Option<[T, Stream<T>]> =>
  stream.isEmpty ? None : Some([stream.head, stream.tail]);
