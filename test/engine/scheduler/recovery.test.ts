import { rmSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { range, StorageLevel, type RDD, type ShuffleDependency, type SparkContext } from "../../../src/index.js";
import { localTest, ON_SPARK } from "../../back-end.js";
import {
  ascending,
  byKey,
  cachedBlocks,
  deleteScratchFiles,
  killExecutors,
  lastJob,
  newContext,
  partitionsRun,
  scratchFiles,
  sharedContext,
  upTo,
  watched,
} from "../harness.js";

const sc = sharedContext();
const SUMS = [
  [0, 2450],
  [1, 2500],
];
const sumsByParity = (context: SparkContext, partitions = 4) =>
  context
    .parallelize(range(0, 100), partitions)
    .map((n) => [n % 2, n])
    .reduceByKey((a, b) => a + b, 2);

function dropMapOutput(shuffled: RDD<unknown>, partition: number) {
  shuffled.context.driver.client.call("drop", (shuffled.dependencies[0] as ShuffleDependency).ref.key, partition);
}

localTest("killExecutor says whether there was such an executor", () => {
  const [id] = sc.statusTracker.getExecutorIds();
  expect([sc.killExecutor(id), sc.killExecutor(id)]).toEqual([true, false]);
});

describe("a lost cache block", () => {
  localTest("is recomputed, and no other is", () => {
    const [rdd, computed] = watched(sc.parallelize(range(0, 100), 4));
    rdd.cache().count();
    expect(computed()).toEqual([0, 1, 2, 3]);
    sc.driver.client.call("drop", rdd.persistence.cacheKey!, 2);
    expect(rdd.collect()).toEqual(upTo(100));
    expect(computed()).toEqual([2]);
    expect(cachedBlocks(rdd)).toHaveLength(4);
  });

  test("goes with its executor", () => {
    const [rdd, computed] = watched(sc.parallelize(range(0, 100), 6));
    rdd.cache().count();
    computed();
    const [victim] = cachedBlocks(rdd)[0].executors;
    const held = cachedBlocks(rdd).filter(({ executors }) => executors[0] === victim);
    killExecutors(sc, [victim]);
    expect(rdd.collect()).toEqual(upTo(100));
    expect(computed()).toEqual(held.map(({ partition }) => partition));
  });

  localTest.each([
    ["deleted", (file: string) => rmSync(file)],
    ["cut short", (file: string) => truncateSync(file, 20)],
  ])("is recomputed when its file is %s", (_, damage) => {
    const own = newContext();
    const [rdd, computed] = watched(own.parallelize(range(0, 100), 3));
    rdd.persist(StorageLevel.DISK_ONLY).count();
    computed();
    damage(scratchFiles(own)[0]);
    expect(rdd.collect()).toEqual(upTo(100));
    expect(computed()).toHaveLength(1);
  });

  localTest("is awaited again if an async function made it", () => {
    const rdd = sc.parallelize(range(0, 10), 2).map(async (n) => n * 2);
    rdd.persist(StorageLevel.DISK_ONLY).count();
    deleteScratchFiles(sc);
    expect(rdd.collect()).toEqual(upTo(10).map((n) => n * 2));
    expect(rdd.collect()).toEqual(upTo(10).map((n) => n * 2));
  });

  localTest("brings back the shuffle behind it, but only then", () => {
    const sums = sumsByParity(sc).cache();
    sums.count();
    dropMapOutput(sums, 3);
    expect(sums.collect()).toEqual(SUMS);
    expect(partitionsRun(lastJob(sc))).toEqual([[], [0, 1]]);
    sc.driver.client.call("drop", sums.persistence.cacheKey!, 1);
    expect(sums.collect()).toEqual(SUMS);
    expect(partitionsRun(lastJob(sc))).toEqual([[3], [0, 1]]);
  });

  test("is no trouble in a stage that reads 50 lost shuffles", () => {
    const all = sc.union(upTo(50).map(() => sumsByParity(sc, 1).cache().values()));
    all.count();
    killExecutors(sc);
    expect(all.collect()).toEqual(upTo(50).flatMap(() => [2450, 2500]));
  });
});

describe("a stage", () => {
  test("that has finished is skipped by later jobs", () => {
    const sums = sumsByParity(sc);
    sums.count();
    expect(partitionsRun(lastJob(sc))).toEqual([upTo(4), [0, 1]]);
    expect(sums.mapValues(String).lookup(1)).toEqual(["2500"]);
    expect(partitionsRun(lastJob(sc))).toEqual([[], [1]]);
    expect(lastJob(sc).stages.filter(({ isSkipped }) => isSkipped)).toHaveLength(1);
  });

  localTest("runs again for its missing partitions only", () => {
    const sums = sumsByParity(sc);
    sums.count();
    for (const partition of [1, 3]) dropMapOutput(sums, partition);
    expect(sums.collect()).toEqual(SUMS);
    expect(partitionsRun(lastJob(sc))).toEqual([
      [1, 3],
      [0, 1],
    ]);
  });

  test("runs again for what a dead executor wrote", () => {
    const sums = sumsByParity(sc, 8);
    sums.count();
    const { tasks } = lastJob(sc).stages.find(({ shuffleId }) => shuffleId !== undefined)!;
    const lost = tasks.filter(({ executor }) => executor === tasks[0].executor).map(({ partition }) => partition);
    killExecutors(sc, [tasks[0].executor]);
    expect(sums.collect()).toEqual(SUMS);
    expect(partitionsRun(lastJob(sc))).toEqual([lost.sort(ascending), [0, 1]]);
  });

  localTest("is not run again for a child whose output is still there", () => {
    const sums = sumsByParity(sc);
    const swapped = sums.map(([parity, sum]) => [sum, parity]).groupByKey(1);
    swapped.count();
    dropMapOutput(sums, 2);
    swapped.count();
    expect(partitionsRun(lastJob(sc))).toEqual([[], [0]]);
    dropMapOutput(swapped, 1);
    expect(byKey(swapped.collect())).toEqual(SUMS.map(([parity, sum]) => [sum, [parity]]));
    expect(partitionsRun(lastJob(sc))).toEqual([[2], [1], [0]]);
  });

  test("keeps what it wrote for a job that failed later", () => {
    const sums = sumsByParity(sc);
    expect(() => sums.map(() => JSON.parse("{")).count()).toThrow(/JSON/);
    expect(sums.collect()).toEqual(SUMS);
    expect(partitionsRun(lastJob(sc))).toEqual([[], [0, 1]]);
  });
});

describe.skipIf(ON_SPARK)("shuffle files that vanish", () => {
  /** Every map output is too large for memory. */
  function shuffledOnDisk(maps: number) {
    const own = newContext("local[2]", { "spark.executor.memory": "16k" });
    const pairs = own.parallelize(range(0, maps), maps).map((n) => [n, "x".repeat(5000)]);
    const keys = pairs.groupByKey(2).keys();
    keys.count();
    expect(scratchFiles(own)).toHaveLength(maps);
    return { own, keys };
  }

  test("are missed by a reducer, and only that map task runs again", () => {
    const { own, keys } = shuffledOnDisk(4);
    rmSync(scratchFiles(own)[0]);
    expect(keys.collect().sort(ascending)).toEqual(upTo(4));
    expect(partitionsRun(lastJob(own), "fetchFailed")[1]).not.toEqual([]);
    expect(partitionsRun(lastJob(own)).map(({ length }) => length)).toEqual([1, 2]);
  });

  test("are all made again in one attempt, even if the scratch folder went too", () => {
    const { own, keys } = shuffledOnDisk(60);
    rmSync(own.driver.scratch, { recursive: true });
    expect(keys.collect().sort(ascending)).toEqual(upTo(60));
    expect(partitionsRun(lastJob(own))).toEqual([upTo(60), [0, 1]]);
  });

  test("give no partial answer when the user's function catches every error", () => {
    const own = newContext("local[2]", { "spark.executor.memory": "16k" });
    const moved = own.parallelize(["x".repeat(5000), "y".repeat(5000)], 2).repartition(1);
    moved.count();
    deleteScratchFiles(own);
    const careless = moved.mapPartitions((records) => {
      try {
        return [records.toArray().length];
      } catch {
        return [0];
      }
    });
    expect(careless.cache().collect()).toEqual([2]);
  });
});
