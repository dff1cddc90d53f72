import { gzipSync } from "node:zlib";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

const TINY = { "tiny/1.txt": "12", "tiny/2.txt": "3\n4\n" };

test("shows where each partition comes from, and what it holds", () => {
  expectTranscript(
    `
ts> :partitions sc.textFile("tiny")
┌───┬───────────────────────┬─────────┬──────────┬───────────────┐
│ # │ from                  │ records │ size     │ first records │
├───┼───────────────────────┼─────────┼──────────┼───────────────┤
│ 0 │ tiny/1.txt, bytes 0-2 │       1 │ ████     │ 12            │
│ 1 │ tiny/2.txt, bytes 0-3 │       2 │ ████████ │ 3, 4          │
│ 2 │ tiny/2.txt, bytes 3-4 │       0 │          │               │
└───┴───────────────────────┴─────────┴──────────┴───────────────┘
3 partitions, no partitioner. Why 3: 6 bytes / minPartitions 2 = splits of 3 bytes, and no split spans two files.
`,
    { cwd: folderWith(TINY) },
  );
});

test("says why there are so many", () => {
  const cwd = folderWith({
    ...TINY,
    "empty.txt": "",
    "odd.txt": "abcdefghij\n",
    "a.gz": gzipSync("a\n"),
    "big.txt": "",
  });
  truncateSync(join(cwd, "big.txt"), 70 * 2 ** 20);
  const reasons = {
    "sc.range(9)": "2: the range is cut into 2 slices, which is the default parallelism",
    pairs: "3: 4 elements are cut into 3 slices, as asked",
    "sc.emptyRDD()": "0: an empty RDD has none",
    'sc.textFile("empty.txt")': "0: an empty file has no split",
    'sc.textFile("odd.txt", 3)':
      "4: 11 bytes / minPartitions 3 = splits of 3 bytes, and what is left over is more than a tenth of one",
    'sc.textFile("big.txt").mapPartitions(() => [])':
      "3: 73400320 bytes / minPartitions 2 is over the block size, so splits are 32 MB",
    'sc.textFile("a.gz")': "1: a gzip file cannot be split",
    'sc.wholeTextFiles("tiny")': "1: 6 bytes / minPartitions 2 = groups of at least 3 bytes, and no file is split",
    "pairs.groupByKey()": "3: groupByKey shuffles by HashPartitioner(3), as many as its parent has",
    "pairs.groupByKey(5).keys()": "5: groupByKey shuffles by HashPartitioner(5), as asked",
    "pairs.join(pairs.groupByKey(5))": "5: join shuffles by HashPartitioner(5), which one side has already",
    "pairs.sortByKey()": "3: sortByKey shuffles into ranges of keys, and a sample of them gave 2 bounds",
    "pairs.repartition(4)": "4: repartition shuffles the records into 4, as asked",
    "pairs.coalesce(2)": "2: coalesce merges 3 partitions without a shuffle",
    "pairs.coalesce(9)": "3: coalesce cannot add partitions without a shuffle",
    "pairs.union(pairs)": "6: a union has all of its parents' partitions, 3 + 3",
    "pairs.cartesian(pairs)": "9: cartesian has one for each two of its parents', 3 x 3",
  };
  const commands = Object.keys(reasons).map((rdd) => `:partitions ${rdd}`);
  const input = ["const pairs = sc.parallelize([1, 2, 3, 4], 3).map(n => [n, n])", ...commands].join("\n");
  const { stdout, stderr } = runShell([], { input, cwd });
  expect(stderr).toBe("");
  expect(stdout.match(/(?<= Why ).*(?=\.$)/gm)).toEqual(Object.values(reasons));
});

test("names spark.default.parallelism where that decides", () => {
  const code = ":partitions sc.parallelize([1], 1).distinct().keyBy(n => n).groupByKey()";
  expect(runShell(["--conf", "spark.default.parallelism=3", "-e", code]).stdout).toContain(
    "Why 3: groupByKey shuffles by HashPartitioner(3), which is spark.default.parallelism.",
  );
});

test("fits many partitions and wide records on a screen, and escapes control characters", () => {
  const code = String.raw`:partitions sc.range(0, 30, 1, 30).map(() => "\x1b[2J" + "語".repeat(500))`;
  const lines = runShell(["-e", code]).stdout.trimEnd().split("\n");
  expect(lines.pop()).toMatch(/^30 partitions \(the first 20 are shown\)/);
  expect(lines[3]).toContain(String.raw`\x1b[2J語`);
  expect(lines.map((line) => line.replaceAll("語", "..").length)).toEqual(Array(24).fill(100));
});

test("shows what is cached, and where a partition and its narrow children prefer to be", () => {
  const input = `const nums = sc.parallelize([1, 2, 3, 4], 2).persist(StorageLevel.DISK_ONLY); nums.first()
    :partitions nums
    :partitions sc.makeRDD([5], { preferredLocations: [["north", "south"]] }).union(nums.map(n => n))`;
  const { stdout } = runShell(["--master", "local"], { input });
  expect(stdout).toMatch(/│ 0 │.*│ disk, \d+ B │ executor 0 │ 1, 2 .*\n│ 1 │.*│ no +│ +│ 3, 4 /);
  expect(stdout).toMatch(/│ north, south │ 5 .*\n.*│ executor 0 +│ 1, 2 .*\n.*│ +│ 3, 4 /);
});

test("points out skew, also past the rows that it lists, and not among a handful of records", () => {
  const input = `:partitions sc.range(0, 30, 1, 30).flatMap(n => n === 25 ? range(0, 71) : [n])
    :partitions sc.range(0, 40, 1, 2).filter(n => n < 20)
    :partitions sc.parallelize([1, 2, 3], 8)`;
  const { stdout } = runShell([], { input });
  expect(stdout).toMatch(/│ 19 │.*\n│ 25 │ slice 25 │ +71 │.*\n.*\n30 partitions \(the first 20 and the largest are/);
  expect(stdout.match(/^Skew: .*?\./gm)).toEqual([
    "Skew: partition 25 has 71% of the records, 71 times the average of the others.",
    "Skew: partition 0 has all the records.",
  ]);
});

test("takes unions thousands deep, and Scala's case classes", () => {
  const input = `let all = sc.range(1); const one = all; for (let i = 0; i < 6000; i++) all = all.union(one)
    :partitions all
    case class Point(x: Double)
    :partitions sc.parallelize(Seq(Point(1)), 1)
    :lineage sc.parallelize(Seq(Point(1))).map(p => (p, 1))`;
  const { stdout, status } = runShell([], { input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^12,002 partitions.*│ Point\(1\.0\) .* \(Point, Int\) .*parallelize +Point\n$/ms);
});
