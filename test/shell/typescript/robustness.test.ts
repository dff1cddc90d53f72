import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { expect, test } from "vitest";
import { Bindings } from "../../../src/shell/bindings.js";
import { typescript } from "../../../src/shell/languages/typescript/index.js";
import { ROOT } from "../../run-shell.js";

const compile = (source: string) => typescript.compile(source, new Bindings(), {});

test.each(["src/engine/rdd", "src/engine/values", "src/shell/languages/typescript"])(
  "every source file in %s compiles to JavaScript",
  (folder) => {
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => name.endsWith(".ts"))) {
      const { code } = compile(readFileSync(join(ROOT, folder, file), "utf8"));
      expect(() => compileFunction(`"use strict"; async () => { ${code} }`), file).not.toThrow();
    }
  },
);

test.each([
  ["a long literal", `[${"1,".repeat(150_000)}]`],
  ["a long chain", `"a"${".trim()".repeat(500)}`],
  ["a long sum", `1${" + 1".repeat(1000)}`],
  [
    "calls that double",
    `const f0 = x => x; ${[...Array(40).keys()].map((i) => `const f${i + 1} = x => f${i}(f${i}(x));`).join("")} f40(1)`,
  ],
  [
    "types that double",
    `const a0 = 1; ${[...Array(40).keys()].map((i) => `const a${i + 1} = [a${i}, a${i}];`).join("")} a40`,
  ],
  [
    "fields that double",
    `const a0 = 1; ${[...Array(40).keys()].map((i) => `const a${i + 1} = { l: a${i}, r: a${i} };`).join("")} a40`,
  ],
  ["deep loops", `${"for (const x of [1]) ".repeat(40)} x`],
])("inference ends on %s", (_, source) => {
  expect(compile(source).resultType).toBeDefined();
});

test.each(["f(1,", "const x =", "`a", "/* a", "class A {", "x => ", "{ a: 1,", "try {}", "if (x)", "type A ="])(
  "%s needs more lines",
  (source) => expect(typescript.isIncomplete(source)).toBe(true),
);

test.each(["f(1))", "const x", "'a", "1 +* 2", "{ a: 1 }", "let x"])("%s needs no more lines", (source) =>
  expect(typescript.isIncomplete(source)).toBe(false),
);
