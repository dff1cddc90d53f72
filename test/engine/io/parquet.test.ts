// test/services/formats.test.ts checks Parquet against Spark and pyarrow. These tests need only Node.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatTag } from "../../../src/engine/values/tag.js";
import { DateOnly, ExactDecimal, SparkSession, Timestamp, ValueMap } from "../../../src/index.js";
import { folderWith } from "../../run-shell.js";
import { newContext, sharedContext, upTo } from "../harness.js";
import { fileWith, newFolder } from "./helpers.js";

const sc = sharedContext();

function saved(records: unknown[], options = {}, slices = 1, out = newFolder()) {
  sc.parallelize(records as never[], slices).saveAsParquetFile(out, options);
  return out;
}
const bytesOf = (out: string) => readFileSync(join(out, "part-00000.parquet"));

test.each(["snappy", "gzip", "none"])("every kind of value comes back: %s", (compression) => {
  const full = {
    ...{ int: -1, long: 2n ** 62n + 1n, double: 0.5, text: "é", flag: true, bytes: Buffer.of(1, 255) },
    ...{ day: DateOnly.ofEpochDay(-3), at: Timestamp.ofEpochNanos(-1000n), exact: new ExactDecimal(-(10n ** 20n), 2) },
    ...{ lists: [[1, null], [], null], map: new ValueMap([[1, { a: ["x"] }]]), struct: { inner: { a: null, b: 1 } } },
  };
  const empty = Object.fromEntries(Object.keys(full).map((name) => [name, null]));
  const records = [empty, full, { ...full, lists: [], map: new ValueMap(), struct: { inner: null } }];
  expect(sc.parquetFile(saved(records, { compression }, 2)).collect()).toEqual(records);
});

test("a row group is a partition, and only the columns asked for are read", () => {
  const bytes = bytesOf(
    saved(
      upTo(25).map((n) => ({ first: `text ${n}`, n })),
      { rowGroupSize: 10 },
    ),
  );
  const file = fileWith("a.parquet", bytes.fill(0xff, 4, 30));
  const numbers = sc
    .parquetFile(file, { columns: ["n"] })
    .glom()
    .collect();
  expect([numbers.map(({ length }) => length), numbers[2][4]]).toEqual([[10, 10, 5], { n: 24 }]);
  expect(() => sc.parquetFile(file).count()).toThrow(`Cannot read ${file}`);
  expect(() => sc.parquetFile(file, { columns: ["m"] })).toThrow("There is no column m. The columns are first, n.");
});

test("all parts have one schema, and nothing else is left in the folder", () => {
  const out = newFolder();
  sc.parallelize([0, 1], 3)
    .map((n) => (n === 0 ? { a: 1 } : { a: 1.5, b: "x" }))
    .saveAsParquetFile(out);
  const parts = upTo(3).map((n) => `part-0000${n}.parquet`);
  expect(readdirSync(out)).toEqual(["_SUCCESS", ...parts]);
  for (const part of parts)
    expect(formatTag(sc.parquetFile(join(out, part)).elementTag)).toBe("{a: Double, b: String}");
  expect(sc.parquetFile(saved([])).collect()).toEqual([]);
});

test.each([
  [[{ a: 1 }, { a: "x" }], "a has both Int and String"],
  [[{ a: 0.5 }, { a: 2n ** 60n + 1n }], "whole numbers past 2^53"],
  [[{ a: {} }], "it has no fields"],
])("what one schema cannot hold is refused: %#", (records, message) => {
  const out = newFolder();
  expect(() => saved(records, {}, 2, out)).toThrow(message);
  expect(existsSync(out)).toBe(false);
});

test("key=value folders are columns", () => {
  const root = folderWith();
  saved([{ n: 1 }], {}, 1, join(root, "year=2023/month=07/city=a%2Fb"));
  saved([{ n: 2 }], {}, 1, join(root, "year=2024/month=11/city=__HIVE_DEFAULT_PARTITION__"));
  expect(sc.parquetFile(root).collect()).toEqual([
    { n: 1, year: 2023, month: "07", city: "a/b" },
    { n: 2, year: 2024, month: "11", city: null },
  ]);
  expect(new SparkSession(sc).read.parquet(root).rdd.collect().map(String).sort()).toEqual([
    "[1,2023,7,a/b]",
    "[2,2024,11,null]",
  ]);
});

test("a file that is cut short, of another kind, or past the limit is refused", () => {
  const bytes = bytesOf(saved([{ text: "x".repeat(100_000) }]));
  expect(() => sc.parquetFile(fileWith("a", bytes.subarray(0, -9)))).toThrow("cut short");
  expect(() => sc.parquetFile(fileWith("a", "a,b"))).toThrow("not a Parquet file");
  expect(() => sc.textFile(fileWith("a", bytes)).count()).toThrow("use parquetFile");
  const own = newContext("local", { "spark.files.maxBlockSize": "50k" });
  expect(() => own.parquetFile(fileWith("a", bytes)).count()).toThrow("spark.files.maxBlockSize");
});
