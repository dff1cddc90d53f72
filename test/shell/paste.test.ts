import { expect, test } from "vitest";
import { Bindings } from "../../src/shell/bindings.js";
import { LanguageChoice } from "../../src/shell/languages/choice.js";
import { Paste } from "../../src/shell/repl/paste.js";
import { runShell } from "../run-shell.js";

/** The inputs of a paste, with a ? after one that is left to be edited. */
async function inputsOf(text: string) {
  const languages = new LanguageChoice(() => new Bindings(), undefined);
  languages.announces = false;
  const paste = new Paste(text, languages);
  const inputs: string[] = [];
  for (let input; (input = await paste.next());)
    inputs.push(languages.adopt(input.text).source + (input.isReady ? "" : "?"));
  return inputs;
}

test.each([
  ["an unfinished end", "1\nf(2,\n", ["1", "f(2,\n?"]],
  [
    "leading operators",
    "const a = 1\n  + 2\ntype T =\n  | 1\n  | 2\n",
    ["const a = 1\n  + 2", "type T =\n  | 1\n  | 2"],
  ],
  ["a brace on its own line", "object A\n{\n}\nval b = 1\n", ["object A\n{\n}", "val b = 1"]],
  [
    "companions",
    "case class A(n: Int)\n\nobject A {\n}\nobject B\n",
    ["case class A(n: Int)\n\nobject A {\n}", "object B"],
  ],
  ["a command over several lines", ":type f(1,\n2)\n  .g\n:load a(\n1\n", [":type f(1,\n2)\n  .g", ":load a(", "1"]],
  ["a Markdown fence", "```ts\n1\n```", ["1"]],
  ["a prompt in a string", "const t = `\nres0: Int = 1\nts> 1\n`\n2\n", ["const t = `\nres0: Int = 1\nts> 1\n`", "2"]],
  ["a banner", "$ ./bin/spark-shell\nWelcome to\n  _\\ \\/ _ `/\n\nscala> 1\nres0: Int = 1\n\nscala>", ["1"]],
  [
    "a start after the first prompt",
    "val a = (1 +\n     | 2)\na: Int = 3\n\nscala> a\nres0: Int = 3",
    ["val a = (1 +\n2)", "a"],
  ],
  ["indents and no-break spaces", "    scala>\u00a0f(1,\n         | 2)\n    res0: Int = 3\n", ["f(1,\n2)"]],
  ["a chain with no bars", "scala> a\n  .map(f)\n.count()\n...\nscala> b\n", ["a\n  .map(f)\n.count()", "b"]],
  ["outputs that look like code", "ts> a\nelse\n | b\nts> c\n: d\n", ["a", "c"]],
  [
    "an input that was given up",
    "scala> f(1,\nYou typed two blank lines.\nscala> 2\n",
    ["f(1,\nYou typed two blank lines.", "2"],
  ],
])("a paste with %s", async (_, text, inputs) => expect(await inputsOf(text)).toEqual(inputs));

test("a transcript with :paste runs from a pipe, and --echo gives it back", () => {
  const transcript = `scala> :paste
// Entering paste mode (ctrl-D to finish)

object A { def text = new A().text }

class A { private val text = """a
    | b""".stripMargin }

// Exiting paste mode, now interpreting.

defined object A
defined class A

scala> A.text.length
res0: Int = 4

`;
  expect(runShell(["--echo"], { input: transcript })).toMatchObject({ status: 0, stdout: transcript });
});
