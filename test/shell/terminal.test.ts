import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../run-shell.js";
import { hasTerminal, KEY, marked, openTerminal } from "./open-terminal.js";

const BANNER = "Spark context available as 'sc' (master = local[2]). Type :help for help.";

describe.skipIf(!hasTerminal)("at a terminal", () => {
  test("there is a banner, input and results are highlighted, and Ctrl-D leaves", async () => {
    const { screen, output, enter, press, status } = await openTerminal();
    expect(screen.text).toBe(`${BANNER}\n\nts>`);
    await enter('const a = [1, "b"]');
    for (const painted of ["\x1b[35mconst", '\x1b[36m"b"', "\x1b[32m(Int, String)", "= (\x1b[33m1\x1b[39m,b)"])
      expect(output.stdout).toContain(painted);
    press(KEY.ctrlD);
    expect(await status).toBe(0);
    expect(output.stdout.lastIndexOf("\x1b[?2004l")).toBeGreaterThan(output.stdout.lastIndexOf("\x1b[?2004h"));
  });

  test("the start-up file and -i load first, NO_COLOR holds, and a mistake does not change the status", async () => {
    const home = folderWith({ ".spark-shell-tsrc": "const base = 2\n:set maxPrint 30", "setup.ts": "const a = base" });
    const { screen, output, enter, press, status } = await openTerminal({
      home,
      args: ["-i", "setup.ts"],
      env: { NO_COLOR: "1" },
    });
    expect(screen.text).toBe(`${BANNER}\n\na: Int = 2\n\nts>`);
    expect(await enter("void Promise.reject(new Error('lost'))")).toBe(
      "Error: lost\n  in a promise that nothing awaits",
    );
    await enter(":reset");
    expect(await enter("a")).toBe("ReferenceError: a is not defined");
    expect(await enter("'x'.repeat(base * 50)")).toBe("res1: String = xxxxxxxxxxxx...");
    press(":q\r");
    expect(await status).toBe(0);
    expect(output.stdout).not.toMatch(/\[\d+m/);

    const without = await openTerminal({ home, args: ["--norc"] });
    expect(await without.enter("base")).toBe("ReferenceError: base is not defined");
  });

  test("Tab completes, and lists the choices until the next key", async () => {
    const { enter, expectAfter } = await openTerminal({ home: folderWith({ "data/words.txt": "a\n" }) });
    await expectAfter('sc.textF\t("d\t\t', 'ts> sc.textFile("data/words.txt');
    await expectAfter(
      '").map(w => [w.toUpperC\t(), 1]).redu\t',
      ".reduce\nreduce              reduceByKey         reduceByKeyLocally",
    );
    await expectAfter(`${KEY.ctrlW}fi`, "[w.toUpperCase(), 1]).fi");
    expect(await enter("rst()")).toBe("res0: (String, Int) = (A,1)");
    await expectAfter(":sil\t", "ts> :silent");
    await expectAfter(KEY.ctrlU + KEY.ctrlY + KEY.ctrlY, "ts> :silent:silent");
    await expectAfter(KEY.undo, "ts> :silent");
  });

  test("an input is edited whole, over wrapped lines and wide characters, and under a timer's output", async () => {
    const { screen, enter, expectAfter, eventually, press } = await openTerminal({ columns: 20, rows: 6 });
    await expectAfter('["一二三四五六七八九",\r2]', 'ts> ["一二三四五六七\n八九",\n  | 2]');
    await expectAfter(`${KEY.up}${KEY.backspace}x"`, 'ts> [x"一二三四五六\n七八九",\n  | 2]');
    await eventually(() => expect(screen.beforeCursor).toBe('ts> [x"'));
    await expectAfter(
      `${KEY.left}${KEY.backspace}${KEY.down}${KEY.home}${KEY.backspace}`,
      'ts> ["一二三四五六七\n八九",2]',
    );
    await expectAfter(KEY.ctrlC, '八九",2]^C\nts>');

    const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    await expectAfter(`[${numbers.join(`,${KEY.altEnter}`)}].length`, "  | 9].length");
    await expectAfter(`${KEY.up.repeat(8)}\r`, `^C\nts> [${numbers.join(",\n  | ")}].length\nres0: Int = 9\n\nts>`);

    await enter('void process.on("SIGUSR2", () => println("tick"))');
    const pid = Number((await enter("process.pid")).split("= ")[1]);
    await expectAfter("[1,\r2", "  | 2");
    process.kill(pid, "SIGUSR2");
    await expectAfter("", `${pid}\n\ntick\nts> [1,\n  | 2`);
    press(KEY.ctrlD);
    await expectAfter("].length\r", "res3: Int = 2\n\nts>");
  });

  test.each([
    ["marked", marked],
    ["unmarked", (text: string) => text.replaceAll("\n", "\r")],
  ])("a paste that is %s runs input by input, and its last line waits for Enter", async (_, send) => {
    const { expectAfter, enter } = await openTerminal();
    await expectAfter(
      send("const a = [1, 2, 3]\n\t.slice(1)\n\n  // how many\n  .length\nval b = List(a)\n  .map(_ + 1)\nb\n  .sum"),
      `ts> const a = [1, 2, 3]
  |     .slice(1)
  |
  |   // how many
  |   .length
a: Int = 2

ts> val b = List(a)
  |   .map(_ + 1)
Switched to Scala. Type :lang ts to go back.
b: List[Int] = List(3)

scala> b
     |   .sum`,
    );
    expect(await enter("")).toBe("res0: Int = 3");
    expect(await enter(".toDouble")).toBe("res1: Double = 3.0");
  });

  test("a pasted transcript runs its inputs, and :paste takes text up to Ctrl-D", async () => {
    const { expectAfter } = await openTerminal();
    await expectAfter(
      marked("ts> (7 /\n  | 2)\nres9: Double = 3.5\n\nSome prose (with a bracket\nts> 1\nres10: Int = 1"),
      "ts> (7 /\n  | 2)\nres0: Double = 3.5\n\nts> 1\nres1: Int = 1\n\nts>",
    );
    await expectAfter(":paste\r", "// Entering paste mode (ctrl-D to finish)");
    await expectAfter(marked("object A { def x = new A().x }\n\nclass A { private val x = 1 }\n"), "x = 1 }");
    await expectAfter(`A.x${KEY.ctrlD}`, "defined object A\ndefined class A\nres2: Int = 1\n\nscala>");
    await expectAfter(`:pa\rA.x${KEY.ctrlC}`, "A.x^C\n\n// Nothing was run.\n\nscala>");
  });

  test("the history is private, outlives the session with each input whole, and Ctrl-R searches it", async () => {
    const first = await openTerminal();
    await first.expectAfter("[1,\r", "  |");
    for (const line of ["2].length", "nope", "'last'"]) await first.enter(line);
    const file = join(first.home, ".spark-shell-ts_history");
    expect(statSync(file).mode & 0o777).toBe(0o600);

    const { expectAfter, enter } = await openTerminal({ home: first.home });
    await expectAfter(KEY.up + KEY.up, "ts> nope");
    await expectAfter(KEY.up, "ts> [1,\n  | 2].length");
    await expectAfter(`${KEY.down.repeat(3)}n${KEY.up}`, "\n\nts> nope");
    await expectAfter(`${KEY.ctrlR}l`, "ts> 'last'\nsearch: l");
    await expectAfter("z", "not found: lz");
    await expectAfter(KEY.ctrlG, "\n\nts> nope");
    await expectAfter(`${KEY.ctrlR}l${KEY.ctrlR}`, "ts> [1,\n  | 2].length\nsearch: l");
    await expectAfter("\r", "  | 2].length\nres0: Int = 2\n\nts>");
    await first.enter("'both'");
    expect(await enter(":history 2")).toBe("  4  [1,\n     2].length\n  5  :history 2");
    expect(readFileSync(file, "utf8")).toMatch(/^{"input":"\[1,\\n2].length"}\n.*'both'.*:history 2"}\n$/s);
  });

  test("Ctrl-C drops an unfinished input, and does not leave", async () => {
    const { enter, expectAfter } = await openTerminal();
    await expectAfter("[1,\r", "  |");
    await expectAfter(`2${KEY.ctrlC}`, "ts> [1,\n  | 2^C\nts>");
    await expectAfter(KEY.ctrlC, "(To leave, press Ctrl-D or type :quit)\nts>");
    expect(await enter("3")).toBe("res0: Int = 3");
  });

  test("Ctrl-C stops whatever runs and the rest of a paste, and keeps the bindings and the cache", async () => {
    const { output, enter, press, eventually, expectAfter } = await openTerminal();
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
      const { length } = output.stdout;
      press(marked(`${code}\ncomputed.add(100)\n`));
      await eventually(() => expect(output.stdout.includes("under way", length)).toBe(true));
      await expectAfter(KEY.ctrlC, "Interrupted. Your bindings and the cache are kept.\n\nts>");
      expect(await enter("println(`${cached.count()} ${computed.value}`)"), code).toBe("4 4");
    }
  });

  test.each(["for (;;);", "sc.range(1).foreach(() => { for (;;); })"])(
    "Ctrl-C stops %s in a timer, behind the prompt",
    async (code) => {
      const { screen, output, enter, press, eventually, expectAfter } = await openTerminal();
      await enter(`void process.on("SIGUSR2", () => setTimeout(() => { println("under"); ${code} }))`);
      process.kill(Number(await enter("println(process.pid)")), "SIGUSR2");
      await expectAfter("", "under\nts>");
      // The terminal echoes a key itself once it has been taken out of raw mode.
      await eventually(() => expect((press(" "), screen.beforeCursor)).toMatch(/^ts> {2,}$|^ +$/));
      press(KEY.ctrlC);
      await eventually(() => expect(output.stdout).toContain("Interrupted a callback"));
      await expectAfter("sc.range(3).count()\r", "res2: Long = 3\n\nts>");
    },
  );

  test("a dumb terminal gets a prompt with no escape sequences", async () => {
    const { output, expectAfter, press, status } = await openTerminal({ env: { TERM: "dumb" } });
    await expectAfter("[1,\r", "ts> [1,\n  |");
    await expectAfter(KEY.ctrlC, "  | ^C\nts>");
    await expectAfter("2\r", "res0: Int = 2\n\nts>");
    press(KEY.ctrlD);
    expect([await status, output.stdout.includes("\x1b")]).toEqual([0, false]);
  });
});
