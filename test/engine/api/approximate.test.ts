import { expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { HyperLogLog } from "../../../src/engine/stats/hyper-log-log.js";
import { estimateTotal } from "../../../src/engine/stats/partial-result.js";
import { sharedContext, upTo } from "../harness.js";

const sc = sharedContext();

test.each([
  [0.2, 300],
  [0.05, 200],
  [0.05, 1500],
  [0.05, 10_000],
  [0.02, 10_000],
])("the standard error is within %f for %i distinct values", (relativeSD, count) => {
  const errors = upTo(60).map((trial) => {
    const sketch = new HyperLogLog(HyperLogLog.precisionFor(relativeSD));
    for (let n = 0; n < count; n++) sketch.add(`visitor-${trial * count + n}`);
    return sketch.cardinality() / count - 1;
  });
  // Sixty trials measure a standard error to about a tenth of itself.
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(1.2 * relativeSD);
});

test("few and many distinct values get Spark 3.5's own estimate", () => {
  const numbers = (count: number) => sc.parallelize(range(1, count + 1), 4);
  expect([0.1, 0.05, 0.01].map((error) => numbers(10_000).countApproxDistinct(error))).toEqual([8224, 9760, 9947]);
  expect(numbers(100).countApproxDistinct()).toBe(99);
  expect(
    numbers(300)
      .map((n) => [`é${n}`, n])
      .countApproxDistinct(),
  ).toBe(296);
  expect(
    numbers(300)
      .map((n) => `a long enough word ñ ${n}`)
      .countApproxDistinct(),
  ).toBe(316);
  expect(
    numbers(10_000)
      .keyBy((n) => n % 3)
      .countApproxDistinctByKey(0.1)
      .sortByKey()
      .values()
      .collect(),
  ).toEqual([3074, 3055, 2985]);
});

test("equal objects count once, in whatever order they list their fields", () => {
  expect(
    sc
      .parallelize([
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ])
      .countApproxDistinct(),
  ).toBe(1);
});

test("sketches of overlapping partitions merge, for all keys and for each", () => {
  const pairs = sc.parallelize(range(60_000), 4).map((n) => [n % 2, `user-${n % 20_000}`]);
  expect(Math.abs(pairs.countApproxDistinct(0.02) - 20_000)).toBeLessThan(3 * 0.02 * 20_000);
  expect(Math.abs(pairs.countApproxDistinct(14, 0) - 20_000)).toBeLessThan(3 * 0.01 * 20_000);
  const errors = pairs
    .countApproxDistinctByKey(0.02)
    .values()
    .map((count) => Math.abs(count - 10_000));
  expect(errors.max()).toBeLessThan(3 * 0.02 * 10_000);
});

test("bounds from some partitions hold the total as often as their confidence says", () => {
  const hits = upTo(200).filter((trial) => {
    const sizes = upTo(40).map((index) => 500 + (((trial * 40 + index) ** 2 * 7919) % 1009));
    const total = sizes.reduce((a, b) => a + b);
    const { low, high } = estimateTotal(sizes.slice(0, 8), sizes.length, 0.95, "sum");
    return low <= total && total <= high && high < 2 * total;
  });
  expect(hits.length).toBeGreaterThanOrEqual(190);
});

test("a count with no time has bounds at once, and the exact value later", async () => {
  const result = sc.parallelize(range(1000), 10).countApprox(0);
  expect(result.initialValue.low).toBeLessThanOrEqual(1000);
  expect(result.initialValue.high).toBeGreaterThanOrEqual(1000);
  expect(await new Promise((resolve) => result.map(({ mean }) => mean).onComplete(resolve))).toBe(1000);
  expect(result.getFinalValue()).toMatchObject({ low: 1000, high: 1000, confidence: 1 });
});

test("a failure after the timeout reaches onFail", async () => {
  const failing = sc.parallelize([1]).filter(() => JSON.parse("{"));
  const failure = new Promise((_, reject) => failing.countApprox(0).onFail(reject));
  await expect(failure).rejects.toThrow("JSON");
});

test("a large Poisson mean gives that many copies on average", () => {
  const copies = sc.parallelize(range(400), 2).sample(true, 90, 1).count();
  expect(Math.abs(copies - 36_000)).toBeLessThan(4 * Math.sqrt(36_000));
});
