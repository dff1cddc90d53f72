// The outputs in transcripts/ are those of Spark 3.5 on local[2].
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, runShell } from "../../run-shell.js";

const TRANSCRIPTS = join(ROOT, "test/shell/scala/transcripts");

test.each(readdirSync(TRANSCRIPTS))("%s", (name) => {
  const args = ["--lang", "scala", "check", join(TRANSCRIPTS, name)];
  const { status, stdout, stderr } = runShell(args, { cwd: folderWith() });
  expect(stdout + stderr).toMatch(/^.*as written\n$/);
  expect(status).toBe(0);
});

test("a chain of thousands of operators is refused, and the shell goes on", () => {
  const input = `val long = ${Array(5000).fill("1").join("+")}\nprintln(6 * 7)\n`;
  const { stdout, stderr } = runShell(["--lang", "scala", "--keep-going"], { input });
  expect(stdout + stderr).toContain("the input chains more than 200 operators");
  expect(stdout).toContain("42");
});
