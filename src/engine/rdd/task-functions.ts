// The engine's own functions that run in tasks. They travel by name, so none of them is ever parsed or inspected.
import type { Encoded } from "../closure/encoded.js";
import { shippable } from "../closure/registry.js";
import { IllegalArgumentException } from "../errors.js";
import { ListCollector, type Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { preview } from "../values/format.js";

export const identity = <T>(value: T): T => value;
export const withNull = <T>(value: T): [T, null] => [value, null];
export const withNullKey = <T>(value: T): [null, T] => [null, value];
export const withOne = <T>(value: T): [T, number] => [value, 1];
export const one = (): number => 1;
export const plus = (a: number, b: number): number => a + b;
export const minus = (a: number, b: number): number => a - b;

export function toDouble(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return Number(value);
  const fix = value === null ? "filter the nulls out first" : "convert first, as in map(Number)";
  throw new IllegalArgumentException(`This operation needs numbers, but got ${preview(value)}: ${fix}`);
}

export function counting(): Collector<unknown, number> {
  let count = 0;
  return { push: () => void count++, result: () => count };
}

export const listing = shippable(
  (limit: number) => (context: TaskContext) => new ListCollector<unknown>(limit, context),
);

/** Each fold starts from a copy of the zero, so a function may change what it is given. */
export const folding = shippable(<T, U>(zero: Encoded<U>, f: (result: U, record: T) => U) => (): Collector<T, U> => {
  let result = zero.copy();
  return { push: (record) => void (result = f(result, record)), result: () => result };
});

/** The result is a list of one value, or of none for an empty partition. */
export const reducing = shippable(<T>(f: (a: T, b: T) => T) => (): Collector<T, T[]> => {
  let [result, isEmpty] = [undefined as T, true];
  return {
    push(record) {
      result = isEmpty ? record : f(result, record);
      isEmpty = false;
    },
    result: () => (isEmpty ? [] : [result]),
  };
});
