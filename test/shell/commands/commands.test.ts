import { expect, test } from "vitest";
import { commandsStarting } from "../../../src/shell/commands/index.js";
import { folderWith, runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

test("looking inside uses up no number, stores nothing, counts nothing and prints nothing", () => {
  const setup = `const seen = sc.longAccumulator()
    const noisy = sc.parallelize([1, 2, 3]).map(n => { seen.add(1); println("task"); return [n, n] }).cache()
    const sums = noisy.reduceByKey((a, b) => a + b)`;
  const commands = `:partitions sums
    :partitions sums.sortByKey().cache()
    :lineage sums.cache().setName("lent").groupByKey(3)
    :type sums.count()`;
  const probes = `println("probes")
    seen.value
    sc.getRDDStorageInfo().length
    sums.getStorageLevel()
    sums.groupByKey(3).toDebugString()
    sums.count()
    seen.value`;
  const [looked, plain] = [commands, ""].map((middle) => runShell([], { input: [setup, middle, probes].join("\n") }));
  expect([looked.status, plain.status]).toEqual([0, 0]);
  const [during, after] = looked.stdout.split("probes\n");
  expect(during).toContain("Why 2");
  expect(during).not.toMatch(/^task$/m);
  expect(after).toBe(plain.stdout.split("probes\n")[1]);
});

test(":type runs nothing", () => {
  expectTranscript(`
ts> :type sc.textFile("absent").map(line => [line, line.length / 2]).collect()
Array[(String, Double)]

ts> :t nope
ReferenceError: nope is not defined

ts> :t [1].map(n => nope.x)
ReferenceError: nope is not defined
`);
});

test(":load runs a file as if typed, names its lines, and stops at a failure", () => {
  const cwd = folderWith({
    "my steps.ts": "const base = 2\n\nconst nums = sc.parallelize([1])\n  .map(n => n * base)\nnope\nprintln('later')",
  });
  expect(runShell([], { cwd, input: ":load my steps.ts" })).toEqual({
    status: 1,
    stdout: "base: Int = 2\nnums: RDD[Int] = MapPartitionsRDD[1] at map at my steps.ts:4\n",
    stderr: "ReferenceError: nope is not defined\n  at my steps.ts:5\n",
  });
});

test(":error shows the stack, a task's too", () => {
  const input =
    ":error\nfunction explode() { throw new Error('bang') }\nsc.range(1).foreach(() => explode())\n:error\nprintln('all')\n:error all";
  const { stdout, stderr } = runShell(["--keep-going"], { input });
  expect(stderr).not.toContain("at explode");
  const [brief, whole] = stdout.split("all\n");
  expect(brief).toMatch(/^There has been no error.*Caused by: Error: bang\n +at explode \(in a task\)\n/s);
  expect(brief).not.toMatch(/engine\.js|<task>/);
  expect(whole).toContain("engine.js");
});

test(":help lists the commands, its example runs, and :quit ends a script", () => {
  const { status, stdout } = runShell([], { input: ":help\n:quit\nnope" });
  expect(status).toBe(0);
  expect(stdout.match(/^:\w+/gm)).toEqual(
    expect.arrayContaining([":partitions", ":lineage", ":type", ":load", ":error", ":set", ":help", ":quit"]),
  );
  expect(runShell(["-e", /^ +sc\..*/m.exec(stdout)![0]]).stdout).toContain("Array((0,18), (2,15), (1,22))");
});

test("a wrong use of a command says what is wrong", () => {
  expectTranscript(
    `
ts> :xyz
There is no command :xyz. Type :help for a list.

ts> :re
:re could be :replay or :reset

ts> :reset everything
Usage: :reset

ts> :doc bykeyloc
RDD and SparkContext have no method bykeyloc. Did you mean reduceByKeyLocally?

ts> :save a.ts
There is nothing to save yet

ts> :edit 99
There is no input 99. Type :history for a list.

ts> :partitions
Usage: :partitions EXPR

ts> :partitions 3
This command takes an RDD, but got 3

ts> :lineage const a = 1
This command takes an expression, not a definition

ts> :load absent.ts
Cannot read absent.ts: no such file

ts> :load self.ts
self.ts loads itself

ts> :set colour 1
There is no setting colour. Usage: :set maxPrint N
`,
    { cwd: folderWith({ "self.ts": ":load self.ts" }) },
  );
});

test("the short names of Scala's shell hold, whatever else starts with them", () => {
  const meant = ["q", "l", "t", "h", "?", "pa", "hi"].map((name) =>
    commandsStarting(name).map((command) => command.name),
  );
  expect(meant.join()).toBe("quit,load,type,help,help,paste,history");
});
