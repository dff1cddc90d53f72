// Scala's Option is the engine's, which outer joins give.
import { None, Some, type Option } from "../../../../engine/index.js";
import { Variant } from "./control.js";

export { None, Some };

export const ofNullable = <T>(value: T): Option<T> => (value === null ? None : Some(value));
export const getOrElse = <T>(option: Option<T>, fallback: () => T): T => (option.isDefined ? option.get : fallback());
export const orElse = <T>(option: Option<T>, alternative: () => Option<T>): Option<T> =>
  option.isDefined ? option : alternative();
export const filterNot = <T>(option: Option<T>, drop: (value: T) => boolean): Option<T> =>
  option.filter((value) => !drop(value));

export function toEither(
  option: Option<unknown>,
  ifDefined: string,
  ifEmpty: string,
  fallback: () => unknown,
): Variant {
  return option.isDefined ? new Variant(ifDefined, option.get) : new Variant(ifEmpty, fallback());
}
