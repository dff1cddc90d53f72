import { expect, test } from "vitest";
import { folderWith, runShell } from "../run-shell.js";

function answersTo(input: string, cwd?: string) {
  const { status, stdout } = runShell(["--json", "--keep-going"], { input, cwd });
  return {
    status,
    stdout,
    answers: stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
  };
}

test("each input is one object, whatever it binds, prints or throws", () => {
  const inputs = [
    "const a = 1, b = 'x'",
    "sc.range(2).foreach(println)",
    "class Box {}",
    "println('before'); sc.range(1).foreach(() => { throw new RangeError('far') })",
    "a b",
    ":load steps.ts",
    ":type a",
    "setTimeout(() => println('late')); println('bye'); process.exit(3)",
  ];
  const { status, answers } = answersTo(inputs.join("\n"), folderWith({ "steps.ts": "// one\na + 1" }));
  const [a, b] = [
    { name: "a", type: "Int", value: 1 },
    { name: "b", type: "String", value: "x" },
  ];
  expect(answers).toEqual([
    { input: inputs[0], ...b, bindings: [a, b] },
    { input: inputs[1], output: "0\n1\n" },
    { input: inputs[2], name: "Box", text: "defined class Box" },
    {
      input: inputs[3],
      output: "before\n",
      error: { name: "RangeError", message: "far", text: expect.stringContaining("partition 1") },
    },
    {
      input: inputs[4],
      error: { name: "CompileError", message: "Missing semicolon", text: expect.stringContaining("^") },
    },
    { input: "a + 1", name: "res2", type: "Int", value: 2 },
    { input: inputs[5] },
    { input: inputs[6], output: "Int\n" },
    { input: inputs[7], output: "bye\n" },
  ]);
  expect(status).toBe(3);
});

test("values are data where they can be, whole, and else their printed text", () => {
  const cases: [string, unknown][] = [
    ["sc.parallelize(['a', 'a']).map(w => [w, 1]).groupByKey().collect()", [["a", [1, 1]]]],
    ["sc.parallelize(['__proto__']).countByValue()", JSON.parse('{"__proto__":1}')],
    ["new Map([[[1, 2], new Set([NaN])]])", [[[1, 2], ["NaN"]]]],
    ["range(1000).toArray()", Array.from({ length: 1000 }, (_, i) => i)],
    ["[Some(1), None, undefined, new Date(0), n => n]", [1, null, null, "1970-01-01T00:00:00.000Z", "<function1>"]],
    ["({ get a() { throw 1 }, toJSON() { throw 2 } })", { a: "<getter>", toJSON: "<function0>" }],
    ["{ const loop = []; loop.push(loop); println(''); globalThis.loop = loop }; globalThis.loop", ["<cycle>"]],
    ["sc.emptyRDD()", expect.stringMatching(/^EmptyRDD\[\d+] at emptyRDD/)],
    ["range(1e12)", "Range 0 until 1000000000000"],
    [
      'case class Sale(item: String, price: Float) { val twice = price * 2 }; List(Sale("tea", 0.1f))',
      [{ item: "tea", price: 0.1 }],
    ],
    ["(Map(\"a\" -> Vector(1)), Set(2), 1 to 2, List[Any](1.5, 'c'))", [{ a: [1] }, [2], [1, 2], [1.5, "c"]]],
    ["Stream.from(1)", "Stream(1, ?)"],
  ];
  const { answers, stdout } = answersTo([...cases.map(([code]) => code), "Long.MaxValue"].join("\n"));
  expect(answers.slice(0, -1).map(({ value, error }) => error ?? value)).toEqual(cases.map(([, value]) => value));
  expect(stdout).toContain('"value":9223372036854775807}');
});
