import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { folderWith, ROOT } from "../../run-shell.js";
import { CLASSES, everyKind, Point } from "../every-kind.js";
import { sharedContext, upTo } from "../harness.js";

const sc = sharedContext();
const VERSION_1 = join(ROOT, "test/fixtures/object-files/version-1");

function saved(records: Iterable<unknown>) {
  const out = join(folderWith(), "out");
  sc.parallelize(records, 1).saveAsObjectFile(out);
  return join(out, "part-00000");
}

test("files of version 1 open", () => {
  expect(sc.objectFile(VERSION_1, { classes: CLASSES }).collect()).toStrictEqual(everyKind().flat());
});

test("every kind of value comes back from a file", () => {
  for (const values of everyKind())
    expect(sc.objectFile(saved(values), { classes: CLASSES }).collect()).toStrictEqual(values);
});

test("the bytes are those of the example in the docs", () => {
  const [, listing] = /```hex\n([^`]+)```/.exec(readFileSync(join(ROOT, "docs/object-files.md"), "utf8"))!;
  const documented = listing.replace(/#.*|\s/g, "");
  expect(readFileSync(saved([["hi", 1], 300])).toString("hex")).toBe(documented);
});

test("any number of splits gives the same records", () => {
  const file = saved(range(0, 30_000));
  for (const minPartitions of [1, 4, 37]) expect(sc.objectFile(file, minPartitions).collect()).toEqual(upTo(30_000));
  expect(sc.objectFile(saved([]), 5).collect()).toEqual([]);
});

describe("classes", () => {
  test("are revived by name, and neither a constructor nor a setter runs", () => {
    const file = saved([new Point(3, 4)]);
    const Trap = class Point {
      constructor() {
        throw new Error("the constructor ran");
      }
      set x(_: number) {
        throw new Error("the setter ran");
      }
    };
    Object.defineProperty(Trap, "name", { value: "Point" });
    const [point] = sc.objectFile<object>(file, { classes: [Trap] }).collect();
    expect(point).toBeInstanceOf(Trap);
    expect({ ...point }).toEqual({ x: 3, y: 4 });
  });

  test("that are not defined are an error that says what to do", () => {
    expect(() => sc.objectFile(saved([new Point(3, 4)])).count()).toThrow("objectFile(path, { classes: [Point] })");
  });

  test("are all the code that a record may name", () => {
    expect(() => saved([{ f: () => 1 }])).toThrow("An object file holds data only");
  });
});

describe("damage is reported with the file's name", () => {
  function errorOf(file: string, bytes: Uint8Array, minPartitions: number) {
    writeFileSync(file, bytes);
    try {
      return sc.objectFile(file, minPartitions).collect();
    } catch (error) {
      return (error as Error).message;
    }
  }

  test("whichever byte is changed", () => {
    const file = saved(["a", 1]);
    const whole = readFileSync(file);
    for (const position of whole.keys()) {
      const changed = whole.map((byte, i) => (i === position ? byte ^ 4 : byte));
      expect(errorOf(file, changed, 1 + (position % 3))).toContain(`Cannot read ${file}: `);
    }
  });

  test("wherever the file is cut", () => {
    const file = saved(["a", 1]);
    const whole = readFileSync(file);
    for (const length of whole.keys())
      expect(errorOf(file, whole.subarray(0, length), 1 + (length % 3))).toContain(`Cannot read ${file}: `);
  });

  test("when a whole frame is missing, or bytes follow the end", () => {
    const file = saved(range(0, 30_000));
    const whole = readFileSync(file);
    const withoutFirst = Buffer.concat([whole.subarray(0, 12), whole.subarray(24 + whole.readUInt32LE(12))]);
    expect(errorOf(file, withoutFirst, 2)).toContain("the checksum does not match");
    expect(errorOf(file, Buffer.concat([whole, whole]), 2)).toContain("there are bytes after the end");
  });

  test("when it is another kind of file, or of a later version", () => {
    const file = saved([1]);
    expect(errorOf(file, readFileSync(file).fill(2, 8, 9), 1)).toContain("it has format version 2");
    expect(errorOf(file, Buffer.from("some lines\nof text\n"), 1)).toContain("it is not an object file");
    expect(errorOf(file, Buffer.from("SEQ\x06 and so on"), 1)).toContain("written by Spark on the JVM");
  });
});
