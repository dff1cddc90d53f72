import { expect, test } from "vitest";
import { runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

test("gives tuples, objects and instances columns, and leaves collections whole", () => {
  expectTranscript(String.raw`
ts> class Pet { constructor(readonly name: string, readonly tags: string[]) {} }
defined class Pet

ts> :show sc.parallelize([1, 20]).map(n => [n / 1, [new Pet("a\tb", ["x", "y"]), Some(n)]])
┌──────┬────────────┬─────────────┬──────────┐
│   _1 │ _2._1.name │ _2._1.tags  │ _2._2    │
├──────┼────────────┼─────────────┼──────────┤
│  1.0 │ a\tb       │ Array(x, y) │ Some(1)  │
│ 20.0 │ a\tb       │ Array(x, y) │ Some(20) │
└──────┴────────────┴─────────────┴──────────┘
2 records.

ts> :show [{ a: NaN }, { a: null, b: "語" }]
┌──────┬────┐
│    a │ b  │
├──────┼────┤
│  NaN │    │
│ null │ 語 │
└──────┴────┘
2 records.

ts> :show -n 1 sc.range(1e12).map(n => new URL("a:" + n).href)
┌───────┐
│ value │
├───────┤
│ a:0   │
└───────┘
The first record.

ts> :show sc.emptyRDD()
No records.

ts> :show -n 0 sc.range(1)
ROWS must be a whole number from 1 to 10000. Usage: :show [-n ROWS] [--all] EXPR

ts> :show -n 3
Usage: :show [-n ROWS] [--all] EXPR

ts> :show "text"
This command takes an RDD or a collection, but got "text"
`);
});

test("names a case class's columns, and prints them by their types", () => {
  const input = `abstract class Base(val id: Int); case class Sale(\`unit price\`: Double, code: Char) extends Base(7)
    :show sc.parallelize(Seq(Sale(2, 'x')))`;
  expect(runShell(["--lang", "scala"], { input }).stdout).toMatch(/│ unit price │ code │\n.*\n│ +2\.0 │ x +│/);
});

test("leaves out the columns that have no room, and says so", () => {
  const code = ":show [Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`column${i}`, i]))]";
  const { stdout } = runShell(["-e", code]);
  expect(stdout.match(/column\d+/g)).toHaveLength(9);
  expect(stdout).toContain("1 record. No room for 21 more columns.");
});
