import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SparkContext } from "../../src/engine/index.js";
import { complete } from "../../src/shell/completion/index.js";
import { languageNamed } from "../../src/shell/languages/choice.js";
import { Shell } from "../../src/shell/shell.js";
import { folderWith } from "../run-shell.js";

const SET_UP = [
  'const lines = sc.parallelize(["a b"]), nums = sc.parallelize([1]), pairs = lines.map(line => [line, 1])',
  "const people = sc.parallelize([{ name: 'Ann', home: { city: 'Oslo' } }])",
  "class Shape { side = 2; area() { return this.side ** 2 } }; const shapes = [new Shape()]",
  "const ran = []; function noisy() { ran.push('function'); return 'text' }",
  "const guarded = { get inner() { ran.push('getter'); return process }, plain: { depth: 1 } }",
  "const traps = new Proxy({}, { get: (_, trap) => (ran.push(trap), Reflect[trap]) }), proxy = new Proxy({ a: 1 }, traps)",
  'const heir = Object.create(proxy), untyped = JSON.parse(\'{"rows": {"first": 1}}\')',
  "function early() { return later + 1 }",
  'import * as path from "node:path"',
  'case class Sale(item: String, cents: Int) { private val secret = 1 }; val sales = sc.parallelize(Seq(Sale("tea", 1)))',
  "object Rates { val vat = 25 }",
  "ran.length = 0; const ready = true",
];

let shell: Shell;

beforeAll(async () => {
  shell = new Shell(new SparkContext("local[1]"));
  shell.languages.announces = false;
  for (const input of SET_UP) expect(await shell.run(input, {}, true)).toBe("succeeded");
});
afterAll(() => shell.evaluator.sc.stop());

function offered(language: string, before: string) {
  shell.languages.current = languageNamed(language)!;
  return complete(shell, before).map(({ label }) => label);
}

describe.each(["ts", "scala"])("at the %s prompt", (language) => {
  test.each([
    ["pai", ["pairs"]],
    ["HashP", ["HashPartitioner"]],
    ["sc.paral", ["parallelize"]],
    ["pairs.reduce", ["reduce", "reduceByKey", "reduceByKeyLocally"]],
    ["lines.reduce", ["reduce"]],
    ["nums.mean", ["mean", "meanApprox"]],
    ["lines.mean", []],
    ["sc.driv", []],
    ['sc.textFile("absent")\n  .keyBy(line => line.length)\n  .mapV', ["mapValues"]],
    ["lines.map(line => line.toUpperC", ["toUpperCase"]],
    ["lines.filter(line => !line.trim().starts", ["startsWith"]],
    ["lines.map(line => lin", ["line", "lines"]],
    ["people.map(person => person.home.ci", ["city"]],
    ["println(1 + nums.stats().sampleS", ["sampleStdev"]],
    ["new HashPartitioner(2).num", ["numPartitions"]],
    ["StorageLevel.DISK_ONLY_", ["DISK_ONLY_2", "DISK_ONLY_3"]],
    ['"text".toLowerC', ["toLowerCase"]],
    ["nope.", []],
    ["// pai", []],
    [":repl", [":replay"]],
    [":lang s", ["scala"]],
    [":doc sc.wholeT", ["wholeTextFiles"]],
    [":type pairs.sortByK", ["sortByKey"]],
  ])("%j", (before, names) => expect(offered(language, before)).toEqual(names));
});

test.each([
  ["ts", "pairs.map(([word, n]) => n.toFi", ["toFixed"]],
  ["ts", "pairs.collect()[0][0].padS", ["padStart"]],
  ["ts", "pairs.collect().forE", ["forEach"]],
  ["ts", "sc.objectFile<[string, Int]>('x').mapV", ["mapValues"]],
  ["ts", "shapes.map(shape => shape.", ["area", "side"]],
  ["ts", "shapes?.at(0)?.a", ["area"]],
  ["ts", "for (const word of lines.collect()) { word.padE", ["padEnd"]],
  ["ts", "if (lines.first().padE", ["padEnd"]],
  ["ts", "[...lines.coll", ["collect", "collectAsync"]],
  ["ts", "`${lines.fir", ["first", "firstParent"]],
  ["ts", "Math.sq", ["sqrt"]],
  ["ts", "path.basen", ["basename"]],
  ["ts", "process.cw", ["cwd"]],
  ["ts", "untyped.rows.", ["first"]],
  ["ts", "sales.map(_.ce", ["cents"]],
  ["ts", "sc.parallelize(1 to 3).map(n => (n, n)).groupByK", ["groupByKey"]],
  ["scala", "sales.map(_.se", []],
  ["scala", "sales.map { sale => sale.item.toIn", ["toIndexedSeq", "toInt"]],
  ["scala", "sales.map { case Sale(item, _) => item.capi", ["capitalize"]],
  ["scala", "sales.map { _.cents }.mean", ["mean", "meanApprox"]],
  ["scala", "pairs.filter(_._", ["_1", "_2"]],
  ["scala", "pairs.reduceByKey(_.toLo", ["toLong"]],
  ["scala", "pairs.reduceByKey(_ + _.toLo", ["toLong"]],
  ["scala", "pairs.collect.mkS", ["mkString"]],
  ["scala", "List(1).foldL", ["foldLeft"]],
  ["scala", "Rates.v", ["vat"]],
  ["scala", "math.sq", ["sqrt"]],
  ["scala", "import scala.collection.mutable.ArrayB", ["ArrayBuffer"]],
  ["scala", "printl", ["println"]],
])("at the %s prompt, %j", (language, before, names) => expect(offered(language, before)).toEqual(names));

test("paths are completed in strings and for commands, and written as their place needs", () => {
  const folder = folderWith({ "data/a.txt": "", "date.txt": "", ".hidden": "", 'say "hi".txt': "" });
  const inserted = (before: string) => complete(shell, before).map(({ text }) => text);
  expect(offered("ts", `sc.textFile("${folder}/`)).toEqual(["data/", "date.txt", 'say "hi".txt']);
  expect(inserted(`sc.textFile('x,file://${folder}/data/`)).toEqual(["a.txt"]);
  expect(inserted(`sc.textFile("${folder}/.h`)).toEqual(["idden"]);
  expect(inserted(`sc.textFile("${folder}/say`)).toEqual([' \\"hi\\".txt']);
  expect(inserted(`:load ${folder}/say`)).toEqual([' "hi".txt']);
  expect(inserted(`sc.textFile("${folder}/absent/`)).toEqual([]);
});

test("no text makes it fail, run code, start a job or change a binding", async () => {
  const texts = [
    "noisy().",
    "guarded.",
    "guarded.inner.",
    "proxy.",
    "proxy.a.",
    "heir.",
    "nums.collect().",
    "let later = nums.",
  ];
  const pieces = [...texts, ..."( ) [ ] { } . , _ => ` \" ' / \\ : \n new x 1".split(" "), " "];
  const anyText = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(""));
  const names = shell.evaluator.bindings.names();
  fc.assert(
    fc.property(fc.constantFrom("ts", "scala"), anyText, (language, text) => Array.isArray(offered(language, text))),
    { seed: 7, numRuns: 400, examples: texts.map((text): [string, string] => ["ts", text]) },
  );
  expect(offered("ts", "noisy().padS")).toEqual(["padStart"]);
  expect(offered("ts", "guarded.")).toEqual(["inner", "plain"]);
  expect(shell.evaluator.bindings.get("ran")!.cell.value).toEqual([]);
  expect(shell.evaluator.sc.statusTracker.getJobs()).toEqual([]);
  expect(shell.evaluator.bindings.names()).toEqual(names);
  expect(shell.evaluator.bindings.get("early")!.cell.value).toThrow("later is not defined");
});
