/** The numbers from `from` up to, but without, `to`. */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** Finite numbers, counted in buckets of width 10^`exponent`. Bucket `i` starts at `i` times that. */
export interface Histogram {
  exponent: number;
  buckets: Map<number, number>;
  min: number;
  max: number;
  areWhole: boolean;
}

const MAX_BUCKETS = 1000;
/** A bucket's number must be exact in a double. */
const MAX_DIGITS = 14;
const MIN_EXPONENT = -300;

// The range is not known in advance, so buckets start narrow and are merged ten at a time as it grows. One pass is then
// enough, the counts are exact, and the bounds are round.
export const emptyHistogram = (): Histogram => ({
  exponent: MIN_EXPONENT,
  buckets: new Map(),
  min: Infinity,
  max: -Infinity,
  areWhole: true,
});

/** Powers of ten up to 10^22 are exact, so one division or product gives the number that the decimal would. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function startOf(bucket: number, exponent: number): number {
  const power = POWERS[Math.abs(exponent)];
  if (power === undefined) return Number(`${bucket}e${exponent}`);
  return exponent < 0 ? bucket / power : bucket * power;
}

function addTo(buckets: Map<number, number>, bucket: number, count: number): void {
  buckets.set(bucket, (buckets.get(bucket) ?? 0) + count);
}

function coarsened({ buckets, exponent }: Histogram, toExponent: number): Map<number, number> {
  const divisor = POWERS[Math.min(toExponent - exponent, POWERS.length - 1)];
  const merged = new Map<number, number>();
  for (const [bucket, count] of buckets) addTo(merged, Math.floor(bucket / divisor), count);
  return merged;
}

function cover(histogram: Histogram, min: number, max: number): void {
  histogram.min = Math.min(histogram.min, min);
  histogram.max = Math.max(histogram.max, max);
  const width = histogram.max / MAX_BUCKETS - histogram.min / MAX_BUCKETS;
  const size = Math.max(-histogram.min, histogram.max);
  const needed = Math.max(width, size / POWERS[MAX_DIGITS]);
  if (needed <= startOf(1, histogram.exponent)) return;
  const exponent = Math.ceil(Math.log10(needed));
  if (exponent > histogram.exponent) Object.assign(histogram, { buckets: coarsened(histogram, exponent), exponent });
}

export function addNumber(histogram: Histogram, n: number): void {
  if (n < histogram.min || n > histogram.max) cover(histogram, n, n);
  histogram.areWhole &&= Number.isInteger(n);
  const { exponent } = histogram;
  const nearest = Math.round(n / startOf(1, exponent));
  addTo(histogram.buckets, startOf(nearest, exponent) > n ? nearest - 1 : nearest, 1);
}

export function addHistogram(histogram: Histogram, other: Histogram): void {
  if (other.buckets.size === 0) return;
  cover(histogram, other.min, other.max);
  histogram.areWhole &&= other.areWhole;
  for (const [bucket, count] of coarsened(other, histogram.exponent)) addTo(histogram.buckets, bucket, count);
}

/** At most `limit` bins, which is 2 or more, of width 1, 2 or 5 times a power of ten. Whole numbers get whole bounds. */
export function binsOf(histogram: Histogram, limit: number): Bin[] {
  if (histogram.buckets.size === 0) return [];
  for (let exponent = Math.max(histogram.exponent, histogram.areWhole ? 0 : -Infinity); ; exponent++) {
    const buckets = coarsened(histogram, exponent);
    for (const step of [1, 2, 5]) {
      const counts = new Map<number, number>();
      for (const [bucket, count] of buckets) addTo(counts, Math.floor(bucket / step), count);
      const [first, last] = [Math.min(...counts.keys()), Math.max(...counts.keys())];
      if (last - first >= limit) continue;
      return Array.from({ length: last - first + 1 }, (_, i) => ({
        from: startOf((first + i) * step, exponent),
        to: startOf((first + i + 1) * step, exponent),
        count: counts.get(first + i) ?? 0,
      }));
    }
  }
}
