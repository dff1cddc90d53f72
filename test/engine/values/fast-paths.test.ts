// Each fast path must give what the plain way does.
import fc from "fast-check";
import { expect, test } from "vitest";
import { assignKey, naming } from "../../../src/engine/closure/naming.js";
import { Column } from "../../../src/engine/executor/column.js";
import { KeyIndex } from "../../../src/engine/values/key-index.js";
import { compare } from "../../../src/engine/values/ordering.js";
import { plainDecimal, plainInt } from "../../../src/engine/values/parse-number.js";
import { Rows, RowWriter } from "../../../src/engine/values/rows.js";
import { sortOrder } from "../../../src/engine/values/sort-order.js";
import { equal } from "../../../src/engine/values/equality.js";

const SEEDED = { seed: 8, numRuns: 150 };

const number = fc.oneof(fc.integer(), fc.integer({ min: -3, max: 3 }), fc.double(), fc.constantFrom(-0, NaN, 2 ** 31));
const text = fc.string({ unit: fc.constantFrom("a", "b", "\0", "é", "ÿ", "Ā", "語", "\ud83d"), maxLength: 12 });
const leaf = fc.oneof(number, text, fc.constantFrom(null, undefined, true, 5n));
class Point {
  constructor(
    readonly x,
    readonly label,
  ) {}
}
assignKey(Point);
const point = fc.tuple(number, leaf).map(([x, label]) => new Point(x, label));
const field = fc.constantFrom("x", "label", "0", "größe", '"]; throw 1; //', "__proto__", "toString", "\ud83d");
const literal = fc.array(fc.tuple(field, leaf), { maxLength: 2 }).map((entries) => Object.fromEntries(entries));
const anything = fc.oneof(
  leaf,
  point,
  literal,
  fc.array(fc.oneof(leaf, fc.array(leaf, { maxLength: 2 })), { maxLength: 3 }),
);

/** Mostly of one shape, as an RDD's records are, and then perhaps others. */
const records = fc
  .constantFrom<fc.Arbitrary<unknown>>(
    fc.integer(),
    number,
    fc.tuple(number, number),
    fc.tuple(text, point),
    fc.tuple(number, point).map(([x, label]) => ({ x, label })),
    literal,
    fc.tuple(text, fc.tuple(fc.integer(), number)),
  )
  .chain((usual) => fc.tuple(fc.array(usual, { maxLength: 30 }), fc.array(fc.oneof(usual, anything))))
  .map(([first, later]) => [...first, ...later]);

test("rows give back their records, however the shape changes", () => {
  const property = fc.property(records, (given) => {
    const read: unknown[] = [];
    const writer = new RowWriter(naming, (chunk) => read.push(...new Rows(chunk, naming).toArray()));
    for (const record of given) writer.push(record);
    writer.flush();
    expect(read).toStrictEqual(given);
  });
  fc.assert(property, SEEDED);
});

test("a column gives back its values, however the shape changes", () => {
  const property = fc.property(records, anything, (given, replacement) => {
    const column = new Column(4);
    for (const value of given) column.push(value);
    expect(column.toArray()).toStrictEqual(given);
    if (given.length === 0) return;
    column.set(0, replacement);
    expect(column.toArray()).toStrictEqual(given.with(0, replacement));
  });
  fc.assert(property, SEEDED);
});

test("keys sort as a stable sort by comparison has them, in both directions", () => {
  const kinds = [
    number,
    text,
    text.map((end) => `https://${end}`),
    fc.tuple(text, number),
    fc.tuple(number, text),
    fc.boolean(),
  ];
  const keys = fc
    .constantFrom<fc.Arbitrary<unknown>>(...kinds)
    .chain((kind) => fc.array(kind, { maxLength: 400, size: "max" }));
  const property = fc.property(keys, fc.constantFrom(1, -1), (given, direction) => {
    const expected = [...given.keys()].sort((a, b) => direction * compare(given[a], given[b]));
    expect([...sortOrder(given, compare, direction === 1)]).toEqual(expected);
  });
  fc.assert(property, SEEDED);
});

test("keys get one number exactly when they are equal", () => {
  // "Aa" and "BB" have one hash, and so do all words that are made of them.
  const colliding = fc.string({ unit: fc.constantFrom("Aa", "BB", "\0"), maxLength: 7 });
  const key = fc.oneof(fc.integer({ min: -2, max: 99 }), text, colliding, fc.constantFrom("a", 97, 97n, -0, null));
  const property = fc.property(
    fc.array(key, { maxLength: 200 }),
    fc.constantFrom("byValue", "Long"),
    (given, hashing) => {
      const index = new KeyIndex(hashing);
      const distinct = given.filter((one, i) => given.findIndex((other) => equal(one, other)) === i);
      expect(given.map((one) => index.add(one))).toEqual(
        given.map((one) => distinct.findIndex((other) => equal(one, other))),
      );
    },
  );
  fc.assert(property, SEEDED);
});

test("a plain number is read as the full parser reads it, or left to it", () => {
  const written = fc.string({ unit: fc.constantFrom(..."0011223456789..-e x"), maxLength: 17 });
  const property = fc.property(written, (given) => {
    expect(plainInt(given)).toBe(/^\d{1,9}$/.test(given) ? Number(given) : NaN);
    expect(plainDecimal(given)).toBe(Number.isNaN(plainDecimal(given)) ? NaN : parseFloat(given));
  });
  fc.assert(property, { ...SEEDED, numRuns: 5000 });
  expect(["007", "-0.25", "1.", "0.1"].map(plainDecimal)).toEqual([7, -0.25, 1, 0.1]);
  expect(plainInt("123456789")).toBe(123456789);
});
