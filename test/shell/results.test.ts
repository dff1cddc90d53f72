import { expect, test } from "vitest";
import { folderWith, runShell } from "../run-shell.js";
import { expectTranscript } from "./transcript.js";

test("a call site is line 24 in a definition, 25 in an expression, and one more for each further line", () => {
  expectTranscript(`
ts> const nums = sc.parallelize([1, 2, 3])
nums: RDD[Int] = ParallelCollectionRDD[0] at parallelize at <console>:24

ts> nums.map(n => n / 4)
res0: RDD[Double] = MapPartitionsRDD[1] at map at <console>:25

ts> const odd = nums
  |   .map(n => n + 1)
  |   .filter(n => n % 2 === 1)
odd: RDD[Int] = MapPartitionsRDD[3] at filter at <console>:26

ts> nums
  |   .map((n: Int) => n)
res1: RDD[Int] = MapPartitionsRDD[4] at map at <console>:26
`);
});

test("spark.shell.qualifiedTypes prints package names", () => {
  expectTranscript(
    `
ts> sc.parallelize([1])
res0: org.apache.spark.rdd.RDD[Int] = ParallelCollectionRDD[0] at parallelize at <console>:25

ts> :type sc
org.apache.spark.SparkContext
`,
    { args: ["--conf", "spark.shell.qualifiedTypes=true"] },
  );
});

test("a result is cut at 800 characters, or at :set maxPrint", () => {
  const input = `"x".repeat(785)\n"x".repeat(786)\n:set maxPrint 20\nres0\n:set maxPrint 0\nres1\n:set maxPrint few`;
  const { stdout, stderr } = runShell([], { input });
  expect(stdout.split("\n")).toEqual([
    "res0: String = ".padEnd(800, "x"),
    `${"res1: String = ".padEnd(797, "x")}...`,
    "res2: String = xx...",
    "res3: String = ".padEnd(801, "x"),
    "",
  ]);
  expect(stderr).toBe("maxPrint must be a whole number, but got few\n");
});

test("printing runs no job and none of the user's code", () => {
  const input = `const spy = () => { throw new Error("ran") }
    class Shy { toString() { return spy() } get size() { return spy() } }
    new Shy()
    const object = { get field() { return spy() }, toString: spy, [Symbol.iterator]: spy }
    new Proxy({}, { get: spy, has: spy, ownKeys: spy, getPrototypeOf: spy })
    const items = (function* () { yield spy() })()
    sc.range(3).map(spy)`;
  const { status, stdout, stderr } = runShell([], { input });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/Shy\(\)\n.*<getter>.*\n.*<proxy>\n.*<iterator>\n.*MapPartitionsRDD/);
});

test("a mistake is a few lines, and costs no binding", () => {
  const cwd = folderWith();
  expectTranscript(
    `
ts> const nums = sc.parallelize([1, 2, 3, 4])
nums: RDD[Int] = ParallelCollectionRDD[0] at parallelize at <console>:24

ts> const nums = )
<console>:1: error: Unexpected token
const nums = )
             ^

ts> const nums = sc.textFile("absent").count()
InvalidInputException: Input path does not exist: file:${cwd}/absent

ts> nums.map(n => { if (n === 3) throw new RangeError("three"); return n }).count()
RangeError: three
  in map at <console>:25, partition 1
  on the record 3

ts> void Promise.reject(new Error("lost"))
Error: lost
  in a promise that nothing awaits

ts> await new Promise(() => {})
Error: The input awaits a promise that nothing will ever settle

ts> nums.collect()
res3: Array[Int] = Array(1, 2, 3, 4)
`,
    { cwd },
  );
});
