import { beforeAll, expect, test } from "vitest";
import { runShell } from "../../run-shell.js";

const nested = (depth: number) => `${"(".repeat(depth)}1${")".repeat(depth)}`;

const MISTAKES = [
  ["ages.colect", "value colect is not a member of RDD[Int]\ndid you mean collect?", 5],
  ["agez.count", "not found: value agez\ndid you mean ages?", 0],
  ['val n: Int = "one"', "type mismatch;\n found   : String\n required: Int", 13],
  ["val f = n => n", "missing parameter type", 8],
  ['f"${2.5}%d"', "type mismatch;\n found   : Double\n required: Int", 4],
  ["Array(1)[0]", "identifier expected but integer literal found.", 9],
  ["def twice(n) = 2 * n", "':' expected but ')' found.", 11],
  ["case class Pet(name String)", "':' expected but identifier found.", 26],
  ["for n <- 1 to 3 println(n)", "'(' expected but identifier found.", 4],
  ["val word = 'tea'", 'unclosed character literal (or use " for string literal "tea")', 16],
  ["java.lang.Double.compar(1, 2)", "value compar is not a member of object Double\ndid you mean compare?", 17],
  ["sc.parallelize(1, 2, 3)", "too many arguments (3) for method parallelize: (seq: Seq[T], numSlices: Int)RDD[T]", 3],
  ["Math.sqr(4)", "value sqr is not a member of object Math\ndid you mean sqrt?", 5],
] as const;

const REFUSALS = [
  ['new java.text.SimpleDateFormat("y")', /java\.text\.SimpleDateFormat.* is not supported/],
  ["def m: Int = macro body", /a macro is not supported/],
  ["ages.toDF", /toDF is not supported.* not DataFrames/],
  ["class Own extends RDD[Int](sc, Nil)", /extending RDD is not supported/],
  [nested(101), /nested more than 100 deep/],
] as const;

/** What each input printed, all in one shell. */
const outputs = new Map<string, string>();

beforeAll(() => {
  const inputs = [
    "val ages = sc.parallelize(1 to 4)",
    ...[...MISTAKES, ...REFUSALS].map(([input]) => input),
    `val deep = ${nested(100)}`,
  ];
  const { stdout } = runShell(["--lang", "scala", "--echo", "--keep-going"], { input: inputs.join("\n") });
  for (const [, input, output] of stdout.matchAll(/^scala> (.*)\n([^]*?)\n\n/gm)) outputs.set(input, output);
});

test.each(MISTAKES)("%s gets scalac's words, its line and a caret", (input, message, column) => {
  expect(outputs.get(input)).toBe(`<console>:1: error: ${message}\n${input}\n${" ".repeat(column)}^`);
});

test.each(REFUSALS)("%s is refused by name", (input, message) => {
  expect(outputs.get(input)!.split("\n")[0]).toMatch(message);
});

test("nesting up to the limit works", () => {
  expect(outputs.get(`val deep = ${nested(100)}`)).toBe("deep: Int = 1");
});
