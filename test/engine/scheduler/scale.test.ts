import { expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { localTest, ON_SPARK } from "../../back-end.js";
import { ascending, killExecutors, lastJob, sharedContext } from "../harness.js";

const sc = sharedContext();
const DEPTH = 10_000;

localTest("coalesce takes 1,000,000 partitions to 100,000 without a shuffle", () => {
  const fewer = sc.parallelize(range(0, 1_000_000), 1_000_000).coalesce(100_000);
  expect(fewer.getNumPartitions()).toBe(100_000);
  expect(fewer.sum()).toBe(499_999_500_000);
  expect(lastJob(sc).stages).toHaveLength(1);
});

test("10,000 maps in a row", () => {
  let rdd = sc.parallelize([1, 2, 3], 2);
  for (let i = 0; i < DEPTH; i++) rdd = rdd.map((n) => n + 1);
  expect(rdd.collect()).toEqual([DEPTH + 1, DEPTH + 2, DEPTH + 3]);
});

localTest("10,000 unions in a row, with an accumulator that every task needs a copy of", () => {
  let rdd = sc.parallelize([0], 1);
  for (let i = 1; i <= DEPTH; i++) rdd = rdd.union(sc.parallelize([i], 1));
  const total = sc.longAccumulator();
  rdd.foreach((n) => total.add(n));
  expect([total.count, total.value]).toEqual([DEPTH + 1, 50_005_000]);
});

localTest("10,000 shuffles in a row", () => {
  let rdd = sc.parallelize([1, 2, 2, 3], 1);
  for (let i = 0; i < DEPTH; i++) rdd = rdd.distinct();
  expect(rdd.collect().sort(ascending)).toEqual([1, 2, 3]);
  expect(lastJob(sc).stages).toHaveLength(DEPTH + 1);
});

test("a deep lineage is recomputed when all of it is lost", () => {
  let rdd = sc.parallelize([1, 2, 2, 3], 1);
  const depth = ON_SPARK ? 100 : 500;
  for (let i = 0; i < depth; i++) rdd = rdd.distinct();
  rdd.count();
  killExecutors(sc);
  expect(rdd.collect().sort(ascending)).toEqual([1, 2, 3]);
  expect(lastJob(sc).stages.flatMap(({ tasks }) => tasks)).toHaveLength(depth + 1);
});
