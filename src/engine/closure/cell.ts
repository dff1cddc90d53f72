import { shippable } from "./registry.js";

/** A variable that separately compiled code shares. Code names it `x$`, and reads it as `x$.value`. */
export interface Cell {
  value: unknown;
}

export const throwingNotDefined = shippable((name: string) => (): never => {
  throw new ReferenceError(`${name} is not defined`);
});

/** The cell of a name that a function uses before anything has defined it. */
export function undefinedCell(name: string): Cell {
  const fail = throwingNotDefined(name);
  return Object.defineProperty({} as Cell, "value", { get: fail, set: fail, enumerable: true, configurable: true });
}
