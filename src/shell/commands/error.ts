import { preview } from "../../engine/index.js";
import type { Command } from "./command.js";

export const error: Command = {
  name: "error",
  summary: "show the stack of the last error",
  run(shell) {
    const { lastError } = shell;
    if (!(lastError instanceof Error))
      return shell.print(lastError === undefined ? "There has been no error." : preview(lastError));
    shell.print(`${lastError.stack}${lastError.cause instanceof Error ? `\nCaused by: ${lastError.cause.stack}` : ""}`);
  },
};
