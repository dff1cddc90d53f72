import { expect, test } from "vitest";
import { folderWith, runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

test("shows stages, types, shuffles and what is cached", () => {
  expectTranscript(
    `
ts> const counts = sc.textFile("README.md").flatMap(l => l.split(" ")).cache().map(w => [w, 1]).reduceByKey((a, b) => a + b)
counts: RDD[(String, Int)] = ShuffledRDD[4] at reduceByKey at <console>:24

ts> counts.count()
res0: Long = 3

ts> :lineage counts
Stage 1 (2 tasks)
  ShuffledRDD[4]        reduceByKey  (String, Int)  HashPartitioner(2)
  └─ wide: shuffle 0, combined on the map side
Stage 0 (2 tasks)
  MapPartitionsRDD[3]   map          (String, Int)  narrow
  MapPartitionsRDD[2]   flatMap      String         narrow, cached 2/2
  MapPartitionsRDD[1]   textFile     String         narrow
  HadoopRDD[0]          textFile     README.md
`,
    { cwd: folderWith({ "README.md": "a b\nb c\n" }) },
  );
});

test("shortens a deep lineage", () => {
  const input = "let deep = sc.range(4)\nfor (let i = 0; i < 3000; i++) deep = deep.map(n => n)\n:lineage deep";
  expect(runShell([], { input }).stdout).toMatch(/\n {2}\.\.\. and 2972 earlier RDDs\n$/);
});
