// Maps and sets. library/lookup.ts explains the notation.
import type { SignatureTable } from "../../../signatures/notation.js";

function factories(
  type: string,
  variables: string,
  element: string,
  make: (elements: string) => string,
  evidence: string = "",
): string {
  const withEvidence = (code: string, position: number): string => code.replace("ORD", `%${position}`);
  return `
      apply[${variables}](elems: ${element}*)${evidence}: ${type}[${variables}] = ${withEvidence(make("%1"), 2)}
      empty[${variables}]${evidence}: ${type}[${variables}] = ${withEvidence(make("[]"), 1)}
      new[${variables}]()${evidence}: ${type}[${variables}] = ${withEvidence(make("[]"), 1)}`;
}

const maps = (type: string, make: string, order: string = "undefined", evidence?: string): string =>
  factories(type, "K, V", "(K, V)", (elements) => `@maps.${make}(${elements}, ${order})`, evidence);
const sets = (type: string, make: string, order: string = "undefined", evidence?: string): string =>
  factories(type, "A", "A", (elements) => `@sets.${make}(${elements}, ${order})`, evidence);

const bitSets = (type: string, make: string): string => `
  apply(elems: Int*): ${type} = @sets.${make}(%1, @ordering.BITS)
  empty: ${type} = @sets.${make}([], @ordering.BITS)`;

const SORTED = `
  range(from: K, until: K): Self
  from|until|to(key: K): Self
  firstKey|lastKey: K
  ordering: Ordering[K] = @sorted.orderOf`;

export const MAP_TABLES: Record<string, SignatureTable> = {
  maps: {
    "Map[K, V]": `
      apply(key: K): V = @maps.apply(%0, %1, #K)
      get|lift(key: K): Option[V] = @maps.get
      getOrElse[W >: V](key: K, default: => W): W
      contains|isDefinedAt(key: K): Boolean = %0.has(%1)
      keySet: Set[K]
      keys: Iterable[K] = @maps.keySet
      values: Iterable[V]
      keysIterator: Iterator[K] = @iterator.of(@maps.keySet(%0))
      valuesIterator: Iterator[V] = @iterator.of(@maps.values(%0))
      mapValues[W](f: V => W): Map[K, W]
      transform[W](f: (K, V) => W): Map[K, W]
      filterKeys(p: K => Boolean): Map[K, V]
      \`+\`[W >: V](kvs: (K, W)*): CC[(K, W)] = @maps.plus
      \`++\`[W >: V](xs: TraversableOnce[(K, W)]): CC[(K, W)] = @maps.plus
      updated[W >: V](key: K, value: W): CC[(K, W)] = @maps.plus(%0, [[%1, %2]])
      \`-\`(keys: K*): Self = @maps.minus
      \`--\`(keys: TraversableOnce[K]): Self = @maps.minus
      withDefaultValue(d: V): Self = @maps.withDefault(%0, [%1])
      withDefault(d: K => V): Self`,
    "mutable.Map[K, V]": `
      update(key: K, value: V): Unit = void %0.table.set(%1, %2)
      put(key: K, value: V): Option[V]
      remove(key: K): Option[V]
      getOrElseUpdate(key: K, op: => V): V
      \`+=\`(kvs: (K, V)*): this.type = @maps.putAll
      \`++=\`(xs: TraversableOnce[(K, V)]): this.type = @maps.putAll
      \`-=\`(keys: K*): this.type = @maps.removeAll
      \`--=\`(keys: TraversableOnce[K]): this.type = @maps.removeAll
      transform(f: (K, V) => V): this.type = @maps.putAll(%0, @maps.transform(%0, %1))
      retain(p: (K, V) => Boolean): this.type
      clear(): Unit = %0.table.clear()
      clone(): Self = @maps.plus(%0, [])`,
    "Map.type": maps("Map", "immutableMap"),
    "HashMap.type": maps("HashMap", "immutableMap", '"hashed"'),
    "ListMap.type": maps("ListMap", "immutableMap", '"linked"'),
    "SortedMap.type": maps("SortedMap", "immutableMap", "ORD", "(implicit ord: Ordering[K])"),
    "TreeMap.type": maps("TreeMap", "immutableMap", "ORD", "(implicit ord: Ordering[K])"),
    "mutable.Map.type": maps("mutable.Map", "mutableMap"),
    "mutable.HashMap.type": maps("mutable.HashMap", "mutableMap"),
    "LinkedHashMap.type": maps("LinkedHashMap", "mutableMap", '"linked"'),
    "mutable.SortedMap.type": maps("mutable.SortedMap", "mutableMap", "ORD", "(implicit ord: Ordering[K])"),
    "mutable.TreeMap.type": maps("mutable.TreeMap", "mutableMap", "ORD", "(implicit ord: Ordering[K])"),
  },
  sets: {
    "Set[A]": `
      apply|contains(elem: A): Boolean = %0.has(%1)
      \`+\`(elems: A*): Self = @sets.union
      \`++\`|\`|\`|union(that: TraversableOnce[A]): Self = @sets.union
      \`-\`(elems: A*): Self = @sets.diff
      \`--\`|\`&~\`|diff(that: TraversableOnce[A]): Self = @sets.diff
      \`&\`|intersect(that: Set[A]): Self = @sets.intersect
      subsetOf(that: Set[A]): Boolean
      subsets(len?: Int): Iterator[Set[A]]`,
    "mutable.Set[A]": `
      retain(p: A => Boolean): Unit = void @sets.retain(%0, %1)
      add|remove(elem: A): Boolean
      \`+=\`(elems: A*): this.type = @sets.addAll
      \`++=\`(xs: TraversableOnce[A]): this.type = @sets.addAll
      \`-=\`(elems: A*): this.type = @maps.removeAll
      \`--=\`(xs: TraversableOnce[A]): this.type = @maps.removeAll
      clear(): Unit = %0.table.clear()
      clone(): Self = @sets.union(%0, [])`,
    "Set.type": sets("Set", "immutableSet"),
    "HashSet.type": sets("HashSet", "immutableSet", '"hashed"'),
    "SortedSet.type": sets("SortedSet", "immutableSet", "ORD", "(implicit ord: Ordering[A])"),
    "TreeSet.type": sets("TreeSet", "immutableSet", "ORD", "(implicit ord: Ordering[A])"),
    "mutable.Set.type": sets("mutable.Set", "mutableSet"),
    "mutable.HashSet.type": sets("mutable.HashSet", "mutableSet"),
    "LinkedHashSet.type": sets("LinkedHashSet", "mutableSet", '"linked"'),
    "mutable.SortedSet.type": sets("mutable.SortedSet", "mutableSet", "ORD", "(implicit ord: Ordering[A])"),
    "mutable.TreeSet.type": sets("mutable.TreeSet", "mutableSet", "ORD", "(implicit ord: Ordering[A])"),
    "BitSet.type": bitSets("BitSet", "immutableSet"),
    "mutable.BitSet.type": `${bitSets("mutable.BitSet", "mutableSet")}
      new(initSize?: Int): mutable.BitSet = @sets.mutableSet([], @ordering.BITS)`,
    BitSet: "`^`(other: Set[Int]): Self = @sets.symmetricDifference",
    "mutable.BitSet": "`^`(other: Set[Int]): Self = @sets.symmetricDifference",
  },
  sorted: { "SortedMap[K, V]": SORTED, "SortedSet[K]": SORTED },
};
