// Nearly every job splits lines and parses numbers. V8's own functions for that leave optimized code for its runtime on
// each call, which costs more than the work. An executor thread gets ones that give the same results sooner.
import { plainDecimal, plainInt } from "../values/parse-number.js";

/** Beyond this, the built-in's fixed cost no longer matters. */
const MAX_SHORT_LINE = 1000;
const ends = new Int32Array(MAX_SHORT_LINE + 1);

/** Counts the parts first, since growing an array costs more than filling it. */
function splitShortLine(line: string, separator: string): string[] {
  let count = 0;
  for (let end = -1; (end = line.indexOf(separator, end + 1)) >= 0;) ends[count++] = end;
  ends[count++] = line.length;
  const parts = new Array<string>(count);
  for (let i = 0, start = 0; i < count; start = ends[i++] + 1) parts[i] = line.slice(start, ends[i]);
  return parts;
}

export function speedUpBuiltIns(): void {
  const fullSplit = String.prototype.split as (this: unknown, separator: unknown, limit?: number) => string[];
  const { parseInt: fullParseInt, parseFloat: fullParseFloat } = globalThis;

  String.prototype.split = function split(this: unknown, separator: unknown, limit?: number): string[] {
    const isSimple =
      typeof this === "string" && typeof separator === "string" && separator.length === 1 && limit === undefined;
    return isSimple && this.length <= MAX_SHORT_LINE
      ? splitShortLine(this, separator)
      : fullSplit.call(this, separator, limit);
  };

  globalThis.parseInt = Number.parseInt = function parseInt(text: string, radix?: number): number {
    const n = typeof text === "string" && (radix === undefined || radix === 10) ? plainInt(text) : NaN;
    return n >= 0 ? n | 0 : fullParseInt(text, radix);
  };

  globalThis.parseFloat = Number.parseFloat = function parseFloat(text: string): number {
    const n = typeof text === "string" ? plainDecimal(text) : NaN;
    return Number.isNaN(n) ? fullParseFloat(text) : n;
  };
}
