import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { History } from "../../src/shell/repl/history.js";
import { folderWith, runShell } from "../run-shell.js";

test("any input comes back as it was, from two shells that take turns", () => {
  const inputs = fc
    .sample(fc.string({ unit: "binary" }), { seed: 3, numRuns: 50 })
    .map((text, i) => `${i}\n${text}\r\ud800`);
  const file = join(folderWith(), "new/history");
  const shells = [new History(file), new History(file)];
  inputs.forEach((input, i) => shells[i % 2].add(input));
  expect(new History(file).inputs).toEqual(inputs);
});

test("lines that are torn or unknown are passed over and kept, and the file is made private", () => {
  const before = '{"input":"a","later":1}\nnull\n{"other":2}\n{"input":"to';
  const file = join(folderWith({ history: before }), "history");
  chmodSync(file, 0o644);
  new History(file).add("b");
  expect(new History(file).inputs).toEqual(["a", "b"]);
  expect(readFileSync(file, "utf8")).toBe(`${before}\n{"input":"b"}\n`);
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("of a long file, the last inputs are read", () => {
  const lines = Array.from({ length: 50_000 }, (_, i) => `{"input":"${i}${" ".repeat(100)}"}\n`);
  const { inputs } = new History(join(folderWith({ history: lines.join("") }), "history"));
  expect([inputs.length, inputs[0].trim(), inputs.at(-1)!.trim()]).toEqual([10_000, "40000", "49999"]);
});

test("a script neither reads the start-up file nor keeps a history", () => {
  const folder = folderWith({ rc: "println('start')", history: '{"input":"old"}\n' });
  const env = { SPARK_SHELL_TS_RC: join(folder, "rc"), SPARK_SHELL_TS_HISTORY: join(folder, "history") };
  expect(runShell([], { env, input: "const a = 1\n:history" }).stdout).toBe(
    "a: Int = 1\n  1  const a = 1\n  2  :history\n",
  );
  expect(readFileSync(env.SPARK_SHELL_TS_HISTORY, "utf8")).toBe('{"input":"old"}\n');
});
