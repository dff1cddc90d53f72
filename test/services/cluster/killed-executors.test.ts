import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { range, type RDD } from "../../../src/index.js";
import { killExecutors, lastJob, sharedContext, until, upTo } from "../../engine/harness.js";
import { folderWith } from "../../run-shell.js";
import { awaitExecutors, executorProcess, processes } from "./processes.js";

const sc = sharedContext("local[2,4]");
const GROUPS = upTo(7).map((key) => [key, upTo(7000).filter((n) => n % 7 === key)]);
const pairs = () => sc.parallelize(range(0, 7000), 6).map((n): [number, number] => [n % 7, n]);

/** The first task to reach the last partition hangs there, until `kill` ends its executor's JVM. */
function hanging<T>(rdd: RDD<T>) {
  const [marker, last] = [join(folderWith(), "pid"), rdd.getNumPartitions() - 1];
  const held = rdd.mapPartitionsWithIndex((index, records) => {
    if (index < last || existsSync(marker)) return records as Iterable<never>;
    writeFileSync(marker, String(process.pid));
    for (;;);
  }) as RDD<T>;
  async function kill() {
    await until(() => existsSync(marker) && readFileSync(marker).length > 0);
    const node = processes().find(({ pid }) => pid === Number(readFileSync(marker, "utf8")))!;
    const id = sc.statusTracker.getExecutorIds().find((id) => executorProcess(sc, id).pid === node.parent)!;
    process.kill(node.parent, "SIGKILL");
    await until(() => !processes().some(({ pid }) => pid === node.pid));
    onTestFinished(() => void awaitExecutors(sc, [id]));
  }
  return { held, kill };
}

const tasksOfLastJob = (outcome: string) =>
  lastJob(sc).stages.flatMap(({ tasks }) => tasks.filter((task) => task.outcome === outcome)).length;

test("one that is killed in a map stage changes no answer", async () => {
  const { held, kill } = hanging(pairs());
  const groups = held.groupByKey(7).collectAsync();
  await kill();
  expect(await groups).toEqual(GROUPS);
  expect(tasksOfLastJob("failed")).toBe(1);
});

test("nor does one that is killed in a reduce stage, whose shuffle files go with it", async () => {
  const { held, kill } = hanging(pairs().groupByKey(7));
  const seen = sc.collectionAccumulator<unknown>();
  const done = held.foreachAsync((group) => seen.add(group));
  await kill();
  await done;
  expect(seen.value).toEqual(GROUPS);
  expect(tasksOfLastJob("succeeded")).toBeGreaterThan(6 + 7);
});

test("nor do any that are killed between jobs, with their cached blocks, shuffle files and broadcasts", () => {
  const names = sc.broadcast(upTo(100_000).map((n) => `key ${n}`));
  const named = pairs()
    .cache()
    .groupByKey(7)
    .map(([key, values]) => [names.value[key], values])
    .cache();
  const sorted = named.sortByKey(false, 3);
  const expected = GROUPS.map(([key, values]) => [`key ${key}`, values]).reverse();
  expect(sorted.collect()).toEqual(expected);
  killExecutors(sc, sc.statusTracker.getExecutorIds().slice(1));
  expect(sorted.collect()).toEqual(expected);
  killExecutors(sc);
  expect(sorted.collect()).toEqual(expected);
  expect(tasksOfLastJob("succeeded")).toBe(6 + 7 + 3);
});
