// Nothing checks types at the prompt, so the operations check their arguments.
import { IllegalArgumentException } from "../../errors.js";
import { preview } from "../../values/format.js";
import type { TupleHint } from "../../values/record-iterator.js";
import { isAsyncFunction, RDD } from "../rdd.js";

export function requireFunction<F>(f: F, operation: string): F {
  if (typeof f !== "function")
    throw new IllegalArgumentException(`${operation} needs a function, but got ${preview(f)}`);
  return f;
}

/** For a function that is called where nothing can wait. */
export function requireSynchronous<F>(f: F, operation: string): F {
  if (!isAsyncFunction(requireFunction(f, operation))) return f;
  throw new IllegalArgumentException(`${operation} cannot await an async function: do the awaiting in a map before it`);
}

/** Merges a value into a result. The hint lets it return `[a, b]` as a pair. */
export type Merger<Result, Value = Result> = (result: Result, value: Value) => Result | TupleHint;

export function requireMerger<R, V>(f: Merger<R, V>, operation: string): (result: R, value: V) => R {
  return requireSynchronous(f, operation) as (result: R, value: V) => R;
}

export function requireKeyFunction<F extends (record: never) => unknown>(f: F, operation: string): F {
  if (requireFunction(f, operation).length < 2) return f;
  throw new IllegalArgumentException(
    `${operation} takes a function that gives each record's sort key, not a comparator: write ${operation}(x => x.price), not (a, b) => a.price - b.price`,
  );
}

export function requireRDD<R>(other: R, operation: string): R {
  if (other instanceof RDD) return other;
  throw new IllegalArgumentException(
    `${operation} needs an RDD, but got ${preview(other)}: make one with sc.parallelize`,
  );
}

export function requireBoolean(flag: boolean, name: string, operation: string): boolean {
  if (typeof flag === "boolean") return flag;
  throw new IllegalArgumentException(`${operation} takes true or false for \`${name}\`, but got ${preview(flag)}`);
}

export function requireList<T>(list: Iterable<T>, wanted: string, operation: string): T[] {
  if (typeof list?.[Symbol.iterator] === "function") return [...list];
  throw new IllegalArgumentException(`${operation} needs ${wanted}, but got ${preview(list)}`);
}

export function requireInteger(n: number, operation: string): number {
  if (Number.isInteger(n)) return n;
  throw new IllegalArgumentException(`${operation} needs a whole number, but got ${preview(n)}`);
}
