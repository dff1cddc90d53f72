import { NoSuchElementException } from "../errors.js";
import { SHOW, TAG, type ShowInner } from "./protocols.js";
import { formatValue } from "./format.js";
import { argumentOf, NOTHING, optionOf, type Tag } from "./tag.js";

/** Scala's `Option`: `Some(value)` or `None`. Outer joins and `rdd.partitioner` give one. */
export class Option<T> implements Iterable<T> {
  constructor(
    readonly isDefined: boolean,
    private readonly value: T,
  ) {}

  get isEmpty(): boolean {
    return !this.isDefined;
  }

  get get(): T {
    if (!this.isDefined) throw new NoSuchElementException("None.get");
    return this.value;
  }

  getOrElse<U>(fallback: U): T | U {
    return this.isDefined ? this.value : fallback;
  }

  map<U>(f: (value: T) => U): Option<U> {
    return this.isDefined ? Some(f(this.value)) : None;
  }

  flatMap<U>(f: (value: T) => Option<U>): Option<U> {
    return this.isDefined ? f(this.value) : None;
  }

  filter(keep: (value: T) => unknown): Option<T> {
    return this.isDefined && keep(this.value) ? this : None;
  }

  *[Symbol.iterator](): Iterator<T> {
    if (this.isDefined) yield this.value;
  }

  toString(): string {
    return formatValue(this);
  }

  [SHOW](tag: Tag, showInner: ShowInner): string {
    return this.isDefined ? `Some(${showInner(this.value, argumentOf(tag, 0))})` : "None";
  }

  [TAG](known: Tag, refineInner: (known: Tag, value: unknown) => Tag): Tag {
    const element = known.name === "Option" ? argumentOf(known, 0) : NOTHING;
    return optionOf(this.isDefined ? refineInner(element, this.value) : element);
  }
}

export const None: Option<never> = Object.freeze(new Option(false, undefined as never)) as Option<never>;

export function Some<T>(value: T): Option<T> {
  return new Option(true, value);
}

export function optionFrom<T>(value: T | undefined): Option<T> {
  return value === undefined ? None : Some(value);
}
