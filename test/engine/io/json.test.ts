import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatTag } from "../../../src/engine/values/tag.js";
import { Some, Timestamp, type JsonOptions } from "../../../src/index.js";
import { newContext, sharedContext, upTo } from "../harness.js";
import { captureWarnings, encoded, fileWith, newFolder } from "./helpers.js";

const sc = sharedContext();
const read = (content: string | Uint8Array, options: JsonOptions = { minPartitions: 3 }) =>
  sc.jsonFile<unknown>(fileWith("a.json", content), options).collect();

describe("layouts", () => {
  const RECORDS = [
    { a: 'é "]},\\', b: [1, 2] },
    { a: "", b: [] },
  ];
  const LINES = RECORDS.map((record) => JSON.stringify(record)).join("\n");

  test.each<[string, string | Uint8Array]>([
    ["JSON Lines", LINES],
    ["with a mark, CRLF and empty lines", `\ufeff\r\n${LINES.replace("\n", "\r\n \r\n")}\r\n`],
    ["in UTF-16", encoded(LINES, "utf-16le", true)],
    ["an array on one line", JSON.stringify(RECORDS)],
    ["a pretty array", `\ufeff${JSON.stringify(RECORDS, null, 2)}\n`],
    ["an array with a record on each line", `[\n${LINES.replace("\n", ",\n")}\n]`],
    ["pretty objects, one after another", RECORDS.map((record) => JSON.stringify(record, null, "\t")).join("\n")],
    ["a gzipped array", gzipSync(JSON.stringify(RECORDS))],
  ])("%s", (_, content) => {
    const rdd = sc.jsonFile(fileWith("a.json", content), 3);
    expect([rdd.collect(), formatTag(rdd.elementTag)]).toEqual([RECORDS, "{a: String, b: Array[Int]}"]);
  });

  test("one object is one record, and values need not be objects", () => {
    expect(read('{\n "a": {\n  "b": 1\n }\n}')).toEqual([{ a: { b: 1 } }]);
    expect(read('[1, "a b", null,true]')).toEqual([1, "a b", null, true]);
    expect(read("[1]\n[2]\n")).toEqual([[1], [2]]);
    expect(read("[1]", { lines: true })).toEqual([[1]]);
    expect([read(""), read("[]")]).toEqual([[], []]);
  });

  test("an array longer than one read", () => {
    const records = upTo(30_000).map((n) => ({ n, text: "é\\".repeat(n % 5) }));
    expect(read(JSON.stringify(records))).toEqual(records);
  });
});

test("lines that are long arrays are not taken for one array", () => {
  const long = upTo(60_000);
  const content = `${JSON.stringify(long)}\n[1]\n`;
  expect(() => read(content)).toThrow(/line 2: .* pass lines: true/);
  expect(read(content, { lines: true })).toEqual([long, [1]]);
});

test("a string may have millions of escapes", () => {
  const file = fileWith("a.json", `{"s":"${'x\\"'.repeat(4_000_000)}","n":9007199254740993}`);
  const records = sc.jsonFile<{ s: string; n: bigint }>(file);
  expect(records.map(({ s, n }) => [s.length, n]).collect()).toEqual([[8_000_000, 9007199254740993n]]);
});

test("numbers are exact", () => {
  const line =
    '{"a":9007199254740993,"b":[-123456789012345678901234,1000000000000000],"c":"9007199254740993 NaN","d":0.1234567890123456,"e":NaN}';
  const record = {
    a: 9007199254740993n,
    b: [-123456789012345678901234n, 1e15],
    c: "9007199254740993 NaN",
    d: 0.1234567890123456,
    e: NaN,
  };
  expect([read(line), read(`[${line}]`)]).toEqual([[record], [record]]);
});

test.each([
  ['{"a":1}\n{"a":2}\n{"a":3}\n{"a":', "line 4: "],
  ['[\n{"a":1},\n{"a":2,}\n]', "line 3: "],
  ['[\n{"a":1}\n{"a":2}\n]', "line 3: a comma or ] is missing"],
  ['[\n{"a":1},\n{"a":\n', "line 3: the file ends before the value"],
  ['[{"a":1}', "line 1: the file ends before its array does"],
  ["[".repeat(100_000), "line 1: a value is nested more than 200 deep"],
  [`{}\n${"[".repeat(300)}${"]".repeat(300)}`, "nested more than 200 deep"],
])("bad JSON is reported with its line: %#", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("bad lines can be skipped, even the first", () => {
  const warnings = captureWarnings();
  expect(read('a": 0}\n{"a":1}\n', { badRows: "skip" })).toEqual([{ a: 1 }]);
  expect(warnings).toEqual([expect.stringContaining("line 1: ")]);
});

test("a value past the limit is refused", () => {
  const own = newContext("local", { "spark.files.maxLineSize": "1k" });
  expect(() => own.jsonFile(fileWith("a.json", `["${"x".repeat(200_000)}"]`)).count()).toThrow(
    "spark.files.maxLineSize",
  );
});

test("saveAsJsonFile writes an object for each record", () => {
  const out = newFolder();
  const record = {
    big: 2n ** 70n,
    at: Timestamp.ofEpochNanos(1_001_000n),
    m: new Map([[1, Some(2)]]),
    gone: undefined,
  };
  sc.parallelize([record, ["a", 1], "b"] as never[], 2).saveAsJsonFile(out, { compression: "gzip" });
  expect(sc.jsonFile(out).collect()).toEqual([
    { big: 2n ** 70n, at: "1970-01-01T00:00:00.001001Z", m: { 1: 2 } },
    { _1: "a", _2: 1 },
    { value: "b" },
  ]);
});

test("a list of two is saved as a list, and a pair as a struct", () => {
  const out = newFolder();
  sc.parallelize([{ tags: ["a", "b"], grid: [[1], []], pair: ["a", 1] }]).saveAsJsonFile(out);
  expect(sc.textFile(out).collect()).toEqual(['{"tags":["a","b"],"grid":[[1],[]],"pair":{"_1":"a","_2":1}}']);
});
