import { describe, expect, test } from "vitest";
import { range, StorageLevel, type SparkContext } from "../../../src/index.js";
import { localTest, ON_SPARK } from "../../back-end.js";
import { byKey, cachedBlocks, lastJob, newContext, scratchFiles, sharedContext, upTo, watched } from "../harness.js";

const [COUNT, KEYS] = [30_000, 5003];
const keyOf = (n: number) => (n * 7919) % KEYS;
const groups = upTo(KEYS).map((key): [number, number[]] => [key, []]);
for (const n of upTo(COUNT)) groups[keyOf(n)][1].push(n);

const spills = (sc: SparkContext) =>
  lastJob(sc).stages.map(({ tasks }) => tasks.every(({ spilledBytes }) => spilledBytes > 0));

describe("past the budget", () => {
  const sc = sharedContext("local[2]", { "spark.executor.memory": "64k" });
  const pairs = () => sc.parallelize(range(0, COUNT), 3).map((n) => [keyOf(n), n]);

  test("a shuffle goes to disk", () => {
    expect(pairs().repartitionAndSortWithinPartitions(1).count()).toBe(COUNT);
    expect(spills(sc)).toEqual([true, true]);
  });

  test("an aggregation spills on both sides, and meets each key's values in order", () => {
    const joined = pairs()
      .mapValues(String)
      .reduceByKey((a, b) => `${a} ${b}`);
    expect(byKey(joined.collect())).toEqual(groups.map(([key, values]) => [key, values.join(" ")]));
    expect(spills(sc)).toEqual([true, true]);
  });

  test("groups spill", () => {
    expect(byKey(pairs().groupByKey(2).collect())).toEqual(groups);
    expect(spills(sc)).toEqual([true, true]);
  });

  test("a sort spills, and stays stable", () => {
    expect(pairs().sortByKey().collect()).toEqual(groups.flatMap(([key, values]) => values.map((n) => [key, n])));
    expect(spills(sc)).toEqual([true, true]);
  });

  test("a join spills", () => {
    const names = sc.parallelize(range(0, KEYS), 1).map((key) => [key, `key ${key}`]);
    const rows = groups.flatMap(([key, values]) => values.map((n) => [key, [n, `key ${key}`]]));
    expect(byKey(pairs().join(names, 2).collect())).toEqual(rows);
    expect(spills(sc)).toEqual([true, true, true]);
  });

  test("keys that all have one hash still end up apart", () => {
    // "Aa" and "BB" collide on the JVM, and so does every string made of them.
    const words = upTo(512).map((n) => n.toString(2).padStart(9, "0").replace(/0/g, "Aa").replace(/1/g, "BB"));
    const distinct = sc.parallelize([...words, ...words], 2).distinct();
    expect(distinct.collect().sort()).toEqual(words.sort());
  });

  localTest("a task's spills go when it ends", () => {
    const grouped = pairs().groupByKey(2);
    grouped.count();
    const before = scratchFiles(sc);
    grouped.count();
    expect(spills(sc)).toContain(true);
    expect(before).toEqual(expect.arrayContaining(scratchFiles(sc)));
  });
});

test("nothing spills within the budget", () => {
  const sc = newContext();
  const pairs = sc.parallelize(range(0, COUNT), 3).map((n) => [keyOf(n), n]);
  expect(byKey(pairs.groupByKey().collect())).toEqual(groups);
  expect([spills(sc), scratchFiles(sc)]).toEqual([[false, false], []]);
});

describe.skipIf(ON_SPARK)("a cache with room for two blocks", () => {
  const small = () => newContext("local[1]", { "spark.executor.memory": "400k" });
  const blocks = (sc: SparkContext, count: number, level: StorageLevel) => {
    const [rdd, computed] = watched(sc.parallelize(range(0, count), count).map((n) => String(n).repeat(50_000)));
    return { rdd: rdd.persist(level), computed };
  };

  test("evicts the least recently used", () => {
    const sc = small();
    const [a, b, c] = upTo(3).map(() => blocks(sc, 1, StorageLevel.MEMORY_ONLY));
    for (const { rdd } of [a, b, a, c]) rdd.count();
    expect([a, b, c].map(({ rdd }) => cachedBlocks(rdd).length)).toEqual([1, 0, 1]);
    for (const { rdd } of [a, c, b]) expect(rdd.first()).toBe("0".repeat(50_000));
    expect([a, b, c].map(({ computed }) => computed())).toEqual([[0], [0, 0], [0]]);
  });

  test("evicts to disk where the level allows", () => {
    const sc = small();
    const [a, b] = [blocks(sc, 1, StorageLevel.MEMORY_AND_DISK), blocks(sc, 2, StorageLevel.MEMORY_ONLY)];
    for (const { rdd } of [a, b]) rdd.count();
    expect(cachedBlocks(a.rdd)).toMatchObject([{ isInMemory: false }]);
    expect(a.rdd.first()).toBe("0".repeat(50_000));
    expect(a.computed()).toEqual([0]);
  });

  test.each([
    ["MEMORY_ONLY", [true, true], [2, 3]],
    ["MEMORY_AND_DISK", [true, true, false, false], []],
  ])("keeps what fits of a larger RDD at %s", (level, inMemory, recomputed) => {
    const { rdd, computed } = blocks(small(), 4, StorageLevel.fromString(level));
    rdd.count();
    computed();
    expect(cachedBlocks(rdd).map(({ isInMemory }) => isInMemory)).toEqual(inMemory);
    expect(rdd.map((text) => text[0]).collect()).toEqual(["0", "1", "2", "3"]);
    expect(computed()).toEqual(recomputed);
  });
});
