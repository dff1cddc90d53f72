import { describe, expect, test } from "vitest";
import {
  AccumulatorV2,
  HashPartitioner,
  NarrowDependency,
  Partitioner,
  range,
  RDD,
  SparkContext,
  type Partition,
  type RecordIterator,
  type TaskContext,
} from "../../../src/index.js";
import { lastJob, sharedContext, upTo } from "../harness.js";

const sc = sharedContext();
const numbers = () => sc.parallelize(range(6), 3);

describe("subclasses", () => {
  interface Page extends Partition {
    readonly words: string[];
  }

  class Pages extends RDD<string> {
    constructor(
      context: SparkContext,
      private readonly text: string,
    ) {
      super(context, []);
    }
    protected getPartitions(): Page[] {
      return this.text.split("|").map((page, index) => ({ index, words: page.split(" ") }));
    }
    *compute({ words }: Page) {
      yield* words;
    }
    protected override getPreferredLocations({ index }: Partition) {
      return [`shelf-${index}`];
    }
  }

  class Mirror extends NarrowDependency {
    getParents(partition: number) {
      return [this.rdd.getNumPartitions() - 1 - partition];
    }
  }

  class Reversed<T> extends RDD<T> {
    constructor(parent: RDD<T>) {
      super(parent.context, [new Mirror(parent)]);
    }
    protected getPartitions() {
      return this.parent(0).partitions;
    }
    compute({ index }: Partition, context: TaskContext) {
      const parent = this.parent(0);
      return parent
        .iterator(parent.partitions.at(-1 - index)!, context)
        .toArray()
        .reverse();
    }
  }

  test("a source has its own partitions and locations, and every operation", () => {
    const pages = new Pages(sc, "a b|b c|c");
    expect(pages.glom().collect()).toEqual([["a", "b"], ["b", "c"], ["c"]]);
    expect(Object.fromEntries(pages.cache().countByValue())).toEqual({ a: 1, b: 2, c: 2 });
    expect(pages.preferredLocations(pages.partitions[2])).toEqual(["shelf-2"]);
  });

  test("a dependency of the user's reads any partition of its parent, after a shuffle too", () => {
    expect(new Reversed(numbers().sortBy((n) => n)).collect()).toEqual([5, 4, 3, 2, 1, 0]);
    expect(new Reversed(new Pages(sc, "a b|c")).collect()).toEqual(["c", "b", "a"]);
  });

  test("a subclass's mistakes are named", () => {
    class Misnumbered extends Pages {
      protected override getPartitions() {
        return super.getPartitions().reverse();
      }
    }
    expect(() => new Misnumbered(sc, "a|b").count()).toThrow("partitions(0).partition == 1, but it should equal 0");
    expect(() => new Pages(undefined as never, "a")).toThrow("call super(parent) or super(sc, [])");
    expect(() => new Pages(sc, "a").firstParent()).toThrow("Pages has no parent");
  });

  test("equal partitioners spare a join its shuffle", () => {
    class Halves extends Partitioner {
      readonly numPartitions = 2;
      getPartition(key: number) {
        return key < 3 ? 0 : 1;
      }
      override equals(other: unknown) {
        return other instanceof Halves;
      }
    }
    const [left, right] = upTo(2).map(() =>
      numbers()
        .keyBy((n) => n)
        .partitionBy(new Halves()),
    );
    const parts = left.join(right).keys().glom().collect();
    expect(parts.map((keys) => keys.sort())).toEqual([
      [0, 1, 2],
      [3, 4, 5],
    ]);
    expect(lastJob(sc).stages).toHaveLength(3);
  });

  test("an accumulator of the user's merges each task's copy", () => {
    class Seen extends AccumulatorV2<number, Set<number>> {
      value = new Set<number>();
      isZero() {
        return this.value.size === 0;
      }
      copy() {
        return Object.assign(new Seen(), { value: new Set(this.value) });
      }
      reset() {
        this.value.clear();
      }
      add(n: number) {
        this.value.add(n);
      }
      merge(other: Seen) {
        for (const n of other.value) this.add(n);
      }
    }
    const seen = new Seen();
    sc.register(seen);
    numbers().foreach((n) => seen.add(n % 4));
    expect(seen.value).toEqual(new Set([0, 1, 2, 3]));
  });
});

test("evaluators get their partition's index and each input", () => {
  const factory = {
    createEvaluator: () => ({
      eval: (index: number, ...inputs: RecordIterator<number>[]) => [
        `${index}:${inputs.map((it) => it.toArray().join("")).join("/")}`,
      ],
    }),
  };
  expect(numbers().mapPartitionsWithEvaluator(factory).collect()).toEqual(["0:01", "1:23", "2:45"]);
  expect(numbers().zipPartitionsWithEvaluator(numbers(), factory).collect()).toEqual(["0:01/01", "1:23/23", "2:45/45"]);
});

test("an RDD has no length that could be taken for its count", () => {
  expect(sc.parallelize([1, 2])).not.toHaveProperty("length");
});

test("a coalescer of the user's chooses the groups", () => {
  const merged = numbers().coalesce(2, false, { coalesce: () => [[2, 0], [1]] });
  expect(merged.glom().collect()).toEqual([
    [4, 5, 0, 1],
    [2, 3],
  ]);
});

test("the async loops have run when their promises settle", async () => {
  const [total, sizes] = [sc.longAccumulator(), sc.doubleAccumulator()];
  await numbers().foreachAsync((n) => total.add(n));
  await numbers().foreachPartitionAsync((records) => sizes.add(records.toArray().length));
  expect([total.value, sizes.avg]).toEqual([15, 2]);
});

test("with no types, a whole number is placed as an Int", () => {
  const placed = sc
    .parallelize([-1, 2, 7])
    .keyBy((n) => n)
    .partitionBy(new HashPartitioner(3));
  expect(placed.keys().glom().collect()).toEqual([[], [7], [-1, 2]]);
  expect(placed.sparkContext).toBe(sc);
});

test.each([1, 7, 100, 1500])("takeOrdered(%i) gives the least keys, however many are tied", (count) => {
  const values = upTo(8000).map((n) => (8000 - n) % 611);
  const taken = sc.parallelize(values, 2).takeOrdered(count, (n) => n >> 3);
  expect(taken.map((n) => n >> 3)).toEqual(
    values
      .map((n) => n >> 3)
      .sort((a, b) => a - b)
      .slice(0, count),
  );
});

// As at the prompt, where nothing checks types.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
const mistakes: [string, (rdd: any) => unknown][] = [
  ["needs [key, value] pairs, but got", (rdd) => rdd.reduceByKey(Math.max).collect()],
  ["not a comparator", (rdd) => rdd.sortBy((a: number, b: number) => a - b)],
  ["have no order", (rdd) => rdd.map((n: number) => ({ n })).max()],
  ["map needs a function", (rdd) => rdd.map(3)],
  ["union needs an RDD", (rdd) => rdd.union([1])],
  ["take needs a whole number", (rdd) => rdd.take()],
  ["takes true or false", (rdd) => rdd.sample(0.5)],
  ["must return an iterable", (rdd) => rdd.mapPartitions(() => 1).count()],
  ["collect takes no function", (rdd) => rdd.collect(String)],
  ["bucketCount (0) must be a positive whole number", (rdd) => rdd.histogram(0)],
  ["reduce takes no initial value", (rdd) => rdd.reduce(Math.max, 10)],
  ["needs an array of weights", (rdd) => rdd.randomSplit(0.5)],
  ["needs a count or an array of bounds", (rdd) => rdd.histogram()],
  ["each key's rate", (rdd) => rdd.sampleByKey(false, 0.5)],
  ["pipe needs a command", (rdd) => rdd.pipe()],
  ["must be a whole number, but got undefined", (rdd) => rdd.groupByKey(Reflect.construct(Partitioner, []))],
  ["must define getPartitions() and compute", (rdd) => Reflect.construct(RDD, [rdd]).count()],
  ["Spark spells it foreach", (rdd) => rdd.forEach(String)],
  ["barrier is not supported", (rdd) => rdd.barrier()],
];

test.each(mistakes)("a mistake says: %s", (message, mistake) => {
  expect(() => mistake(numbers())).toThrow(message);
});
