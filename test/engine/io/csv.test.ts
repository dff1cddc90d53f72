import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatTag } from "../../../src/engine/values/tag.js";
import type { CsvOptions } from "../../../src/index.js";
import { folderWith } from "../../run-shell.js";
import { newContext, sharedContext, upTo } from "../harness.js";
import { captureWarnings, encoded, fileWith, newFolder } from "./helpers.js";

const sc = sharedContext();
const read = (content: string | Uint8Array, options: CsvOptions = {}) =>
  sc.csvFile(fileWith("a.csv", content), options).collect();
const column = (cells: string[], options?: CsvOptions) =>
  read(`k\tv\n${cells.map((cell) => `x\t${cell}\n`).join("")}`, options).map(({ v }) => v);

describe("as people save it", () => {
  const CLEAN = "city,qty,price\nKöln,3,1250.5\nLyon,-12,0.25\n";
  const RECORDS = [
    { city: "Köln", qty: 3, price: 1250.5 },
    { city: "Lyon", qty: -12, price: 0.25 },
  ];

  test.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["CR, and none at the end", CLEAN.trim().replaceAll("\n", "\r")],
    ["Excel's Unicode text", encoded(CLEAN.replaceAll(",", "\t"), "utf-16le", true)],
    ["semicolons and decimal commas", "city;qty;price\nKöln;3;1.250,50\nLyon;-12;0,25\n"],
    ["commas and decimal commas", 'city,qty,price\nKöln,3,"1250,5"\nLyon,-12,"0,25"\n'],
    ["thousands", 'city,qty,price\nKöln,3,"1,250.50"\nLyon,−12,.25\n'],
    ["bars", CLEAN.replaceAll(",", "|")],
    ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
    ["a title", `Sales\n${CLEAN}`],
    ["a title with a comma, and a note", `Sales, by city\nExported: today\n\n${CLEAN}`],
    ["a title with a lone quote", `"Sales\n${CLEAN}`],
    ["a title as a spreadsheet pads it", `Sales,,\n,,\n${CLEAN}`],
    ["empty rows", `\n${CLEAN.replace("Lyon", "\n,,\n  \nLyon")}\n\n\x1a`],
    ["everything quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["spaces after commas", CLEAN.replaceAll(",", ", ")],
    ["spaces after commas, but not before quotes", 'city, qty, price\nKöln, 3,"1250.5"\nLyon, -12,"0.25"\n'],
    ["a separator at each line's end", CLEAN.replaceAll("\n", ",\n")],
    ["a separator at each row's end", CLEAN.replace(/\d\n/g, (end) => `${end[0]},\n`)],
    ["the header again", CLEAN.replace("Lyon", "\ufeffcity,qty,price\nLyon")],
    ["gzip", gzipSync(CLEAN)],
  ])("%s", (_, content) => {
    const warnings = captureWarnings();
    const rdd = sc.csvFile(fileWith("a.csv", content), 4);
    expect(rdd.collect()).toEqual(RECORDS);
    expect([formatTag(rdd.elementTag), warnings]).toEqual(["{city: String, qty: Int, price: Double}", []]);
  });

  test.each<[string, object[]]>([
    ["price\n1,5\n2,25\n", [{ price: 1.5 }, { price: 2.25 }]],
    ["name\nAnn\nLee, Bo\n", [{ name: "Ann" }, { name: "Lee, Bo" }]],
    [
      "a,b\nx;y;z,1\np;q;r,2\n",
      [
        { a: "x;y;z", b: 1 },
        { a: "p;q;r", b: 2 },
      ],
    ],
    [",a,a,__proto__\n0,1,2,3\n", [{ _c0: 0, a: 1, a_2: 2, ["__proto__"]: 3 }]],
    ["land,2023,2024\nX,1,2\n", [{ land: "X", 2023: 1, 2024: 2 }]],
    ['a,b\n"say \\"hi\\", ok",1\n', [{ a: 'say "hi", ok', b: 1 }]],
    ['a,b\n"C:\\dir\\",1\n', [{ a: "C:\\dir\\", b: 1 }]],
    ['a,b\n"Big" Joe,5" nail\n', [{ a: '"Big" Joe', b: '5" nail' }]],
    ['"a\nb",c\n1,2\n', [{ "a\nb": 1, c: 2 }]],
    ['a, b, c\nx, y,"p,q"\n', [{ a: "x", b: "y", c: "p,q" }]],
    [
      'a,b\nx,"p"\ny, q\n',
      [
        { a: "x", b: "p" },
        { a: "y", b: " q" },
      ],
    ],
    ["a,b\n", []],
    ["", []],
  ])("%j", (content, records) => {
    const warnings = captureWarnings();
    expect([read(content), warnings]).toEqual([records, []]);
  });

  test.each<[string, object[], string]>([
    [
      "x,1\ny,2\n",
      [
        { _c0: "x", _c1: 1 },
        { _c0: "y", _c1: 2 },
      ],
      "header: true or false",
    ],
    ["a;b\nx;1,234\n", [{ a: "x", b: 1.234 }], "1,234 could have either decimal mark, and is read as 1.234"],
    ['a,b\nx,"1,234"\n', [{ a: "x", b: 1234 }], "is read as 1234"],
    ["a,b\nx,1\ny,2\nz,n/a\n", ["1", "2", "n/a"].map((b, i) => ({ a: "xyz"[i], b })), 'b is text because of "n/a"'],
    [
      "a,b\nx,1\ny,(2)\n",
      [
        { a: "x", b: "1" },
        { a: "y", b: "(2)" },
      ],
      'b is text because of "(2)"',
    ],
    [
      "a,b\nx,1\nTotal,1\n",
      [
        { a: "x", b: 1 },
        { a: "Total", b: 1 },
      ],
      "looks like a total",
    ],
    ["Report\nMarch\n\nprice\n1.5\n2\n", [{ price: 1.5 }, { price: 2 }], "line 4 is taken for the header"],
    ["# From: the till\nprice\n1.5\n", [{ price: 1.5 }], "line 2 is taken for the header"],
    ["Staff\nfirst,last\nAnn,Lee\n", [{ first: "Ann", last: "Lee" }], "line 2 is taken for the header"],
  ])("%j is ambiguous, and says so", (content, records, warning) => {
    const warnings = captureWarnings();
    expect([read(content), warnings]).toEqual([records, [expect.stringContaining(warning)]]);
  });

  test("each file of a folder has its own layout", () => {
    const folder = folderWith({ "1.csv": "a,b\nx,1\n", "2.csv": "Title\nb;a\n2,5;y\n", "3.csv": "" });
    expect(sc.csvFile(folder).collect()).toEqual([
      { a: "x", b: 1 },
      { a: "y", b: 2.5 },
    ]);
  });
});

describe("types lose nothing", () => {
  test.each([
    ["007", "8"],
    ["12345678901234567890", "1"],
    ["0.12345678901234567890123", "1.5"],
    ["9007199254740993", "1.5"],
    ["+4930123456", "1"],
    ["12E3", "1"],
    ["192.168.100.200", "10.100.100.100"],
    ["1e999", "1"],
  ])("%s stays text", (...cells) => {
    captureWarnings();
    expect(column(cells)).toEqual(cells);
  });

  test("numbers, booleans and empty cells", () => {
    expect(column(["9007199254740993", "3000000000", ""])).toEqual([9007199254740993n, 3e9, null]);
    expect(column(["0.30000000000000004", "1.5e-7", "１２"])).toEqual([0.30000000000000004, 1.5e-7, 12]);
    expect(column(["TRUE", "false"])).toEqual([true, false]);
    expect(column(["a", ""])).toEqual(["a", ""]);
  });

  test("a late value that does not fit is kept, with a warning", () => {
    const warnings = captureWarnings();
    const file = fileWith("a.csv", `k,v\n${`${"x".repeat(200)},1\n`.repeat(6000)}y,007\ny,2.5\ny,n/a\n`);
    expect(
      sc
        .csvFile(file)
        .filter(({ k }) => k === "y")
        .map(({ v }) => v as string)
        .collect(),
    ).toEqual(["007", 2.5, "n/a"]);
    expect(warnings).toEqual([expect.stringContaining('the column v Int, but a later one has "007"')]);
  });
});

test("options overrule every guess", () => {
  const warnings = captureWarnings();
  expect(read("a;b,c\n1;2,3\n", { separator: "," })).toEqual([{ "a;b": "1;2", c: 3 }]);
  expect(read("a,b\nc,d\n", { header: false })).toEqual([
    { _c0: "a", _c1: "b" },
    { _c0: "c", _c1: "d" },
  ]);
  expect(read("1,2\n3,4\n", { header: true })).toEqual([{ 1: 3, 2: 4 }]);
  expect(read("1,2\n", { columns: ["x", "y"] })).toEqual([{ x: 1, y: 2 }]);
  expect(read("p,q\na,b\n#c\n1,2\n", { skipLines: 1, comment: "#" })).toEqual([{ a: 1, b: 2 }]);
  expect(read('a,b\n"x,y"\n', { quote: "" })).toEqual([{ a: '"x', b: 'y"' }]);
  expect(read("a, b\nx, y\n", { trim: false })).toEqual([{ a: "x", b: " y" }]);
  expect(column(["1.234"], { decimal: "," })).toEqual([1234]);
  expect(column(["007", "NA"], { types: { v: "Int" }, nullValues: ["NA"] })).toEqual([7, null]);
  expect(column(["1"], { inferTypes: false })).toEqual(["1"]);
  expect(warnings).toEqual([]);
  expect(() => read("a\n", { sep: ";" } as never)).toThrow(
    "csvFile has no option sep. It has minPartitions, encoding, separator",
  );
  expect(() => read("a\n", { types: { b: "Int" } })).toThrow("names b, but the columns are a");
});

describe("a bad row", () => {
  const GOOD = `Title\na,b\n${'"x\ny",1\n'.repeat(50)}`;

  test.each([
    ["z\n", "line 103: 1 field where the table has 2"],
    ["z,1,2\n", "line 103: 3 fields where the table has 2"],
    ["z,oops\n", 'line 103: "oops" in the column b is no Int'],
    ['"z,1\nz,2\n', "line 103: a quote is opened and never closed"],
    ['"z,1\n"z",2\n', "line 103: a quote is opened, and closed on a later line"],
  ])("%j is reported with its file and line, in any split", (row, message) => {
    const file = fileWith("a.csv", GOOD + row);
    for (const minPartitions of [1, 9])
      expect(() => sc.csvFile(file, { minPartitions, types: { b: "Int" } }).count()).toThrow(`${file}, ${message}`);
  });

  test("can be skipped or padded", () => {
    const warnings = captureWarnings();
    expect(read(`${GOOD}z\n`, { badRows: "pad" }).at(-1)).toEqual({ a: "z", b: null });
    expect(read(`${GOOD}z\nz\n`, { badRows: "skip" })).toHaveLength(50);
    expect(warnings).toEqual([expect.stringMatching(/line 103: .* Skipped it, and 1 more/)]);
  });

  test("past the limit is refused", () => {
    const own = newContext("local", { "spark.files.maxRowSize": "1k" });
    for (const row of [`"${"x\n".repeat(1000)}",1`, `${"x".repeat(2000)},1`])
      expect(() => own.csvFile(fileWith("a.csv", `a,b\nx,1\n${row}`)).count()).toThrow("spark.files.maxRowSize");
  });
});

describe("splits", () => {
  test("of every size give the same records", () => {
    const cell = fc
      .array(fc.constantFrom("a", "é", "\u220a", "\u0a22", '"', ",", "\n", "\r\n", "\r", '",'), { maxLength: 3 })
      .map((parts) => parts.join(""));
    const layouts = fc.record({
      rows: fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 }),
      title: fc.constantFrom("", '"Title\n'),
      end: fc.constantFrom("\n", "\r\n", "\r"),
      encoding: fc.constantFrom("utf-8", "utf-8", "utf-16le", "utf-16be", "utf-32le", "gb18030"),
      hasMark: fc.boolean(),
      escape: fc.constantFrom('"', "\\"),
    });
    const withLineBreaks = new Set<string>();
    const property = fc.property(layouts, ({ rows, title, end, encoding, hasMark, escape }) => {
      const quoted = (text: string) => (/^"|[,\r\n]/.test(text) ? `"${text.replaceAll('"', `${escape}"`)}"` : text);
      const text = title + ["a,b,n", ...rows.map((row, n) => [...row.map(quoted), n])].join(end);
      const bytes = encoded(text, encoding, hasMark);
      if (rows.flat().some((one) => /[\r\n]/.test(one))) withLineBreaks.add(encoding);
      const options = { encoding, escape, separator: ",", skipLines: title ? 1 : 0 };
      const file = fileWith("a.csv", bytes);
      const counts = new Set(upTo(bytes.length).map((size) => Math.floor(bytes.length / (size + 1))));
      const everySize = [...counts].map((minPartitions) => sc.csvFile(file, { ...options, minPartitions }));
      expect(sc.union(everySize).collect()).toEqual(everySize.flatMap(() => rows.map(([a, b], n) => ({ a, b, n }))));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
    expect(withLineBreaks.size, "encodings that had a quoted line break").toBe(5);
  });

  test("may start far inside a field that looks like rows, or far from any quote", () => {
    const own = newContext("local[2]", { "spark.files.maxRowSize": "100k" });
    const lookalike = "x,1\n".repeat(20_000);
    const file = fileWith("a.csv", `a,b\n"${lookalike}",2\n${lookalike.repeat(4)}${'"",3\n'.repeat(60_000)}`);
    expect(
      [
        ...own
          .csvFile(file, 23)
          .map(({ b }) => b as number)
          .countByValue(),
      ].sort(),
    ).toEqual([
      [1, 80_000],
      [2, 1],
      [3, 60_000],
    ]);
  });
});

describe("saveAsCsvFile", () => {
  function saved(records: unknown[], options = {}) {
    const out = newFolder();
    sc.parallelize(records as never[], 1).saveAsCsvFile(out, options);
    return readFileSync(join(out, "part-00000.csv"), "utf8");
  }

  test("keeps formulas as text, and never escapes a number", () => {
    const records = [
      { "=a": "=1+1", b: -5 },
      { "=a": "-5", b: -0.5 },
      { "=a": "x;@y", b: null },
    ];
    expect(saved(records)).toBe(`'=a,b\n'=1+1,-5.0\n'-5,-0.5\n"x;@y",\n`);
    expect(saved(records.slice(0, 1), { escapeFormulas: false })).toBe("=a,b\n=1+1,-5\n");
  });

  test("names the columns of tuples, single values and nested records", () => {
    expect(saved([["a", 1]])).toBe("_1,_2\na,1\n");
    expect(saved([["a", 1]], { columns: ["word", "count"], separator: ";" })).toBe("word;count\na;1\n");
    expect(saved(["a", ""], { header: false })).toBe('a\n""\n');
    expect(saved([{ a: [1], b: new Date(0) }])).toBe("a,b\n[1],1970-01-01T00:00:00.000Z\n");
    expect(saved([{ a: 1, b: 2 }, { b: 3 }], { columns: ["b"] })).toBe("b\n2\n3\n");
    expect(saved([{ a: 1 }, { b: 3 }])).toBe("a,b\n1,\n,3\n");
  });

  test("loses no field that the header lacks", () => {
    const out = newFolder();
    const records = sc.parallelize(["a", "b"], 1).map((name) => ({ [name]: 1 }));
    expect(() => records.saveAsCsvFile(out)).toThrow("does not fit the columns a");
  });

  test("csvFile reads any text back", () => {
    captureWarnings();
    const text = fc
      .array(fc.constantFrom(..."=+-@'\t\r\n \",;|\\a1é"), { maxLength: 5 })
      .map((parts) => parts.join(""));
    const property = fc.property(fc.array(text, { minLength: 1, maxLength: 8 }), fc.boolean(), (texts, isAlone) => {
      const records = ["word", ...texts].map((t, n) => (isAlone ? { t } : { t, n }));
      const out = newFolder();
      sc.parallelize(records, 2).saveAsCsvFile(out);
      expect(sc.csvFile(out).collect()).toEqual(records);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
