import { CommandError } from "../describe-error.js";
import type { Outcome, Shell } from "../shell.js";
import { startsPaste } from "../transcript/marks.js";
import type { Command, Occasion } from "./command.js";
import { doc } from "./doc.js";
import { edit } from "./edit.js";
import { error } from "./error.js";
import { helpFor, type Group } from "./help.js";
import { history } from "./history.js";
import { lang } from "./lang.js";
import { load } from "./load.js";
import { LOOKING_COMMANDS } from "./looking.js";
import { paste, runPasteBlock } from "./paste.js";
import { quit } from "./quit.js";
import { replay } from "./replay.js";
import { reset } from "./reset.js";
import { save } from "./save.js";
import { set } from "./set.js";
import { silent } from "./silent.js";
import { time } from "./time.js";
import { type } from "./type.js";

function groups(): Group[] {
  return [
    { title: "Looking inside", commands: LOOKING_COMMANDS },
    { title: "Writing code", commands: [doc, type, time, error, paste, edit, load] },
    {
      title: "The session",
      commands: [history, save, replay, reset, silent, lang, set, helpFor(groups, commandNamed), quit],
    },
  ];
}

export const allCommands = (): Command[] => groups().flatMap(({ commands }) => commands);

export const isCommand = (input: string): boolean => /^\s*:[a-z?]/i.test(input);

const partsOf = (input: string): string[] => /^:(\S+)\s*(.*)$/s.exec(input.trim())!.slice(1);

/** The commands that a name, or the start of one, may mean. */
export function commandsStarting(name: string): Command[] {
  const exact = allCommands().filter((command) => command.name === name || command.shortNames?.includes(name));
  return exact.length > 0 ? exact : allCommands().filter((command) => command.name.startsWith(name));
}

function commandNamed(name: string): Command {
  const candidates = commandsStarting(name);
  if (candidates.length === 0) throw new CommandError(`There is no command :${name}. Type :help for a list.`);
  if (candidates.length > 1)
    throw new CommandError(`:${name} could be ${candidates.map((command) => `:${command.name}`).join(" or ")}`);
  return candidates[0];
}

/** Whether the input is a command whose argument is code, which may go on over several lines. */
export function takesCode(input: string): boolean {
  const candidates = commandsStarting(partsOf(input)[0]);
  return candidates.length === 1 && /EXPR|CODE/.test(candidates[0].argument ?? "");
}

/** Runs a command, which any prefix that is only its own may name. */
export async function runCommand(shell: Shell, input: string, occasion: Occasion): Promise<Outcome> {
  if (startsPaste(input)) return runPasteBlock(shell, input, occasion);
  const [name, argument] = partsOf(input);
  const command = commandNamed(name);
  if (argument ? command.argument === "" : command.argument?.replace(/\[.*?]/g, "").trim())
    throw new CommandError(`Usage: :${command.name} ${command.argument}`.trimEnd());
  return (await command.run(shell, argument, occasion)) ?? "succeeded";
}
