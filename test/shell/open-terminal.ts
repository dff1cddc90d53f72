import { spawnSync } from "node:child_process";
import { expect, vi } from "vitest";
import { BIN, folderWith } from "../run-shell.js";
import { Emulator } from "./emulator.js";
import { start } from "./start-shell.js";

// Node cannot make a terminal, so Python lends one.
const IN_TERMINAL = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
export const hasTerminal = spawnSync("python3", ["-c", IN_TERMINAL, "true"], { timeout: 20_000 }).status === 0;

export const KEY = {
  ...{ up: "\x1b[A", down: "\x1b[B", left: "\x1b[D", home: "\x1b[H", backspace: "\x7f", altEnter: "\x1b\r" },
  ...{
    ctrlC: "\x03",
    ctrlD: "\x04",
    ctrlG: "\x07",
    ctrlR: "\x12",
    ctrlU: "\x15",
    ctrlW: "\x17",
    undo: "\x1f",
    ctrlY: "\x19",
  },
};

export const marked = (paste: string) => `\x1b[200~${paste.replaceAll("\n", "\r")}\x1b[201~`;

/** Starts the shell in a pseudo-terminal, with `home` as its home and working folder, and waits for its prompt. */
export async function openTerminal({
  args = [] as string[],
  env = {},
  home = folderWith(),
  columns = 80,
  rows = 24,
} = {}) {
  const setUp = `stty cols ${columns} rows ${rows}; export HOME="$PWD"; unset SPARK_SHELL_TS_HISTORY SPARK_SHELL_TS_RC; exec "$@"`;
  const command = ["sh", "-c", setUp, "sh", process.execPath, BIN, "--master", "local[2]", ...args];
  const { child, output, status } = start(
    "python3",
    ["-c", IN_TERMINAL, ...command],
    { TERM: "xterm", NO_COLOR: "", ...env },
    home,
  );
  const screen = new Emulator(columns, rows);
  child.stdout.on("data", (text: string) => screen.write(text));
  const eventually = (check: () => void) => vi.waitFor(check, { timeout: 40_000, interval: 10 });
  const press = (keys: string) => void child.stdin.write(keys);

  /** Presses keys, and waits until the screen ends as given. */
  async function expectAfter(keys: string, ending: string) {
    press(keys);
    await eventually(() => expect(screen.text.slice(-ending.length)).toBe(ending));
  }

  /** Presses keys, and gives what appears under the cursor's line, up to the next empty prompt. */
  async function answerTo(keys: string) {
    const lineCount = screen.text.split("\n").length;
    const added = () => screen.text.split("\n").slice(lineCount).join("\n");
    press(keys);
    await eventually(() => expect(`${added()}|${screen.beforeCursor}`).toMatch(/(^|\n)(ts|scala)>\|\w+> $/));
    return added().replace(/\s*\w+>$/, "");
  }

  await eventually(() => expect(screen.beforeCursor).toMatch(/^(ts|scala)> $/));
  const enter = (line: string) => answerTo(`${line}\r`);
  return { screen, output, status, home, press, eventually, expectAfter, answerTo, enter };
}
