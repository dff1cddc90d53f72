// Try, Either and Breaks.
import {
  equal,
  murmur,
  None,
  SHOW,
  Some,
  TAG,
  tags,
  type Option,
  type ShowInner,
  type Tag,
} from "../../../../engine/index.js";
import { orderedHash } from "./base.js";
import { show } from "./boxing.js";
import { caught, fail, isNonFatal, Throwable } from "./errors.js";
import { isDefinedAt, type PartialFunction } from "./functions.js";

/** A `Success`, a `Failure`, a `Left` or a `Right`. */
export class Variant {
  constructor(
    readonly label: string,
    readonly value: unknown,
  ) {}

  get isGood(): boolean {
    return this.label === "Success" || this.label === "Right";
  }

  toOption(): Option<unknown> {
    return this.isGood ? Some(this.value) : None;
  }

  equals(other: unknown): boolean {
    return other instanceof Variant && other.label === this.label && equal(other.value, this.value);
  }

  hashCode(): number {
    return orderedHash([this.value], murmur.PRODUCT_SEED);
  }

  [SHOW](tag: Tag, showInner: ShowInner): string {
    return `${this.label}(${showInner(this.value, tags.argumentOf(tag, Number(this.label === "Right")))})`;
  }

  [TAG](known: Tag): Tag {
    return known;
  }
}

function catching(body: () => Variant): Variant {
  try {
    return body();
  } catch (thrown) {
    const error = caught(thrown);
    if (!isNonFatal(error)) throw error;
    return new Variant("Failure", error);
  }
}

type Next<Result> = (value: unknown) => Result;

export const attempt = (body: () => unknown): Variant => catching(() => new Variant("Success", body()));
export const flatMap = (from: Variant, f: Next<Variant>): Variant =>
  !from.isGood ? from : from.label === "Success" ? catching(() => f(from.value)) : f(from.value);
export const map = (from: Variant, f: Next<unknown>): Variant =>
  flatMap(from, (value) => new Variant(from.label, f(value)));
export const fold = (from: Variant, ifBad: Next<unknown>, ifGood: Next<unknown>): unknown =>
  (from.isGood ? ifGood : ifBad)(from.value);
export const orElse = (from: Variant, alternative: () => Variant): Variant =>
  from.isGood ? from : catching(alternative);
export const relabel = (from: Variant, ifGood: string, ifBad: string): Variant =>
  new Variant(from.isGood ? ifGood : ifBad, from.value);

export function filter(from: Variant, keep: Next<boolean>, tag: Tag): Variant {
  return flatMap(from, (value) =>
    keep(value)
      ? from
      : new Variant(
          "Failure",
          new Throwable("NoSuchElementException", `Predicate does not hold for ${show(value, tag)}`),
        ),
  );
}

export function recoverWith(from: Variant, f: PartialFunction<unknown, Variant>): Variant {
  return from.isGood || !isDefinedAt(f, from.value) ? from : catching(() => f(from.value));
}

export function recover(from: Variant, f: PartialFunction<unknown, unknown>): Variant {
  return from.isGood || !isDefinedAt(f, from.value) ? from : attempt(() => f(from.value));
}

export function getSuccess(from: Variant): unknown {
  if (!from.isGood) throw from.value;
  return from.value;
}

export function project(from: Variant, side: "left" | "right"): unknown {
  return from.label.toLowerCase() === side
    ? from.value
    : fail("NoSuchElementException", `Either.${side}.get on ${from.label}`);
}

/** Not an error, so that no `catch` stops it. */
const BREAK = { reason: "break outside of breakable" };

export function leave(): never {
  throw BREAK;
}

export function breakable(body: () => void): void {
  try {
    body();
  } catch (thrown) {
    if (thrown !== BREAK) throw thrown;
  }
}

export const filterOrElse = (either: Variant, keep: (value: unknown) => boolean, zero: () => unknown): Variant =>
  either.isGood && !keep(either.value) ? new Variant("Left", zero()) : either;
