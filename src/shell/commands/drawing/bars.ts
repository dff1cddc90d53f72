const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

/** A bar over this fraction of `width` columns. Anything more than nothing shows. */
export function bar(fraction: number, width: number): string {
  const eighths = fraction > 0 ? Math.max(1, Math.round(fraction * width * 8)) : 0;
  return "█".repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}

/** Bars to one scale, on either side of an axis if any is negative. NaN and the infinities get none. */
export function barsOf(values: readonly number[], width: number): string[] {
  const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
  const longest = Math.max(...finite.map(Math.abs)) || 1;
  const fractions = finite.map((value) => value / longest);
  const [below, above] = [-Math.min(0, ...fractions), Math.max(0, ...fractions)];
  if (below === 0) return fractions.map((fraction) => bar(fraction, width));
  const unit = (width - 2) / (below + above);
  // No character fills the right eighths of a column, so bars that point left grow by halves.
  const leftward = (fraction: number): string => {
    const halves = fraction > 0 ? Math.max(1, Math.round(fraction * unit * 2)) : 0;
    return (halves & 1 ? "▐" : "") + "█".repeat(halves >> 1);
  };
  const axis = leftward(below).length;
  return fractions.map((fraction) => `${leftward(-fraction).padStart(axis)}│${bar(fraction, unit)}`);
}
