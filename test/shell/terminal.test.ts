import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { BIN, folderWith } from "../run-shell.js";
import { start } from "./start-shell.js";

// Node cannot make a terminal, so Python lends one.
const IN_TERMINAL = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
const hasTerminal = spawnSync("python3", ["-c", IN_TERMINAL, "true"], { timeout: 20_000 }).status === 0;
const [CTRL_C, CTRL_D, UP] = ["\x03", "\x04", "\x1b[A"];
const plain = (text: string) => stripVTControlCharacters(text).replaceAll("\r", "");

async function openTerminal(args: string[] = [], env = { NO_COLOR: "1" }) {
  const command = [process.execPath, BIN, "--master", "local[2]", ...args];
  const { child, until, status } = start("python3", ["-c", IN_TERMINAL, ...command], { TERM: "xterm", ...env });
  const opening = (await until("help.")) + (await until("ts> "));
  const press = (keys: string) => child.stdin.write(keys);
  /** What appears up to the next prompt. */
  async function enter(line: string) {
    press(`${line}\r`);
    await until("\n");
    return plain(await until("ts> ")).replace(/\s*ts> $/, "");
  }
  return { opening, press, enter, until, status };
}

describe.skipIf(!hasTerminal)("at a terminal", () => {
  test("there is a banner, a prompt and colour, and Ctrl-D leaves", async () => {
    const { opening, press, until, status } = await openTerminal([], { NO_COLOR: "" });
    expect(plain(opening)).toMatch(
      /^Spark context available as .sc. \(master = local\[2]\). Type :help for help.\n\n ?ts> $/,
    );
    press("1\r");
    expect(await until(" = 1")).toContain("\x1b[32mInt\x1b[39m");
    await until("ts> ");
    press(CTRL_D);
    expect(await status).toBe(0);
  });

  test("-i loads first, NO_COLOR holds, and a mistake does not change the status", async () => {
    const folder = folderWith({ "setup.ts": "const a = 2" });
    const { opening, enter, press, status } = await openTerminal(["-i", join(folder, "setup.ts")]);
    expect(opening).toContain("a: Int = 2");
    expect(await enter("nope")).toBe("ReferenceError: nope is not defined");
    expect(await enter("void Promise.reject(new Error('lost'))")).toBe(
      "Error: lost\n  in a promise that nothing awaits",
    );
    expect(await enter("a")).toBe("res2: Int = 2");
    press(":quit\r");
    expect(await status).toBe(0);
  });

  test("a chain may be typed line by line or pasted, and lines come back from the history", async () => {
    const { enter, press, until } = await openTerminal();
    await enter("const a = [1, 2, 3]");
    expect(await enter("  .map(n => n * 2)")).toBe("a: Array[Int] = Array(2, 4, 6)");
    press("const b = a\r  .slice(1)\r  .length\rb + 1\r");
    expect(plain(await until("res0: Int = 3"))).toBe(
      "const b = a\n  |   .slice(1)\n  |   .length\nb: Int = 2\n\nts> b + 1\nres0: Int = 3",
    );
    await until("ts> ");
    expect(await enter(UP)).toBe("res1: Int = 3");
  });

  test("Ctrl-C drops an unfinished input, and does not leave", async () => {
    const { enter, press, until } = await openTerminal();
    press("[1,\r");
    await until("  | ");
    press(`2${CTRL_C}`);
    await until("ts> ");
    press(CTRL_C);
    expect(await until("ts> ")).toContain("Ctrl-D");
    expect(await enter("3")).toBe("res0: Int = 3");
  });

  test("Ctrl-C stops whatever runs, and keeps the bindings and the cache", async () => {
    const { enter, press, until } = await openTerminal();
    await enter("const computed = sc.longAccumulator()");
    await enter("const cached = sc.range(4).map(n => (computed.add(1), n)).cache(); cached.count()");
    await enter("const started = () => console.log('under', 'way')");
    for (const code of [
      "cached.foreach(() => { for (;;) started() })",
      "started(); for (;;);",
      "for (;;) started()",
      "started(); await new Promise(() => {})",
      "await 1; started(); for (;;);",
      "await 1; started(); cached.foreach(() => { for (;;); })",
      "await new Promise(() => setTimeout(() => { started(); for (;;); }))",
    ]) {
      press(`${code}\r`);
      await until("under way");
      press(CTRL_C);
      await until("Interrupted");
      await until("ts> ");
      expect(await enter("println(`${cached.count()} ${computed.value}`)"), code).toBe("4 4");
    }
  });
});
