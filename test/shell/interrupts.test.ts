import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../run-shell.js";
import { startShell } from "./start-shell.js";

// SIGINT is caught by a thread that starts in the background. The wait lets it, even on a busy machine.
const LATER = "await new Promise(done => setTimeout(done, 1000))";

test.each([
  ["in a job", "sc.range(1).foreach(() => { for (;;) println('running') })"],
  ["in a loop on the driver", "println('running'); for (;;);"],
  ["in a loop after an await", `${LATER}; println('running'); for (;;);`],
  ["in a timer's loop", "setTimeout(() => { println('running'); for (;;); }, 1200)"],
  ["while it waits for input", `${LATER}; println('running')`],
])("SIGINT %s exits with 130, runs no more, and leaves no scratch files", async (where, code) => {
  const scratch = folderWith();
  const { child, until, status, output } = startShell(["--keep-going", "--conf", `spark.local.dir=${scratch}`]);
  child.stdin.write(/timer|input/.test(where) ? `${code}\n` : `${code}\nprintln('next')\n`);
  await until("running");
  expect(readdirSync(scratch)).not.toEqual([]);
  child.kill("SIGINT");
  expect([await status, output.stderr, readdirSync(scratch)]).toEqual([130, "", []]);
  expect(output.stdout).not.toContain("next");
});
