// Functions that are made of others are `shippable`, so that they can be sent to executors.
import { None, shippable, Some, type Option } from "../../../../engine/index.js";

/** Given `isDefinedAt` itself as a second argument, it says whether it has a case for the first. */
export type PartialFunction<T, U> = (input: T, question?: unknown) => U;

export const isDefinedAt = <T>(f: PartialFunction<T, unknown>, input: T): boolean => f(input, isDefinedAt) === true;

export const andThen = shippable(
  <T, U, V>(f: (input: T) => U, g: (input: U) => V) =>
    (input: T): V =>
      g(f(input)),
);
export const tupled = shippable(
  <U>(f: (...args: unknown[]) => U) =>
    (args: unknown[]): U =>
      f(...args),
);
export const lift = shippable(
  <T, U>(f: PartialFunction<T, U>) =>
    (input: T): Option<U> =>
      isDefinedAt(f, input) ? Some(f(input)) : None,
);
export const definedness = shippable(
  <T>(f: PartialFunction<T, unknown>) =>
    (input: T): boolean =>
      isDefinedAt(f, input),
);

export const orElse = shippable(
  <T, U>(first: PartialFunction<T, U>, second: PartialFunction<T, U>): PartialFunction<T, U> => {
    return (input, question) => (isDefinedAt(first, input) ? first : second)(input, question);
  },
);

export const curried: (f: (...args: unknown[]) => unknown, arity: number, given: unknown[]) => unknown = shippable(
  (f: (...args: unknown[]) => unknown, arity: number, given: unknown[]) => (input: unknown) =>
    given.length + 1 === arity ? f(...given, input) : curried(f, arity, [...given, input]),
);

/** For JavaScript's array methods, which would also pass an index. */
export const unary =
  <T, U>(f: (input: T) => U) =>
  (input: T): U =>
    f(input);
