import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, runShell } from "../../run-shell.js";

const TRANSCRIPTS = join(ROOT, "test/shell/typescript/transcripts");

test.each(readdirSync(TRANSCRIPTS))("%s", (name) => {
  const { status, stdout, stderr } = runShell(["check", join(TRANSCRIPTS, name)]);
  expect(stdout + stderr).toMatch(/^.*as written\n$/);
  expect(status).toBe(0);
});
