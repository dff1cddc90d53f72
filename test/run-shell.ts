import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { masterOfChild, ON_SPARK } from "./back-end.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const BIN = join(ROOT, "bin/spark-shell-ts");

/** A new folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rdd-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command on `local[2]`, unless the arguments name a master. */
export function runShell(args: string[], { input = "", cwd = ROOT, env = {} } = {}) {
  const options = {
    input,
    cwd,
    env: { ...process.env, ...env },
    timeout: ON_SPARK ? 200_000 : 50_000,
    maxBuffer: 2 ** 28,
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, "--master", masterOfChild(), ...args], options);
  return { status, stdout: stdout.toString(), stderr: stderr.toString() };
}
