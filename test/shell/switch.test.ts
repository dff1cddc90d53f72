import { describe, expect, test } from "vitest";
import { tags } from "../../src/engine/index.js";
import { Bindings } from "../../src/shell/bindings.js";
import { languageTold } from "../../src/shell/languages/tells.js";
import { folderWith, runShell } from "../run-shell.js";

const TO_SCALA = "Switched to Scala. Type :lang ts to go back.\n";
const TO_TYPESCRIPT = "Switched to TypeScript. Type :lang scala to go back.\n";

describe("what an input tells", () => {
  const bindings = new Bindings();
  for (const [name, type] of Object.entries({ sc: "SparkContext", rdd: "RDD", shelf: "Object", Try: "Function" }))
    bindings.define(name, { kind: "constant", type: tags.tagNamed(type), cell: { value: undefined } });

  test.each([
    "val n = 1",
    "val (a, b) = pair",
    "def f(n: Int) = n",
    "class Box(n: Int)",
    "import scala.math._",
    "sc.parallelize(1 to 10)",
    "rdd.map(_ * 2)",
    "List(1)",
    "sc.parallelize(Array(1,2,3))",
    "rdd.map(w => (w, 1))",
    "rdd.map { w => w }",
    "rdd.map(n => if (n > 0) 1 else 0)",
    "for(n<-ns) println(n)",
    "1::Nil",
    's"$n items"',
    "rdd union rdd",
    "rdd.collect",
    "println(rdd.filter(n => (n > 1)).count)",
    "rdd.keys.collect()",
    "rdd.fold(0)(add)",
    "rdd.collect().foreach(println)",
    "rdd.sortBy(n => n, ascending = false)",
    'sc.csvFile("a.csv", separator = ";")',
    'rdd.saveAsCsvFile("out", header = false)',
    'rdd.saveAsTextFile("out", classOf[GzipCodec])',
  ])("Scala: %s", (source) => expect(languageTold(source, bindings)).toBe("scala"));

  test.each([
    "const n = 1",
    "let n",
    "function f() {}",
    "rdd.map(w => [w, 1])",
    "n === 1",
    "`${n} items`",
    "'ab'",
    "line.split(/ +_/)",
    "range(1, 3)",
    'import fs from "node:fs"',
    "for (const map of maps) println(map)",
    "rdd.map(([_, n]) => n)",
  ])("TypeScript: %s", (source) => expect(languageTold(source, bindings)).toBe("ts"));

  test.each([
    "7 / 2",
    "rdd.map(n => n + 1).collect()",
    "rdd.reduce((a, b) => a + b)",
    "rdd.map(_ => 1)",
    "rdd.map((_: number) => 1)",
    "try { f() } catch (_) {}",
    "new Array(3)",
    "Array(size(3)).fill(0)",
    "(shelf as Pair<K, V>).key",
    "class Box extends shapes.Base { n = 1 }",
    "class Cut { constructor(numPartitions = 2) {} }",
    "shelf.count",
    "rdd.map(f).foreach(println)",
    "rdd.first().count",
    "rdd.partitions.length",
    "shelves.map(rdd => rdd.count)",
    "Try(1)",
    'spark.read.csv("a.csv").rdd.count()',
    '"val n = 1 to 10" // (a, b)',
    "const pair = (1, 2)",
  ])("neither: %s", (source) => expect(languageTold(source, bindings)).toBeUndefined());
});

test.each(["1 to 3", "Array(1,2,3)"])("sc.parallelize(%s) works as the first input", (collection) => {
  expect(runShell([], { input: `sc.parallelize(${collection})\nres0.collect()` })).toEqual({
    status: 0,
    stdout:
      "res0: RDD[Int] = ParallelCollectionRDD[0] at parallelize at <console>:25\nres1: Array[Int] = Array(1, 2, 3)\n",
    stderr: TO_SCALA,
  });
});

test("the language stays changed, and any line of an input may change it", () => {
  const input = "Math.abs(7 / 2 +\n  List(0).head)\n7 / 2\nMath.abs(7 / 2 +\n  [0][0])\n7 / 2";
  expect(runShell([], { input })).toEqual({
    status: 0,
    stdout: "res0: Int = 3\nres1: Int = 3\nres2: Double = 3.5\nres3: Double = 3.5\n",
    stderr: TO_SCALA + TO_TYPESCRIPT,
  });
});

test("it never changes to rescue a type error", () => {
  const { stdout, stderr } = runShell(["--keep-going"], { input: '"ab".head.toUpper\nval n = 1\nn.toFixed(1)\n7 / 2' });
  expect(stdout).toBe("n: Int = 1\nres2: Int = 3\n");
  expect(stderr).toMatch(/^TypeError: .*\nSwitched to Scala.*\n.*value toFixed is not a member of Int\n/);
  expect(stderr).not.toContain(TO_TYPESCRIPT);
});

test("a pasted prompt sets it", () => {
  expect(runShell([], { input: "scala> (7 /\n     | 2)\n     |   .abs\nts> 7 / 2\nscala> :type 7 / 2" })).toEqual({
    status: 0,
    stdout: "res0: Int = 3\nres1: Double = 3.5\nInt\n",
    stderr: TO_SCALA + TO_TYPESCRIPT + TO_SCALA,
  });
});

test("--lang and :lang pin it, until :lang auto", () => {
  const input = "(1, 2)\n:lang scala\n(1, 2)\n:lang auto\n[1, 2]";
  expect(runShell(["--lang", "ts"], { input })).toEqual({
    status: 0,
    stdout: "res0: Int = 2\nres1: (Int, Int) = (1,2)\nres2: Array[Int] = Array(1, 2)\n",
    stderr: TO_TYPESCRIPT,
  });
});

test("a file's extension pins it for that file alone", () => {
  const cwd = folderWith({ "a.scala": "7 / 2", "b.ts": "(1, 2)" });
  expect(runShell(["-i", "a.scala"], { cwd, input: ":load b.ts\n7 / 2" })).toEqual({
    status: 0,
    stdout: "res0: Int = 3\nres1: Int = 2\nres2: Double = 3.5\n",
    stderr: "",
  });
});

test("a command takes a Scala expression, and leaves the language as it is", () => {
  const rdd = "sc.parallelize(1 to 4).map(n => (n % 2, n / 2))";
  const { stdout, stderr } = runShell([], { input: `:type ${rdd}\n:partitions ${rdd}\n:lineage ${rdd}\n7 / 2` });
  expect(stdout).toMatch(/^RDD\[\(Int, Int\)]\n/);
  expect(stdout).toContain("(1,1), (0,2)");
  expect(stdout).toMatch(/MapPartitionsRDD\[1] +map +\(Int, Int\) +narrow\n/);
  expect(stdout).toMatch(/\nres0: Double = 3.5\n$/);
  expect(stderr).toBe("");
});
