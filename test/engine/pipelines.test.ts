import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { announceTag, tags } from "../../src/engine/index.js";
import { TaskContext, type RDD, type SparkContext } from "../../src/index.js";
import { ON_SPARK } from "../back-end.js";
import { newContext, scratchFiles } from "./harness.js";
import { pipelines, plainAnswer, runSteps, sorted, type Pipeline, type Row } from "./pipelines.js";

/** For a longer search: PIPELINE_SEED=7 PIPELINE_RUNS=2000 npx vitest run test/engine/pipelines */
const SEARCH = { seed: Number(process.env.PIPELINE_SEED ?? 1), numRuns: Number(process.env.PIPELINE_RUNS ?? 40) };
const TIMEOUT = SEARCH.numRuns * (ON_SPARK ? 10_000 : 2000);

/** The pipeline's last RDD. `prepare` is given each RDD before the next step is. */
function build(sc: SparkContext, pipeline: Pipeline, prepare = (rdd: RDD<Row>) => rdd) {
  const source = prepare(sc.parallelize(pipeline.rows, pipeline.slices));
  return runSteps(pipeline, source, ({ onRDD }, ...args) => prepare(onRDD(...args))).at(-1)!;
}

test("the engine agrees with plain arrays", { timeout: TIMEOUT }, () => {
  const sc = newContext();
  const property = fc.property(pipelines, (pipeline) => {
    expect(sorted(build(sc, pipeline).collect())).toEqual(plainAnswer(pipeline));
  });
  fc.assert(property, SEARCH);
});

test("so it does with a tiny budget and random faults", { timeout: TIMEOUT }, () => {
  const sc = newContext("local[2,4]", { "spark.executor.memory": "16k" });
  const seen = new Set<string>();

  const losses = {
    executor: (n: number) => sc.killExecutor(sc.statusTracker.getExecutorIds()[n % 2]),
    files: (n: number) => scratchFiles(sc).forEach((file, i) => (i + n) % 2 === 0 && rmSync(file, { force: true })),
    blocks(n: number) {
      // Storage keys count up, so these are the latest shuffles and caches.
      const { key } = sc.driver.cleaner.lease(undefined);
      for (let back = 1; back < 20; back++) sc.driver.client.call("drop", key - back, (n + back) % 4);
    },
  };
  // Spark's files and blocks are its own, and an executor takes seconds to replace: see recovery.test.ts for that.
  const maxLength = ON_SPARK ? 0 : 3;
  const faults = fc.record({
    unluckyValue: fc.nat(30),
    kills: fc.nat(7).map((n) => n === 0),
    losses: fc.array(fc.tuple(fc.constantFrom("executor", "files", "files", "blocks", "blocks"), fc.nat(3)), {
      maxLength,
    }),
  });

  const property = fc.property(pipelines, faults, (pipeline, { unluckyValue, kills, losses: chosen }) => {
    const trip = ([, value]: Row) => {
      const task = TaskContext.get();
      if (value % 31 !== unluckyValue || task.attemptNumber() > 0) return true;
      if (kills && task.partitionId() === 0 && task.stageId() % 2 === 0) process.exit(1);
      throw new Error("unlucky");
    };
    const rdd = build(sc, pipeline, (step) => step.filter(trip));
    const expected = plainAnswer(pipeline);
    expect(sorted(rdd.collect())).toEqual(expected);
    for (const [loss, n] of chosen) losses[loss](n);
    expect(sorted(rdd.collect())).toEqual(expected);
    for (const { outcome, spilledBytes } of sc.statusTracker
      .getJobs()
      .slice(-2)
      .flatMap(({ stages }) => stages.flatMap(({ tasks }) => tasks)))
      seen.add(spilledBytes > 0 ? "spilled" : outcome);
  });
  fc.assert(property, SEARCH);
  expect([...seen].sort()).toEqual(["failed", ...(ON_SPARK ? [] : ["fetchFailed"]), "spilled", "succeeded"]);
});

test("wrong, mixed or erased types give the same records", { timeout: TIMEOUT }, () => {
  const sc = newContext();
  const { ANY, DOUBLE, INT, LONG, NOTHING, STRING, arrayOf, tupleOf } = tags;
  const scalars = fc.constantFrom(INT, LONG, DOUBLE, STRING, ANY, NOTHING);
  const pairs = fc.tuple(scalars, scalars).map((pair) => tupleOf(...pair));
  const anyTags = fc.array(fc.oneof({ arbitrary: pairs, weight: 4 }, scalars, scalars.map(arrayOf)), { minLength: 8 });

  const property = fc.property(pipelines, anyTags, (pipeline, chosen) => {
    const left = [...chosen];
    // The partitioner is kept, so keys that were placed under one type are then taken for another.
    const retag = (rdd: RDD<Row>) =>
      rdd.mapPartitions((rows) => rows, true, ...announceTag("mapPartitions", left.pop()!));
    const rdd = build(sc, pipeline, retag);
    const expected = plainAnswer(pipeline);
    expect(rdd.elementTag).toBe(chosen[left.length]);
    expect(sorted(rdd.collect())).toEqual(expected);
    const [key] = expected.at(0) ?? [0];
    expect(sorted(rdd.lookup(key).map((value) => [key, value]))).toEqual(expected.filter(([k]) => k === key));
  });
  fc.assert(property, SEARCH);
});
