import type { Shell } from "../shell.js";
import type { Command } from "./command.js";
import { loadStartUpFile } from "./load.js";

export async function startAfresh(shell: Shell): Promise<void> {
  shell.forget();
  await loadStartUpFile(shell);
}

export const reset: Command = {
  name: "reset",
  argument: "",
  summary: "forget every binding, and start again at res0",
  async run(shell) {
    await startAfresh(shell);
    shell.print("Every binding is forgotten. The SparkContext and the history are kept.");
  },
};
