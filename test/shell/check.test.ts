import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { matches } from "../../src/shell/transcript/matching.js";
import { BIN, folderWith, runShell } from "../run-shell.js";

const fenced = (text: string) => `# Title\n\n\`\`\`\n${text}\n\`\`\`\n`;

function check(files: Record<string, string>, ...flags: string[]) {
  const cwd = folderWith(files);
  const result = runShell(["check", ...flags, ...Object.keys(files)], { cwd });
  return { ...result, after: Object.keys(files).map((name) => readFileSync(join(cwd, name), "utf8")) };
}

test("a file's blocks share one shell, and each file has its own", () => {
  const first = `${fenced("ts> const a = [1,\n  | 2, 3].length\na: Int = 3")}\nts> prose\n\n> ~~~\n> ts> a\n> res0: Int = 3\n> ~~~\n`;
  const second = "Indented:\n\n    ts> a\n    ReferenceError: a is not defined\n";
  expect(check({ "a.md": first, "b.md": second })).toMatchObject({
    status: 0,
    stdout: "a.md: 2 inputs, as written\nb.md: 1 input, as written\n",
    stderr: "",
  });
});

test("each mismatch is a diff with its file and line, and the file is left alone", () => {
  const text = fenced("ts> [1, 2, 3].forEach(println)\n1\n5\n3\n\nts> 1\nres1: Int = 1\n\nts> 2");
  expect(check({ "a.md": text })).toEqual({
    status: 1,
    stdout: `a.md:4: ts> [1, 2, 3].forEach(println)
  1
- 5
+ 2
  3

a.md:12: ts> 2
+ res2: Int = 2

a.md: 3 inputs, 2 different
`,
    stderr: "",
    after: [text],
  });
});

test.each([
  [["a...d"], ["abcd"], true],
  [["a...d"], ["ab", "cd"], true],
  [["a", "...", "d"], ["a", "b", "c", "d"], true],
  [["a", "...", "d"], ["a", "d"], true],
  [["..."], [], true],
  [["a...d"], ["abc"], false],
  [["ab...bc"], ["abc"], false],
  [["a.c"], ["abc"], false],
  [["a"], ["a", "b"], false],
])("%j against %j is %s", (expected, actual, isMatch) => {
  expect(matches(expected, actual)).toBe(isMatch);
});

test("a file with no transcript, or no file, is an error, and the others are still checked", () => {
  const cwd = folderWith({ "none.md": fenced("1 + 1"), "good.md": fenced("ts> Math.random()\nres0: Double = ...") });
  expect(runShell(["check", "none.md", "absent.md", "good.md"], { cwd })).toEqual({
    status: 1,
    stdout: "good.md: 1 input, as written\n",
    stderr: expect.stringMatching(/^none.md has no transcript.*\nCannot read absent.md: no such file\n$/),
  });
});

test.each(["process.exit(0)", "await new Promise(() => {})", "void Promise.reject(new Error('lost'))"])(
  "%s is a mismatch, and does not end the check",
  (code) => {
    const { status, stdout } = check({ "a.md": fenced(`ts> ${code}\n\nts> println(1)\n1`) });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/a.md: 2 inputs, 1 different\n$/)]);
  },
);

test("a folder stands for the Markdown files under it that have a transcript", () => {
  const [good, bad] = [fenced("ts> 1\nres0: Int = 1"), fenced("ts> 1")];
  const ignored = { "docs/prose.md": "Text", "docs/a.txt": bad, "docs/.old/a.md": bad, "docs/node_modules/a.md": bad };
  const cwd = folderWith({ "docs/z.md": good, "docs/deep/b.md": good, "empty/prose.md": "Text", ...ignored });
  expect(runShell(["check", "docs", "empty"], { cwd })).toEqual({
    status: 1,
    stdout: "docs/deep/b.md: 1 input, as written\ndocs/z.md: 1 input, as written\n",
    stderr: expect.stringMatching(/^empty has no transcript/),
  });
});

test("a set-up comment runs unseen, and a skipped block neither runs nor is updated", () => {
  const text = `<!-- check: setup
const a = [1, 2]
  .length
println("unseen")
-->
<!-- check: skip --> Not run:
${fenced("ts> const a = 0\nwrong")}
<!-- check: setup val b = a * 2 -->
${fenced("ts> b / 8\nres1: Double = 0.5")}`;
  expect(check({ "a.md": text }, "--update")).toEqual({
    status: 0,
    stdout: "a.md: 1 input, 1 skipped, as written\n",
    stderr: "",
    after: [text],
  });
});

test("a set-up that fails, and a comment that is misspelt or open, are errors", () => {
  const page = (comment: string) => `\n${comment}\n${fenced("ts> 1\nres0: Int = 1")}`;
  const pages = {
    "a.md": page("<!-- check: setup nope -->"),
    "b.md": page("<!-- check: skp -->"),
    "c.md": page("<!-- check: setup"),
  };
  expect(check(pages)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: `a.md:2: the set-up failed
ReferenceError: nope is not defined
b.md:2: "check:" must be followed by setup or skip
c.md:2: this comment has no -->
`,
  });
});

test("! expects an error that holds its text, and a wildcard alone hides none", () => {
  const entries = ["nope\n! is not defined", "println('! x')\n! x", "nope\n! other", "'fine'\n! fine", "nope\n..."];
  const files = { "a.md": fenced(entries.map((entry) => `ts> ${entry}`).join("\n")) };
  expect(check(files).stdout.match(/^- .*/gm)).toEqual(["- ! other", "- ! fine", "- ..."]);
  const [after] = check(files, "--update").after;
  expect(after).toContain("! is not defined");
  expect(check({ "a.md": after }).status).toBe(0);
});

test("the master, the memory, the time zone and the folder's path do not come from the machine", () => {
  const transcript = `ts> [sc.master, sc.getConf().get("spark.executor.memory"), new Date(0).getHours()].join()
res0: String = local[2],512m,0
ts> sc.wholeTextFiles("a.md").keys().first()`;
  const cwd = folderWith({ "a.md": fenced(transcript) });
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [BIN, "check", ...args, "a.md"], {
      cwd,
      env: { ...process.env, TZ: "Asia/Tokyo" },
      encoding: "utf8",
    });
  expect(run("--update").stdout).toBe("a.md: 2 inputs, 1 updated\n");
  expect(readFileSync(join(cwd, "a.md"), "utf8")).toContain("res1: String = file:.../a.md\n");
  expect(run("--master", "local[3]", "--executor-memory", "1g").stdout).toContain("+ res0: String = local[3],1g,0");
});

describe("--update", () => {
  test("rewrites only outputs, and keeps the wildcards that still match", () => {
    const page = (...outputs: string[]) =>
      `Prose  \n\n- item\n  \`\`\`text\n  ts> 1 + 1  \n${outputs[0]}\n\n  ts> Math.random()\n  res1: Double = ...\n` +
      `  ts> ["id 17", "new", "x", "y", "end"].forEach(println)\n  id ...\n  ${outputs[1]}\n  ...\n  end\n` +
      `  ts> "abc"\n  ${outputs[2]}\n  \`\`\`\nNo line end`;
    expect(check({ "a.md": page("", "old", "res3: Int = ...") }, "--update")).toMatchObject({
      status: 0,
      stdout: "a.md: 4 inputs, 3 updated\n",
      after: [page("  res0: Int = 2\n", "new", "res3: String = abc")],
    });
  });

  test("keeps CRLF and a byte-order mark", () => {
    const page = (output: string) =>
      `\ufeff${fenced(`ts> 1\nres0: Int = 1\nts> 2\n${output}`)}`.replaceAll("\n", "\r\n");
    expect(check({ "a.md": page("wrong") }, "--update")).toMatchObject({
      stdout: "a.md: 2 inputs, 1 updated\n",
      after: [page("res1: Int = 2")],
    });
  });

  test("puts a whole new file in the old one's place, behind any link and with its mode", () => {
    const cwd = folderWith({ "a.md": fenced("ts> 1") });
    chmodSync(join(cwd, "a.md"), 0o640);
    linkSync(join(cwd, "a.md"), join(cwd, "old.md"));
    symlinkSync("a.md", join(cwd, "link.md"));
    expect(runShell(["check", "--update", "link.md"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "a.md"), "utf8")).toBe(fenced("ts> 1\nres0: Int = 1"));
    expect(readFileSync(join(cwd, "old.md"), "utf8")).toBe(fenced("ts> 1"));
    expect(statSync(join(cwd, "a.md")).mode & 0o777).toBe(0o640);
    expect(lstatSync(join(cwd, "link.md")).isSymbolicLink()).toBe(true);
    expect(readdirSync(cwd).sort()).toEqual(["a.md", "link.md", "old.md"]);
  });

  test("writes nothing if an output would read as an input", () => {
    const text = fenced("ts> 1\nts> println('ts> 2')");
    expect(check({ "a.md": text }, "--update")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a.md:5: .*nothing was written/),
      after: [text],
    });
  });

  test("keeps an edit that was made while the inputs ran", () => {
    const text = fenced(`ts> require("node:fs").appendFileSync("a.md", "Edit"); 1`);
    expect(check({ "a.md": text }, "--update")).toMatchObject({ status: 1, after: [`${text}Edit`] });
  });
});

describe("Scala", () => {
  const transcript = (quotient: string) =>
    fenced(`scala> 7 /
     | 2
res0: ${quotient}

ts> 7 / 2
res1: Double = 3.5

ts> val pair = (res0, 1L)
pair: (Int, Long) = (3,1)

scala> const first = pair[0]
first: Int = 3`);

  test("an input is in its prompt's language, unless it holds what only the other has", () => {
    expect(check({ "a.md": transcript("Int = 3") })).toMatchObject({
      status: 0,
      stdout: "a.md: 4 inputs, as written\n",
      stderr: "",
    });
  });

  test("a mismatch is shown behind Scala's prompts, and --update mends it", () => {
    const files = { "a.md": transcript("Double = 3.5") };
    expect(check(files)).toMatchObject({
      status: 1,
      stdout: "a.md:4: scala> 7 /\n     | 2\n- res0: Double = 3.5\n+ res0: Int = 3\n\na.md: 4 inputs, 1 different\n",
    });
    expect(check(files, "--update")).toMatchObject({ status: 0, after: [transcript("Int = 3")] });
  });

  test("with --lang, the prompt alone decides", () => {
    expect(check({ "a.md": fenced("ts> (1, 2)\nres0: Int = 2") }, "--lang", "ts").stdout).toBe(
      "a.md: 1 input, as written\n",
    );
  });
});
