// The values of tables that JavaScript has no type for. Days and times are in UTC.
import { scalaHash } from "./hash.js";
import { SHOW } from "./protocols.js";

const MILLIS_PER_DAY = 86_400_000;
const NANOS_PER_SECOND = 1_000_000_000n;

/** A day: a `Date` at its midnight, which prints and is saved with no time. */
export class DateOnly extends Date {
  static ofEpochDay(day: number): DateOnly {
    return new DateOnly(day * MILLIS_PER_DAY);
  }

  override toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    return this.toISOString().split("T")[0];
  }
}

/** A `Date` that keeps what is finer than a millisecond. */
export class Timestamp extends Date {
  /** The whole fraction of the second, as on the JVM. */
  nanos = this.getUTCMilliseconds() * 1e6;

  static ofEpochNanos(total: bigint): Timestamp {
    const nanos = ((total % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
    const timestamp = new Timestamp(Number((total - nanos) / 1_000_000n + nanos / 1_000_000n));
    timestamp.nanos = Number(nanos);
    return timestamp;
  }

  equals(other: unknown): boolean {
    return other instanceof Timestamp && epochNanosOf(other) === epochNanosOf(this);
  }

  hashCode(): number {
    return scalaHash(new Date(this));
  }

  override toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    const fraction = String(this.nanos)
      .padStart(9, "0")
      .replace(/0{1,8}$/, "");
    return this.toISOString()
      .replace("T", " ")
      .replace(/\d{3}Z$/, fraction);
  }
}

const belowMillis = (date: Date): number => (date instanceof Timestamp ? date.nanos % 1e6 : 0);

export const epochNanosOf = (date: Date): bigint => BigInt(date.getTime()) * 1_000_000n + BigInt(belowMillis(date));

/** ISO 8601, with all the digits that the value has. */
export function isoText(date: Date): string {
  if (date instanceof DateOnly) return date.toString();
  const finer = String(belowMillis(date))
    .padStart(6, "0")
    .replace(/(000)+$/, "");
  return date.toISOString().replace("Z", `${finer}Z`);
}

const TIME = /^(\d{4})-(\d\d?)(?:-(\d\d?)(?:[ T](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,9}))?)?(Z|[-+]\d\d:\d\d)?)?)?$/;

/** Reads a day, or a day and a time, as ISO 8601 and SQL write them. */
export function parseTimestamp(text: string): Timestamp | undefined {
  const [, year, month, day = "1", hour = "0", minute = "0", second = "0", fraction = "", zone = "Z"] =
    TIME.exec(text) ?? [];
  if (!year) return undefined;
  const [mm, dd, ...time] = [month, day, hour, minute, second].map((part) => part.padStart(2, "0"));
  const millis = Date.parse(`${year}-${mm}-${dd}T${time.join(":")}${zone}`);
  if (Number.isNaN(millis) || new Date(`${year}-${mm}-${dd}`).getUTCDate() !== Number(dd)) return undefined;
  return Timestamp.ofEpochNanos(BigInt(millis) * 1_000_000n + BigInt(fraction.padEnd(9, "0")));
}

export function parseDay(text: string): DateOnly | undefined {
  const midnight = /^\d{4}-\d\d-\d\d$/.test(text) ? parseTimestamp(text) : undefined;
  return midnight && new DateOnly(midnight);
}

/** An exact decimal: `unscaled` divided by ten to the `scale`. Arithmetic takes it for the nearest number. */
export class ExactDecimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {}

  /** Rounds half up if `scale` is the smaller. */
  withScale(scale: number): ExactDecimal {
    const shift = 10n ** BigInt(Math.abs(scale - this.scale));
    const half = this.unscaled < 0n ? -shift / 2n : shift / 2n;
    return new ExactDecimal(scale >= this.scale ? this.unscaled * shift : (this.unscaled + half) / shift, scale);
  }

  get precision(): number {
    return String(this.unscaled).replace("-", "").length;
  }

  compare(other: ExactDecimal): number {
    const scale = Math.max(this.scale, other.scale);
    return Math.sign(Number(this.withScale(scale).unscaled - other.withScale(scale).unscaled));
  }

  equals(other: unknown): boolean {
    return other instanceof ExactDecimal && this.compare(other) === 0;
  }

  hashCode(): number {
    return scalaHash(this.valueOf());
  }

  valueOf(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  toJSON(): string {
    return this.toString();
  }

  toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    if (this.scale <= 0) return String(this.withScale(0).unscaled);
    const digits = String(this.unscaled)
      .replace("-", "")
      .padStart(this.scale + 1, "0");
    return `${this.unscaled < 0n ? "-" : ""}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }
}

export function parseDecimal(text: string): ExactDecimal | undefined {
  const [, whole, fraction = "", exponent = "0"] =
    /^([-+]?(?=\.?\d)\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i.exec(text) ?? [];
  return whole === undefined
    ? undefined
    : new ExactDecimal(BigInt(whole + fraction), fraction.length - Number(exponent));
}

/** A `Long` is a number as far as numbers are exact. */
export const narrowed = (n: bigint): number | bigint => (Number.isSafeInteger(Number(n)) ? Number(n) : n);
export const fitsLong = (n: bigint): boolean => BigInt.asIntN(64, n) === n;
