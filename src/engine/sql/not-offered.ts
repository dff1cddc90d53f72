import { UnsupportedOperationException } from "../errors.js";
import { classNameOf } from "../values/protocols.js";

/** By class, for a compiler that would say the same sooner. */
export const NOT_OFFERED: Record<string, string[]> = {};

/** Makes each of these members say, when it is so much as looked at, that only RDDs are offered. */
export function refuseMembers(prototype: object, names: string, advice: string): void {
  for (const name of names.trim().split(/\s+/)) {
    (NOT_OFFERED[classNameOf(Object.create(prototype))] ??= []).push(name);
    Object.defineProperty(prototype, name, {
      get(): never {
        throw new UnsupportedOperationException(
          `${name} is not supported: this shell offers RDDs, not DataFrames or SQL. ${advice}`,
        );
      },
    });
  }
}
