import fc from "fast-check";
import { expect, test } from "vitest";
import { equal } from "../../../src/engine/values/equality.js";
import { hashCode } from "../../../src/engine/values/hash.js";
import { None, Some } from "../../../src/engine/values/option.js";
import { compare } from "../../../src/engine/values/ordering.js";
import { ValueMap } from "../../../src/engine/values/value-map.js";

const HASHINGS = ["byValue", "Long", "Double"] as const;

test("hashes are the JVM's", () => {
  expect(["", "Aa", "hello", true, null, -7].map((key) => hashCode(key))).toEqual([0, 2112, 99162322, 1231, 0, -7]);
  expect(HASHINGS.map((hashing) => hashCode(-1, hashing))).toEqual([-1, 0, -1074790400]);
  expect(hashCode(2n ** 63n - 1n)).toBe(-(2 ** 31));
});

test.each([
  [0, -0],
  [NaN, NaN],
  [5, 5n],
  [
    { a: 1, b: [2] },
    { b: [2], a: 1 },
  ],
  [new Set([[1], [2]]), new Set([[2], [1]])],
  [Some(["a", 1]), Some(["a", 1n])],
])("%o and %o are one key under every hashing", (a, b) => {
  expect(equal(a, b)).toBe(true);
  for (const hashing of HASHINGS) expect(hashCode(a, hashing)).toBe(hashCode(b, hashing));
});

test.each([
  [1, "1"],
  [null, undefined],
  [
    [1, 2],
    [2, 1],
  ],
  [{ a: undefined }, { b: undefined }],
  [Some(undefined), None],
  [2n ** 53n + 1n, 2 ** 53],
])("%o and %o are two keys", (a, b) => {
  expect([equal(a, b), equal(b, a)]).toEqual([false, false]);
});

test("a copy of any value finds its entry in a ValueMap", () => {
  const values = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true });
  fc.assert(
    fc.property(values, (key) => new ValueMap([[key, "found"]]).get(structuredClone(key)) === "found"),
    { seed: 1, numRuns: 300 },
  );
});

test("a class with equals needs hashCode", () => {
  class Lonely {
    equals() {
      return true;
    }
  }
  expect(() => hashCode(new Lonely())).toThrow("Lonely has equals() but no hashCode()");
});

test.each([
  [[-Infinity, -1, 2n, 2.5, Infinity, NaN]],
  [["", "B", "a", "ab"]],
  [[["a"], ["a", 2], ["a", 10], ["b", 0]]],
  [[None, Some(1), Some(2)]],
  [[new Date(0), new Date(1)]],
  [[false, true]],
])("%o is in order", (sorted) => {
  expect(sorted.toReversed().sort(compare)).toEqual(sorted);
});
