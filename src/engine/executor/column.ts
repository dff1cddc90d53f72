import { estimateElements } from "../values/size.js";

const NO_NUMBERS = new Float64Array(0);

/**
 * A list that keeps numbers, and short tuples of them, unboxed for as long as all its values are alike. The garbage
 * collector then has nothing to copy or trace, however often a value is replaced.
 */
export class Column<T> {
  length = 0;
  /** How many of `numbers` each value has: 1 for a number, more for a tuple, and 0 if they are in `values`. */
  width = 0;
  numbers = NO_NUMBERS;
  values: T[] = [];

  constructor(private readonly maxWidth: number = 1) {}

  get bytes(): number {
    return this.numbers.byteLength + estimateElements(this.values);
  }

  get(index: number): T {
    const { width, numbers } = this;
    if (width <= 1) return width === 0 ? this.values[index] : (numbers[index] as T);
    const tuple = new Array<number>(width);
    for (let i = 0; i < width; i++) tuple[i] = numbers[index * width + i];
    return tuple as T;
  }

  push(value: T): void {
    if (this.length === 0) this.width = this.widthOf(value);
    this.set(this.extend(), value);
  }

  /** Makes a place at the end, which must be set next. */
  extend(): number {
    if (++this.length * this.width > this.numbers.length) {
      const { numbers } = this;
      this.numbers = new Float64Array(2 * this.length * this.width);
      this.numbers.set(numbers);
    }
    return this.length - 1;
  }

  set(index: number, value: T): void {
    if (this.width === 1 && typeof value === "number") this.numbers[index] = value;
    else if (this.width > 1 && this.widthOf(value) === this.width)
      this.numbers.set(value as number[], index * this.width);
    else (this.width === 0 ? this.values : this.box())[index] = value;
  }

  /** The values at `positions[start]` to `positions[end - 1]`. */
  gather(positions: Int32Array, start: number, end: number): T[] {
    // Two loops, so that V8 keeps arrays of numbers unboxed too.
    if (this.width === 1) {
      const numbers = new Array<number>(end - start);
      for (let i = start; i < end; i++) numbers[i - start] = this.numbers[positions[i]];
      return numbers as T[];
    }
    const values = new Array<T>(end - start);
    for (let i = start; i < end; i++) values[i - start] = this.get(positions[i]);
    return values;
  }

  toArray(): T[] {
    return this.width === 0 ? this.values : Array.from({ length: this.length }, (_, index) => this.get(index));
  }

  private widthOf(value: unknown): number {
    if (typeof value === "number") return 1;
    const isShort = Array.isArray(value) && value.length > 1 && value.length <= this.maxWidth;
    return isShort && value.constructor === Array && Array.from(value).every((n) => typeof n === "number")
      ? value.length
      : 0;
  }

  private box(): T[] {
    this.values = this.toArray();
    [this.width, this.numbers] = [0, NO_NUMBERS];
    return this.values;
  }
}
