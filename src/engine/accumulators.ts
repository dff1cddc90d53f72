import { SHIPPED_FIELDS } from "./closure/registry.js";
import { UnsupportedOperationException } from "./errors.js";
import { formatValue, preview } from "./values/format.js";
import { classNameOf, SHOW, TAG } from "./values/protocols.js";
import { argumentOf, ANY, DOUBLE, LONG, tagNamed, type Tag } from "./values/tag.js";
import { optionFrom, type Option } from "./values/option.js";

/**
 * A variable that tasks add to and the driver reads. Each task works on a fresh copy, which is merged into the
 * driver's once the task has succeeded. Register a subclass's instance with `sc.register`.
 */
export abstract class AccumulatorV2<In, Out> {
  /** @internal */
  registration: { id: number; name: string | undefined } | undefined;

  abstract isZero(): boolean;
  abstract copy(): AccumulatorV2<In, Out>;
  abstract reset(): void;
  abstract add(value: In): void;
  abstract merge(other: AccumulatorV2<In, Out>): void;
  abstract readonly value: Out;

  get id(): number {
    if (!this.registration)
      throw new UnsupportedOperationException("The metadata of this accumulator has not been assigned yet.");
    return this.registration.id;
  }

  get name(): Option<string> {
    return optionFrom(this.registration?.name);
  }

  isRegistered(): boolean {
    return this.registration !== undefined;
  }

  copyAndReset(): AccumulatorV2<In, Out> {
    const copy = this.copy();
    copy.reset();
    return copy;
  }

  toString(): string {
    return this.describe(formatValue(this.value));
  }

  /** A subclass's `value` is the user's code, which printing a result does not run. */
  [SHOW](_tag: Tag, _showInner?: unknown, _maxElements?: number, asResult: boolean = true): string {
    return asResult ? this.describe(undefined) : this.toString();
  }

  [SHIPPED_FIELDS](): object {
    if (!this.registration)
      throw new UnsupportedOperationException("Accumulator must be registered before send to executor");
    return { ...this.copyAndReset(), registration: this.registration };
  }

  protected describe(value: string | undefined): string {
    if (!this.registration) return `Un-registered Accumulator: ${classNameOf(this)}`;
    return `${classNameOf(this)}(id: ${this.id}, name: ${this.name}${value === undefined ? "" : `, value: ${value}`})`;
  }
}

abstract class NumberAccumulator extends AccumulatorV2<number, number> {
  sum = 0;
  count = 0;

  get avg(): number {
    return Number(this.sum) / this.count;
  }

  get value(): number {
    return this.sum;
  }

  isZero(): boolean {
    return this.count === 0;
  }

  copy(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)) as this, { sum: this.sum, count: this.count });
  }

  reset(): void {
    [this.sum, this.count] = [0, 0];
  }

  add(value: number | bigint): void {
    if (typeof value !== "number" && typeof value !== "bigint")
      throw new TypeError(`An accumulator adds numbers, but got ${preview(value)}`);
    this.increase(value);
    this.count++;
  }

  merge(other: NumberAccumulator): void {
    this.increase(other.sum);
    this.count += other.count;
  }

  protected increase(amount: number | bigint): void {
    this.sum += Number(amount);
  }
}

export class LongAccumulator extends NumberAccumulator {
  /** Past 2^53 the sum is a `bigint`, and stays exact. */
  protected override increase(amount: number | bigint): void {
    const sum = Number(this.sum) + Number(amount);
    const isExact = Number.isSafeInteger(sum) && typeof amount === "number" && typeof this.sum === "number";
    if (isExact || !Number.isInteger(Number(amount)) || !Number.isInteger(Number(this.sum)))
      return void (this.sum = sum);
    const exact = BigInt(this.sum) + BigInt(amount);
    this.sum = Number.isSafeInteger(Number(exact)) ? Number(exact) : (exact as unknown as number);
  }

  override [SHOW](): string {
    return this.describe(formatValue(this.sum, LONG));
  }
}

export class DoubleAccumulator extends NumberAccumulator {
  override toString(): string {
    return this.describe(formatValue(this.sum, DOUBLE));
  }

  override [SHOW](): string {
    return this.describe(formatValue(this.sum, DOUBLE));
  }
}

export class CollectionAccumulator<T> extends AccumulatorV2<T, T[]> {
  private items: T[] = [];

  get value(): T[] {
    return [...this.items];
  }

  isZero(): boolean {
    return this.items.length === 0;
  }

  copy(): CollectionAccumulator<T> {
    return Object.assign(new CollectionAccumulator<T>(), { items: this.value });
  }

  override copyAndReset(): CollectionAccumulator<T> {
    return new CollectionAccumulator<T>();
  }

  reset(): void {
    this.items = [];
  }

  add(item: T): void {
    this.items.push(item);
  }

  merge(other: CollectionAccumulator<T>): void {
    for (const item of other.items) this.items.push(item);
  }

  override toString(): string {
    return formatValue(this);
  }

  override [SHOW](tag: Tag, showInner: (value: unknown, tag: Tag) => string = formatValue): string {
    return this.describe(`[${this.items.map((item) => showInner(item, argumentOf(tag, 0))).join(", ")}]`);
  }

  [TAG](known: Tag): Tag {
    return known.name === "CollectionAccumulator" ? known : tagNamed("CollectionAccumulator", ANY);
  }
}
