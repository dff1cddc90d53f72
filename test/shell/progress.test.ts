import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/shell/progress.js";
import { folderWith, ROOT } from "../run-shell.js";
import { start } from "./start-shell.js";

const IN_TERMINAL = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
const hasTerminal = spawnSync("python3", ["-c", IN_TERMINAL, "true"], { timeout: 20_000 }).status === 0;
/* eslint-disable no-control-regex */
/** Bars drawn over one another, and then wiped. */
const BARS = /(\x1b\[\?7l\r[^\r\n]*\x1b\[K\r\x1b\[\?7h)+\r\x1b\[K/g;

/** A program with a bar. In it, `hold(name)` blocks a task until the test calls `release(name)`. */
function programOf(body: string) {
  const source = (path: string) => JSON.stringify(pathToFileURL(join(ROOT, "src", path)));
  const folder = folderWith();
  const file = join(folder, "program.mjs");
  writeFileSync(
    file,
    `import { existsSync } from "node:fs";
    import { SparkConf, SparkContext } from ${source("index.ts")};
    import { showProgress } from ${source("shell/progress.ts")};
    const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    const hold = (name) => { while (!existsSync(${JSON.stringify(folder)} + "/" + name)) pause(10) };
    showProgress();
    const sc = new SparkContext("local[2]");
    ${body}`,
  );
  return {
    command: [process.execPath, "--import", "tsx", file],
    release: (name: string) => writeFileSync(join(folder, name), ""),
  };
}

const inTerminal = (command: string[]) => start("python3", ["-c", IN_TERMINAL, ...command], { TERM: "xterm" });

describe.skipIf(!hasTerminal)("at a terminal", () => {
  test("a long job has a bar, which is wiped before a task's output and at the end", async () => {
    const { command, release } = programOf(`
      sc.parallelize([0, 1], 2).foreach((n) => { if (n === 1) { hold("a"); console.log("printed"); hold("b") } });
      await sc.parallelize([0], 1).foreachAsync(() => hold("c"));
      console.error("done");`);
    const { until, status, output } = inTerminal(command);
    expect(await until("(1 + 1) / 2]")).toMatch(/\[Stage 0: =+> +\(1 \+ 1\) \/ 2]$/);
    release("a");
    await until("printed");
    await until("[Stage 0");
    release("b");
    await until("[Stage 1");
    release("c");
    expect(await status).toBe(0);
    expect(output.stdout.replace(BARS, "")).toBe("printed\r\ndone\r\n");
  });

  test("there is none over an unfinished line, or where the setting says so", async () => {
    const { command } = programOf(`
      process.stdout.write("working... ");
      sc.parallelize([0], 1).foreach(() => pause(800));
      console.log("done");
      const conf = new SparkConf().set("spark.ui.showConsoleProgress", "false");
      new SparkContext("local", "quiet", conf).parallelize([0]).foreach(() => pause(800));`);
    const { status, output } = inTerminal(command);
    expect([await status, output.stdout]).toEqual([0, "working... done\r\n"]);
  });
});

test("there is none off a terminal", () => {
  const [node, ...args] = programOf("sc.parallelize([0], 1).foreach(() => pause(800))").command;
  expect(spawnSync(node, args, { encoding: "utf8" })).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("the line fits any width", () => {
  const stage = { id: 3, finished: 3, running: 2, total: 8 };
  expect(progressLine({ stages: [stage], milliseconds: 1300 }, 79)).toBe(
    "[Stage 3: ==============>                           (3 + 2) / 8] 1.3 s",
  );
  const stages = [stage, { id: 4, finished: 999_992, running: 0, total: 999_992 }];
  for (let width = 0; width < 120; width++)
    expect(progressLine({ stages, milliseconds: 4e6 }, width).length).toBeLessThanOrEqual(width);
});
