import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Row, SparkSession } from "../../../src/index.js";
import { ON_SPARK } from "../../back-end.js";
import { newContext, sharedContext, upTo } from "../harness.js";
import { encoded, fileWith, newFolder } from "./helpers.js";

const sc = sharedContext();
const DELIMITER = "textinputformat.record.delimiter";
const MAX_SIZE = "mapreduce.input.fileinputformat.split.maxsize";
const COMPRESS = "mapreduce.output.fileoutputformat.compress";

describe("text formats", () => {
  test("every split size gives the same records and positions, whatever the delimiter", () => {
    const texts = fc
      .array(fc.constantFrom("a", "é", "|", "\n", "\r"), { maxLength: 12 })
      .map((parts) => parts.join(""));
    const property = fc.property(texts, fc.constantFrom("", "||", "\n\n", "a|a", "é"), (text, delimiter) => {
      const parts = text.split(delimiter ? new RegExp(`(${delimiter.replaceAll("|", "\\|")})`) : /(\r\n?|\n)/);
      const expected = parts.flatMap((part, i) =>
        i % 2 === 0 && (part || i < parts.length - 1) ? [[Buffer.byteLength(parts.slice(0, i).join("")), part]] : [],
      );
      const file = fileWith("a.txt", text);
      const everySize = upTo(Buffer.byteLength(text) + 1).map((n) =>
        sc.newAPIHadoopFile(file, "TextInputFormat", { [DELIMITER]: delimiter, [MAX_SIZE]: n + 1 }),
      );
      expect(sc.union(everySize).collect()).toEqual(everySize.flatMap(() => expected));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("a delimiter may straddle two reads, and the text may be UTF-16", () => {
    const own = newContext("local", { [`spark.hadoop.${DELIMITER}`]: "<>" });
    const records = ["x".repeat(65_535), "y\nz"];
    for (const bytes of [records.join("<>"), encoded(records.join("<>"), "utf-16le", true)])
      expect(own.textFile(fileWith("a.txt", bytes), 3).collect()).toEqual(records);
  });

  test("a format or a class that needs a JVM is refused by name", () => {
    expect(() => sc.hadoopFile("a", "org.example.AvroInputFormat").count()).toThrow(
      ON_SPARK
        ? "There is no class org.example.AvroInputFormat"
        : /org.example.AvroInputFormat is not supported.* use --engine spark/,
    );
    expect(() => sc.hadoopFile("a", "TextInputFormat", "Text", "Text")).toThrow("gives pairs of LongWritable and Text");
    expect(() => sc.parallelize([1]).saveAsTextFile(newFolder(), "SnappyCodec")).toThrow(
      "SnappyCodec is not supported",
    );
  });
});

describe("SequenceFiles", () => {
  const PAIRS = upTo(9000).map((n): [number, string] => [n, `${n} `.repeat(50)]);

  test.each([
    { [COMPRESS]: false },
    { [COMPRESS]: true },
    { [COMPRESS]: true, [`${COMPRESS}.type`]: "BLOCK", [`${COMPRESS}.codec`]: "GzipCodec" },
  ])("are read in splits: %j", (conf) => {
    const out = newFolder();
    sc.parallelize(PAIRS, 1).saveAsHadoopFile(out, "VIntWritable", "Text", "SequenceFileOutputFormat", conf);
    const parts = sc.sequenceFile(out, 7).glom().collect();
    expect(parts.flat()).toEqual(PAIRS);
    expect(parts.filter(({ length }) => length > 0).length).toBeGreaterThan(1);
  });

  test("of other classes, cut short, or past the limit are refused", () => {
    const out = newFolder();
    sc.parallelize(PAIRS, 1).saveAsSequenceFile(out, "DefaultCodec");
    expect(() => sc.sequenceFile(out, "Text", "Text").count()).toThrow(
      "class IntWritable cannot be cast to class Text",
    );
    const cut = fileWith("cut", readFileSync(join(out, "part-00000")).subarray(0, -5));
    expect(() => sc.sequenceFile(cut).count()).toThrow(`Cannot read ${cut}: it is damaged or cut short`);
    const own = newContext("local", { "spark.files.maxBlockSize": "100k" });
    expect(() => own.sequenceFile(out).count()).toThrow("spark.files.maxBlockSize");
  });
});

test("binaryRecords are whole in splits of any size", () => {
  const file = fileWith("a.bin", "aabbccdd");
  for (const size of [1, 3, 5])
    expect(
      sc
        .binaryRecords(file, 2, { [MAX_SIZE]: size })
        .map(String)
        .collect(),
    ).toEqual(["aa", "bb", "cc", "dd"]);
  expect(() => sc.binaryRecords(file, 3).count()).toThrow("8 bytes, which is no whole number of records of 3");
});

test("gzip text is named as Hadoop names it, even a part with no records", () => {
  const out = newFolder();
  sc.parallelize(["a"], 2).saveAsTextFile(out, { compression: "gzip" });
  expect([readdirSync(out), sc.textFile(out).collect()]).toEqual([
    ["_SUCCESS", "part-00000.gz", "part-00001.gz"],
    ["a"],
  ]);
});

test("a Row keeps its schema through a shuffle and an object file", () => {
  const out = newFolder();
  const reader = new SparkSession(sc).read.schema("n INT, day DATE, price DECIMAL(4,2)");
  reader
    .csv(fileWith("a.csv", "1,2024-02-29,1.005\n1,2024-02-29,1.005\n2,2023-02-29,x\n"))
    .rdd.distinct()
    .saveAsObjectFile(out);
  const rows = sc
    .objectFile<Row>(out)
    .sortBy((row) => row.getInt("n"))
    .collect();
  expect(rows.map(String)).toEqual(["[1,2024-02-29,1.01]", "[2,null,null]"]);
  expect(Row.fromSeq([1, "a", 2.5, null]).hashCode()).toBe(731751642);
});

const into = (folder) => ({ "mapreduce.output.fileoutputformat.outputdir": folder });

test.each([
  ["part-00000", (pairs, out) => pairs.saveAsHadoopDataset(into(out))],
  ["part-r-00000", (pairs, out) => pairs.saveAsNewAPIHadoopDataset(into(out))],
  ["part-r-00000", (pairs, out) => pairs.saveAsNewAPIHadoopFile(out, "TextOutputFormat")],
])("each of Hadoop's two APIs names its parts in its own way: %s", (name, save) => {
  const out = newFolder();
  save(sc.parallelize([["a", 1]], 1), out);
  expect(readFileSync(join(out, name), "utf8")).toBe("a\t1\n");
});
