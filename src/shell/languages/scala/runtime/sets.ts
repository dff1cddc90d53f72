import { hashCode, murmur, Range, RecordIterator, ValueMap } from "../../../../engine/index.js";
import { Collection, unorderedHash } from "./base.js";
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { filter, forall } from "./iterable.js";
import {
  immutableMap,
  orderAfterMapping,
  removeAll,
  type ImmutableMap,
  type KeyOrder,
  type TableOrder,
} from "./maps.js";
import { BITS, NATURAL } from "./ordering.js";
import { combinations } from "./seq.js";

/** What Scala's sets and JavaScript's have in common. */
export interface AnySet<T = unknown> extends Iterable<T> {
  readonly size: number;
  has(element: T): boolean;
}

abstract class ScalaSet<T> extends Collection<T> implements AnySet<T> {
  abstract readonly size: number;
  abstract readonly order: KeyOrder<T>;
  abstract has(element: T): boolean;

  get kind(): string {
    return this.order === BITS ? "BitSet" : typeof this.order === "object" ? "TreeSet" : "Set";
  }

  equals(other: unknown): boolean {
    return isSet(other) && other.size === this.size && subsetOf(this, other);
  }

  hashCode(): number {
    return unorderedHash(this.toArray(), "Set");
  }
}

export const isSet = (value: unknown): value is AnySet => value instanceof ScalaSet || value instanceof Set;

function requireBit(element: unknown): void {
  if ((element as number) < 0) fail("IllegalArgumentException", "requirement failed: bitset element must be >= 0");
}

/** The keys of a map, which Scala orders the same way. */
export class ImmutableSet<T = unknown> extends ScalaSet<T> {
  constructor(readonly keys: ImmutableMap<T>) {
    super();
    if (keys.order === BITS && keys.size > 0) requireBit(keys.toArray()[0][0]);
  }

  get order(): KeyOrder<T> {
    return this.keys.order;
  }

  get size(): number {
    return this.keys.size;
  }

  has(element: T): boolean {
    return this.keys.has(element);
  }

  toArray(): T[] {
    return this.keys.toArray().map(([key]) => key);
  }

  rebuild(elements: unknown[], isMapped: boolean): Source {
    return immutableSet(elements as T[], isMapped ? orderAfterMapping(this.order, elements, false) : this.order);
  }
}

/** An enumeration's values. */
export class ValueSet<T> extends ImmutableSet<T> {
  constructor(
    private readonly owner: string,
    values: T[],
  ) {
    super(immutableSet(values, NATURAL).keys as ImmutableMap<T>);
  }

  override get kind(): string {
    return `${this.owner}.ValueSet`;
  }

  override rebuild(elements: unknown[], isMapped: boolean): Source {
    return isMapped ? super.rebuild(elements, true) : new ValueSet(this.owner, elements);
  }
}

export function immutableSet<T>(source: Source<T>, order?: KeyOrder<T>): ImmutableSet<T> {
  return source instanceof ImmutableSet && !order
    ? source
    : new ImmutableSet(
        immutableMap(
          elementsOf(source).map((element) => [element, null]),
          order,
        ),
      );
}

/** The order of Scala 2.12's `FlatHashTable`: open addressing from 32 slots, doubled at a load of 0.45. */
function flatTableOrder<T>(elements: readonly T[]): T[] {
  let slots = new Array<[T] | undefined>(32).fill(undefined);
  function place(element: T): void {
    const bits = Math.log2(slots.length);
    const swapped = murmur.byteswap32(hashCode(element));
    let slot = ((swapped >>> bits) | (swapped << (32 - bits))) >>> (32 - bits);
    while (slots[slot]) slot = (slot + 1) % slots.length;
    slots[slot] = [element];
  }
  const placed = (): T[] => slots.flatMap((slot) => slot ?? []);
  elements.forEach((element, position) => {
    place(element);
    if (position + 1 < Math.floor(slots.length * 0.45)) return;
    const all = placed();
    slots = new Array<undefined>(slots.length * 2).fill(undefined);
    all.forEach(place);
  });
  return placed();
}

export class MutableSet<T = unknown> extends ScalaSet<T> {
  readonly table = new ValueMap<T, null>();

  constructor(readonly order: TableOrder<T>) {
    super();
  }

  get size(): number {
    return this.table.size;
  }

  has(element: T): boolean {
    return this.table.has(element);
  }

  toArray(): T[] {
    const [{ order }, elements] = [this, [...this.table.keys()]];
    if (typeof order === "object") return elements.sort((a, b) => order.compare(a, b));
    return order ? elements : flatTableOrder(elements);
  }

  rebuild(elements: unknown[], isMapped: boolean): Source {
    return mutableSet(elements as T[], isMapped ? orderAfterMapping(this.order, elements, false) : this.order);
  }
}

export const mutableSet = <T>(source: Source<T>, order?: TableOrder<T>): MutableSet<T> =>
  addAll(new MutableSet<T>(order), source);

export function add<T>({ table, order }: MutableSet<T>, element: T): boolean {
  if (order === BITS) requireBit(element);
  return table.size < table.set(element, null).size;
}

export const remove = <T>({ table }: MutableSet<T>, element: T): boolean => table.delete(element);

export function addAll<T>(set: MutableSet<T>, more: Source<T>): MutableSet<T> {
  for (const element of elementsOf(more)) add(set, element);
  return set;
}

export const retain = <T>(set: MutableSet<T>, keep: (element: T) => boolean): MutableSet<T> =>
  removeAll(
    set,
    set.toArray().filter((element) => !keep(element)),
  );

export function union<T>(set: AnySet<T>, more: Source<T>): AnySet<T> {
  if (set instanceof MutableSet) return addAll(mutableSet<T>(set, set.order), more);
  return new ImmutableSet(
    elementsOf(more).reduce((keys, element) => keys.changed(element, null), immutableSet(set).keys),
  );
}

export function diff<T>(set: AnySet<T>, unwanted: Source<T>): AnySet<T> {
  if (set instanceof MutableSet) return removeAll(mutableSet<T>(set, set.order), unwanted);
  return new ImmutableSet(
    elementsOf(unwanted).reduce((keys, element) => keys.changed(element), immutableSet(set).keys),
  );
}

export const intersect = <T>(set: AnySet<T>, other: AnySet<T>): Source => filter(set, (element) => other.has(element));
export const symmetricDifference = <T>(set: AnySet<T>, other: AnySet<T>): AnySet<T> =>
  union(diff(set, other), diff(other, set));
export const subsetOf = <T>(set: AnySet<T>, other: AnySet<T>): boolean => forall(set, (element) => other.has(element));

export function subsets(set: AnySet, size?: number): RecordIterator<AnySet> {
  const sizes = size === undefined ? new Range(0, set.size + 1, 1) : [size];
  return new RecordIterator(sizes)
    .flatMap((length) => combinations(elementsOf(set), length))
    .map((chosen) => immutableSet(chosen));
}
