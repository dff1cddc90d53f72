import type { Command } from "./command.js";

export const silent: Command = {
  name: "silent",
  argument: "",
  summary: "turn the printing of results off, or on again",
  run(shell, _, { isQuiet }) {
    shell.isSilent = !shell.isSilent;
    if (!isQuiet) shell.print(`Result printing is ${shell.isSilent ? "off" : "on"}.`);
  },
};
