import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { codeOf, messageOf } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import { languageOfFile } from "../languages/choice.js";
import { InputReader } from "../repl/inputs.js";
import { LineQueue } from "../repl/lines.js";
import { replaceFile } from "../replace-file.js";
import type { Shell, Step } from "../shell.js";
import { pasteBlock } from "../transcript/marks.js";
import { pathIn, type Command } from "./command.js";
import { codeToRepeat } from "./replay.js";

const UNPIN = ":lang auto\n";

/** A step as lines that :load reads as that one input. */
async function linesFor({ languages }: Shell, step: Step): Promise<string> {
  const code = codeToRepeat(step).trimEnd();
  const read = await languages.pinning(step.language, () => new InputReader(LineQueue.of(code), languages).next());
  // A block would be taken for the body of a class before it.
  return `${read?.source === code && !/^\s*\{/.test(code) ? code : pasteBlock(code)}\n`;
}

async function scriptFor(shell: Shell, file: string): Promise<{ script: string; count: number }> {
  const lastUseOfResult = shell.steps.findLastIndex(({ source, hasFailed }) => !hasFailed && /\bres\d/.test(source));
  const steps = shell.steps.filter(({ hasFailed }, i) => !hasFailed || i < lastUseOfResult);
  let [script, language] = ["", languageOfFile(file)];
  for (const step of steps) {
    if (step.language !== language) script += `:lang ${(language = step.language).name}\n`;
    script += await linesFor(shell, step);
  }
  return {
    script: languageOfFile(file) ? script : script + UNPIN,
    count: steps.filter(({ hasFailed }) => !hasFailed).length,
  };
}

/** Whether all that the file holds is in the script too, as it is after an earlier :save of this session. */
function losesNothing(file: string, script: string): boolean {
  const text = statSync(file).size <= Buffer.byteLength(script) ? readFileSync(file, "utf8") : undefined;
  return text !== undefined && script.startsWith(text.endsWith(UNPIN) ? text.slice(0, -UNPIN.length) : text);
}

function write(file: string, script: string, isForced: boolean): void {
  if (!existsSync(file)) return writeFileSync(file, script, { flag: "wx" });
  if (!statSync(file).isFile()) throw new CommandError(`Cannot write ${file}: it is not a file`);
  if (!isForced && !losesNothing(file, script))
    throw new CommandError(`${file} exists, so nothing was written. To replace it: :save -f ${file}`);
  replaceFile(file, script);
}

export const save: Command = {
  name: "save",
  argument: "[-f] FILE",
  summary: "write the inputs that succeeded to a file, for :load",
  async run(shell, argument) {
    const [, flag, name] = /^(-f(?:\s+|$))?(.*)$/s.exec(argument)!;
    const file = pathIn(name);
    if (!file) throw new CommandError("Usage: :save [-f] FILE");
    const { script, count } = await scriptFor(shell, file);
    if (count === 0) throw new CommandError("There is nothing to save yet");
    try {
      write(file, script, flag !== undefined);
    } catch (error) {
      if (error instanceof CommandError) throw error;
      throw new CommandError(
        `Cannot write ${file}: ${codeOf(error) === "ENOENT" ? "no such folder" : messageOf(error)}`,
      );
    }
    shell.print(`Saved ${count} input${count === 1 ? "" : "s"} to ${file}.`);
  },
};
