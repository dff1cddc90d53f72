// Short plain numbers, read without leaving optimized code. Each function gives NaN for text that needs a full parser.

/** Up to here, digits make an exact double, and one division by a power of ten rounds correctly. */
const MAX_DIGITS = 15;
const [MINUS, POINT, ZERO] = [45, 46, 48];
const POWERS_OF_TEN = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Up to nine digits, which always fit in an Int. */
export function plainInt(text: string): number {
  if (text.length === 0 || text.length > 9) return NaN;
  let n = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    n = (n * 10 + digit) | 0;
  }
  return n;
}

/** Digits, with perhaps a minus sign before them and a point among them. */
export function plainDecimal(text: string): number {
  const { length } = text;
  if (length === 0 || length > MAX_DIGITS) return NaN;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let n = 0;
  let point = -1;
  for (let i = start; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) n = n * 10 + (code - ZERO);
    else if (code === POINT && point < 0 && i > start) point = i;
    else return NaN;
  }
  if (point >= 0) n /= POWERS_OF_TEN[length - 1 - point];
  return start === 0 ? n : length === 1 ? NaN : -n;
}
