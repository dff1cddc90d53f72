import { readdirSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range, StorageLevel, type SparkContext } from "../../../src/index.js";
import { localTest, ON_SPARK } from "../../back-end.js";
import { folderWith } from "../../run-shell.js";
import {
  cachedBlocks,
  killExecutors,
  lastJob,
  newContext,
  scratchFiles,
  sharedContext,
  upTo,
  watched,
} from "../harness.js";

const sc = sharedContext("local[3]");
const EXECUTORS = ON_SPARK ? 2 : 3;
const LEVELS = Object.keys(StorageLevel).filter((name) => name !== "NONE");

test.each(LEVELS)("%s keeps each partition where it says", (name) => {
  const level = StorageLevel.fromString(name);
  const [rdd, computed] = watched(sc.parallelize(range(0, 20), 2));
  rdd.persist(level).count();
  expect(rdd.collect()).toEqual(upTo(20));
  expect(computed()).toEqual([0, 1]);
  for (const { isInMemory, executors } of cachedBlocks(rdd))
    expect([isInMemory, new Set(executors).size]).toEqual([level.useMemory, Math.min(level.replication, EXECUTORS)]);
  expect(rdd.unpersist().count()).toBe(20);
  expect(computed()).toEqual([0, 1]);
  expect(scratchFiles(sc)).toEqual([]);
});

test("a replicated block outlives one of its executors, but not both", () => {
  const [rdd, computed] = watched(sc.parallelize(range(0, 20), 1));
  rdd.persist(StorageLevel.MEMORY_ONLY_2).count();
  computed();
  const recomputed = cachedBlocks(rdd)[0].executors.map((id) => {
    killExecutors(sc, [id]);
    expect(rdd.collect()).toEqual(upTo(20));
    return computed();
  });
  expect(recomputed).toEqual([[], [0]]);
});

test("a task goes to the executor that holds its block", () => {
  const rdd = sc.parallelize(range(0, 30), 3).cache();
  rdd.count();
  const lengths = rdd.map(String);
  for (const { partition, executors } of cachedBlocks(rdd).reverse()) {
    sc.runJob(lengths, (records) => records.toArray(), [partition]);
    expect(lastJob(sc).stages[0].tasks).toMatchObject([{ executor: executors[0] }]);
  }
  expect(new Set(cachedBlocks(rdd).map(({ executors }) => executors[0])).size).toBe(EXECUTORS);
});

localTest("two tasks that want one missing block compute it once", () => {
  const [rdd, computed] = watched(sc.parallelize(range(0, 50_000), 1));
  expect(sc.union(rdd.cache(), rdd, rdd).count()).toBe(150_000);
  expect(computed()).toEqual([0]);
});

describe("a checkpoint", () => {
  class Point {
    constructor(readonly x: number) {}
  }

  function checkpointed() {
    sc.setCheckpointDir(folderWith());
    const [source, computed] = watched(sc.parallelize(range(0, 20), 2));
    const rdd = source.repartition(2).map((x) => new Point(x));
    rdd.checkpoint();
    const points = rdd.collect();
    computed();
    return { rdd, computed, points, folder: rdd.getCheckpointFile().get.replace("file:", "") };
  }

  test("cuts the lineage, and outlives every executor", () => {
    const { rdd, computed, points } = checkpointed();
    expect(rdd.toDebugString()).toMatch(/^.*MapPartitionsRDD.*\n.*ReliableCheckpointRDD.*$/);
    killExecutors(sc);
    expect(rdd.collect()).toStrictEqual(points);
    expect(computed()).toEqual([]);
    expect(lastJob(sc).stages).toHaveLength(1);
  });

  test("names a file that is damaged or missing", () => {
    const { rdd, folder } = checkpointed();
    expect(readdirSync(folder)).toEqual(["_SUCCESS", "part-00000", "part-00001"]);
    const file = join(folder, "part-00001");
    truncateSync(file, 40);
    expect(() => rdd.count()).toThrow(`Cannot read ${file}: it is damaged`);
    rmSync(file);
    expect(() => rdd.count()).toThrow(`Checkpoint file ${file} is missing`);
  });

  test("that is local cuts the lineage too, and says so when its blocks are lost", () => {
    const [rdd, computed] = watched(sc.parallelize(range(0, 20), 2));
    rdd.localCheckpoint().first();
    expect(rdd.toDebugString()).not.toContain("ParallelCollectionRDD");
    expect(rdd.collect()).toEqual(upTo(20));
    expect(computed()).toEqual([0, 1]);
    killExecutors(sc);
    // Both tasks fail, and Spark reports whichever it gives up on first.
    const lost = ON_SPARK ? /Checkpoint block rdd_\d+_[01] not found/ : /Checkpoint block rdd_\d+_0 not found/;
    expect(() => rdd.count()).toThrow(lost);
  });
});

describe.skipIf(ON_SPARK)("blocks that no RDD can reach are freed", () => {
  const ROUNDS = 16;
  const large = (own: SparkContext) => own.parallelize([1], 1).map((n) => [n, "x".repeat(400_000)]);

  test("in a loop that never yields, while those in use stay", () => {
    const own = newContext("local[1]", { "spark.executor.memory": "64k" });
    const [kept, computed] = watched(large(own));
    kept.persist(StorageLevel.DISK_ONLY).count();
    for (let round = 0; round < ROUNDS; round++) large(own).groupByKey().persist(StorageLevel.DISK_ONLY).count();
    expect(scratchFiles(own).length).toBeLessThan(ROUNDS);
    expect(kept.count()).toBe(1);
    expect(computed()).toEqual([0]);
  });

  test("behind a checkpoint", () => {
    const own = newContext("local[1]", { "spark.executor.memory": "64k" });
    let rdd = large(own);
    for (let round = 0; round < ROUNDS; round++) {
      rdd = rdd.repartition(1).localCheckpoint();
      expect(rdd.count()).toBe(1);
    }
    expect(scratchFiles(own).length).toBeLessThan(ROUNDS);
  });
});
