import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, runShell } from "../run-shell.js";
import { expectTranscript } from "./transcript.js";

test(":silent, :time, :history, :lang, :replay and :reset", () => {
  const input = `const n = 7\nnope\n:silent\nn / 2\n:silent\n:time res1 *\n:time (res1\n  * 2)\n:history res1\n:lang\n:replay\n:reset\nn`;
  expect(runShell(["--keep-going"], { input }).stdout.replace(/\d+ ms/g, "N ms")).toBe(`n: Int = 7
Result printing is off.
Result printing is on.
Time taken: N ms
res2: Double = 7.0
Time taken: N ms
  6  :time res1 *
  7  :time (res1
       * 2)
ts, until an input changes it
Replaying: const n = 7
n: Int = 7

Replaying: n / 2
res1: Double = 3.5

Replaying: (res1
  * 2)
res2: Double = 7.0
Every binding is forgotten. The SparkContext and the history are kept.
`);
});

test(":reset replaces a context that was stopped", () => {
  expectTranscript(`
ts> sc.stop()

ts> :reset
Every binding is forgotten. The SparkContext and the history are kept.

ts> sc.range(3).count()
res0: Long = 3
`);
});

describe(":save", () => {
  test.each(["saved", "saved.ts"])(
    "writes %s so that :load gives the same answers, in both languages and under the same numbers",
    (file) => {
      const cwd = folderWith({ "companions.scala": "class A { private val x = 2 }\nobject A { def x = new A().x }" });
      const session = [
        "7 / 2",
        "nope",
        "val n = 7",
        ":paste companions.scala",
        "n / A.x",
        "const sum = res0 + res2",
        ":set maxPrint 99",
        ".toFixed(1)",
      ];
      const first = runShell(["--keep-going"], { cwd, input: [...session, `:save ${file}`].join("\n") });
      expect(first.stdout).toContain("sum: String = 6.5\n");
      const second = runShell([], { cwd, input: `:load ${file}\n:lang` });
      expect(second.stdout).toBe(first.stdout.replace(`Saved 6 inputs to ${file}.`, "ts, until an input changes it"));
    },
  );

  test("replaces a file only if that loses nothing, or with -f", () => {
    const cwd = folderWith({ "mine.ts": "precious", "other.ts": "old" });
    symlinkSync("other.ts", join(cwd, "link.ts"));
    const input = "1\n:save a\n2\n:save a\n:save mine.ts\n:save .\n:save no/a\n:save -f link.ts\n:reset\n3\n:save a";
    expect(runShell(["--keep-going"], { cwd, input }).stderr)
      .toBe(`mine.ts exists, so nothing was written. To replace it: :save -f mine.ts
Cannot write .: it is not a file
Cannot write no/a: no such folder
a exists, so nothing was written. To replace it: :save -f a
`);
    const texts = ["a", "mine.ts", "other.ts"].map((name) => readFileSync(join(cwd, name), "utf8"));
    expect(texts).toEqual([":lang ts\n1\n2\n:lang auto\n", "precious", "1\n2\n"]);
  });
});

describe.skipIf(process.platform === "win32")(":edit", () => {
  function edit(input: string, status = 0) {
    const cwd = folderWith({
      "editor.cjs": `const fs = require("fs"), file = process.argv[2];
        fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("nope", "40"));
        process.exit(${status});`,
      "a $b.ts": "nope + 1",
      "temporary/.keep": "",
    });
    const env = { VISUAL: `"${process.execPath}" editor.cjs`, TMPDIR: join(cwd, "temporary") };
    return { ...runShell(["--keep-going"], { cwd, input, env }), left: readdirSync(env.TMPDIR) };
  }

  test("runs the last input, an input of the history, or a file, once it has been edited", () => {
    expect(edit("nope + 2\n:edit\n:edit\n:edit 1\n:edit a $b.ts")).toMatchObject({
      stdout: "res1: Int = 42\nNothing has changed, so nothing was run.\nres2: Int = 42\nres3: Int = 41\n",
      left: [".keep"],
    });
  });

  test("runs nothing if the editor fails, and keeps the text", () => {
    const { stdout, stderr } = edit("nope + 2\n:edit", 1);
    const [, file] = /status 1, so nothing was run. Your text is in (.*)/.exec(stderr)!;
    expect([stdout, readFileSync(file, "utf8")]).toEqual(["", "40 + 2\n"]);
  });
});
