// We write files, one real Spark reads them and writes its own, and we read those.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DateOnly, ExactDecimal, SparkSession, Timestamp, type DataFrame, type RDD } from "../../src/index.js";
import { sharedContext, upTo } from "../engine/harness.js";
import { ROOT } from "../run-shell.js";
import { sparkSubmit } from "./spark/submit.js";

const sc = sharedContext();
const spark = new SparkSession(sc);
const folder = mkdtempSync(join(tmpdir(), "rdd-formats-"));
const [ours, theirs] = ["ours", "theirs"].map((side) => (name: string) => join(folder, side, name));
// eslint-disable-next-line @typescript-eslint/no-explicit-any
let seen: Record<string, any>;

/** As JSON can hold it exactly. exchange.py does the same to Spark's values. */
function plain(value: unknown): unknown {
  if (value instanceof Timestamp) return String(value).padEnd(26, "0");
  if (typeof value === "bigint" || value instanceof DateOnly || value instanceof ExactDecimal) return String(value);
  if (value instanceof Buffer) return value.toString("hex");
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries((value instanceof Map ? [...value] : Object.entries(value)).map(([k, v]) => [k, plain(v)]));
}

const TEXTS = ["plain", "a,b", 'say "hi"', "two\nlines", " padded ", "=1+1", "back\\slash", "北京 😀", "007"];
const FLAT = upTo(500).map((n) => ({
  id: n - 3,
  big: 2n ** 62n + BigInt(n),
  ratio: n === 7 ? null : n / 8,
  even: n % 2 === 0,
  text: TEXTS[n % TEXTS.length],
}));
const NESTED = FLAT.map((record, n) => ({
  ...record,
  list: n % 3 === 0 ? null : [n, null, 2].slice(0, n % 4),
  nested: n % 4 === 0 ? null : { a: n, b: [{ c: [[1], []] }] },
}));
const TYPED = NESTED.map((record, n) => ({
  ...record,
  day: DateOnly.ofEpochDay(n - 100),
  at: Timestamp.ofEpochNanos(BigInt(n - 100) * 86_400_000_001_000n),
  exact: new ExactDecimal(-(10n ** 25n) + BigInt(n), 4),
  bytes: Buffer.of(n, 255),
}));
const MAPS = [{ m: new Map([[1, ["x", null]]]) }, { m: new Map() }, { m: null }];
const PAIRS = upTo(30_000).map((n): [string, number] => [`key ${n} é`, n / 2]);
const WRITABLES: [unknown, unknown][] = [
  [2n ** 62n + 1n, true],
  [-1, false],
];
const CODEC = "mapreduce.output.fileoutputformat.compress";

beforeAll(async () => {
  const of = <T>(records: T[]) => sc.parallelize(records as never[], 2) as RDD<T>;
  of(FLAT).saveAsCsvFile(ours("csv"), { escapeFormulas: false });
  of(FLAT).saveAsCsvFile(ours("csv-gzip"), { escapeFormulas: false, compression: "gzip" });
  of(NESTED).saveAsJsonFile(ours("json"));
  of(NESTED).saveAsJsonFile(ours("json-gzip"), { compression: "gzip" });
  of(TYPED).saveAsParquetFile(ours("parquet"));
  of(TYPED).saveAsParquetFile(ours("parquet-gzip"), { compression: "gzip", rowGroupSize: 60 });
  of(MAPS).saveAsParquetFile(ours("parquet-maps"));
  of(upTo(2))
    .map(() => "x".repeat(3_000_000))
    .flatMap((x) => [x, x.length])
    .saveAsTextFile(ours("text-gzip"), "GzipCodec");
  of(PAIRS).saveAsSequenceFile(ours("sequence"));
  of(PAIRS).saveAsSequenceFile(ours("sequence-block"), "DefaultCodec");
  of(PAIRS).saveAsNewAPIHadoopFile(ours("sequence-record"), "SequenceFileOutputFormat", { [CODEC]: true });
  of(WRITABLES).saveAsHadoopFile(ours("sequence-longs"), "LongWritable", "BooleanWritable", "SequenceFileOutputFormat");
  await sparkSubmit(join(ROOT, "test/services/spark/exchange.py"), folder);
  seen = JSON.parse(readFileSync(join(folder, "seen.json"), "utf8"));
}, 900_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe("Spark reads what we write", () => {
  test.each([
    ...[
      ["csv", FLAT],
      ["csv-gzip", FLAT],
      ["json", NESTED],
      ["json-gzip", NESTED],
    ],
    ...[
      ["parquet", TYPED],
      ["parquet-gzip", TYPED],
      ["parquet-maps", MAPS],
      ["pyarrow", TYPED],
    ],
    ...[
      ["sequence", PAIRS],
      ["sequence-block", PAIRS],
      ["sequence-record", PAIRS],
      ["sequence-longs", WRITABLES],
    ],
  ] as [string, unknown[]][])("%s", (name, records) => {
    expect(seen[name]).toEqual(plain(records));
  });

  test("gzip text of several members", () => {
    expect(seen["text-gzip"].map((line: string) => line.length)).toEqual([3_000_000, 7, 3_000_000, 7]);
  });
});

describe("we read what Spark and pyarrow write", () => {
  test.each(["snappy", "gzip", "zstd", "none", "v2", "legacy"])("Parquet: %s", (kind) => {
    const expected = seen.table.map((row: { price: string }) => ({ ...row, price: Number(row.price) }));
    expect(plain(sc.parquetFile(theirs(`parquet-${kind}`)).collect())).toEqual(expected);
  });

  test.each(["snappy", "gzip", "zstd", "brotli", "v2"])("pyarrow's Parquet: %s", (kind) => {
    const rdd = sc.parquetFile(theirs(`arrow-${kind}.parquet`));
    expect([rdd.getNumPartitions(), plain(rdd.collect())]).toEqual([3, seen.arrow]);
  });

  test("key=value folders", () => {
    const rows = sc.parquetFile<{ id: number }>(theirs("keyed"), { columns: ["place", "id", "year"] }).collect();
    const expected = upTo(6).map((id) => ({ id, year: 2020 + (id % 2), place: id === 0 ? null : `a b/${id % 2}` }));
    expect(rows.sort((a, b) => a.id - b.id)).toEqual(expected);
  });

  test.each([
    ["csv", "csvFile"],
    ["csv-gzip", "csvFile"],
    ["json", "jsonFile"],
  ] as const)("%s", (name, reader) => {
    expect(plain(sc[reader](theirs(name), 7).collect())).toEqual(seen.flat);
  });

  test("SequenceFiles, plain and compressed, in several splits", () => {
    const names = readdirSync(theirs("")).filter((name) => name.startsWith("sequence"));
    expect(names).toHaveLength(6);
    for (const name of names) expect(sc.sequenceFile(theirs(name), 5).collect(), name).toEqual(PAIRS);
  });

  test("each kind of Writable", () => {
    expect(sc.sequenceFile(theirs("writables")).collect()).toEqual([
      [-300, -(2n ** 62n) - 1n],
      [2n ** 62n + 1n, 0.25],
      [null, Buffer.of(0, 255)],
      [true, expect.toSatisfy((map: Map<string, number>) => map.size === 1 && map.get("a") === 1.5)],
    ]);
  });

  test("but not the JVM's object files", () => {
    expect(() => sc.objectFile(theirs("objects")).collect()).toThrow("serialized Java objects");
  });
});

describe("spark.read gives Spark's schema and rows", () => {
  test.each<[string, () => DataFrame]>([
    ["keyed", () => spark.read.parquet(theirs("keyed"))],
    ["csv", () => spark.read.options({ header: true, inferSchema: true }).csv(theirs("csv-lines"))],
    ["json", () => spark.read.json(theirs("json-nested"))],
  ])("%s", (name, read) => {
    const [frame, expected] = [read(), seen.printed[name]];
    expect(frame.schema.simpleString).toBe(expected.schema);
    expect(frame.rdd.getNumPartitions()).toBe(expected.rows.length);
    expect(frame.rdd.collect().map(String).sort()).toEqual(expected.rows.flat().sort());
  });
});
