import { expect, test } from "vitest";
import { range, TaskContext } from "../../../src/index.js";
import { localTest, ON_SPARK } from "../../back-end.js";
import { lastJob, newContext, partitionsRun, sharedContext, until, upTo } from "../harness.js";

const sc = sharedContext("local[2,3]", { "spark.executor.memory": "64m" });
const numbers = () => sc.parallelize(range(0, 40), 4);
const attempt = () => TaskContext.get().attemptNumber();

function failEarlyAttempts(n: number, failures: number) {
  if (n === 25 && attempt() < failures) throw new Error(`attempt ${attempt()} failed`);
  return n;
}

test("a failed task is retried, and no other is", () => {
  const flaky = numbers().map((n) => failEarlyAttempts(n, 2));
  expect(flaky.collect()).toEqual(upTo(40));
  expect(partitionsRun(lastJob(sc), "failed")).toEqual([[2, 2]]);
  expect(partitionsRun(lastJob(sc))).toEqual([upTo(4)]);
});

test("a failed map task adds nothing to its shuffle", () => {
  const flaky = numbers().map((n) => [0, failEarlyAttempts(n, 1)]);
  expect(flaky.groupByKey(1).collect()).toEqual([[0, upTo(40)]]);
  expect(partitionsRun(lastJob(sc), "failed")).toEqual([[2], []]);
});

test("the job fails when a task has used up its attempts", () => {
  const broken = numbers().map((n) => failEarlyAttempts(n, 3));
  expect(() => broken.count()).toThrow(/^attempt 2 failed\n.*partition 2, failed 3 times\n {2}on the record 25$/);
  expect(lastJob(sc).status).toBe("failed");
  expect(numbers().count()).toBe(40);
});

test("without F, a task has one attempt", () => {
  const own = newContext("local[2]", { "spark.executor.memory": "64m" });
  const flaky = own.parallelize([25], 1).map((n) => failEarlyAttempts(n, 1));
  expect(() => flaky.count()).toThrow("attempt 0 failed");
  expect(partitionsRun(lastJob(own), "failed")).toEqual([[0]]);
});

test("an action's accumulator updates count once", () => {
  const seen = sc.collectionAccumulator<number>();
  numbers().foreach((n) => seen.add(failEarlyAttempts(n, 2)));
  expect(seen.value).toEqual(upTo(40));
});

function exhaustHeap() {
  for (const hoard = []; ;) hoard.push(new Array(1_000_000).fill(0.5));
}

const throwLater = () => new Promise(() => setTimeout(() => JSON.parse("{")));

test.each([
  ["exits", () => process.exit(3)],
  ["runs out of heap", exhaustHeap],
  ["has an uncaught error", throwLater],
])("an executor that %s is replaced, and its task retried", (_, die) => {
  const before = sc.statusTracker.getExecutorIds();
  const total = sc.longAccumulator();
  numbers().foreach(async (n) => {
    total.add(n);
    if (n === 25 && attempt() === 0) await die();
  });
  expect(total.value).toBe(780);
  expect(partitionsRun(lastJob(sc), "failed")).toEqual([[2]]);
  // On Spark, the executor is the JVM, which outlives its Node process.
  const after = sc.statusTracker.getExecutorIds();
  expect(after.map((id) => before.includes(id)).sort()).toEqual([ON_SPARK, true]);
});

test("a dead executor's error says what happened, and the context lives on", () => {
  const own = newContext("local[1]", { "spark.executor.memory": "64m" });
  const setting = ON_SPARK ? "spark.engine.nodeMemory" : "--executor-memory";
  expect(() => own.parallelize([1]).foreach(() => process.exit(3))).toThrow(/Executor \d+ died: it exited with code 3/);
  expect(() => own.parallelize([1]).foreach(exhaustHeap)).toThrow(new RegExp(`ran out of heap .* Raise ${setting}`));
  expect(own.parallelize([1, 2]).sum()).toBe(3);
});

localTest("an executor that dies in a reducer takes its map outputs along, and they are made again", () => {
  const own = newContext("local[1,2]");
  const sums = own
    .parallelize(range(0, 40), 2)
    .map((n) => [n % 3, 1])
    .reduceByKey((a, b) => a + b, 3)
    .map(([key, count]) => (key === 1 && attempt() === 0 ? process.exit(1) : count));
  expect(sums.collect()).toEqual([14, 13, 13]);
  expect(partitionsRun(lastJob(own))).toEqual([
    [0, 0, 1, 1],
    [0, 1, 2],
  ]);
});

localTest("a reducer that kills every executor fails for that reason, after its attempts", () => {
  const own = newContext("local[1,3]");
  const moved = own.parallelize([1], 1).repartition(1);
  expect(() => moved.foreach(() => process.exit(1))).toThrow(/exited with code 1\n.*failed 3 times/);
  expect(partitionsRun(lastJob(own))).toEqual([[0, 0, 0], []]);
});

localTest("an executor can be killed while it runs a task", async () => {
  const stuck = sc.parallelize([7], 1).map((n) => {
    while (attempt() === 0);
    return n;
  });
  const result = stuck.collectAsync();
  await until(() => sc.statusTracker.getActiveJobIds().length > 0);
  // A lone task goes to the first executor.
  sc.killExecutor(sc.statusTracker.getExecutorIds()[0]);
  expect(await result).toEqual([7]);
  expect(partitionsRun(lastJob(sc), "failed")).toEqual([[0]]);
});
