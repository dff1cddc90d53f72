import { LineQueue } from "../repl/lines.js";
import { readSource, runScript } from "../repl/script.js";
import type { Outcome, Shell } from "../shell.js";
import { PASTED_PROMPT, pastedCode } from "../transcript/marks.js";
import { pathIn, type Command, type Occasion } from "./command.js";

/** Runs text as one input, unless it is a transcript. */
export async function runPasted(shell: Shell, code: string, { origin, isQuiet }: Occasion): Promise<Outcome> {
  if (PASTED_PROMPT.test(code)) return (await runScript(shell, LineQueue.of(code), { isQuiet })).outcome;
  return code.trim() === "" ? "succeeded" : shell.runCode(code, origin, isQuiet);
}

/** Runs a `:paste` and the lines under it. */
export function runPasteBlock(shell: Shell, input: string, { origin, isQuiet }: Occasion): Promise<Outcome> {
  const code = pastedCode(input);
  const linesAbove = input.split("\n").findIndex((line, i) => i > 0 && pastedCode(line) !== "");
  return runPasted(shell, code, {
    origin: origin.line ? { ...origin, line: origin.line + linesAbove } : origin,
    isQuiet,
  });
}

export const paste: Command = {
  name: "paste",
  shortNames: ["pa"],
  argument: "[FILE]",
  summary: "run the lines up to Ctrl-D, or a file, as one input",
  run(shell, argument, { isQuiet }) {
    const file = pathIn(argument.replace(/^-raw\s+/, ""));
    return shell.languages.forFile(file, () => runPasted(shell, readSource(file), { origin: { file }, isQuiet }));
  },
};
