import { IllegalArgumentException } from "../errors.js";
import { preview } from "../values/format.js";
import { SHOW } from "../values/protocols.js";

abstract class InMilliseconds {
  constructor(readonly milliseconds: number) {}

  toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    return `${this.milliseconds} ms`;
  }
}

export class Duration extends InMilliseconds {}

/** When a batch ends, counted from 1970. */
export class Time extends InMilliseconds {}

export const Milliseconds = (count: number): Duration => new Duration(count);
export const Seconds = (count: number): Duration => new Duration(count * 1000);
export const Minutes = (count: number): Duration => new Duration(count * 60_000);

/** A bare number is refused: PySpark takes it for seconds, and JavaScript for milliseconds. */
export function millisecondsIn(duration: Duration, operation: string): number {
  if (duration instanceof Duration && Number.isSafeInteger(duration.milliseconds) && duration.milliseconds > 0)
    return duration.milliseconds;
  throw new IllegalArgumentException(
    `${operation} needs a positive duration, such as Seconds(1), but got ${preview(duration)}`,
  );
}
