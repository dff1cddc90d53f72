import { Encoded } from "./closure/encoded.js";
import { SHIPPED_FIELDS } from "./closure/registry.js";
import { SparkException } from "./errors.js";
import { SHOW, TAG } from "./values/protocols.js";
import { argumentOf, tagNamed, type Tag } from "./values/tag.js";

const MAX_KEPT = 8;
/** The broadcasts that this executor decoded last, least recently used first. */
const decoded = new Map<number, unknown>();
let broadcastCount = 0;

/** A read-only value that is encoded once, and decoded once by each executor. */
export class Broadcast<T> {
  /** Unlike `id`, never the same for two values. */
  private readonly key = broadcastCount++;
  private encoded: Encoded<T> | undefined;
  private local: [T] | undefined;

  /** @internal */
  constructor(
    readonly id: number,
    value: T,
  ) {
    this.encoded = Encoded.of(value);
    this.local = [value];
  }

  get value(): T {
    return (this.local ??= [this.fetch()])[0];
  }

  /** Executors drop their copies by themselves, so there is nothing to do. */
  unpersist(_blocking?: boolean): void {}

  /** Frees the value for good. */
  destroy(): void {
    [this.encoded, this.local] = [undefined, undefined];
  }

  toString(): string {
    return `Broadcast(${this.id})`;
  }

  [SHOW](): string {
    return this.toString();
  }

  [TAG](known: Tag, refineInner: (known: Tag, value: unknown) => Tag): Tag {
    return this.local ? tagNamed("Broadcast", refineInner(argumentOf(known, 0), this.local[0])) : known;
  }

  [SHIPPED_FIELDS](): object {
    return { id: this.id, key: this.key, encoded: this.requireEncoded(), local: undefined };
  }

  private requireEncoded(): Encoded<T> {
    if (!this.encoded) throw new SparkException(`Attempted to use Broadcast(${this.id}) after it was destroyed`);
    return this.encoded;
  }

  private fetch(): T {
    const encoded = this.requireEncoded();
    // Classes are revived anew with their captured variables, and older instances would not be theirs.
    if (encoded.definitions.length > 0) return encoded.copy();
    const value = decoded.has(this.key) ? (decoded.get(this.key) as T) : encoded.copy();
    decoded.delete(this.key);
    decoded.set(this.key, value);
    if (decoded.size > MAX_KEPT) decoded.delete(decoded.keys().next().value!);
    return value;
  }
}
