import { IllegalArgumentException } from "../errors.js";
import { preview } from "./format.js";
import { Option } from "./option.js";
import type { Fields } from "./protocols.js";

export type Comparator<T> = (a: T, b: T) => number;

const isNumber = (value: unknown): value is number | bigint => typeof value === "number" || typeof value === "bigint";

/** The natural order: numbers (`NaN` last), strings by UTF-16 unit, tuples element by element, and `compare` methods. */
export function compare(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") {
    return a < b ? -1 : a > b ? 1 : a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  }
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a === b ? 0 : 1;
  return compareOthers(a, b);
}

function compareOthers(a: unknown, b: unknown): number {
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compare(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  if (isNumber(a) && isNumber(b)) return a < b || Number.isNaN(b) ? -1 : a > b || Number.isNaN(a) ? 1 : 0;
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  if (a instanceof Date && b instanceof Date) return compare(a.getTime(), b.getTime());
  if (a instanceof Option && b instanceof Option) return compare([...a], [...b]);
  if (typeof a === "object" && a !== null && typeof b === "object" && b !== null) {
    const method = (a as Fields).compare ?? (a as Fields).compareTo;
    if (typeof method === "function") return Number(method.call(a, b));
  }
  throw new IllegalArgumentException(
    `${preview(a)} and ${preview(b)} have no order. Sort by a number, a string or a tuple of them, ` +
      "as in sortBy(x => [x.age, x.name]), or give the class a compare(other) method.",
  );
}
