// Orderings are objects, not closures, so that they travel to executors with the user's functions inside them.
import { compare } from "../../../../engine/index.js";
import { elementsOf, type Source } from "./collection.js";
import { ScalaObject } from "./objects.js";

export abstract class Ordering<T> extends ScalaObject {
  abstract compare(a: T, b: T): number;
}

class Natural extends Ordering<unknown> {
  compare(a: unknown, b: unknown): number {
    return compare(a, b);
  }
}

/** The engine's own order: of numbers, strings, tuples, options and `Ordered` classes. */
export const NATURAL: Ordering<unknown> = new Natural();

/** A sorted set with this ordering is a `BitSet`. */
export const BITS: Ordering<unknown> = new Natural();

export class Reversed<T> extends Ordering<T> {
  constructor(private readonly order: Ordering<T>) {
    super();
  }

  compare(a: T, b: T): number {
    return this.order.compare(b, a);
  }
}

export class By<T, K> extends Ordering<T> {
  constructor(
    private readonly keyOf: (value: T) => K,
    private readonly order: Ordering<K>,
  ) {
    super();
  }

  compare(a: T, b: T): number {
    return this.order.compare(this.keyOf(a), this.keyOf(b));
  }

  override toString(): string {
    return super.toString().replace(/.*@/, () => "scala.math.Ordering$$anon$5@");
  }
}

export class FromLessThan<T> extends Ordering<T> {
  constructor(private readonly isLess: (a: T, b: T) => boolean) {
    super();
  }

  compare(a: T, b: T): number {
    return this.isLess(a, b) ? -1 : Number(this.isLess(b, a));
  }
}

/** Element by element: each part of a tuple by its own ordering, or all of a collection's by the only one. */
export class Lexical extends Ordering<Source> {
  constructor(private readonly orders: readonly Ordering<unknown>[]) {
    super();
  }

  compare(a: Source, b: Source): number {
    const [ours, theirs] = [elementsOf(a), elementsOf(b)];
    for (let i = 0; i < ours.length && i < theirs.length; i++) {
      const order = (this.orders[i] ?? this.orders[0]).compare(ours[i], theirs[i]);
      if (order !== 0) return order;
    }
    return ours.length - theirs.length;
  }
}
