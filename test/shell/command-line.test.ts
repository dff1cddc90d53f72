import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT, runShell } from "../run-shell.js";
import { startShell } from "./start-shell.js";

const FAILS_MIDWAY = "const a = 1\nnope\na + 1\n";
const ERROR = "ReferenceError: nope is not defined\n";

describe("a script on standard input", () => {
  test("prints results, with no banner, prompt or colour", () => {
    expect(runShell([], { input: "\ufeffconst a = 1\r\n\r\na + 1", env: { FORCE_COLOR: "1" } })).toEqual({
      status: 0,
      stdout: "a: Int = 1\nres0: Int = 2\n",
      stderr: "",
    });
  });

  test("stops at the first failure", () => {
    expect(runShell([], { input: FAILS_MIDWAY })).toEqual({ status: 1, stdout: "a: Int = 1\n", stderr: ERROR });
  });

  test("runs on with --keep-going, and still fails, even by :quit", () => {
    expect(runShell(["--keep-going"], { input: `${FAILS_MIDWAY}:quit\n3` })).toEqual({
      status: 1,
      stdout: "a: Int = 1\nres1: Int = 2\n",
      stderr: ERROR,
    });
  });

  test("is a transcript on stdout with --echo", () => {
    expect(runShell(["--echo"], { input: "[1,\n2, 3].length\nnope\n4" })).toEqual({
      status: 1,
      stdout: `ts> [1,\n  | 2, 3].length\nres0: Int = 3\n\nts> nope\n${ERROR}\n`,
      stderr: "",
    });
  });

  test("stops at a rejection that nothing handles", () => {
    expect(runShell([], { input: "void Promise.reject(3)\nprintln('later')" })).toEqual({
      status: 1,
      stdout: "",
      stderr: "Uncaught 3\n  in a promise that nothing awaits\n",
    });
  });

  test("is answered before it ends", async () => {
    const { child, until, status } = startShell([]);
    child.stdin.write("1 + 1\n");
    expect(await until("\n")).toBe("res0: Int = 2\n");
    child.stdin.end();
    expect(await status).toBe(0);
  });
});

test("-e runs each piece of code, and ignores standard input", () => {
  expect(runShell(["-e", "const a = 2", "-e", "a * a"], { input: "nope" })).toEqual({
    status: 0,
    stdout: "a: Int = 2\nres0: Int = 4\n",
    stderr: "",
  });
});

test("-i loads a file before the other inputs", () => {
  const cwd = folderWith({ "setup.ts": "const a = 2\n" });
  expect(runShell(["-i", "setup.ts"], { cwd, input: "a * a" }).stdout).toBe("a: Int = 2\nres0: Int = 4\n");
});

describe("a program", () => {
  test("gets its arguments, may make its own context, and prints only what it prints", () => {
    const cwd = folderWith({
      "words.txt": "a b a\nb a\n",
      "count.ts": `#!/usr/bin/env spark-shell-ts
        import { SparkConf, SparkContext } from "spark-shell-ts";
        const [file, ...rest]: string[] = process.argv.slice(2);
        const sc = new SparkContext(new SparkConf().setAppName("count"));
        const words = sc.textFile(file).flatMap((line) => line.split(" "));
        println(words);
        words.map((word) => [word, 1]).reduceByKey((a, b) => a + b).sortByKey().collect().forEach(println);
        console.log(sc.master, sc.appName, ...rest);
        sc.stop();
        1 + 1;`,
    });
    expect(runShell(["--master", "local[3]", "count.ts", "words.txt", "--help", "-e"], { cwd })).toEqual({
      status: 0,
      stdout: "MapPartitionsRDD[2] at flatMap at count.ts:5\n(a,3)\n(b,2)\nlocal[3] count --help -e\n",
      stderr: "",
    });
  });

  test("that throws fails with its file and line", () => {
    const cwd = folderWith({ "job.ts": "println(1)\n\nthrow new RangeError('too far')\nprintln(2)" });
    expect(runShell(["job.ts"], { cwd })).toEqual({
      status: 1,
      stdout: "1\n",
      stderr: "RangeError: too far\n  at job.ts:3\n",
    });
  });

  test("with a syntax error runs nothing", () => {
    const cwd = folderWith({ "job.ts": "println(1)\nconst = 2" });
    expect(runShell(["job.ts"], { cwd })).toEqual({
      status: 1,
      stdout: "",
      stderr: "job.ts:2: error: Unexpected token\nconst = 2\n      ^\n",
    });
  });

  test("may finish in a timer, and set its own status", () => {
    const cwd = folderWith({ "job.ts": "setTimeout(() => (process.exitCode = sc.range(7).count()), 20)" });
    expect(runShell(["job.ts"], { cwd }).status).toBe(7);
  });
});

test("a named flag beats --conf, which beats the properties file", () => {
  const cwd = folderWith({ "spark.conf": "# note\nspark.a one\nspark.b = file\nspark.app.name=file\n" });
  const flags = "--name flag --conf spark.app.name=conf --conf spark.b=x=y --properties-file spark.conf";
  const code = `["a", "b", "app.name", "executor.memory"].map(key => sc.getConf().get("spark." + key)).join()`;
  expect(runShell([...flags.split(" "), "--executor-memory", "64m", "-e", code], { cwd }).stdout).toBe(
    "res0: String = one,x=y,flag,64m\n",
  );
});

test("--version and --help", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(runShell(["--version"])).toMatchObject({ status: 0, stdout: expect.stringContaining(` ${version} `) });
  expect(runShell(["--help"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: .*--keep-going/s) });
});

test.each([
  ["--nope", "Unknown option --nope"],
  ["--master", "--master needs a value"],
  ["--master lokal", "Could not parse Master URL: 'lokal'"],
  ["--conf novalue", "--conf takes KEY=VALUE, but got novalue"],
  ["--executor-memory lots", "lots"],
  ["--lang cobol", "cobol"],
  ["--properties-file absent.conf", "Cannot read absent.conf: no such file"],
  ["-i absent.ts", "Cannot read absent.ts: no such file"],
  ["absent.ts", "Cannot read absent.ts: no such file"],
  ["-e 1 job.ts", "-e and job.ts cannot both be run"],
  ["--update", "--update is for check"],
  ["--json --echo", "--json and --echo cannot both be used"],
  ["--json package.json", "--json is for inputs from -e, -i or standard input"],
  ["check", "check needs at least one file"],
])("%s is wrong usage", (args, message) => {
  expect(runShell(args.split(" "))).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  ["the driver prints", "for (;;) println('y')"],
  ["tasks print", "sc.range(2).foreach(() => { for (;;) println('y') })"],
])("a closed pipe ends the shell quietly while %s without end", async (_, code) => {
  const { child, until, status, output } = startShell(["-e", code]);
  await until("y\n");
  child.stdout.destroy();
  expect([await status, output.stderr]).toEqual([0, ""]);
});
