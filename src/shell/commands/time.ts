import type { Command } from "./command.js";

export const time: Command = {
  name: "time",
  argument: "CODE",
  summary: "run an input, and show how long it took",
  async run(shell, code, { origin, isQuiet }) {
    const start = performance.now();
    const outcome = await shell.runCode(code, origin, isQuiet);
    if (outcome !== "interrupted") shell.print(`Time taken: ${Math.round(performance.now() - start)} ms`);
    return outcome;
  },
};
