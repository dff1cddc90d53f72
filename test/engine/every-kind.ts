import { None, range, Some, StatCounter, ValueMap } from "../../src/index.js";

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  get length() {
    return Math.hypot(this.x, this.y);
  }
}
export class Pixel extends Point {
  colour = "red";
}
export class Stack extends Array<number> {}
export class Registry extends Map<string, number> {
  owner = "admin";
}
export class ParseError extends SyntaxError {
  line = 7;
}
export const CLASSES = [Point, Pixel, Stack, Registry, ParseError];

const withoutPath = <E extends Error>(error: E) => Object.assign(error, { stack: "a stack" });

/**
 * One part for each text encoding, which between them hold every kind of value. test/fixtures/object-files/version-1
 * was saved from these, so they must not change.
 */
export const everyKind = (): unknown[][] => [
  [
    ...[undefined, null, false, true, 0, 191, 192, -1, 2 ** 31 - 1, 2 ** 31, 0.5, -0, NaN, Infinity, -Infinity],
    ...["", "plain", "long ".repeat(40), 0n, -(2n ** 80n)],
    ...[[], [1], ["key", 2], [1, [2, [3, []]], undefined], None, Some(Some(null))],
    ...[{}, { a: 1, b: { a: 2, b: null } }, JSON.parse('{"__proto__": 1}')],
    Object.assign(Object.create(null), { bare: true }),
    ...[new Map<unknown, unknown>([[[1, 2], new Set(["a", 1])]]), new Set(), new Date(86_400_000), new Date(NaN)],
    ...[/a[/]b/giu, new Uint8Array([1, 2]).buffer, Buffer.from("bytes"), new DataView(new Uint8Array([3]).buffer)],
    ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array].map(
      (type) => new type([1, -2]),
    ),
    ...[Float32Array.of(0.5), Float64Array.of(-0, NaN), BigInt64Array.of(-1n), BigUint64Array.of(2n ** 63n)],
    ...[Error, TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError].map((type) =>
      withoutPath(new type("went wrong")),
    ),
    ...[new Point(3, 4), new Point(6, 8), new Pixel(1, 2), Stack.from([1, 2, 3]), new Registry([["a", 1]]), Point],
    ...[withoutPath(new ParseError("unexpected")), Object.assign(new Set([1]), { note: "own field" })],
    ...[range(1, 10, 3), new ValueMap([[["a", 1], 2]]), new StatCounter([1, 2, 6])],
  ],
  ["naïve", "\ufeff日本語", "😀", { größe: 1 }],
  ["\ud800", "x", "\udc00 alone", "😀"],
];
