import { CommandError } from "../describe-error.js";
import type { Outcome, Shell } from "../shell.js";
import type { Command } from "./command.js";
import { error } from "./error.js";
import { helpFor } from "./help.js";
import { lang } from "./lang.js";
import { load } from "./load.js";
import { LOOKING_COMMANDS } from "./looking.js";
import { quit } from "./quit.js";
import { set } from "./set.js";
import { type } from "./type.js";

function allCommands(): Command[] {
  return [...LOOKING_COMMANDS, type, load, lang, error, set, helpFor(allCommands), quit];
}

export const isCommand = (input: string): boolean => /^\s*:[a-z?]/i.test(input);

/** Runs a command, which any prefix that is only its own may name. */
export async function runCommand(shell: Shell, input: string): Promise<Outcome> {
  const [, name, argument] = /^:(\S+)\s*(.*)$/s.exec(input.trim())!;
  const candidates = allCommands().filter((command) => command.name.startsWith(name === "?" ? "help" : name));
  if (candidates.length === 0) throw new CommandError(`There is no command :${name}. Type :help for a list.`);
  if (candidates.length > 1)
    throw new CommandError(`:${name} could be ${candidates.map((command) => `:${command.name}`).join(" or ")}`);
  const [command] = candidates;
  if (command.argument && !argument) throw new CommandError(`Usage: :${command.name} ${command.argument}`);
  return (await command.run(shell, argument)) ?? "succeeded";
}
