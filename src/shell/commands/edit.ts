import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { painted } from "../colours.js";
import { CommandError } from "../describe-error.js";
import { highlightInput } from "../highlight.js";
import { readSource } from "../repl/script.js";
import type { Outcome, Shell } from "../shell.js";
import { pastedCode } from "../transcript/marks.js";
import { pathIn, type Command } from "./command.js";
import { loadFile } from "./load.js";
import { runPasted } from "./paste.js";

const IS_WINDOWS = process.platform === "win32";

/** Lets the user edit a file, and gives the reason if that has gone wrong. */
function runEditor(file: string): string | undefined {
  const { VISUAL, EDITOR } = process.env;
  const hasTerminal = process.stdin.isTTY && process.stdout.isTTY;
  const editor = VISUAL || EDITOR || (hasTerminal && (IS_WINDOWS ? "notepad" : "vi"));
  if (!editor) return "There is no terminal for an editor, and neither VISUAL nor EDITOR is set";
  // The variable may hold options, so a shell reads it. The file's name reaches that shell only as a variable's value.
  const { status, signal, error } = spawnSync(`${editor} ${IS_WINDOWS ? '"%EDITED_FILE%"' : '"$EDITED_FILE"'}`, {
    shell: true,
    env: { ...process.env, EDITED_FILE: resolve(file) },
    stdio: [hasTerminal ? 0 : "ignore", hasTerminal ? 1 : 2, 2],
  });
  return status === 0
    ? undefined
    : `The editor (${editor}) ended with ${error?.message ?? signal ?? `status ${status}`}, so nothing was run`;
}

async function editCode(shell: Shell, code: string): Promise<Outcome | void> {
  const folder = mkdtempSync(join(tmpdir(), "spark-shell-ts-edit-"));
  const file = join(folder, `input.${shell.languages.read(code).language.name}`);
  writeFileSync(file, code && `${code}\n`);
  const failure = runEditor(file);
  const edited = existsSync(file) ? readSource(file).replaceAll("\r\n", "\n").trimEnd() : "";
  const hasChanged = edited !== code && edited !== "";
  if (failure && hasChanged) throw new CommandError(`${failure}. Your text is in ${file}`);
  if (hasChanged) shell.history.add(edited);
  rmSync(folder, { recursive: true, force: true });
  if (failure) throw new CommandError(failure);
  if (!hasChanged) return shell.print("Nothing has changed, so nothing was run.");
  // The editor has taken its text off the screen again.
  if (process.stdout.isTTY)
    shell.print(painted(highlightInput(edited, shell.languages.read(edited).language), shell.paint));
  return runPasted(shell, edited, { origin: {}, isQuiet: false });
}

export const edit: Command = {
  name: "edit",
  argument: "[N|FILE]",
  summary: "edit the last input, input N or a file, and run it",
  run(shell, argument) {
    if (/^\d*$/.test(argument)) {
      const code = argument ? shell.history.inputs[Number(argument) - 1] : (shell.lastCode ?? "");
      if (code === undefined) throw new CommandError(`There is no input ${argument}. Type :history for a list.`);
      return editCode(shell, pastedCode(code));
    }
    const failure = runEditor(pathIn(argument));
    if (failure) throw new CommandError(failure);
    return loadFile(shell, pathIn(argument));
  },
};
