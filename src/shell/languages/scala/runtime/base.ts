import { formatValue, murmur, scalaHash, SHOW, TAG, tags, type ShowInner, type Tag } from "../../../../engine/index.js";

/** What the runtime's collections share. */
export abstract class Collection<T = unknown> implements Iterable<T> {
  /** The name that it prints under. */
  abstract readonly kind: string;

  /** The elements in order, perhaps in the collection's own array. */
  abstract toArray(): T[];
  abstract rebuild(elements: unknown[], isMapped: boolean): Iterable<unknown>;
  abstract equals(other: unknown): boolean;
  abstract hashCode(): number;

  [Symbol.iterator](): Iterator<T> {
    return this.toArray()[Symbol.iterator]();
  }

  toString(): string {
    return formatValue(this);
  }

  [SHOW](tag: Tag, showInner: ShowInner, maxElements: number): string {
    const elements = this.toArray().slice(0, maxElements);
    return `${this.kind}(${elements.map((element) => this.showElement(element, tag, showInner)).join(", ")})`;
  }

  [TAG](known: Tag): Tag {
    return known.name === "Any" ? tags.tagNamed(this.kind, tags.ANY) : known;
  }

  protected showElement(element: T, tag: Tag, showInner: ShowInner): string {
    return showInner(element, tags.argumentOf(tag, 0), true);
  }
}

/** Scala's hash of a set or a map, which the name of the kind seeds. */
export function unorderedHash(elements: readonly unknown[], kind: string): number {
  let [sum, xor, product] = [0, 0, 1];
  for (const element of elements) {
    const hash = scalaHash(element);
    [sum, xor, product] = [(sum + hash) | 0, xor ^ hash, hash === 0 ? product : Math.imul(product, hash)];
  }
  return murmur.finalize(murmur.mixLast(murmur.mix(murmur.mix(scalaHash(kind), sum), xor), product), elements.length);
}

export function orderedHash(elements: readonly unknown[], seed: number): number {
  return murmur.finalize(
    elements.reduce<number>((hash, element) => murmur.mix(hash, scalaHash(element)), seed),
    elements.length,
  );
}
