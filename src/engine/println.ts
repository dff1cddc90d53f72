import { shippable } from "./closure/registry.js";
import { formatValue } from "./values/format.js";
import { ANY, type Tag } from "./values/tag.js";

function printLine(values: unknown[], tag: Tag): void {
  process.stdout.write(values.length === 0 ? "\n" : `${formatValue(values[0], tag)}\n`);
}

/** Prints a value as Scala does, and a line break. It ignores further arguments, such as those of `forEach`. */
export function println(...values: unknown[]): void {
  printLine(values, ANY);
}

/** `println` for values of a known type, which tells `1.0` from `1` and a tuple from an array. */
export const printlnAs = shippable(
  (tag: Tag) =>
    (...values: unknown[]): void =>
      printLine(values, tag),
);
