import type { Command } from "./command.js";

export const quit: Command = { name: "quit", summary: "leave the shell", run: () => "quit" };
