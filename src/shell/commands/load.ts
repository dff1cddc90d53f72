import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { CommandError } from "../describe-error.js";
import { typescript } from "../languages/typescript/index.js";
import { LineQueue } from "../repl/lines.js";
import { readSource, runScript } from "../repl/script.js";
import type { Outcome, Shell } from "../shell.js";
import { pathIn, type Command } from "./command.js";

const loading = new Set<string>();

export async function loadFile(shell: Shell, file: string, isQuiet: boolean = false): Promise<Outcome> {
  const path = resolve(file);
  if (loading.has(path)) throw new CommandError(`${file} loads itself`);
  const lines = LineQueue.of(readSource(file));
  loading.add(path);
  try {
    return (await shell.languages.forFile(file, () => runScript(shell, lines, { file, isQuiet }))).outcome;
  } finally {
    loading.delete(path);
  }
}

/** It prints no results, is no part of what :save writes, and changes the prompt's language only by :lang. */
export async function loadStartUpFile(shell: Shell): Promise<void> {
  const { languages, options } = shell;
  if (!options.startUpFile || !existsSync(options.startUpFile)) return;
  const { current, isPinned } = languages;
  Object.assign(languages, { current: typescript, isPinned: false, announces: false });
  await loadFile(shell, options.startUpFile, true).catch((error) => shell.report(error));
  if (isPinned || !languages.isPinned) Object.assign(languages, { current, isPinned });
  languages.announces = true;
  [shell.steps, shell.lastCode] = [[], undefined];
}

export const load: Command = {
  name: "load",
  shortNames: ["l"],
  argument: "FILE",
  summary: "run a file's inputs as if they were typed",
  run: (shell, argument, { isQuiet }) => loadFile(shell, pathIn(argument), isQuiet),
};
