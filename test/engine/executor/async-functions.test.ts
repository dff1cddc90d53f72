import { readFileSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { range, type RDD } from "../../../src/index.js";
import { folderWith } from "../../run-shell.js";
import { ascending, sharedContext, upTo } from "../harness.js";

const sc = sharedContext();
const numbers = () => sc.parallelize(range(0, 8), 2);
/** Earlier records take longer, so any overlap would show as disorder. */
const slowly = async (n: number) => (await sleep(8 - n), n);

test("map, filter and flatMap are awaited in order", () => {
  const odd = numbers()
    .map(slowly)
    .filter(async (n) => (await slowly(n)) % 2 === 1);
  expect(odd.flatMap(async (n) => [n, -n]).collect()).toEqual([1, -1, 3, -3, 5, -5, 7, -7]);
});

test("foreach is awaited in order", () => {
  const file = join(folderWith(), "log");
  sc.parallelize(range(0, 8), 1).foreach(async (n) => appendFile(file, String(await slowly(n))));
  expect(readFileSync(file, "utf8")).toBe("01234567");
});

test.each<[string, (rdd: RDD<number>) => RDD<number>]>([
  ["mapPartitions", (rdd) => rdd.mapPartitions((records) => records.toArray())],
  ["async mapPartitions", (rdd) => rdd.mapPartitions(async (records) => records.toArray()).map(slowly)],
  [
    "an async generator",
    (rdd) =>
      rdd.mapPartitions(async function* (records) {
        yield* records;
      }),
  ],
  ["glom", (rdd) => rdd.glom().flatMap((list) => list)],
  ["cache", (rdd) => rdd.cache()],
  ["coalesce", (rdd) => rdd.coalesce(1)],
  ["union", (rdd) => rdd.union(rdd).distinct()],
  ["zip", (rdd) => rdd.zip(rdd).keys()],
  ["zipWithIndex", (rdd) => rdd.zipWithIndex().keys()],
  ["cartesian", (rdd) => rdd.cartesian(sc.parallelize([0], 1)).keys()],
  ["sortBy", (rdd) => rdd.sortBy((n) => n)],
  [
    "a join in place",
    (rdd) => ((placed) => placed.join(placed).keys())(rdd.groupBy((n) => n).mapValues(async (v) => v)),
  ],
  ["pipe", (rdd) => rdd.pipe("cat").map(Number)],
])("its records reach %s", (_, after) => {
  const rdd = after(numbers().map(slowly));
  for (const answer of [rdd.collect(), rdd.collect()]) expect(answer.sort(ascending)).toEqual(upTo(8));
});

test("take stops awaiting when it has enough", () => {
  const calls = sc.longAccumulator();
  const counted = numbers().map(async (n) => (calls.add(1), n));
  expect([counted.take(2), calls.value]).toEqual([[0, 1], 2]);
});

test("a rejection fails the task, and names the record", () => {
  const failing = numbers().map(async (n) => (n === 5 ? Promise.reject(new Error("no answer")) : n));
  expect(() => failing.count()).toThrow(/^no answer\n.*partition 1\n {2}on the record 5$/);
});

/* eslint-disable @typescript-eslint/no-explicit-any -- these are the mistakes that types would catch */
test.each<[string, (rdd: any) => unknown, RegExp]>([
  ["map", (rdd) => rdd.map((n: number) => slowly(n)).count(), /write it as `async/],
  ["filter", (rdd) => rdd.filter((n: number) => slowly(n)).count(), /write it as `async/],
  ["foreach", (rdd) => rdd.foreach((n: number) => slowly(n)), /write it as `async/],
  ["flatMap", (rdd) => rdd.flatMap((n: number) => [slowly(n)]).count(), /Promise/],
  [
    "flatMapValues",
    (rdd) =>
      rdd
        .keyBy(String)
        .flatMapValues((n: number) => [slowly(n)])
        .count(),
    /Promise/,
  ],
  ["mapPartitions", (rdd) => rdd.mapPartitions((all: number[]) => all.map(slowly)).count(), /Promise/],
  ["async mapPartitions", (rdd) => rdd.mapPartitions(async (all: number[]) => all.map(slowly)).count(), /Promise/],
  ["a pair", (rdd) => rdd.map((n: number) => [n, slowly(n)]).collect(), /record holds a Promise/],
  ["parallelize", () => sc.parallelize([slowly(1)]).collect(), /record holds a Promise/],
  ["reduce", (rdd) => rdd.reduce(slowly), /reduce cannot await/],
  ["reduceByKey", (rdd) => rdd.keyBy(String).reduceByKey(slowly), /reduceByKey cannot await/],
])("a promise does not slip through %s", (_, run, message) => {
  expect(() => run(numbers())).toThrow(message);
});
