// The outputs in transcripts/ are those of Spark 3.5 on local[2], for the same inputs in Scala.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, runShell } from "../../run-shell.js";

const TRANSCRIPTS = join(ROOT, "test/engine/api/transcripts");

test.each(readdirSync(TRANSCRIPTS))("%s", (name) => {
  const cwd = folderWith();
  cpSync(join(ROOT, "test/fixtures/api"), cwd, { recursive: true });
  const { status, stdout, stderr } = runShell(["check", join(TRANSCRIPTS, name)], { cwd });
  expect(stdout + stderr).toMatch(/^.*as written\n$/);
  expect(status).toBe(0);
});
