import { homedir } from "node:os";
import { resolve } from "node:path";
import { CommandError } from "../describe-error.js";
import { LineQueue } from "../repl/lines.js";
import { readSource, runScript } from "../repl/script.js";
import type { Outcome, Shell } from "../shell.js";
import type { Command } from "./command.js";

const loading = new Set<string>();

export async function loadFile(shell: Shell, file: string): Promise<Outcome> {
  const path = resolve(file);
  if (loading.has(path)) throw new CommandError(`${file} loads itself`);
  const lines = LineQueue.of(readSource(file));
  loading.add(path);
  try {
    return (await shell.languages.forFile(file, () => runScript(shell, lines, { file }))).outcome;
  } finally {
    loading.delete(path);
  }
}

export const load: Command = {
  name: "load",
  argument: "FILE",
  summary: "run a file's inputs as if they were typed",
  run: (shell, argument) => loadFile(shell, argument.replace(/^(["'])(.*)\1$/, "$2").replace(/^~(?=\/)/, homedir())),
};
