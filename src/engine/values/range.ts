import { IllegalArgumentException } from "../errors.js";
import { SHOW } from "./protocols.js";

/** Whole numbers from `start` up to, but without, `end`. None of them is stored. */
export class Range implements Iterable<number> {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly step: number,
  ) {
    for (const bound of [start, end, step]) {
      if (Number.isSafeInteger(bound)) continue;
      throw new IllegalArgumentException(`A range takes whole numbers up to 2^53, but got ${String(bound)}`);
    }
    if (step === 0) throw new IllegalArgumentException("step cannot be 0.");
  }

  get length(): number {
    return Math.max(0, Math.ceil((this.end - this.start) / this.step));
  }

  /** The numbers at the positions `from` until `until`. */
  slice(from: number, until: number = this.length): Range {
    const end = until >= this.length ? this.end : this.start + until * this.step;
    return new Range(this.start + from * this.step, end, this.step);
  }

  toArray(): number[] {
    const numbers: number[] = [];
    for (let i = 0, count = this.length; i < count; i++) numbers.push(this.start + i * this.step);
    return numbers;
  }

  map<U>(f: (n: number, index: number) => U): U[] {
    return this.toArray().map(f);
  }

  flatMap<U>(f: (n: number, index: number) => Iterable<U>): U[] {
    return this.toArray().flatMap((n, index) => [...f(n, index)]);
  }

  filter(keep: (n: number, index: number) => unknown): number[] {
    return this.toArray().filter(keep);
  }

  forEach(f: (n: number, index: number) => void): void {
    let index = 0;
    for (const n of this) f(n, index++);
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let i = 0, count = this.length; i < count; i++) yield this.start + i * this.step;
  }

  toString(): string {
    const remark = this.length === 0 ? "empty " : (this.end - this.start) % this.step !== 0 ? "inexact " : "";
    return `${remark}Range ${this.start} until ${this.end}${this.step === 1 ? "" : ` by ${this.step}`}`;
  }

  [SHOW](): string {
    return this.toString();
  }
}

/** `range(3)` is 0, 1, 2; `range(1, 7, 2)` is 1, 3, 5. */
export function range(start: number, end?: number, step: number = 1): Range {
  return end === undefined ? new Range(0, start, step) : new Range(start, end, step);
}
