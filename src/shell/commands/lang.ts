import { CommandError } from "../describe-error.js";
import { languageNamed } from "../languages/choice.js";
import type { Command } from "./command.js";

export const lang: Command = {
  name: "lang",
  argument: "[ts|scala|auto]",
  summary: "keep to one language, or let each input choose again",
  choices: () => ["ts", "scala", "auto"],
  run(shell, name) {
    const { languages } = shell;
    if (name === "")
      return shell.print(`${languages.current.name}, ${languages.isPinned ? "pinned" : "until an input changes it"}`);
    const language = languageNamed(name);
    if (!language && name !== "auto") throw new CommandError(`:lang takes ts, scala or auto, but got ${name}`);
    languages.current = language ?? languages.current;
    languages.isPinned = language !== undefined;
  },
};
