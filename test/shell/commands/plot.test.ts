import fc from "fast-check";
import { expect, test } from "vitest";
import { addHistogram, addNumber, binsOf, emptyHistogram } from "../../../src/engine/looking/histogram.js";
import { runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

test("draws numbers and pairs, and says what it has not drawn", () => {
  expectTranscript(`
ts> :plot sc.parallelize([-1, 1, 1, NaN, Infinity, null], 3)
-1  1  █████████████████████████
 0  0
 1  2  ██████████████████████████████████████████████████
3 numbers, from -1 to 1. Not drawn: 1 NaN, 1 Infinity, 1 null.

ts> :plot sc.parallelize([["語", -1], ["b", 2], ["c", NaN]])
語  -1.0  ████████████████│
b    2.0                  │████████████████████████████████
c    NaN                  │
3 pairs.

ts> :plot sc.parallelize(["a", "a"]).countByValue()
a  2  ██████████████████████████████████████████████████
1 pair.

ts> :plot [0.5, 0.5]
0.5  2  ██████████████████████████████████████████████████
2 numbers, from 0.5 to 0.5.

ts> :plot [NaN]
No finite numbers. Not drawn: 1 NaN.

ts> :plot sc.emptyRDD()
No records.

ts> :plot sc.parallelize(["a"])
:plot needs numbers or (key, number) pairs, but got "a". To count records, plot their countByValue.

ts> :plot sc.parallelize([1, ["a", 2]])
:plot needs numbers or (key, number) pairs, but only some of these records are pairs
`);
});

test.each([1, 7])("of many pairs in %i partitions, it draws the largest", (partitions) => {
  const { stdout } = runShell(["-e", `:plot sc.range(0, 1000, 1, ${partitions}).map(n => ["k", n * 37 % 1000])`]);
  expect(stdout.match(/(?<=^k +)\d+/gm)!.map(Number)).toEqual(Array.from({ length: 20 }, (_, i) => 999 - i));
  expect(stdout).toContain("The 20 largest of 1,000 pairs.");
});

test("a histogram's counts are exact, however the numbers are divided among tasks", () => {
  const numbers = fc.oneof(
    fc.array(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }))),
    fc.array(fc.array(fc.integer({ min: -300, max: 300 }).map((n) => n / 100))),
    fc.array(fc.array(fc.maxSafeInteger())),
    fc.array(fc.array(fc.nat(30).map((n) => 1e15 + n))),
  );
  const isExact = fc.property(numbers, (parts) => {
    const merged = emptyHistogram();
    for (const part of parts) {
      const histogram = emptyHistogram();
      for (const n of part) addNumber(histogram, n);
      addHistogram(merged, histogram);
    }
    const [all, bins] = [parts.flat(), binsOf(merged, 20)];
    expect(bins.length).toBeLessThanOrEqual(20);
    expect(bins.reduce((sum, { count }) => sum + count, 0)).toBe(all.length);
    for (const { from, to, count } of bins) expect(all.filter((n) => n >= from && n < to)).toHaveLength(count);
  });
  fc.assert(isExact, { seed: 7, numRuns: 500 });
});
