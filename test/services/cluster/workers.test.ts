import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { lastJob, sharedContext, upTo } from "../../engine/harness.js";
import { captureWarnings, fileWith } from "../../engine/io/helpers.js";
import { ROOT } from "../../run-shell.js";
import { executorProcess, processes } from "./processes.js";

const sc = sharedContext();

test("each executor has one Node process for all of its tasks, which runs a shipped copy of the engine", () => {
  const pids = () =>
    sc
      .parallelize(range(0, 40), 40)
      .map(() => process.pid)
      .collect();
  const used = new Set([...pids(), ...pids()]);
  const nodes = processes().filter(({ pid }) => used.has(pid));
  const executors = sc.statusTracker.getExecutorIds().map((id) => executorProcess(sc, id).pid);
  expect([used.size, nodes.map(({ parent }) => parent).sort()]).toEqual([2, executors.sort()]);
  for (const { command } of nodes) expect(command.split(" ")[1].indexOf(ROOT)).toBeGreaterThan(0);
});

test("preferred locations reach Spark", () => {
  const wanted = upTo(6).map((n) => sc.statusTracker.getExecutorIds()[n % 3 === 0 ? 1 : 0]);
  const placed = sc.makeRDD(upTo(6), { preferredLocations: wanted.map((id) => [`executor_127.0.0.1_${id}`]) });
  const ran = upTo(6).map((partition) => {
    sc.runJob(placed.map(String), (records) => records.toArray(), [partition]);
    return lastJob(sc).stages[0].tasks[0].executor;
  });
  expect(ran).toEqual(wanted);
});

test("a record of many pieces passes through a shuffle, the cache and a result", () => {
  const text = (n: number) => `${n}`.repeat(9_000_000);
  const moved = sc.parallelize([1, 2], 2).map(text).repartition(1).cache();
  for (let i = 0; i < 2; i++) expect(moved.collect().join() === [1, 2].map(text).join()).toBe(true);
});

test("a shuffle may be far larger than what the driver can take", () => {
  // The driver's JVM has the default heap of 1 GB.
  const wide = sc.parallelize(range(0, 1200), 8).map((n) => [n % 16, Buffer.alloc(2 ** 20, n)] as const);
  const sizes = wide.repartition(8).map(([, bytes]) => bytes.length / 2 ** 20);
  expect(sizes.sum()).toBe(1200);
});

test("a file that only the driver has seen is named, with what to do", () => {
  const file = fileWith("a.txt", "a");
  const lines = sc.textFile(file);
  lines.getNumPartitions();
  rmSync(file);
  expect(() => lines.count()).toThrow(`A worker cannot see ${file}: keep it in a folder that all machines share`);
});

test("what a task prints is cut at the limit, with a warning", () => {
  const lines = captureWarnings();
  sc.parallelize([1], 1).foreach(() => console.error("x".repeat(2 ** 20 + 9)));
  expect(lines.filter(Boolean).map((line) => (line[0] === "x" ? line.length : line))).toEqual([
    2 ** 20,
    "warning: partition 0 printed 1048586 characters, and a task on Spark shows its first 1048576",
  ]);
});
