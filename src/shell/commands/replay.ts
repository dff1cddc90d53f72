import type { Outcome, Step } from "../shell.js";
import type { Command } from "./command.js";
import { startAfresh } from "./reset.js";

/** What is run for a step. In place of one that failed, it is an expression that only takes its `resN` number. */
export const codeToRepeat = ({ source, language, hasFailed }: Step): string =>
  hasFailed
    ? `${language.name === "ts" ? "undefined" : "()"} // keeps the resN number of an input that failed`
    : source;

export const replay: Command = {
  name: "replay",
  argument: "",
  summary: "reset, and run again each input that succeeded",
  async run(shell) {
    const { steps } = shell;
    if (steps.every(({ hasFailed }) => hasFailed)) return shell.print("Nothing to replay.");
    await startAfresh(shell);
    let outcome: Outcome = "succeeded";
    let gap = "";
    for (const step of steps) {
      if (!step.hasFailed) shell.print(`${gap}Replaying: ${step.source}`);
      if (!step.hasFailed) gap = "\n";
      const next = await shell.languages.pinning(step.language, () => shell.runCode(codeToRepeat(step), step.origin));
      if (next !== "succeeded") outcome = next;
      if (outcome === "interrupted") break;
    }
    // An input that fails this time is still there for the next :replay, and for :save.
    shell.steps = steps;
    return outcome;
  },
};
