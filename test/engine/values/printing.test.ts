import { expect, test } from "vitest";
import { Partitioner, Some } from "../../../src/index.js";
import { formatResult, formatValue } from "../../../src/engine/values/format.js";
import { formatDouble, formatFixed } from "../../../src/engine/values/number-format.js";
import { refine } from "../../../src/engine/values/refine.js";
import { ANY, formatTag } from "../../../src/engine/values/tag.js";
import { parseType } from "../../../src/shell/signatures/notation.js";

test("doubles are written as Java writes them", () => {
  expect([1, -0, 0.001, 0.0001, 9999999, 1e7, 1.5e300].map(formatDouble).join(" ")).toBe(
    "1.0 -0.0 0.001 1.0E-4 9999999.0 1.0E7 1.5E300",
  );
  expect([1.005, -0.001, 99.999].map((n) => formatFixed(n, 2))).toEqual(["1.01", "-0.00", "100.00"]);
});

test.each([
  ["(Int, Double)", [1, 2], "(1,2.0)"],
  ["Array[Int]", [1, 2], "Array(1, 2)"],
  ["Iterable[Double]", [1], "CompactBuffer(1.0)"],
  ["Map[String, Option[Double]]", new Map([["a", Some(1)]]), "Map(a -> Some(1.0))"],
  ["Any", [1, [2, 3, 4]], "(1,Array(2, 3, 4))"],
  ["Int", 1.5, "1.5"],
  ["(Int, Int)", ["a", "b", "c"], "Array(a, b, c)"],
])("as a %s, %o prints as %s", (type, value, text) => {
  expect(formatValue(value, parseType(type))).toBe(text);
});

test.each([
  ["Int", 2 ** 31, "Long"],
  ["Array[Int]", [1, NaN], "Array[Double]"],
  ["Double", 1, "Double"],
  ["Array[Any]", [{ a: 1 }, { a: 0.5, b: "x" }], "Array[{a: Double, b: String}]"],
  ["String", ["a", 1], "(String, Int)"],
  ["Any", { a: new Set([1n]) }, "{a: Set[Long]}"],
])("an inferred %s with the value %o is a %s", (type, value, refined) => {
  expect(formatTag(refine(parseType(type), value))).toBe(refined);
});

test("println calls a user's toString, and a result does not", () => {
  class Single extends Partitioner {
    readonly numPartitions = 1;
    getPartition() {
      return 0;
    }
    override toString() {
      return "one";
    }
  }
  expect(formatValue(Some(new Single()))).toBe("Some(one)");
  expect(formatResult(new Single(), ANY, 80)).toMatch(/^Single@/);
});

test("a cycle is cut", () => {
  const loop: Record<string, unknown> = { n: 1 };
  loop.self = loop;
  expect(formatValue(loop)).toBe("{n: 1, self: <cycle>}");
});
