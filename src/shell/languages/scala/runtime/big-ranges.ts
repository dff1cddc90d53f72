// Ranges of BigInts and BigDecimals, which hold their elements.
import { compare, SHOW } from "../../../../engine/index.js";
import type { Decimal } from "./decimal.js";
import { fail } from "./errors.js";
import { calculate } from "./numeric.js";
import { Sequence } from "./sequences.js";

export type Bound = bigint | Decimal;
type Bounds = [start: Bound, end: Bound, word: "to" | "until"];

function elementsIn([start, end, word]: Bounds, step: Bound): Bound[] {
  const direction = Math.sign(Number(step)) || fail("IllegalArgumentException", "step cannot be 0.");
  const elements: Bound[] = [];
  for (let n = start; compare(n, end) * direction < Number(word === "to"); n = calculate("+", n, step))
    elements.push(n);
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
    const by = Number(this.step) === 1 ? "" : ` by ${this.step}`;
    return `${this.length === 0 ? "empty " : ""}NumericRange ${start} ${word} ${end}${by}`;
  }
}
