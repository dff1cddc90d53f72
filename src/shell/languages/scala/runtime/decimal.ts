import { formatDouble, scalaHash, SHOW } from "../../../../engine/index.js";
import { fail } from "./errors.js";

/** Scala's default `MathContext` keeps this many digits. */
const PRECISION = 34;

const tenTo = (power: number): bigint => 10n ** BigInt(power);
const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

function divideRounding(dividend: bigint, divisor: bigint, mode: string | undefined): bigint {
  const [quotient, remainder] = [dividend / divisor, magnitude(dividend % divisor)];
  if (remainder === 0n) return quotient;
  const sign = dividend < 0n !== divisor < 0n ? -1n : 1n;
  const pastHalf = 2n * remainder - magnitude(divisor);
  const goesAway: Record<string, boolean> = {
    ...{
      UP: true,
      DOWN: false,
      CEILING: sign > 0n,
      FLOOR: sign < 0n,
      HALF_UP: pastHalf >= 0n,
      HALF_DOWN: pastHalf > 0n,
    },
    HALF_EVEN: pastHalf > 0n || (pastHalf === 0n && quotient % 2n !== 0n),
  };
  return mode === undefined
    ? fail("ArithmeticException", "Rounding necessary")
    : goesAway[mode]
      ? quotient + sign
      : quotient;
}

/** Scala's `BigDecimal`: `unscaled` divided by ten to the `scale`. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {}

  get precision(): number {
    return String(magnitude(this.unscaled)).length;
  }

  withScale(scale: number, mode?: string): Decimal {
    const shift = tenTo(Math.abs(scale - this.scale));
    return new Decimal(scale >= this.scale ? this.unscaled * shift : divideRounding(this.unscaled, shift, mode), scale);
  }

  calculate(operator: string, other: Decimal): Decimal {
    if (operator === "*") return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale).rounded();
    if (other.unscaled === 0n && (operator === "/" || operator === "%"))
      fail("ArithmeticException", "Division by zero");
    if (operator === "/") return this.dividedBy(other);
    const scale = Math.max(this.scale, other.scale);
    const [a, b] = [this.withScale(scale).unscaled, other.withScale(scale).unscaled];
    return new Decimal(operator === "+" ? a + b : operator === "-" ? a - b : a % b, scale).rounded();
  }

  compare(other: Decimal): number {
    return Math.sign(Number(this.calculate("-", other).unscaled));
  }

  equals(other: unknown): boolean {
    return other instanceof Decimal
      ? this.compare(other) === 0
      : typeof other !== "object" && Number(other) === this.valueOf();
  }

  hashCode(): number {
    return scalaHash(this.valueOf());
  }

  valueOf(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  toString(): string {
    const [sign, digits] = [this.unscaled < 0n ? "-" : "", String(magnitude(this.unscaled))];
    const exponent = digits.length - 1 - this.scale;
    if (this.scale < 0 || exponent < -6)
      return `${sign}${digits[0]}${digits.length > 1 ? `.${digits.slice(1)}` : ""}E${exponent > 0 ? "+" : ""}${exponent}`;
    const padded = digits.padStart(this.scale + 1, "0");
    return this.scale === 0 ? sign + digits : `${sign}${padded.slice(0, -this.scale)}.${padded.slice(-this.scale)}`;
  }

  [SHOW](): string {
    return this.toString();
  }

  private rounded(): Decimal {
    return this.precision > PRECISION ? this.withScale(this.scale - this.precision + PRECISION, "HALF_EVEN") : this;
  }

  private dividedBy(other: Decimal): Decimal {
    const extra = PRECISION + other.precision + 2;
    const dividend = this.unscaled * tenTo(extra);
    // A last digit that is not 0 keeps a remainder from looking like an exact half.
    const sticky = dividend % other.unscaled === 0n ? 0n : dividend < 0n !== other.unscaled < 0n ? -1n : 1n;
    let { unscaled, scale } = new Decimal(
      (dividend / other.unscaled) * 10n + sticky,
      this.scale - other.scale + extra + 1,
    ).rounded();
    for (; sticky === 0n && scale > this.scale - other.scale && unscaled % 10n === 0n; scale--) unscaled /= 10n;
    return new Decimal(unscaled, scale);
  }
}

export function parse(text: string): Decimal {
  const [, whole, fraction = "", exponent = "0"] =
    /^([-+]?(?=\.?\d)\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text) ??
    fail("NumberFormatException", `For input string: "${text}"`);
  return new Decimal(BigInt(whole + fraction), fraction.length - Number(exponent));
}

export const of = (n: number | bigint, isDouble: boolean): Decimal =>
  parse(isDouble ? formatDouble(n as number) : String(n));

export function pow(base: Decimal, exponent: number): Decimal {
  const power = new Decimal(base.unscaled ** BigInt(Math.abs(exponent)), base.scale * Math.abs(exponent));
  return exponent < 0 ? of(1, false).calculate("/", power) : power.calculate("*", of(1, false));
}
