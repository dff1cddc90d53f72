import type { Tag } from "./tag.js";

// How the engine's own classes print and what type they have. Symbols keep these apart from a user's `toString`,
// which printing a result must never call.
export const SHOW: unique symbol = Symbol("show");
export const TAG: unique symbol = Symbol("tag");
/** Marks a class whose instances many records point to, as rows do to their schema. Each is encoded once in a chunk. */
export const SHARED: unique symbol = Symbol("shared");

/** With `isElement`, a string is quoted if the shell would quote it in an array. */
export type ShowInner = (value: unknown, tag: Tag, isElement?: boolean) => string;

export interface Showable {
  /** More than `maxElements` of a collection would be cut off. `asResult` is false for `println`. */
  [SHOW](tag: Tag, showInner: ShowInner, maxElements: number, asResult?: boolean): string;
}

export interface Tagged {
  /** The value's type, given what is `known` of it and a way to refine the types of the values inside. */
  [TAG](known: Tag, refineInner: (known: Tag, value: unknown) => Tag): Tag;
}

export type Fields = Record<string, unknown>;

export function isPlainObject(value: object): value is Fields {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Reads a property without running a getter. */
export function storedValue(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

export function classNameOf(value: object): string {
  const prototype: object | null = Object.getPrototypeOf(value);
  const constructor = prototype && storedValue(prototype, "constructor");
  const name = typeof constructor === "function" ? storedValue(constructor, "name") : undefined;
  // A bundler renames a class that mentions itself to _Name.
  return typeof name === "string" && name ? name.replace(/^_(?=[A-Z])/, "") : "Object";
}

/** Sets an own property, even one named `__proto__` or hidden by an inherited setter. */
export function defineField(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
