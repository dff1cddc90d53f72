// Compiled against the built declarations, and never run.
import {
  AccumulatorV2,
  HashPartitioner,
  None,
  NarrowDependency,
  Partitioner,
  range,
  RangePartitioner,
  RDD,
  Some,
  SparkContext,
  StorageLevel,
  type BoundedDouble,
  type Broadcast,
  type Int,
  type Option,
  type Partition,
  type RecordIterator,
  type StatCounter,
  type TaskContext,
} from "spark-shell-ts";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
/** `the(x).is<T>()` compiles only if `T` is exactly the type of `x`. */
declare function the<Actual>(value: Actual): { is<T>(...mismatch: Same<Actual, T> extends true ? [] : [never]): void };

declare const sc: SparkContext;
const numbers = sc.parallelize([1, 2, 3]);
const words = sc.textFile("in").flatMap((line) => line.split(" "));
const counts = words.map((w) => [w, 1]).reduceByKey((a, b) => a + b);
const flags = sc.parallelize([
  ["a", true],
  ["b", false],
]);

// Sources
the(numbers).is<RDD<number>>();
the(sc.parallelize(range(3))).is<RDD<number>>();
the(sc.parallelize(new Set(["a"]))).is<RDD<string>>();
the(sc.parallelize(new Map([["a", 1]]))).is<RDD<[string, number]>>();
the(sc.parallelize([{ id: 1, tags: ["x", "y"] }])).is<RDD<{ id: number; tags: string[] }>>();
the(flags).is<RDD<[string, boolean]>>();
the(sc.emptyRDD<string>()).is<RDD<string>>();
the(sc.union([numbers, numbers])).is<RDD<number>>();
the(sc.sequenceFile<string, Int>("in")).is<RDD<[string, number]>>();
the(sc.broadcast(new Map([["a", 1]]))).is<Broadcast<Map<string, number>>>();
the(sc.runJob(numbers, (records) => records.toArray().length)).is<number[]>();

// Tuples need no annotation
the(counts).is<RDD<[string, number]>>();
the(
  words.map((w) => [
    [w, w.length],
    [1, 0.5, "x"],
  ]),
).is<RDD<[[string, number], [number, number, string]]>>();
the(
  words.flatMap((w) => [
    [w, 1],
    [w + w, 2],
  ]),
).is<RDD<[string, number]>>();
the(words.flatMap((w) => (w ? [[w, 1]] : []))).is<RDD<[string, number]>>();
the(words.flatMap((w) => [w, w])).is<RDD<string>>();
the(sc.textFile("in").flatMap((line) => line.split(" ").map((w) => [w, 1]))).is<RDD<[string, number]>>();
the(words.map((w) => w.split(""))).is<RDD<string[]>>();
the(words.map((w) => [w] as string[])).is<RDD<string[]>>();
the(counts.map(([w, n]) => [n, w]).sortByKey(false)).is<RDD<[number, string]>>();
the(counts.mapValues((n) => [n, 1]).reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])).is<
  RDD<[string, [number, number]]>
>();
the(words.keyBy((w) => [w[0], w.length])).is<RDD<[[string, number], string]>>();
the(words.groupBy((w) => w.length)).is<RDD<[number, string[]]>>();
the(words.mapPartitions((records) => records.map((w) => [w, 1]))).is<RDD<[string, number]>>();
the(words.mapPartitionsWithIndex((i, records) => [[i, records.toArray()]])).is<RDD<[number, string[]]>>();
the(
  words.mapPartitions(function* (records) {
    for (const w of records) yield [w, 1];
  }),
).is<RDD<[string, number]>>();
the(sc.parallelize(["a", null]).filter((w) => w !== null)).is<RDD<string>>();

// Zeros
the(
  counts.aggregateByKey(
    [0, 0],
    ([sum, n], v) => [sum + v, n + 1],
    (a, b) => [a[0] + b[0], a[1] + b[1]],
  ),
).is<RDD<[string, [number, number]]>>();
the(
  counts.aggregateByKey(
    0,
    (a, v) => a + v,
    (a, b) => a + b,
  ),
).is<RDD<[string, number]>>();
the(
  counts.aggregateByKey(
    new Set<number>(),
    (s, v) => s.add(v),
    (a, b) => new Set([...a, ...b]),
  ),
).is<RDD<[string, Set<number>]>>();
the(
  counts.combineByKey(
    (v) => [v],
    (a, v) => [...a, v],
    (a, b) => a.concat(b),
  ),
).is<RDD<[string, number[]]>>();
the(
  counts.combineByKey(
    (v) => [v, 1],
    (a, v) => [a[0] + v, a[1] + 1],
    (a, b) => [a[0] + b[0], a[1] + b[1]],
  ),
).is<RDD<[string, [number, number]]>>();
the(counts.mapValues((n) => [n, 1]).foldByKey([0, 0], (a, b) => [a[0] + b[0], a[1] + b[1]])).is<
  RDD<[string, [number, number]]>
>();
the(counts.mapValues((n) => [n, 1]).reduceByKeyLocally((a, b) => [a[0], b[1]])).is<Map<string, [number, number]>>();
the(counts.reduce((a, b) => [a[0], b[1]])).is<[string, number]>();
the(
  numbers.aggregate(
    [0, [0, ""]],
    (a, n) => [n, [a[0], "x"]],
    (a) => a,
  ),
).is<[number, [number, string]]>();
the(
  numbers.aggregate<number | null>(
    null,
    (_, n) => n,
    (a, b) => b ?? a,
  ),
).is<number | null>();
the(counts.foldByKey(0, Math.max, 4)).is<RDD<[string, number]>>();
the(
  words.aggregate(
    0,
    (n, w) => n + w.length,
    (a, b) => a + b,
  ),
).is<number>();
the(
  words.aggregate(
    false,
    (any, w) => any || w === "",
    (a, b) => a || b,
  ),
).is<boolean>();
the(
  words.treeAggregate(
    { n: 0 },
    (a) => ({ n: a.n + 1 }),
    (a, b) => ({ n: a.n + b.n }),
  ),
).is<{ n: number }>();

// Several RDDs
the(counts.join(flags)).is<RDD<[string, [number, boolean]]>>();
the(counts.leftOuterJoin(flags, 2)).is<RDD<[string, [number, Option<boolean>]]>>();
the(counts.rightOuterJoin(flags)).is<RDD<[string, [Option<number>, boolean]]>>();
the(counts.fullOuterJoin(flags)).is<RDD<[string, [Option<number>, Option<boolean>]]>>();
the(counts.leftOuterJoin(counts).mapValues(([a, b]) => a + b.getOrElse(0))).is<RDD<[string, number]>>();
the(counts.cogroup(flags)).is<RDD<[string, [number[], boolean[]]]>>();
the(counts.cogroup(flags, counts, new HashPartitioner(2))).is<RDD<[string, [number[], boolean[], number[]]]>>();
the(counts.groupWith(flags, flags, counts)).is<RDD<[string, [number[], boolean[], boolean[], number[]]]>>();
the(words.zip(numbers)).is<RDD<[string, number]>>();
the(words.zipPartitions(numbers, (a, b) => [[a.toArray(), b.toArray()]])).is<RDD<[string[], number[]]>>();
the(counts.partitionBy(new RangePartitioner(2, counts))).is<RDD<[string, number]>>();

// Async functions
the(words.map(async (w) => w.length)).is<RDD<number>>();
the(words.map(async (w) => [w, 1])).is<RDD<[string, number]>>();
the(words.flatMap(async (w) => [w.length])).is<RDD<number>>();
the(counts.mapValues(async (n) => String(n))).is<RDD<[string, string]>>();
the(
  words.mapPartitions(async function* (records) {
    yield* records;
  }),
).is<RDD<string>>();
the(await words.collectAsync()).is<string[]>();

// Actions
the(counts.collectAsMap()).is<Map<string, number>>();
the(counts.countByValue()).is<Map<[string, number], number>>();
the(counts.lookup("a")).is<number[]>();
the(counts.top(1, ([, n]) => n)).is<[string, number][]>();
the(counts.values().stats()).is<StatCounter>();
the(numbers.histogram([0, 1])).is<number[]>();
the(numbers.countApprox(1).getFinalValue()).is<BoundedDouble>();
the(numbers.toLocalIterator()).is<RecordIterator<number>>();
the(numbers.map((n) => (n > 1 ? Some(n) : None))).is<RDD<Option<number>>>();

// Generic helpers
function swap<K, V>(pairs: RDD<[K, V]>): RDD<[V, K]> {
  return pairs.map(([key, value]) => [value, key]);
}
function tally<T>(records: RDD<T>): RDD<[T, number]> {
  return records.map((record) => [record, 1]).reduceByKey((a, b) => a + b);
}
export function merged<K, V>(pairs: RDD<[K, V]>, zero: V, f: (a: V, b: V) => V): RDD<[K, V]> {
  return pairs.reduceByKey(f).foldByKey(zero, f).aggregateByKey(zero, f, f);
}
function applied<T, U>(records: T[], f: (record: T) => U): RDD<U> {
  return sc.parallelize(records).map(f);
}
the(swap(tally(applied([1], String)))).is<RDD<[number, string]>>();
the(words.map((w): unknown => JSON.parse(w))).is<RDD<unknown>>();

// Subclasses
interface Block extends Partition {
  readonly size: number;
}
class Blocks extends RDD<string> {
  protected getPartitions(): Block[] {
    return [{ index: 0, size: 3 }];
  }
  compute(split: Block): string[] {
    return ["x".repeat(split.size)];
  }
}
class Doubled extends RDD<number> {
  protected getPartitions() {
    return this.firstParent().partitions;
  }
  compute(split: Partition, context: TaskContext) {
    return this.firstParent()
      .iterator(split, context)
      .map((n) => n * 2);
  }
}
class OnFirst extends NarrowDependency {
  getParents(): number[] {
    return [0];
  }
}
class ByLength extends Partitioner {
  readonly numPartitions = 3;
  getPartition(key: string): number {
    return key.length % 3;
  }
}
class Longest extends AccumulatorV2<string, number> {
  value = 0;
  isZero() {
    return this.value === 0;
  }
  copy() {
    return Object.assign(new Longest(), { value: this.value });
  }
  reset() {
    this.value = 0;
  }
  add(word: string) {
    this.value = Math.max(this.value, word.length);
  }
  merge(other: Longest) {
    this.value = Math.max(this.value, other.value);
  }
}
the(new Blocks(sc, [new OnFirst(words)]).map((w) => [w, 1]).groupByKey(new ByLength())).is<RDD<[string, number[]]>>();
the(new Doubled(numbers).persist(StorageLevel.DISK_ONLY)).is<Doubled>();
the(new Doubled(numbers).sum()).is<number>();
sc.register(new Longest());

// Mistakes
// @ts-expect-error the check itself tells types apart
the(counts).is<RDD<(string | number)[]>>();
// @ts-expect-error numbers are no pairs
numbers.reduceByKey((a) => a);
// @ts-expect-error nor are triples
words.map((w) => [w, 1, 2]).groupByKey();
// @ts-expect-error nor are arrays of any length
words.map((w) => w.split(",")).keys();
// @ts-expect-error strings have no sum
words.sum();
// @ts-expect-error a reducer keeps the type
counts.reduceByKey((a, b) => `${a}${b}`);
// @ts-expect-error the keys differ
counts.join(numbers.map((n) => [n, n]));
// @ts-expect-error the keys differ
counts.cogroup(numbers.map((n) => [n, n]));
// @ts-expect-error the key is a string
counts.lookup(1);
// @ts-expect-error the records differ
words.union(numbers);
// @ts-expect-error a comparator is no sort key
numbers.sortBy((a: number, b: number) => a - b);
// @ts-expect-error flatMap needs an iterable
numbers.flatMap((n) => n);
numbers.aggregate(
  [0, 0],
  // @ts-expect-error the zero is a pair
  (_, n) => n,
  (a) => a,
);
// @ts-expect-error a reducer cannot be awaited
numbers.reduce(async (a, b) => a + b);
// @ts-expect-error an RDD of strings is none of numbers
export const wrong: RDD<number> = words;
// @ts-expect-error an RDD needs its compute
export class Incomplete extends RDD<number> {
  protected getPartitions() {
    return [];
  }
}
