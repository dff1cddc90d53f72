import type { Command } from "./command.js";

const DEFAULT_COUNT = 20;

export const history: Command = {
  name: "history",
  argument: "[N|TEXT]",
  summary: "list the last N inputs, or those that hold TEXT",
  run(shell, argument) {
    const [count, text] = /^\d+$/.test(argument) ? [Number(argument), ""] : [DEFAULT_COUNT, argument];
    const { inputs } = shell.history;
    const numbered = inputs.map((input, i) => ({ input, number: i + 1 }));
    const found = text ? numbered.filter(({ input }) => input.includes(text) && !/^\s*:hi/.test(input)) : numbered;
    if (text && found.length === 0) return shell.print(`No input holds ${text}`);
    const width = Math.max(3, String(inputs.length).length);
    for (const { input, number } of found.slice(Math.max(0, found.length - count))) {
      const lines = input.replace(/[^\P{Cc}\n\t]/gu, "\ufffd").split("\n");
      shell.print(`${String(number).padStart(width)}  ${lines.join(`\n${" ".repeat(width + 2)}`)}`);
    }
  },
};
