import { readFileSync } from "node:fs";
import { codeOf, messageOf } from "../../engine/index.js";
import { isCommand } from "../commands/index.js";
import { CommandError } from "../describe-error.js";
import type { Outcome, Shell } from "../shell.js";
import { asTyped } from "../transcript/marks.js";
import { InputReader } from "./inputs.js";
import type { LineQueue } from "./lines.js";

/** A program that feeds the shell a line at a time waits this long for each answer to start. */
const PIPE_PATIENCE_MS = 50;

export interface ScriptOptions {
  /** The file that the lines come from, for call sites and errors. */
  readonly file?: string;
  /** Prints each input behind its prompt, and an empty line after its output. */
  readonly echoes?: boolean;
  /** Prints only what the code prints itself. */
  readonly isQuiet?: boolean;
  /** True for the session's own inputs, which :history lists. */
  readonly isSession?: boolean;
}

export function readSource(file: string): string {
  if (file.endsWith(".py")) throw new CommandError(`${file} is Python: only TypeScript and Scala are supported`);
  try {
    const bytes = readFileSync(file);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  } catch (error) {
    const reason =
      codeOf(error) === "ENOENT" ? "no such file" : codeOf(error) === "EISDIR" ? "it is a folder" : messageOf(error);
    throw new CommandError(`Cannot read ${file}: ${reason}`);
  }
}

/** Runs inputs one after another, as if they were typed. */
export async function runScript(
  shell: Shell,
  lines: LineQueue,
  { file, echoes, isQuiet, isSession }: ScriptOptions = {},
): Promise<{ outcome: Outcome; hasFailed: boolean }> {
  const reader = new InputReader(lines, shell.languages, { patience: PIPE_PATIENCE_MS });
  let hasFailed = false;
  for (let input; (input = await reader.next());) {
    const { language, source } = shell.languages.read(input.source);
    if (echoes) shell.print(asTyped(source, isCommand(input.source) ? shell.language : language));
    if (isSession) shell.history.add(source);
    const outcome = await shell.run(input.source, file ? { file, line: input.line } : {}, isQuiet);
    // A promise that the input has left rejected is reported before the next input runs, and a signal is heard.
    if (outcome === "succeeded") await new Promise(setImmediate);
    if (echoes) shell.print("");
    hasFailed ||= outcome === "failed";
    if (outcome === "failed" ? !shell.options.keepsGoing : outcome !== "succeeded") return { outcome, hasFailed };
  }
  return { outcome: hasFailed ? "failed" : "succeeded", hasFailed };
}
