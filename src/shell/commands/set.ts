import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";

export const set: Command = {
  name: "set",
  argument: "[maxPrint N]",
  summary: "cut results at N characters; 0 prints them whole",
  choices: () => ["maxPrint"],
  run(shell, argument) {
    const [, name, value] = /^([^\s=]*)[\s=]*(.*)$/s.exec(argument || "maxPrint")!;
    if (name !== "maxPrint") throw new CommandError(`There is no setting ${name}. Usage: :set maxPrint N`);
    if (value === "") return shell.print(`maxPrint = ${shell.maxPrint === Infinity ? 0 : shell.maxPrint}`);
    if (!/^\d+$/.test(value)) throw new CommandError(`maxPrint must be a whole number, but got ${value}`);
    shell.maxPrint = Number(value) || Infinity;
  },
};
