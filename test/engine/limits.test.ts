import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../../src/index.js";
import { localTest } from "../back-end.js";
import { folderWith } from "../run-shell.js";
import { newContext, sharedContext } from "./harness.js";

const sc = sharedContext("local[2]", { "spark.driver.maxResultSize": "100k", "spark.files.maxLineSize": "100k" });

test("the defaults are those that the docs state", () => {
  const limits = { maxResultSize: 2 ** 30, maxLineSize: 256 * 2 ** 20, maxPartitions: 10_000_000 };
  expect(newContext().driver.settings).toMatchObject(limits);
});

test("a result past spark.driver.maxResultSize is refused, from one task or from many", () => {
  for (const partitions of [1, 30]) {
    const large = sc.parallelize(range(0, 30), partitions).map(() => "x".repeat(10_000));
    expect(() => large.collect()).toThrow("bigger than spark.driver.maxResultSize");
    expect(() => large.reduce((a, b) => a + b)).toThrow("bigger than spark.driver.maxResultSize");
    expect(large.take(3)).toHaveLength(3);
  }
});

test("an endless result is refused as soon as it passes the limit", () => {
  const endless = sc.parallelize([1], 1).flatMap(function* (n) {
    for (;;) yield n;
  });
  expect(() => endless.collect()).toThrow("spark.driver.maxResultSize");
});

test("a line past spark.files.maxLineSize is refused, and one of just that size is read", () => {
  const folder = folderWith({ fits: `a\n${"x".repeat(102_400)}\r\nb`, long: `a\n${"x".repeat(102_401)}\nb` });
  expect(sc.textFile(join(folder, "fits"), 3).count()).toBe(3);
  const long = join(folder, "long");
  expect(() => sc.textFile(long).count()).toThrow(/long has a line longer than .* raise spark.files.maxLineSize/);
  expect(() => sc.wholeTextFiles(long).count()).toThrow("raise spark.files.maxLineSize");
});

test("more than 10,000,000 partitions are refused before any job runs", () => {
  const jobs = sc.statusTracker.getJobs().length;
  const wide = sc.parallelize([1], 4000);
  for (const tooMany of [
    () => sc.parallelize([1], 10_000_001),
    () => sc.range(0, 5, 1, 10_000_001),
    () => sc.textFile("any", 10_000_001),
    () => wide.repartition(10_000_001),
    () => wide.keyBy(String).groupByKey(10_000_001),
    () => wide.sortBy(String, true, 10_000_001),
    () => wide.cartesian(wide),
  ]) {
    expect(() => tooMany().count()).toThrow("more than the limit of 10000000: raise spark.rdd.maxPartitions");
  }
  expect(sc.statusTracker.getJobs()).toHaveLength(jobs);
});

localTest("that limit can be raised", () => {
  const raised = newContext("local", { "spark.rdd.maxPartitions": "20000000" });
  expect(raised.parallelize(range(0, 20_000_000), 20_000_000).first()).toBe(0);
});

localTest.each([
  ["spark.executor.memory", "lots", "should be a size such as 512m or 2g"],
  ["spark.executor.memory", "1k", "must be at least 16k"],
  ["spark.default.parallelism", "0", "must be positive"],
  ["spark.rdd.maxPartitions", "1e9", "should be a whole number"],
])("%s=%s is refused", (key, value, reason) => {
  expect(() => newContext("local", { [key]: value })).toThrow(`${key} ${reason}`);
});
