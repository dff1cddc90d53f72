/** Java's `Double.toString`: always a fraction, and an exponent outside 0.001 to 10,000,000. */
export function formatDouble(n: number): string {
  if (!Number.isFinite(n)) return String(n);
  if (n === 0) return Object.is(n, -0) ? "-0.0" : "0.0";
  if (Math.abs(n) >= 1e-3 && Math.abs(n) < 1e7) return Number.isInteger(n) ? `${n}.0` : String(n);
  const [digits, exponent] = n.toExponential().split("e");
  if (digits.includes(".")) return `${digits}E${Number(exponent)}`;
  // Java always prints two digits. The second is not 0 in the tiniest numbers, which one digit tells apart.
  const [pair, pairExponent] = n.toExponential(1).split("e");
  return `${pairExponent === exponent ? pair : `${digits}.0`}E${Number(exponent)}`;
}

/** The number with the fewest digits, from `leastDigits`, that gives the same 32 bits. */
export function shortestFloat(n: number, leastDigits: number): number {
  for (let digits = leastDigits; digits < 10; digits++) {
    const near = Number(n.toPrecision(digits));
    if (Math.fround(near) === n) return near;
  }
  return n;
}

/** Java's `Float.toString`, which has at least two digits. */
export function formatFloat(n: number): string {
  return formatDouble(n === 0 ? n : shortestFloat(n, 2));
}

/** Java's `%.Nf`, which rounds the shortest decimal form half up, where `toFixed` rounds the binary value. */
export function formatFixed(n: number, places: number): string {
  if (!Number.isFinite(n)) return String(n);
  const [mantissa, exponent] = Math.abs(n).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const shift = Number(exponent) - (digits.length - 1) + places;
  const unit = 10n ** BigInt(Math.abs(shift));
  const scaled = shift >= 0 ? BigInt(digits) * unit : (BigInt(digits) + unit / 2n) / unit;
  const text = String(scaled).padStart(places + 1, "0");
  const sign = n < 0 || Object.is(n, -0) ? "-" : "";
  return places === 0 ? sign + text : `${sign}${text.slice(0, -places)}.${text.slice(-places)}`;
}

/** Spark's way to write a size, such as "1536.0 B" or "2.5 MiB". */
export function formatBytes(bytes: number): string {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const power = units.findLastIndex((_, i) => i === 0 || bytes >= 2 * 1024 ** i);
  return `${formatFixed(bytes / 1024 ** power, 1)} ${units[power]}`;
}
