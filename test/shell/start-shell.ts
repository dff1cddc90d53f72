import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { BIN } from "../run-shell.js";

/** Starts a process to talk to. It is killed, if need be, when the test ends. */
export function start(command: string, args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => (output[name] += text));
  }
  const status = once(child, "close").then(([code]) => code as number | null);
  let position = 0;

  /** Waits for `text` on standard output, and gives all that has come since the last wait, up to its end. */
  async function until(text: string) {
    while (!output.stdout.includes(text, position)) {
      const hasEnded = await Promise.race([once(child.stdout, "data").then(() => false), status.then(() => true)]);
      if (hasEnded) throw new Error(`It ended before "${text}":\n${output.stdout}${output.stderr}`);
    }
    return output.stdout.slice(position, (position = output.stdout.indexOf(text, position) + text.length));
  }
  return { child, output, status, until };
}

export const startShell = (args: string[], env: NodeJS.ProcessEnv = {}) =>
  start(process.execPath, [BIN, "--master", "local[2]", ...args], env);
