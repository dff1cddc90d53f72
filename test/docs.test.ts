import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, runShell } from "./run-shell.js";

const pages = [".", "docs"]
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((page) => page.endsWith(".md") && /^[\s>]*(ts|scala)> /m.test(readFileSync(join(ROOT, page), "utf8")));

test("the README has a transcript", () => {
  expect(pages).toContain("README.md");
});

test.each(pages)("the transcripts in %s are what the shell prints", (page) => {
  expect(runShell(["check", page])).toEqual({ status: 0, stdout: expect.stringMatching(/as written\n$/), stderr: "" });
});
