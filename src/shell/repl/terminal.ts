import type { REPLServer } from "node:repl";
import { loadDependency } from "../../engine/index.js";
import { paintFor } from "../colours.js";
import type { Shell } from "../shell.js";
import { InputReader } from "./inputs.js";
import { Keyboard } from "./keyboard.js";
import type { LineSource } from "./lines.js";

/** The lines of a paste come together, so there is little to wait for. */
const PASTE_PATIENCE_MS = 10;

function startEditor(input: NodeJS.ReadableStream): REPLServer {
  const { stdout } = process;
  const repl = loadDependency<typeof import("node:repl")>("node:repl").start({
    input,
    // The editor's own writes must not pass through `keepOutputAbovePrompt`.
    output: Object.create(stdout, { write: { value: stdout.write.bind(stdout) } }) as NodeJS.WriteStream,
    prompt: "",
    // Previews and Node's completion evaluate what is typed, which here could start a job.
    preview: false,
    completer: (line: string) => [[], line],
    eval: () => {},
  });
  // node:repl edits lines and keeps the history. Its own reading of them would take a leading dot for a command.
  return repl.removeAllListeners("line").removeAllListeners("SIGINT");
}

/** What a timer or a background job prints goes above the line that is being typed. */
function keepOutputAbovePrompt(repl: REPLServer, isPrompting: () => boolean): void {
  for (const stream of [process.stdout, process.stderr].filter(({ isTTY }) => isTTY)) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      if (!isPrompting() || data.length === 0) return write(data, ...rest);
      const { rows } = repl.getCursorPos();
      write(`${rows > 0 ? `\x1b[${rows}A` : ""}\r\x1b[J`);
      const hasRoom = write(data, ...rest);
      if (!Buffer.from(data).toString().endsWith("\n")) write("\n");
      Object.assign(repl, { prevRows: 0 }).prompt(true);
      return hasRoom;
    };
  }
}

/** The prompt at a terminal. It returns when the user leaves. */
export async function runTerminal(shell: Shell): Promise<void> {
  const { stdin, stdout } = process;
  const keyboard = new Keyboard(stdin);
  const repl = startEditor(keyboard.keys);
  const paint = paintFor(stdout);
  let isClosed = false;
  let deliver: ((line: string | undefined) => void) | undefined;

  const lines: LineSource = {
    taken: 0,
    peek: async (ahead, milliseconds) => (await keyboard.linesAhead(milliseconds))[ahead],
    take: () =>
      new Promise((resolve) => {
        if (isClosed) return resolve(undefined);
        deliver = resolve;
        prompt();
        keyboard.open();
      }),
  };
  const reader = new InputReader(lines, shell.languages, PASTE_PATIENCE_MS);

  function prompt(): void {
    const { prompt, continuationPrompt } = shell.languages.read(reader.pending.join("\n")).language;
    repl.setPrompt(paint("name", reader.pending.length > 0 ? continuationPrompt : prompt));
    repl.prompt(true);
  }

  function endLine(line?: string): void {
    deliver?.(line);
    deliver = undefined;
  }

  if (repl.terminal && process.env.TERM !== "dumb") keepOutputAbovePrompt(repl, () => deliver !== undefined);
  repl.on("line", endLine);
  repl.on("close", () => {
    isClosed = true;
    endLine();
  });
  repl.on("SIGINT", () => {
    const wasEmpty = repl.line === "" && reader.pending.length === 0;
    repl.write("", { ctrl: true, name: "e" });
    repl.output.write(wasEmpty ? "\n(To leave, press Ctrl-D or type :quit)\n" : "^C\n");
    Object.assign(repl, { line: "", cursor: 0, prevRows: 0, historyIndex: -1 });
    reader.pending = [];
    prompt();
  });

  for (let input; (input = await reader.next());) {
    // In raw mode Ctrl-C is only a character, which nothing would read while the input runs.
    stdin.pause().setRawMode(false);
    const outcome = await shell.run(input.source);
    if (outcome === "quit") return;
    if (outcome === "interrupted") {
      keyboard.dropHeld();
      shell.print("\nInterrupted. Your bindings and the cache are kept.");
    }
    // A promise that the input has left rejected is reported under it.
    await new Promise(setImmediate);
    shell.print("");
    if (!isClosed && repl.terminal) stdin.setRawMode(true);
  }
  shell.print("");
}
