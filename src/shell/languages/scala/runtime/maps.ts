import {
  equal,
  mutableMapOrder,
  None,
  scalaHash,
  Some,
  tags,
  ValueMap,
  type Option,
  type ShowInner,
  type Tag,
} from "../../../../engine/index.js";
import { Collection, unorderedHash } from "./base.js";
import { show } from "./boxing.js";
import { elementsOf, type Source } from "./collection.js";
import { fail } from "./errors.js";
import { BITS, NATURAL, type Ordering } from "./ordering.js";
import { entriesIn, lookUp, withEntries, type Entry, type Tree } from "./persistent-tree.js";
import { List, Sequence } from "./sequences.js";
import { ImmutableSet } from "./sets.js";

/** What Scala's maps and JavaScript's have in common, so that either can be read. */
export interface AnyMap<K = unknown, V = unknown> extends Iterable<Entry<K, V>> {
  readonly size: number;
  get(key: K): V | undefined;
  has(key: K): boolean;
}

/** What a missing key gives. A fixed value is kept as data, so that the map can be a record or an accumulator's value. */
type Fallback<K, V> = ((key: K) => V) | [V];

abstract class ScalaMap<K, V> extends Collection<Entry<K, V>> implements AnyMap<K, V> {
  fallback: Fallback<K, V> | undefined;

  abstract readonly size: number;
  abstract get(key: K): V | undefined;
  abstract has(key: K): boolean;

  get kind(): string {
    return "Map";
  }

  equals(other: unknown): boolean {
    return (
      isMap(other) &&
      other.size === this.size &&
      this.toArray().every(([key, value]) => other.has(key) && equal(other.get(key), value))
    );
  }

  hashCode(): number {
    return unorderedHash(this.toArray(), "Map");
  }

  protected override showElement(entry: Entry<K, V>, tag: Tag, showInner: ShowInner): string {
    const parts = tag.args.length === 1 ? tag.args[0] : tag;
    return entry.map((part, i) => showInner(part, tags.argumentOf(parts, i), true)).join(" -> ");
  }
}

export const isMap = (value: unknown): value is AnyMap => value instanceof ScalaMap || value instanceof Map;

/** How an immutable map's keys are ordered: as they came up to four and then by hash, always one of those, or sorted. */
export type KeyOrder<K> = undefined | "hashed" | "linked" | Ordering<K>;

/** What is mapped from a sorted collection is sorted anew, if its keys have an order of their own. */
export function orderAfterMapping<K>(order: KeyOrder<K>, elements: unknown[], areEntries: boolean): TableOrder<K> {
  if (typeof order !== "object") return order === "linked" ? order : undefined;
  const isPlain = (key: unknown): boolean => (Array.isArray(key) ? key.every(isPlain) : typeof key !== "object");
  if (!elements.every((element) => isPlain(areEntries ? (element as Entry)[0] : element))) return undefined;
  return order === BITS ? BITS : NATURAL;
}

const MAX_SMALL = 4;

export class ImmutableMap<K = unknown, V = unknown> extends ScalaMap<K, V> {
  constructor(
    readonly order: KeyOrder<K>,
    /** The entries of a map that is not hashed. */
    private readonly list: readonly Entry<K, V>[],
    private readonly tree: Tree,
    readonly size: number,
  ) {
    super();
  }

  override get kind(): string {
    return this.order === "linked" ? "ListMap" : "Map";
  }

  get(key: K): V | undefined {
    return this.entryOf(key)?.[1];
  }

  has(key: K): boolean {
    return this.entryOf(key) !== undefined;
  }

  toArray(): Entry<K, V>[] {
    return (this.order === "hashed" ? entriesIn(this.tree) : this.list) as Entry<K, V>[];
  }

  rebuild(elements: unknown[], isMapped: boolean): Source {
    return immutableMap(
      elements as Entry<K, V>[],
      isMapped ? orderAfterMapping(this.order, elements, true) : this.order,
    );
  }

  /** With no value, the key is removed. */
  changed(key: K, ...value: [V] | []): ImmutableMap<K, V> {
    const { order, list, tree } = this;
    const old = this.entryOf(key);
    const size = this.size - Number(Boolean(old)) + value.length;
    const added = value.map((given): Entry<K, V> => [key, given]);
    const edit = (entries: readonly Entry[]): Entry<K, V>[] =>
      (old ? entries.flatMap((entry) => (entry === old ? added : [entry])) : [...entries, ...added]) as Entry<K, V>[];
    const result =
      order === "hashed"
        ? new ImmutableMap<K, V>(order, [], withEntries(tree, key, edit), size)
        : immutableMap(edit(list), order);
    result.fallback = this.fallback;
    return result;
  }

  private entryOf(key: K): Entry<K, V> | undefined {
    return this.order === "hashed"
      ? (lookUp(this.tree, key) as Entry<K, V>)
      : this.list.find((entry) => equal(entry[0], key));
  }
}

export function immutableMap<K, V>(source: Source<Entry<K, V>>, order?: KeyOrder<K>): ImmutableMap<K, V> {
  if (source instanceof ImmutableMap && order === undefined) return source;
  const entries = [...new ValueMap(source)];
  if (typeof order === "object") entries.sort((a, b) => order.compare(a[0], b[0]));
  if (order ? order !== "hashed" : entries.length <= MAX_SMALL)
    return new ImmutableMap(order, entries, null, entries.length);
  const tree = entries.reduce<Tree>(
    (grown, entry) => withEntries(grown, entry[0], (others) => [...others, entry]),
    null,
  );
  return new ImmutableMap("hashed", [], tree, entries.length);
}

/** How a mutable map's or set's keys are ordered: by hash, as they came, or sorted. */
export type TableOrder<K> = undefined | "linked" | Ordering<K>;

export class MutableMap<K = unknown, V = unknown> extends ScalaMap<K, V> {
  constructor(
    readonly table: Map<K, V>,
    readonly order: TableOrder<K>,
  ) {
    super();
  }

  override get kind(): string {
    return typeof this.order === "object" ? "TreeMap" : "Map";
  }

  get size(): number {
    return this.table.size;
  }

  get(key: K): V | undefined {
    return this.table.get(key);
  }

  has(key: K): boolean {
    return this.table.has(key);
  }

  toArray(): Entry<K, V>[] {
    const entries = [...this.table];
    const { order } = this;
    if (typeof order === "object") return entries.sort((a, b) => order.compare(a[0], b[0]));
    return order
      ? entries
      : mutableMapOrder(entries.map(([key]) => scalaHash(key))).map((position) => entries[position]);
  }

  rebuild(elements: unknown[], isMapped: boolean): Source {
    return mutableMap(elements as Entry<K, V>[], isMapped ? orderAfterMapping(this.order, elements, true) : this.order);
  }
}

export const mutableMap = <K, V>(source: Source<Entry<K, V>>, order?: TableOrder<K>): MutableMap<K, V> =>
  new MutableMap(new ValueMap(source), order);

export function apply<K, V>(map: AnyMap<K, V>, key: K, keyTag?: Tag): V {
  const { fallback } = map as Partial<ScalaMap<K, V>>;
  return getOrElse(map, key, () => {
    if (!fallback) return fail("NoSuchElementException", `key not found: ${show(key, keyTag)}`);
    return Array.isArray(fallback) ? fallback[0] : fallback(key);
  });
}

export function getOrElse<K, V>(map: AnyMap<K, V>, key: K, fallback: () => V): V {
  const value = map.get(key);
  return value !== undefined || map.has(key) ? (value as V) : fallback();
}

export const get = <K, V>(map: AnyMap<K, V>, key: K): Option<V> => (map.has(key) ? Some(map.get(key) as V) : None);
export const values = (map: AnyMap): Source =>
  new Sequence(
    "MapLike.DefaultValuesIterable",
    elementsOf(map).map(([, value]) => value),
  );
export const entriesOf = (map: AnyMap): Source =>
  map instanceof MutableMap ? new Sequence("ArrayBuffer", map.toArray()) : List.of(elementsOf(map));

/** These are views in Scala, and so keep their map's order, whatever it is. */
function viewOf<K, V>(map: AnyMap<K>, entries: Entry<K, V>[]): ImmutableMap<K, V> {
  if (map instanceof ImmutableMap && map.order !== "linked") return immutableMap(entries, map.order);
  return new OrderedView(entries);
}

export class OrderedView<K, V> extends ImmutableMap<K, V> {
  private readonly table: Map<K, V>;

  constructor(entries: Entry<K, V>[]) {
    super(undefined, entries, null, entries.length);
    this.table = new ValueMap(entries);
  }

  override get(key: K): V | undefined {
    return this.table.get(key);
  }

  override has(key: K): boolean {
    return this.table.has(key);
  }
}

export const transform = <K, V>(map: AnyMap<K, V>, f: (key: K, value: V) => unknown): ImmutableMap<K> =>
  viewOf(
    map,
    elementsOf(map).map(([key, value]) => [key, f(key, value)]),
  );
export const mapValues = <K, V>(map: AnyMap<K, V>, f: (value: V) => unknown): AnyMap<K> =>
  transform(map, (_, value) => f(value));
export const filterKeys = <K, V>(map: AnyMap<K, V>, keep: (key: K) => boolean): AnyMap<K, V> =>
  viewOf(
    map,
    elementsOf(map).filter(([key]) => keep(key)),
  );
export const keySet = <K>(map: AnyMap<K>): Source<K> => new ImmutableSet(transform(map, () => null));

function copyOf<K, V>(map: MutableMap<K, V>): MutableMap<K, V> {
  return Object.assign(mutableMap(map, map.order), { fallback: map.fallback });
}

export function plus<K, V>(map: AnyMap<K, V>, more: Source<Entry<K, V>>): AnyMap<K, V> {
  return map instanceof MutableMap
    ? putAll(copyOf(map), more)
    : elementsOf(more).reduce((grown, [key, value]) => grown.changed(key, value), immutableMap(map));
}

export function minus<K, V>(map: AnyMap<K, V>, keys: Source<K>): AnyMap<K, V> {
  return map instanceof MutableMap
    ? removeAll(copyOf(map), keys)
    : elementsOf(keys).reduce((shrunk, key) => shrunk.changed(key), immutableMap(map));
}

export function withDefault<K, V>(map: AnyMap<K, V>, fallback: Fallback<K, V>): AnyMap<K, V> {
  const original = map instanceof MutableMap ? map : immutableMap(map);
  return Object.assign(Object.create(Object.getPrototypeOf(original)), original, { fallback });
}

export function put<K, V>(map: MutableMap<K, V>, key: K, value: V): Option<V> {
  const old = get(map, key);
  map.table.set(key, value);
  return old;
}

export function remove<K, V>(map: MutableMap<K, V>, key: K): Option<V> {
  const old = get(map, key);
  map.table.delete(key);
  return old;
}

export function getOrElseUpdate<K, V>(map: MutableMap<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.table.set(key, make());
  return map.get(key) as V;
}

export function putAll<K, V>(map: MutableMap<K, V>, more: Source<Entry<K, V>>): MutableMap<K, V> {
  for (const [key, value] of elementsOf(more)) map.table.set(key, value);
  return map;
}

export function removeAll<K, Holder extends { table: Map<K, unknown> }>(holder: Holder, keys: Source<K>): Holder {
  for (const key of elementsOf(keys)) holder.table.delete(key);
  return holder;
}

export const retain = <K, V>(map: MutableMap<K, V>, keep: (key: K, value: V) => boolean): MutableMap<K, V> =>
  removeAll(
    map,
    map
      .toArray()
      .filter(([key, value]) => !keep(key, value))
      .map(([key]) => key),
  );
