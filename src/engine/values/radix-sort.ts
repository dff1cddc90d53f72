// Sorting without comparisons: a call to a comparator costs as much as all the passes over one key.
import { endianness } from "node:os";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Below this, clearing the counts costs more than comparing. */
const MIN_LENGTH = 128;

export function positionsUpTo(count: number): Int32Array {
  const positions = new Int32Array(count);
  for (let i = 0; i < count; i++) positions[i] = i;
  return positions;
}

/** The positions, in the order of their signed 32-bit keys. Those with equal keys keep their order. */
export function sortedByInt(keys: ArrayLike<number>, given: Int32Array): Int32Array {
  const { length } = given;
  if (length < MIN_LENGTH) return given.toSorted((a, b) => keys[a] - keys[b]);
  let [positions, nextPositions] = [given.slice(), new Int32Array(length)];
  // The keys move with their positions, so that each pass reads in order.
  let [moving, nextMoving] = [new Int32Array(length), new Int32Array(length)];
  for (let i = 0; i < length; i++) moving[i] = keys[positions[i]] ^ (1 << 31);
  const starts = new Int32Array(DIGITS + 1);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    starts.fill(0);
    for (let i = 0; i < length; i++) starts[((moving[i] >>> shift) & (DIGITS - 1)) + 1]++;
    if (starts.includes(length)) continue;
    for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
    for (let i = 0; i < length; i++) {
      const to = starts[(moving[i] >>> shift) & (DIGITS - 1)]++;
      nextMoving[to] = moving[i];
      nextPositions[to] = positions[i];
    }
    [positions, nextPositions, moving, nextMoving] = [nextPositions, positions, nextMoving, moving];
  }
  return positions;
}

/** The positions of numbers, least first and `NaN` last, or the reverse. Equal ones keep their order. */
export function sortedByNumber(numbers: Float64Array, isAscending: boolean): Int32Array {
  const bits = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  const highAt = endianness() === "LE" ? 1 : 0;
  const direction = isAscending ? 0 : -1;
  const [lows, highs] = [new Int32Array(numbers.length), new Int32Array(numbers.length)];
  for (let i = 0; i < numbers.length; i++) {
    // A double's bits sort as it does, once a negative one's are flipped. -0 and the many NaNs are made one each.
    const isOrdinary = numbers[i] < 0 || numbers[i] > 0;
    const high = isOrdinary ? bits[2 * i + highAt] : numbers[i] === 0 ? 0 : 0x7fffffff;
    const sign = high >> 31;
    highs[i] = high ^ (sign >>> 1) ^ direction;
    lows[i] = (isOrdinary ? bits[2 * i + 1 - highAt] : 0) ^ sign ^ (1 << 31) ^ direction;
  }
  return sortedByInt(highs, sortedByInt(lows, positionsUpTo(numbers.length)));
}
