// Ranges of BigInts, BigDecimals and Doubles, which hold their elements. Doubles are stepped as decimals, as in Scala.
import { compare, formatDouble, SHOW } from "../../../../engine/index.js";
import * as decimal from "./decimal.js";
import { fail } from "./errors.js";
import { calculate } from "./numeric.js";
import { Sequence } from "./sequences.js";

type Bound = bigint | decimal.Decimal | number;
type Bounds = [start: Bound, end: Bound, word: "to" | "until"];

const exact = (n: Bound): bigint | decimal.Decimal => (typeof n === "number" ? decimal.of(n, true) : n);
const written = (n: Bound): string => (typeof n === "number" ? formatDouble(n) : String(n));

function elementsIn([start, end, word]: Bounds, step: Bound): Bound[] {
  const direction = Math.sign(Number(step)) || fail("IllegalArgumentException", "step cannot be 0.");
  const [limit, stride, elements] = [exact(end), exact(step), [] as Bound[]];
  for (let n = exact(start); compare(n, limit) * direction < Number(word === "to"); n = calculate("+", n, stride))
    elements.push(typeof start === "number" ? Number(n) : n);
  return elements;
}

export class BigRange extends Sequence<Bound> {
  constructor(
    readonly bounds: Bounds,
    private readonly step: Bound,
  ) {
    super("NumericRange", elementsIn(bounds, step));
  }

  override [SHOW](): string {
    const [start, end, word] = this.bounds;
    const by = Number(this.step) === 1 ? "" : ` by ${written(this.step)}`;
    return `${this.length === 0 ? "empty " : ""}NumericRange ${written(start)} ${word} ${written(end)}${by}`;
  }
}
