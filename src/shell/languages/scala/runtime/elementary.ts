// `log`, `exp`, `pow`, `sin` and their kin. V8's often differ from the JVM's in the last digit, as in log(3). The JVM's
// are nearly always the double nearest to the truth, so these find that, by working in twice the precision.
import {
  exactProduct,
  exactSum,
  negated,
  over,
  plus,
  productError,
  sumError,
  times,
  upperHalf,
  type Wide,
} from "./double-double.js";

/** An argument is split into a multiple of 1 / STEPS, whose value is in a table, and a rest small enough for a short series. */
const STEPS = 128;
const TABLE_TERMS = 40;

/** A series whose terms are each made from the one before, and then weighed. It is slow, and only fills the tables. */
function series(first: Wide, next: (term: Wide, n: number) => Wide, divisor: (n: number) => number = () => 1): Wide {
  let [sum, term] = [first, first];
  for (let n = 1; n < TABLE_TERMS; n++) {
    term = next(term, n);
    sum = plus(sum, over(term, [divisor(n), 0]));
  }
  return sum;
}

function slowLog(x: number): Wide {
  const ratio = over([x - 1, 0], [x + 1, 0]);
  const square = times(ratio, ratio);
  return series(
    times(ratio, [2, 0]),
    (term) => times(term, square),
    (n) => 2 * n + 1,
  );
}

/** The cosine from the power 0, and the sine from the power 1. */
const slowWave = (x: number, power: number): Wide =>
  series([x ** power, 0], (term, n) => over(times(term, [-x * x, 0]), [(2 * n + power) * (2 * n + power - 1), 0]));

const logs: Wide[] = [];
const sines: Wide[] = [];
const cosines: Wide[] = [];

const LN2 = slowLog(2);
const LN10 = plus(times(LN2, [3, 0]), slowLog(1.25));
const HALF_PI: Wide = [Math.PI / 2, 6.123233995736766e-17];

/** Outside this range, a step of the wide arithmetic could overflow. */
const isOrdinary = (x: number): boolean => x > 1e-290 && x < 1e290;

const bits = new DataView(new ArrayBuffer(8));
const LN2_HIGH = upperHalf(LN2[0]);
const LN2_LOW = LN2[0] - LN2_HIGH + LN2[1];

/** In plain doubles, which make no garbage, since a task may call it for every record. */
function wideLog(x: number): Wide {
  // x is a mantissa from 0.75 to 1.5, times two to an exponent.
  bits.setFloat64(0, x);
  const word = bits.getInt32(0);
  const exponent = (word - 0x3fe80000) >> 20;
  bits.setInt32(0, word - (exponent << 20));
  const mantissa = bits.getFloat64(0);
  const step = (mantissa * STEPS + 0.5) | 0;
  const near = step / STEPS;
  const known = (logs[step] ??= slowLog(near));
  // The logarithm of mantissa / near is twice the atanh of this ratio.
  const sum = mantissa + near;
  const ratio = (mantissa - near) / sum;
  const ratioLow = (mantissa - near - ratio * sum - productError(ratio, sum) - ratio * sumError(mantissa, near)) / sum;
  const square = ratio * ratio;
  const tail = ratio * square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square / 9)));
  const whole = exponent * LN2_HIGH;
  const high = whole + known[0];
  const errors = sumError(whole, known[0]) + sumError(high, 2 * ratio);
  return exactSum(high + 2 * ratio, errors + exponent * LN2_LOW + known[1] + 2 * (ratioLow + tail));
}

/** Mends an estimate of e to the power `high + low`, by how far its logarithm is from that. */
function mended(estimate: number, high: number, low: number): number {
  if (!isOrdinary(estimate)) return estimate;
  const logarithm = wideLog(estimate);
  return estimate + estimate * (high - logarithm[0] + (low - logarithm[1]));
}

export const log = (x: number): number => (isOrdinary(x) ? wideLog(x)[0] : Math.log(x));
export const log10 = (x: number): number => (isOrdinary(x) ? over(wideLog(x), LN10)[0] : Math.log10(x));
export const exp = (x: number): number => mended(Math.exp(x), x, 0);

export function hypot(x: number, y: number): number {
  const squares = plus(exactProduct(x, x), exactProduct(y, y))[0];
  return isOrdinary(squares) ? Math.sqrt(squares) : Math.hypot(x, y);
}

const MAX_EXACT_EXPONENT = 1100;

export function pow(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  const estimate = base ** exponent;
  // A whole power may lie exactly halfway between two doubles, which only exact arithmetic can tell.
  if (
    Number.isSafeInteger(base) &&
    Number.isInteger(exponent) &&
    exponent >= 0 &&
    exponent <= MAX_EXACT_EXPONENT &&
    base !== 0
  )
    return Number(BigInt(base) ** BigInt(exponent));
  if (base === 10 && Number.isInteger(exponent) && exponent < 0 && exponent > -MAX_EXACT_EXPONENT)
    return Number(`1e${exponent}`);
  if (!isOrdinary(Math.abs(base)) || !isOrdinary(Math.abs(estimate)) || !isOrdinary(Math.abs(exponent)))
    return estimate;
  return Math.sign(estimate) * mended(Math.abs(estimate), ...times(wideLog(Math.abs(base)), [exponent, 0]));
}

/** The sine of `x` plus some quarter turns. */
function wideSine(x: number, quarters: number): Wide {
  const turns = Math.round(x / HALF_PI[0]);
  const reduced = plus(plus([x, 0], exactProduct(-turns, HALF_PI[0])), exactProduct(-turns, HALF_PI[1]));
  const step = Math.round(reduced[0] * STEPS);
  const rest = exactSum(reduced[0] - step / STEPS, reduced[1]);
  const square = rest[0] * rest[0];
  const restSine = plus(rest, [rest[0] * square * (-1 / 6 + square * (1 / 120 - square / 5040)), 0]);
  const restCosine = exactSum(1, square * (-1 / 2 + square * (1 / 24 - square / 720)));
  const sine = (sines[step + STEPS] ??= slowWave(step / STEPS, 1));
  const cosine = (cosines[step + STEPS] ??= slowWave(step / STEPS, 0));
  const quadrant = (turns + quarters) & 3;
  const value =
    quadrant % 2 === 0
      ? plus(times(sine, restCosine), times(cosine, restSine))
      : plus(times(cosine, restCosine), negated(times(sine, restSine)));
  return quadrant < 2 ? value : negated(value);
}

/** Next to a zero of the sine or the cosine, and far out, HALF_PI has too few digits. V8 has more. */
const isReducible = (x: number): boolean => Math.abs(x) < 1e6 && Math.abs(Math.sin(2 * x)) > 1e-8;

export const sin = (x: number): number => (isReducible(x) ? wideSine(x, 0)[0] : Math.sin(x));
export const cos = (x: number): number => (isReducible(x) ? wideSine(x, 1)[0] : Math.cos(x));
export const tan = (x: number): number => (isReducible(x) ? over(wideSine(x, 0), wideSine(x, 1))[0] : Math.tan(x));
