// Arithmetic on a type that is known only at run time, and on the unbounded numbers.
import { compare } from "../../../../engine/index.js";
import { Decimal, of } from "./decimal.js";
import { fail } from "./errors.js";
import { addLongs, multiplyLongs, subtractLongs } from "./numbers.js";
import { Ordering } from "./ordering.js";

type Big = bigint | Decimal;
type Operator = "+" | "-" | "*" | "/" | "%";

export function calculate(operator: Operator, a: Big, b: Big): Big {
  if (a instanceof Decimal) return a.calculate(operator, b as Decimal);
  const other = b as bigint;
  if (other === 0n && (operator === "/" || operator === "%")) fail("ArithmeticException", "BigInteger divide by zero");
  return operator === "+"
    ? a + other
    : operator === "-"
      ? a - other
      : operator === "*"
        ? a * other
        : operator === "/"
          ? a / other
          : a % other;
}

export const negate = (n: Big): Big => (n instanceof Decimal ? new Decimal(-n.unscaled, n.scale) : -n);
export const abs = (n: Big): Big => (Number(n) < 0 ? negate(n) : n);
export const mod = (a: bigint, b: bigint): bigint => ((calculate("%", a, b) as bigint) + b) % b;
export const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? (abs(a) as bigint) : gcd(b, a % b));

/** Scala's `Numeric`, for the type of this name. */
export class Numeric extends Ordering<unknown> {
  constructor(private readonly type: string) {
    super();
  }

  get zero(): unknown {
    return this.fromInt(0);
  }

  get one(): unknown {
    return this.fromInt(1);
  }

  fromInt(n: number): unknown {
    return this.type === "BigInt"
      ? BigInt(n)
      : this.type === "BigDecimal"
        ? of(n, false)
        : this.type === "Char"
          ? String.fromCharCode(n)
          : n;
  }

  compare(a: unknown, b: unknown): number {
    return compare(a, b);
  }

  plus(a: unknown, b: unknown): unknown {
    return this.type === "Long" ? addLongs(a as number, b as number) : this.apply("+", a, b);
  }

  minus(a: unknown, b: unknown): unknown {
    return this.type === "Long" ? subtractLongs(a as number, b as number) : this.apply("-", a, b);
  }

  times(a: unknown, b: unknown): unknown {
    return this.type === "Long"
      ? multiplyLongs(a as number, b as number)
      : this.type === "Int"
        ? Math.imul(a as number, b as number)
        : this.apply("*", a, b);
  }

  private apply(operator: Operator, a: unknown, b: unknown): unknown {
    if (typeof a === "string")
      return String.fromCharCode(this.apply(operator, a.charCodeAt(0), (b as string).charCodeAt(0)) as number);
    if (typeof a !== "number" || typeof b !== "number") return calculate(operator, a as Big, b as Big);
    const exact = operator === "+" ? a + b : operator === "-" ? a - b : a * b;
    if (this.type === "Double" || this.type === "Float") return this.type === "Float" ? Math.fround(exact) : exact;
    const unused = this.type === "Byte" ? 24 : this.type === "Short" ? 16 : 0;
    return (exact << unused) >> unused;
  }
}

export const fitsIn = (n: bigint, bits: number): boolean => BigInt.asIntN(bits, n) === n;
export const divideWithRemainder = (a: bigint, b: bigint): unknown[] => [calculate("/", a, b), calculate("%", a, b)];

export function modPow(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (exponent < 0n) fail("UnsupportedOperationException", "modPow with a negative exponent is not supported");
  let result = mod(1n, modulus);
  for (const bit of exponent.toString(2)) result = mod(result * result * (bit === "1" ? base : 1n), modulus);
  return result;
}
