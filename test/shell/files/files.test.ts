import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encoded } from "../../engine/io/helpers.js";
import { folderWith, ROOT, runShell } from "../../run-shell.js";

const FILES = {
  "people.csv": 'name,age,city\nAnn,31,Leeds\nBo,,York\n"Lee, Cy",45,Hull\n',
  "people.jsonl": '{"name":"Ann","age":31,"tags":["a","b"],"at":{"x":1.5}}\n{"name":"Bo","tags":[]}\n',
  "ids.json": '[\n  {"id": 9007199254740993, "huge": 123456789012345678901234567890}\n]\n',
  "export.csv": encoded("Stock\r\nitem\tcode\tunit price\r\nKäse\t007\t1,5\r\n", "utf-16le", true),
  "short.csv": "a,b\n1,2\n3\n",
  "late.csv": `n,text\n${`1,${"x".repeat(999)}\n`.repeat(1100)}n/a,y\n`,
  "legacy.txt": encoded("café\n", "windows-1252"),
  "pairs.txt": "a\t1\nb\t2\nc\n",
  "paragraphs.txt": "p1\nl2\n\np2\n\np3",
  "bytes.bin": Buffer.of(1, 2, 3, 255),
  "cut.gz": gzipSync("one\ntwo\n").subarray(0, -9),
};

// In spark.md, the values are those that Spark 3.5 gives on local[2].
test.each([
  ["typescript.md", "ts"],
  ["scala.md", "scala"],
  ["spark.md", "scala"],
])("%s", (name, language) => {
  const args = ["--lang", language, "check", join(ROOT, "test/shell/files", name)];
  const { status, stdout, stderr } = runShell(args, { cwd: folderWith(FILES) });
  expect(stdout + stderr).toMatch(/^.*as written\n$/);
  expect(status).toBe(0);
});

test.each([
  ["ts", "sc.textFile('~/legacy.txt', 3).collect()"],
  ["scala", 'sc.textFile("~/legacy.txt", 3).collect()'],
])("in %s, a file under ~ is found, and a guess is one warning on stderr", (language, input) => {
  const HOME = folderWith(FILES);
  expect(runShell(["--lang", language], { input, env: { HOME } })).toEqual({
    status: 0,
    stdout: expect.stringContaining("Array(café)"),
    stderr: expect.stringMatching(/^warning: .*legacy\.txt: not UTF-8, so it is read as windows-1252\..*\n$/),
  });
});

test("in Scala, a late value that does not fit its column is an error that names the cure", () => {
  const input = `sc.csvFile("late.csv").map(_.n).sum\nsc.csvFile("late.csv", nullValues = Seq("n/a")).count`;
  const { stdout, stderr } = runShell(["--lang", "scala", "--keep-going"], { input, cwd: folderWith(FILES) });
  expect(stdout + stderr).toMatch(/n is "n\/a", which is no Int\..* with types/);
  expect(stdout).toContain("Long = 1101");
});
