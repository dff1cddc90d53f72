// Numbers of about 106 bits, as the sum of two doubles.

export type Wide = readonly [high: number, low: number];

/** What rounding takes from `a + b`. */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** The upper half of a double's bits, so that a product of two halves is exact. */
export function upperHalf(n: number): number {
  const scaled = n * (2 ** 27 + 1);
  return scaled - (scaled - n);
}

export function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export const exactSum = (a: number, b: number): Wide => [a + b, sumError(a, b)];
export const exactProduct = (a: number, b: number): Wide => [a * b, productError(a, b)];

export const plus = (a: Wide, b: Wide): Wide => exactSum(a[0] + b[0], sumError(a[0], b[0]) + a[1] + b[1]);
export const times = (a: Wide, b: Wide): Wide =>
  exactSum(a[0] * b[0], productError(a[0], b[0]) + a[0] * b[1] + a[1] * b[0]);
export const negated = (a: Wide): Wide => [-a[0], -a[1]];

export function over(a: Wide, b: Wide): Wide {
  const quotient = a[0] / b[0];
  const back = exactProduct(quotient, b[0]);
  return exactSum(quotient, (a[0] - back[0] - back[1] + a[1] - quotient * b[1]) / b[0]);
}
