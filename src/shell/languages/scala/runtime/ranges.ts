import { Range, SHOW } from "../../../../engine/index.js";
import { BigRange, type Bound } from "./big-ranges.js";
import { fail } from "./errors.js";
import { Sequence } from "./sequences.js";

/** The engine's range, so that `parallelize` stores none of it, which also remembers how it was written. */
export class ScalaRange extends Range {
  constructor(
    start: number,
    readonly writtenEnd: number,
    step: number,
    readonly isInclusive: boolean,
    readonly elementType: string,
  ) {
    super(start, isInclusive ? writtenEnd + Math.sign(step) : writtenEnd, step);
  }

  equals(other: unknown): boolean {
    return new Sequence("Range", this.toArray()).equals(other);
  }

  hashCode(): number {
    return new Sequence("Range", this.toArray()).hashCode();
  }

  override toString(): string {
    const isInexact = this.elementType === "Int" && (this.writtenEnd - this.start) % this.step !== 0;
    const remark = this.length === 0 ? "empty " : isInexact ? "inexact " : "";
    const bounds = `${this.start} ${this.isInclusive ? "to" : "until"} ${this.writtenEnd}${this.step === 1 ? "" : ` by ${this.step}`}`;
    return `${remark}${this.elementType === "Int" ? "Range" : "NumericRange"} ${bounds}`;
  }
}

export const to = (start: number, end: number, step: number = 1, type: string = "Int"): Range =>
  new ScalaRange(start, end, step, true, type);
export const until = (start: number, end: number, step: number = 1, type: string = "Int"): Range =>
  new ScalaRange(start, end, step, false, type);
export const endOf = (range: Range): number => (range instanceof ScalaRange ? range.writtenEnd : range.end);

export class CharRange extends Sequence<string> {
  constructor(
    readonly bounds: [first: string, last: string, isInclusive: boolean],
    step: number,
  ) {
    const [first, last, isInclusive] = bounds;
    super(
      "NumericRange",
      new ScalaRange(first.charCodeAt(0), last.charCodeAt(0), step, isInclusive, "Char").map((code) =>
        String.fromCharCode(code),
      ),
    );
  }

  override [SHOW](): string {
    return `NumericRange ${this.bounds[0]} ${this.bounds[2] ? "to" : "until"} ${this.bounds[1]}`;
  }
}

export const ofChars = (first: string, last: string, isInclusive: boolean): CharRange =>
  new CharRange([first, last, isInclusive], 1);

export function by(range: Range | CharRange | BigRange, step: number | string | Bound): Range | CharRange | BigRange {
  if (range instanceof BigRange) return new BigRange(range.bounds, step as Bound);
  if (range instanceof CharRange) return new CharRange(range.bounds, (step as string).charCodeAt(0));
  if (step === 0) fail("IllegalArgumentException", "step cannot be 0.");
  const { isInclusive = false, elementType = "Int" } = range as Partial<ScalaRange>;
  return new ScalaRange(range.start, endOf(range), step as number, isInclusive, elementType);
}

export function take(range: Range, count: number): Range {
  const { start, step, length } = range;
  return count <= 0 || length === 0
    ? until(start, start, step)
    : count >= length
      ? range
      : to(start, start + (count - 1) * step, step);
}

export function drop(range: Range, count: number): Range {
  const { start, step, length } = range;
  if (count <= 0 || length === 0) return range;
  return count >= length
    ? until(endOf(range), endOf(range), step)
    : new ScalaRange(start + count * step, endOf(range), step, (range as ScalaRange).isInclusive, "Int");
}

export function reverse(range: Range): Range {
  const { start, step, length } = range;
  return length === 0 ? range : to(start + (length - 1) * step, start, -step);
}

export const tail = (range: Range): Range =>
  range.length > 0 ? drop(range, 1) : fail("NoSuchElementException", "tail on empty Range");
export const init = (range: Range): Range =>
  range.length > 0 ? take(range, range.length - 1) : fail("NoSuchElementException", "init on empty Range");

export const takeRight = (range: Range, count: number): Range =>
  count <= 0 ? take(range, 0) : drop(range, range.length - count);
export const dropRight = (range: Range, count: number): Range => take(range, range.length - count);
export const splitAt = (range: Range, count: number): Range[] => [take(range, count), drop(range, count)];

export function span(range: Range, matches: (n: number) => boolean): Range[] {
  const { start, step, length } = range;
  let count = 0;
  while (count < length && matches(start + count * step)) count++;
  if (count === 0) return splitAt(range, 0);
  const last = start + (length - 1) * step;
  return [take(range, count), count === length ? until(last, last, step) : to(start + count * step, last, step)];
}

export function slice(range: Range, from: number, end: number): Range {
  if (from <= 0) return take(range, end);
  return end >= range.length ? drop(range, from) : take(drop(range, from), end - from);
}

export const takeWhile = (range: Range, matches: (n: number) => boolean): Range => span(range, matches)[0];
export const dropWhile = (range: Range, matches: (n: number) => boolean): Range => span(range, matches)[1];
