import { equal, Range, scalaHash, SHOW, tags, type ShowInner, type Tag } from "../../../../engine/index.js";
import { Collection, orderedHash } from "./base.js";
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";

export abstract class OrderedCollection<T> extends Collection<T> {
  equals(other: unknown): boolean {
    return (
      (other instanceof OrderedCollection || other instanceof Range || Array.isArray(other)) &&
      equal(this.toArray(), elementsOf(other as Source))
    );
  }

  hashCode(): number {
    return orderedHash(this.toArray(), scalaHash("Seq"));
  }
}

/**
 * An immutable list, kept backwards in an array that its tails share. `tail` only shortens the view, and `::` only
 * appends unless another list has already done so, so both take constant time as they do in Scala.
 */
export class List<T = unknown> extends OrderedCollection<T> {
  constructor(
    private readonly backwards: T[],
    readonly length: number,
  ) {
    super();
  }

  static of<T>(elements: readonly T[]): List<T> {
    return new List(elements.toReversed(), elements.length);
  }

  get kind(): string {
    return "List";
  }

  at(index: number): T {
    return this.backwards[this.length - 1 - index];
  }

  drop(count: number): List<T> {
    return new List(this.backwards, Math.max(0, this.length - Math.max(0, count)));
  }

  prepended(element: T): List<T> {
    // A list that held a list with the same array would contain itself.
    const canShare =
      this.length > 0 &&
      this.length === this.backwards.length &&
      !(element instanceof List && element.backwards === this.backwards);
    const backwards = canShare ? this.backwards : this.backwards.slice(0, this.length);
    return new List(backwards, backwards.push(element));
  }

  toArray(): T[] {
    return this.backwards.slice(0, this.length).reverse();
  }

  rebuild(elements: unknown[]): List {
    return List.of(elements);
  }
}

export const NIL = new List<never>([], 0);

/** The kind that a sequence's builder makes, where that is another. */
const REBUILT: Record<string, string> = {
  CompactBuffer: "List",
  "MapLike.DefaultValuesIterable": "List",
  NumericRange: "Vector",
  Buffer: "ArrayBuffer",
  Array: "Vector",
};
const MAPPED: Record<string, string> = { ...REBUILT, WrappedArray: "ArrayBuffer", WrappedString: "Vector" };

/** Every other sequence: an array under a name. The mutable ones change it in place. */
export class Sequence<T = unknown> extends OrderedCollection<T> {
  constructor(
    readonly kind: string,
    public items: T[],
  ) {
    super();
  }

  get length(): number {
    return this.items.length;
  }

  toArray(): T[] {
    return this.items;
  }

  rebuild(elements: unknown[], isMapped: boolean): Source {
    const kind = (isMapped ? MAPPED : REBUILT)[this.kind] ?? this.kind;
    return kind === "List" ? List.of(elements) : new Sequence(kind, elements);
  }

  override [SHOW](tag: Tag, showInner: ShowInner, maxElements: number): string {
    if (this.kind === "WrappedString") return this.items.join("");
    if (this.kind === "Stream" && this.items.length > 0)
      return `Stream(${showInner(this.items[0], tags.argumentOf(tag, 0))}, ?)`;
    if (this.kind !== "java.List") return super[SHOW](tag, showInner, maxElements);
    return `[${this.items
      .slice(0, maxElements)
      .map((item) => showInner(item, tags.argumentOf(tag, 0)))
      .join(", ")}]`;
  }
}

export const wrapArray = <T>(array: T[]): Sequence<T> => new Sequence("WrappedArray", array);

/** An `Iterable` that is a bare array is one of Spark's groups. */
export function asSequence(source: Source): Source {
  return Array.isArray(source)
    ? new Sequence("CompactBuffer", source)
    : source instanceof Map || (source instanceof Collection && /Map$/.test(source.kind))
      ? List.of([...source])
      : source;
}

export function tabulate<T>(count: number, f: (index: number) => T): T[] {
  const elements: T[] = [];
  for (let index = 0; index < count; index++) elements.push(f(index));
  return elements;
}

export function tabulateRows<T>(rows: number, columns: number, f: (row: number, column: number) => T): T[][] {
  return tabulate(rows, (row) => tabulate(columns, (column) => f(row, column)));
}

export function newArray(element: Tag, length: number, ...inner: number[]): unknown[] {
  if (length < 0) fail("NegativeArraySizeException", String(length));
  if (inner.length > 0) return tabulate(length, () => newArray(element, inner[0], ...inner.slice(1)));
  const zero = ["Int", "Long", "Double", "Float", "Byte", "Short"].includes(element.name)
    ? 0
    : ({ Boolean: false, Char: "\0" }[element.name] ?? null);
  return tabulate(length, () => zero);
}
