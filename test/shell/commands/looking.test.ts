// What holds for all the commands that look inside.
import { expect, test } from "vitest";
import { cut, escapeControls, widthOf } from "../../../src/shell/commands/drawing/text.js";
import { folderWith, runShell } from "../../run-shell.js";

const OF_AN_RDD = [":show", ":plot", ":partitions", ":lineage", ":flow"];
const OF_THE_ENGINE = [":jobs", ":stages", ":storage", ":executors"];

test("they use up no number, store nothing, count nothing, print nothing, and leave no job", () => {
  const setup = `const seen = sc.longAccumulator()
    const noisy = sc.parallelize([1, 2, 3]).map(n => { seen.add(1); println("task"); return [n, n] }).cache()
    const sums = noisy.reduceByKey((a, b) => a + b)`;
  const commands = ["sums", "sums.sortByKey().cache()", "sums.map(p => (p._1, p._2 * 2))"].flatMap((rdd) => [
    ...[...OF_AN_RDD, ":lose"].map((command) => `${command} ${rdd}`),
    `:dag ${rdd} a.mmd`,
  ]);
  const probes = [
    'println("probes")',
    "seen.value",
    ...OF_THE_ENGINE,
    "sums.groupByKey(3).toDebugString()",
    "sums.count()",
    ":stages",
  ];
  const [looked, plain] = [[...commands, ":show sums.collect()"], []].map((middle) =>
    runShell([], { input: [setup, ...middle, ...probes].join("\n"), cwd: folderWith() }),
  );
  expect([looked.stderr, plain.stderr]).toEqual(["", ""]);
  const [during, after] = looked.stdout.split("probes\n");
  expect(during).not.toMatch(/^task$/m);
  const withoutTimes = (text: string) => text.replace(/[\d.]+ m?s$/gm, "");
  expect(withoutTimes(after)).toBe(withoutTimes(plain.stdout.split("probes\n")[1]));
});

test.each([20, 61])("they fit %i columns, and print no control character", (columns) => {
  const input = [
    String.raw`const odd = "\x1b[2J\u202e\n" + "語😀é".repeat(40)`,
    "const rdd = sc.range(0, 3, 1, 3).setName(odd).map(n => [{ [odd]: odd + n, n }, n - 1.5]).groupByKey(2).flatMapValues(v => v)",
    `sc.setJobDescription(odd); rdd.setName(odd).cache().count(); process.stdout.columns = ${columns}; println("start")`,
    ...OF_AN_RDD.map((command) => `${command} rdd`),
    ...OF_THE_ENGINE,
    ...[":plot [1e-9, 0.123456789, 5e7]", ":lose rdd", ":kill 0"],
  ].join("\n");
  const { stdout, stderr } = runShell([], { input });
  expect(stderr).toBe("");
  const lines = stdout.split("start\n")[1].split("\n");
  expect(lines.length).toBeGreaterThan(60);
  expect(lines.filter((line) => line.replace(/語|😀/g, "..").length > columns)).toEqual([]);
  expect(lines.filter((line) => /[\p{Cc}\p{Cs}\u202e]/u.test(line))).toEqual([]);
});

test("they stop on an RDD that has no end in sight, and say so", () => {
  const input = `:show sc.range(1e15).filter(n => n < 2)
    :partitions sc.range(0, 1e15, 1, 1e6)`;
  const { stdout } = runShell([], { input });
  expect(stdout).toContain("2 records found before time ran out.");
  expect(stdout).toMatch(/│ 19 │ slice 19 │ +[\d,]+\+ │.*\nA count with \+ ran out of time\./s);
});

test(":plot says when it has left partitions out, which --all does not", () => {
  const input = ":plot sc.range(0, 1500, 1, 1500)\n:plot --all sc.range(0, 1500, 1, 1500)";
  expect(runShell([], { input }).stdout).toMatch(
    /^1,000 numbers.*\nThis is not the whole RDD: it read only 1,000 of 1,500 partitions\.[^]*\n1,500 numbers, from 0 to 1499\.\n$/m,
  );
});

test("text is measured and cut by what a terminal shows", () => {
  const widths = { a: 1, 語: 2, ｱ: 1, "e\u0301": 1, "🥲": 2, "👨‍👩‍👧": 2, "❤️": 2, "🇳🇴": 2, "\u200b": 0, 한: 2, "𠀋": 2 };
  expect(Object.keys(widths).map(widthOf)).toEqual(Object.values(widths));
  expect([cut("語語語語", 6), cut("語語語語", 7, "end"), cut("a👨‍👩‍👧bcdef", 6)]).toEqual(["語...", "...語語", "a👨‍👩‍👧..."]);
  expect(escapeControls("\t\x9b\u2028\ud800😀")).toBe(String.raw`\t\x9b\u2028\ud800` + "😀");
});
