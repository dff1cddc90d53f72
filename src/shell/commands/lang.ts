import { CommandError } from "../describe-error.js";
import { languageNamed } from "../languages/choice.js";
import type { Command } from "./command.js";

export const lang: Command = {
  name: "lang",
  argument: "ts|scala|auto",
  summary: "keep to one language, or let each input choose again",
  run({ languages }, name) {
    const language = languageNamed(name);
    if (!language && name !== "auto") throw new CommandError(`:lang takes ts, scala or auto, but got ${name}`);
    languages.current = language ?? languages.current;
    languages.isPinned = language !== undefined;
  },
};
