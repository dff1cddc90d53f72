import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { ROOT } from "../run-shell.js";

test("the built declarations give exact types under --strict", () => {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --lib es2023 --types node";
  const args = [tsc, ...flags.split(" "), "test/types/cases.ts"];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  expect(stdout).toBe("");
  expect(status).toBe(0);
});
