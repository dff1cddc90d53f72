import { loadDependency } from "../../engine/index.js";
import { paintFor } from "../colours.js";
import { interruptAwaitingInput } from "../interrupts.js";
import type { Shell } from "../shell.js";
import { InputReader } from "./inputs.js";
import { LineQueue } from "./lines.js";

/** The lines of a paste come together, so there is little to wait for. */
const PASTE_PATIENCE_MS = 10;

/** The prompt at a terminal. It returns when the user leaves. */
export async function runTerminal(shell: Shell): Promise<void> {
  const { stdin, stdout } = process;
  const repl = loadDependency<typeof import("node:repl")>("node:repl").start({
    prompt: "",
    // Previews and Node's completion evaluate what is typed, which here could start a job.
    preview: false,
    completer: (line: string) => [[], line],
    eval: () => {},
  });
  // node:repl edits lines and keeps the history. Its own reading of them would take a leading dot for a command.
  repl.removeAllListeners("line");
  repl.removeAllListeners("SIGINT");

  const lines = new LineQueue();
  const paint = paintFor(stdout);
  let isClosed = false;
  const reader = new InputReader(lines, () => shell.language, PASTE_PATIENCE_MS, prompt);

  function prompt(): void {
    if (isClosed) return;
    repl.setPrompt(
      paint("name", reader.pending.length > 0 ? shell.language.continuationPrompt : shell.language.prompt),
    );
    repl.prompt(true);
  }

  repl.on("line", (line: string) => lines.write(`${line}\n`));
  repl.on("close", () => {
    isClosed = true;
    lines.end();
  });
  repl.on("SIGINT", () => {
    const wasEmpty = repl.line === "" && reader.pending.length === 0;
    repl.write("", { ctrl: true, name: "e" });
    stdout.write(wasEmpty ? "\n(To leave, press Ctrl-D or type :quit)\n" : "^C\n");
    Object.assign(repl, { line: "", cursor: 0, prevRows: 0 });
    reader.pending = [];
    prompt();
  });
  process.on("SIGINT", interruptAwaitingInput);

  for (let input; (input = await reader.next());) {
    // In raw mode Ctrl-C is only a character, which nothing would read while the input runs.
    if (!isClosed) repl.pause();
    stdin.setRawMode(false);
    const outcome = await shell.run(input.source);
    if (outcome === "quit") return repl.close();
    if (outcome === "interrupted") {
      lines.clear();
      shell.print("\nInterrupted. Your bindings and the cache are kept.");
    }
    shell.print("");
    if (!isClosed && repl.terminal) stdin.setRawMode(true);
  }
  shell.print("");
}
