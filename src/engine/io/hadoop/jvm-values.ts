// Reads the keys and values that the bridge's `HadoopReader` writes. Each starts with a letter that gives its kind.
import { IOException } from "../../errors.js";
import type { Pair } from "../../values/pair.js";
import { narrowed } from "../../values/sql-values.js";
import { ValueMap } from "../../values/value-map.js";

export function decodeJvmPairs(batch: Buffer): Pair[] {
  let at = 0;
  const skip = (length: number): number => (at += length) - length;
  const count = (): number => batch.readInt32BE(skip(4));
  const pairs = (): Pair[] => Array.from({ length: count() / 2 }, () => [value(), value()]);

  function value(): unknown {
    const kind = String.fromCharCode(batch[at++]);
    switch (kind) {
      case "n":
        return null;
      case "t":
      case "f":
        return kind === "t";
      case "l":
        return narrowed(batch.readBigInt64BE(skip(8)));
      case "d":
        return batch.readDoubleBE(skip(8));
      case "s":
        return batch.toString("utf8", skip(count()), at);
      case "b":
        return Buffer.from(batch.subarray(skip(count()), at));
      case "a":
        return Array.from({ length: count() }, value);
      case "m":
        return new ValueMap(pairs());
      case "o":
        return Object.fromEntries(pairs());
    }
    throw new IOException(`The JVM sent a value of the unknown kind ${kind}`);
  }

  const all: Pair[] = [];
  while (at < batch.length) all.push([value(), value()]);
  return all;
}
