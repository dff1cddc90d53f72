import { whileReading } from "../interrupts.js";
import type { Shell } from "../shell.js";
import { startsPaste } from "../transcript/marks.js";
import { InputReader } from "./inputs.js";
import { LineQueue } from "./lines.js";
import { runTyped } from "./typed.js";

/** The lines of a paste come together, so there is little to wait for. */
const PASTE_PATIENCE_MS = 10;

/** The prompt where the cursor cannot be moved: in a dumb terminal, or with the output in a pipe. */
export async function runPlainTerminal(shell: Shell): Promise<void> {
  function prompt(pending: readonly string[]): void {
    const { language } = shell;
    if (!startsPaste(pending[0] ?? ""))
      process.stdout.write(pending.length > 0 ? language.continuationPrompt : language.prompt);
    else if (pending.length === 1) shell.print('// Entering paste mode (type "// Exiting paste mode" to finish)\n');
  }
  const reader = new InputReader(LineQueue.from(process.stdin), shell.languages, {
    patience: PASTE_PATIENCE_MS,
    prompt,
  });
  function startOver(): void {
    reader.drop();
    shell.print("");
    prompt([]);
  }
  for (let input; (input = await whileReading(reader.next(), startOver));) {
    if ((await runTyped(shell, input.source)) === "quit") return;
  }
  shell.print("");
}
