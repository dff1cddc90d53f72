// The same functions, in each kind of program that people write. Each kind loads and rewrites code in its own way.
import { join } from "node:path";
import { expect, test } from "vitest";
import { masterOfChild } from "../../back-end.js";
import { ROOT } from "../../run-shell.js";
import { projectWith, runNode } from "../harness.js";

const PACKAGES = {
  "node_modules/old/package.json": "{}",
  "node_modules/old/index.js": `
    const { threadId } = require("node:worker_threads");
    const hidden = new WeakMap();
    module.exports = (n) => (hidden.set({}, n), n * 10);
    module.exports.thread = () => threadId;
    module.exports.Box = class Box { constructor(n) { this.n = n; } open() { return hidden.has(this) || this.n; } };`,
  "node_modules/modern/package.json": '{ "type": "module", "exports": "./index.js" }',
  "node_modules/modern/index.js": `
    import { threadId } from "node:worker_threads";
    const hidden = new WeakMap();
    export default (n) => (hidden.set({}, n), n * 100);
    export const thread = () => threadId;
    export class Crate { constructor(n) { this.n = n; } open() { return hidden.has(this) || this.n; } }
    export const crate = (n) => new Crate(n);`,
};

const OWN_MODULE = `
  let rate = 1;
  const setRate = (to) => { rate = to; };
  const convert = (n) => n * rate;
  const unsendable = new WeakSet();
  class Money { constructor(n) { this.n = n; } converted() { return convert(this.n); } }`;
const OWN_EXPORTS = "{ setRate, convert, unsendable, Money }";

/** Each case is the body of an async function. `each(f)` maps 1, 2 and 3 in two tasks. */
const CASES: Record<string, [code: string, expected: unknown]> = {
  "outer variables": [
    `const { a, b: [b] } = { a: 10, b: [100] }; let c = 0; const f = (n) => n + a + b + c; c = 1000; return each(f);`,
    [1111, 1112, 1113],
  ],
  "a loop's variable": [
    `let rdd = sc.parallelize([""]); for (let i = 0; i < 3; i++) rdd = rdd.map((s) => s + i); return rdd.collect();`,
    ["012"],
  ],
  recursion: [
    `function isEven(n) { return n === 0 || isOdd(n - 1); }
     const isOdd = (n) => n !== 0 && isEven(n - 1);
     return each(function down(n, ...rest) { return n > 1 ? down(n - 1, isOdd(n), ...rest) : rest; });`,
    [[], [false], [false, true]],
  ],
  "inheritance and statics": [
    `class Shape { static unit = "m"; static of(n) { return new this(n); } constructor(n) { this.n = n; } get area() { return 0; } }
     class Square extends Shape { static { this.sides = 4; } scale = 2; get area() { return super.area + this.n ** 2 * this.scale; } }
     Shape.unit = "cm";
     const squares = sc.parallelize([1, 2]).map((n) => Square.of(n)).repartition(1);
     return [squares.first() instanceof Square, ...squares.map((s) => s.area + Square.unit + Square.sides).collect()];`,
    [true, "2cm4", "8cm4"],
  ],
  "a constructor function": [
    `function Old(n) { this.n = n; } Old.prototype.twice = function () { return 2 * this.n; };
     return each((n) => new Old(n)).map((old) => old.twice());`,
    [2, 4, 6],
  ],
  "methods, getters, bound functions and generators": [
    `const tool = { by: 3, times(n) { return n * this.by; }, get one() { return this.by / 3; }, *all() { yield this.one; } };
     const times = tool.times.bind(tool);
     return each((n) => times(n) + [...tool.all()][0]);`,
    [4, 7, 10],
  ],
  "built-in modules": [
    `return each((n) => path.basename("/a/" + n) + createHash("md5").update("").digest("hex").slice(0, 2));`,
    ["1d4", "2d4", "3d4"],
  ],
  "built-in functions": [
    `const { sqrt } = Math; return [each(String), each((n) => sqrt(n * n))];`,
    [
      ["1", "2", "3"],
      [1, 2, 3],
    ],
  ],
  "a CommonJS package": [
    `return [each(old), each((n) => old(n) + Math.sign(old.thread())), each((n) => new old.Box(n))[2].open()];`,
    [[10, 20, 30], [11, 21, 31], 3],
  ],
  "an ES package": [
    `return [each(modern), each((n) => modern(n) + Math.sign(thread())), each((n) => crate(n))[2].open()];`,
    [[100, 200, 300], [101, 201, 301], 3],
  ],
  "a package that is imported later": [
    `const { default: late } = await import("modern"); return each((n) => late(n));`,
    [100, 200, 300],
  ],
  "an import inside a task": [`return each(async (n) => (await import("modern")).default(n));`, [100, 200, 300]],
  "a module of the user's, as the driver has left it": [
    `own.setRate(7); return [each((n) => own.convert(n)), each((n) => new Money(n)).map((m) => m.converted())];`,
    [
      [7, 14, 21],
      [7, 14, 21],
    ],
  ],
  "this package's exports": [`return each((n) => Some(TaskContext.getPartitionId()).get);`, [0, 1, 1]],
  "a variable that two functions share, anew in each task": [
    `let count = 0; const bump = () => ++count; const read = () => count;
     return [each(() => (bump(), read())), count];`,
    [[1, 1, 2], 0],
  ],
  "two counters from one maker": [
    `const counter = () => { let n = 0; return { bump: () => ++n, read: () => n }; };
     const [a, b] = [counter(), counter()];
     return each(() => (a.bump(), a.bump(), b.bump(), [a.read(), b.read()]));`,
    [
      [2, 1],
      [2, 1],
      [4, 2],
    ],
  ],
  "an object that a task changes": [`const seen = []; return [each((n) => seen.push(n)), seen];`, [[1, 1, 2], []]],
  "a large value": [
    `const table = new Map(Array.from({ length: 100000 }, (_, n) => [n, "v" + n])); return each((n) => table.get(n * 30000));`,
    ["v30000", "v60000", "v90000"],
  ],
  "a value that cannot be sent": [
    `const config = { pool: [new WeakMap()] }; const helper = () => config; return each(() => helper());`,
    expect.stringMatching(/^Task not serializable: `config.pool\[0\]` cannot be sent/),
  ],
  "the call site": [`return String(sc.parallelize([1]));`, expect.stringMatching(/at parallelize at main\.\w+:\d+$/)],
};

const BODY = `
  const sc = new SparkContext(process.argv[2]);
  const each = (f) => sc.parallelize([1, 2, 3], 2).map(f).collect();
  async function main() {
    const answers = {};
    ${Object.entries(CASES)
      .map(([name, [code]]) => `answers["${name}"] = await (async () => { ${code} })().catch((e) => e.message);`)
      .join("\n")}
    console.log(JSON.stringify(answers));
  }
  main();`;

const imports = (own: string) => `
  import path from "node:path";
  import { createHash } from "node:crypto";
  import { SparkContext, Some, TaskContext } from "spark-shell-ts";
  import old from "old";
  import modern, { thread, crate } from "modern";
  import * as own from "${own}";
  import { Money } from "${own}";`;

const REQUIRES = `
  const path = require("node:path");
  const { createHash } = require("node:crypto");
  const { SparkContext, Some, TaskContext } = require("spark-shell-ts");
  const old = require("old");
  const own = require("./own.cjs");
  const { Money } = own;
  let modern, thread, crate;`;
const IMPORT_MODERN = `({ default: modern, thread, crate } = await import("modern")); const answers`;

const TSX = [join(ROOT, "node_modules/tsx/dist/cli.mjs")];
const OWN_ES_MODULE = `${OWN_MODULE}\nexport ${OWN_EXPORTS};`;

test.each([
  ["an ES module", [], { "main.mjs": imports("./own.mjs") + BODY, "own.mjs": OWN_ES_MODULE }],
  [
    "CommonJS",
    [],
    {
      "main.cjs": REQUIRES + BODY.replace("const answers", IMPORT_MODERN),
      "own.cjs": `${OWN_MODULE}\nmodule.exports = ${OWN_EXPORTS};`,
    },
  ],
  ["tsx, as an ES module", TSX, { "main.mts": imports("./own.mjs") + BODY, "own.mts": OWN_ES_MODULE }],
  ["tsx, as CommonJS", TSX, { "main.ts": imports("./own") + BODY, "own.ts": OWN_ES_MODULE }],
])("functions are shipped from %s", (_, runner, files) => {
  const args = [...runner, Object.keys(files)[0], masterOfChild()];
  const { stdout, stderr, status } = runNode(projectWith({ ...PACKAGES, ...files }), ...args);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  const expected = Object.entries(CASES).map(([name, [, answer]]) => [name, answer]);
  expect(JSON.parse(stdout)).toEqual(Object.fromEntries(expected));
});
