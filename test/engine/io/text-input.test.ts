import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BLOCK_SIZE, splitFiles, splitSizeFor } from "../../../src/engine/io/splits.js";
import { folderWith, ROOT } from "../../run-shell.js";
import { newContext, sharedContext, upTo } from "../harness.js";
import { captureWarnings, fileWith } from "./helpers.js";

const sc = sharedContext();
const linesOf = (path: string, minPartitions?: number) => sc.textFile(path, minPartitions).collect();

describe("splits", () => {
  test.each([
    [[100], 3, [33, 33, 34]],
    [[10], 4, [2, 2, 2, 2, 2]],
    [[2, 4], 2, [2, 3, 1]],
    [[0, 3], 9, [1, 1, 1]],
    [[1.1 * BLOCK_SIZE - 0.2], 1, [1.1 * BLOCK_SIZE - 0.2]],
    [[2.5 * BLOCK_SIZE], 2, [BLOCK_SIZE, BLOCK_SIZE, BLOCK_SIZE / 2]],
  ])("files of %j bytes with minPartitions %i", (sizes, minPartitions, lengths) => {
    const files = sizes.map((size, i) => ({ path: String(i), size, isFromFolder: false }));
    const splits = splitFiles(files, splitSizeFor(files, minPartitions), () => true);
    expect(splits.map(({ start, end }) => end - start)).toEqual(lengths);
  });

  test("a line that starts at a split's end belongs to that split", () => {
    const partitions = sc.textFile(fileWith("a.txt", "1\n2\n3\n4\n"), 4).glom();
    expect(partitions.collect()).toEqual([["1", "2"], ["3"], ["4"], []]);
  });

  test("of every size give the same lines", () => {
    const texts = fc.array(fc.constantFrom("a", "bc", "é", "😀", "\n", "\r", "\r\n", "\ufeff"), { maxLength: 12 });
    const property = fc.property(texts, (pieces) => {
      const text = pieces.join("");
      const expected = text.split(/\r\n|\r|\n/);
      if (expected.at(-1) === "") expected.pop();
      expected.forEach((line, i) => (expected[i] = line.replace(/^\ufeff+/, "")));
      const file = fileWith("a.txt", text);
      const everySize = upTo(Buffer.byteLength(text) + 1).map((n) => sc.textFile(file, n + 1));
      expect(sc.union(everySize).collect()).toEqual(everySize.flatMap(() => expected));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("a character that a split cuts is not taken for a bad byte", () => {
    const warnings = captureWarnings();
    expect([linesOf(fileWith("a.txt", "\ufeffé😀"), 9), warnings]).toEqual([["é😀"], []]);
  });

  test("a line end or a character may straddle two reads", () => {
    const lines = [`${"x".repeat(65_535)}`, `${"y".repeat(65_533)}😀`, "z".repeat(200_000), "end"];
    const file = fileWith("a.txt", lines.join("\r\n"));
    for (const minPartitions of [1, 2, 7]) expect(linesOf(file, minPartitions)).toEqual(lines);
  });
});

describe("paths", () => {
  const FILES = ["a1.txt", "a2.txt", "b.log", "c d.txt", "odd [1].txt", "sub/x.txt", "sub/y.txt", "sub/_z", "sub/.w"];
  const tree = () => folderWith(Object.fromEntries(FILES.map((name) => [name, name])));

  test.each([
    ["@/sub", ["sub/x.txt", "sub/y.txt"]],
    ["@/a*", ["a1.txt", "a2.txt"]],
    ["@/?.log", ["b.log"]],
    ["@/a[^1].txt", ["a2.txt"]],
    ["@/{b.log,sub/{x,y}.txt}", ["b.log", "sub/x.txt", "sub/y.txt"]],
    ["@/*/*", ["sub/x.txt", "sub/y.txt"]],
    ["@/odd [1].txt", ["odd [1].txt"]],
    ["@/b.log,@/a1.txt, @/c d.txt", ["b.log", "a1.txt", "c d.txt"]],
    ["file:@/b.log,file://@/a?.txt", ["b.log", "a1.txt", "a2.txt"]],
  ])("%s", (pattern, names) => {
    expect(linesOf(pattern.replaceAll("@", tree()))).toEqual(names);
  });

  test("a URI's escapes are decoded", () => {
    expect(linesOf(pathToFileURL(join(tree(), "c d.txt")).href)).toEqual(["c d.txt"]);
  });

  test.each([
    ["@/none", "Input path does not exist: file:@/none"],
    ["@/b.log,@/*.csv", "Input Pattern file:@/*.csv matches 0 files"],
    ["@", "Path: @/sub is a directory"],
    ["unheard://@", 'No FileSystem for scheme "unheard"'],
  ])("%s is an error", (pattern, message) => {
    const folder = tree();
    expect(() => linesOf(pattern.replaceAll("@", folder))).toThrow(message.replaceAll("@", folder));
  });

  test("folders inside folders are read on request", () => {
    const own = newContext("local", { "spark.hadoop.mapreduce.input.fileinputformat.input.dir.recursive": "true" });
    expect(own.textFile(tree()).collect()).toEqual(FILES.slice(0, 7));
  });

  test("wholeTextFiles gives each file's URI and text", () => {
    const folder = folderWith({ a: "1\r\n2\n", "b.gz": gzipSync("3") });
    expect(sc.wholeTextFiles(folder).collect()).toEqual([
      [`file:${folder}/a`, "1\r\n2\n"],
      [`file:${folder}/b.gz`, "3"],
    ]);
  });
});

describe("compressed files", () => {
  const LINES = upTo(9000).map((n) => `line ${n} ${"ab".repeat(n % 30)}`);
  const TEXT = `${LINES.join("\n")}\n`;
  /** `TEXT` through `bzip2 -1`, which makes four blocks of it. */
  const BZIP2 = readFileSync(join(ROOT, "test/fixtures/text/lines.txt.bz2"));

  test("gzip is one partition, whatever its number of members", () => {
    const rdd = sc.textFile(fileWith("a.gz", Buffer.concat([gzipSync(TEXT), gzipSync("last")])), 4);
    expect([rdd.getNumPartitions(), rdd.first()]).toEqual([1, LINES[0]]);
    expect(rdd.collect()).toEqual([...LINES, "last"]);
    expect(linesOf(fileWith("a.deflate", deflateSync(TEXT)))).toEqual(LINES);
  });

  test.each([1, 2, 3, 25])("bzip2 is read in %i parts", (minPartitions) => {
    const parts = sc.textFile(fileWith("a.bz2", BZIP2), minPartitions).glom().collect();
    expect(parts.flat()).toEqual(LINES);
    expect(parts.filter(({ length }) => length > 0).length).toBe(Math.min(minPartitions, 4));
  });

  test("bzip2 streams may follow each other", () => {
    expect(linesOf(fileWith("a.bz2", Buffer.concat([BZIP2, BZIP2])), 5)).toEqual([...LINES, ...LINES]);
  });

  test.each([
    ["cut.gz", gzipSync(TEXT).subarray(0, 5000)],
    ["plain.gz", TEXT],
    ["cut.bz2", BZIP2.subarray(0, 5000)],
    ["unended.bz2", BZIP2.subarray(0, -11)],
    ["changed.bz2", BZIP2.map((byte, i) => (i === 5000 ? byte ^ 1 : byte))],
    ["plain.bz2", TEXT],
    ["unknown.zst", "?"],
  ])("%s is an error with its name", (name, content) => {
    const file = fileWith(name, content);
    expect(() => linesOf(file, 3)).toThrow(file);
  });

  test("a cut archive is an error even if it fails before the task asks for its bytes", () => {
    const file = fileWith("cut.gz", gzipSync(TEXT).subarray(0, 5000));
    for (let i = 0; i < 60; i++) expect(() => linesOf(file)).toThrow("unexpected end of file");
  });
});
