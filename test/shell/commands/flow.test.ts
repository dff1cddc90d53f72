import fc from "fast-check";
import { expect, test } from "vitest";
import { looking, tags } from "../../../src/engine/index.js";
import { formatResult } from "../../../src/engine/values/format.js";
import type { RDD } from "../../../src/index.js";
import { sharedContext } from "../../engine/harness.js";
import { folderWith, runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

type Pairs = RDD<[number, number]>;

const sc = sharedContext();

const OPERATIONS: ((rdd: Pairs, first: Pairs) => Pairs)[] = [
  (rdd) => rdd.map(([key, value]) => [value % 5, key]),
  (rdd) => rdd.filter(([, value]) => value % 3 > 0),
  (rdd) => rdd.mapValues(async (value) => value + 1),
  (rdd) => rdd.mapPartitionsWithIndex((index, records) => [[index, records.toArray().length]]),
  (rdd) => rdd.reduceByKey((a, b) => 2 * a + b, 3),
  (rdd) => rdd.groupByKey().mapValues((values) => values.length),
  (rdd) => rdd.sortByKey(false, 2),
  (rdd) => rdd.repartition(3),
  (rdd) => rdd.coalesce(2),
  (rdd) => rdd.sample(false, 0.7, 1),
  (rdd) => rdd.keys().zipWithIndex(),
  (rdd) => rdd.cache(),
  (rdd, first) => rdd.union(first),
  (rdd, first) => rdd.subtractByKey(first),
  (rdd, first) => rdd.join(first.reduceByKey(Math.max)).mapValues(([a, b]) => a - b),
];

test("a small RDD ends with the very records that a job gives, each in its partition", () => {
  const records = fc.array(fc.tuple(fc.nat(5), fc.nat(20)), { maxLength: 8 });
  const operations = fc.array(fc.constantFrom(...OPERATIONS), { maxLength: 3 });
  const agrees = fc.property(records, fc.integer({ min: 1, max: 4 }), operations, (pairs, slices, chosen) => {
    const first = sc.parallelize(pairs, slices);
    const rdd = chosen.reduce((last, operation) => operation(last, first), first);
    sc.driver.beginInspection();
    const { steps, failure } = looking.traceFlow(rdd, tags.ANY);
    sc.driver.endInspection();
    expect(failure).toBeUndefined();
    expect(steps.at(-1)!.isWhole).toBe(true);
    const real = rdd.glom().collect();
    expect(steps.at(-1)!.partitions.map(({ first }) => first)).toEqual(
      real.map((partition) => partition.map((record) => formatResult(record, tags.ANY, 100))),
    );
  });
  fc.assert(agrees, { seed: 7, numRuns: 80 });
});

test("says why each key goes where it does", () => {
  const input = `const pairs = sc.parallelize([[-7, "a"], [4, "b"], [4, "c"]], 2)
    class Signs extends Partitioner { numPartitions = 2; getPartition(key) { return key < 0 ? 1 : 0 } }
    :flow pairs.partitionBy(3)
    :flow pairs.map(([key, value]) => [key / 1, value]).partitionBy(3)
    :flow pairs.sortByKey()
    :flow pairs.partitionBy(new Signs())`;
  const moves = runShell([], { input }).stdout.match(/(?<=^ {4})-?\d.*/gm)!;
  expect(moves.map((move) => move.replace(/ +/g, " "))).toEqual([
    ...["-7 #0 #2 hash -7 mod 3 = 2", "4 #1 #1 hash 4 mod 3 = 1"],
    ...["-7.0 #0 #0 hash -1071906816 mod 3 = 0", "4.0 #1 #2 hash 1074790400 mod 3 = 2"],
    ...["-7 #0 #0 key <= 4", "4 #1 #0 key <= 4"],
    ...["-7 #0 #1 getPartition(key) = 1", "4 #1 #0 getPartition(key) = 0"],
  ]);
});

test("follows a sample of a huge RDD, and a larger one if a filter leaves nothing", () => {
  const input = `:flow sc.range(0, 1e12, 1, 1e6).keyBy(n => n % 2).reduceByKey((a, b) => a + b)
    :flow sc.range(0, 1e12, 1, 1).filter(n => n === 15)`;
  const { stdout } = runShell([], { input });
  expect(stdout).toContain("a sample of 6 records\n  #0  0, 1\n  #1  1000000, 1000001\n  #2  2000000, 2000001\n");
  expect(stdout).toContain("  #0  (0,3000000)\n  #1  (1,3000003)\nOnly a sample was followed");
  expect(stdout).toMatch(/a sample of 20 records.*#0 {2}15 {2}→ 15\n {2}and 8 more records\n/s);
});

test("shows a record as it was before the next function changed it, and the steps up to an error", () => {
  expectTranscript(`
ts> :flow sc.parallelize([{ n: 1 }], 1).map(o => { o.n++; return o }).map(o => o.a.b)
parallelize: ParallelCollectionRDD[0], 1 record
  #0  {n: 1}
map: MapPartitionsRDD[1], narrow, 1 record
  #0  {n: 1}  → {n: 2}
TypeError: Cannot read properties of undefined (reading 'b')
  in map at <console>:25, partition 0
  on the record {n: 2}
`);
});

test("starts from a file's lines or a checkpoint, and shortens a deep lineage", () => {
  const input = `const lines = sc.textFile("a.txt", 1).map(line => line + "!").localCheckpoint()
    :flow lines
    lines.count()
    let deep = lines; for (let i = 0; i < 3000; i++) deep = deep.map(line => line)
    :flow deep.map(() => "end")`;
  const { stdout } = runShell([], { input, cwd: folderWith({ "a.txt": "one\n" }) });
  expect(stdout).toContain("textFile: MapPartitionsRDD[1], 1 record\n  #0  one\n");
  expect(stdout).toMatch(/1 record from its checkpoint\n {2}#0 {2}one!\n.*\n\.\.\. 2,982 RDDs not shown\n.*→ end\n$/s);
});
