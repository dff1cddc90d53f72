import {
  equal,
  formatValue,
  hashCode as jvmHash,
  hashingOf,
  identityOf,
  scalaHash,
  SHOW,
  TAG,
  tags,
  type ShowInner,
  type Tag,
} from "../../../../engine/index.js";

const TOP = ["Any", "AnyVal", "Object", "Product", "Serializable", "Comparable"];
/** Types that a bare JavaScript value does not tell: `2` may be any number, `"a"` a Char, and `[1, 2]` a tuple. */
const AMBIGUOUS = ["Double", "Float", "Long", "Char", "Byte", "Short", "Unit", "BigInt", "Tuple", "Array", "Iterable"];
/** Types whose arguments do not matter to a box. */
const OPAQUE = ["Function", "RDD", "DStream"];

export const isTop = (tag: Tag): boolean => TOP.includes(tag.name);
export const needsBox = (tag: Tag): boolean =>
  AMBIGUOUS.includes(tag.name) || (!OPAQUE.includes(tag.name) && tag.args.some(needsBox));

/** A value whose static type has been lost, with that type. */
export class Boxed {
  constructor(
    readonly value: unknown,
    readonly tag: Tag,
  ) {}

  equals(other: unknown): boolean {
    return equals(this, other);
  }

  hashCode(): number {
    return scalaHash(this.value);
  }

  /** For TypeScript's arithmetic. */
  valueOf(): unknown {
    return this.value;
  }

  toString(): string {
    return show(this.value, this.tag);
  }

  [SHOW](_: Tag, showInner: ShowInner): string {
    return showInner(this.value, this.tag, true);
  }

  [TAG](): Tag {
    return tags.ANY;
  }
}

export const box = (value: unknown, tag: Tag): unknown =>
  needsBox(tag) && value !== null && !(value instanceof Boxed) ? new Boxed(value, tag) : value;
export const unbox = (value: unknown): unknown => (value instanceof Boxed ? value.value : value);

/** Scala's `==`. */
export function equals(a: unknown, b: unknown): boolean {
  if (!(a instanceof Boxed || b instanceof Boxed))
    return a === b || (typeof a !== "number" && equal(a, b)) || (typeof b === "bigint" && equal(a, b));
  // A Char equals its code, and no string.
  const [x, y] = [a, b].map((side) =>
    side instanceof Boxed && side.tag.name === "Char" ? (side.value as string).charCodeAt(0) : unbox(side),
  );
  return equals(x, y);
}

/** Java's `equals`, to which 1 and 1.0 differ. */
export function strictlyEquals(value: unknown, tag: Tag, other: unknown): boolean {
  const [ours, theirs] = [box(value, tag), other].map((side) =>
    side instanceof Boxed && side.tag.args.length === 0 ? side.tag.name : "",
  );
  return tag.name === "Array" ? value === unbox(other) : ours === theirs && equal(unbox(value), unbox(other));
}

export const hashOf = (value: unknown): number => scalaHash(value);
export const hashCode = (value: unknown, tag: Tag): number =>
  value instanceof Boxed ? hashCode(value.value, value.tag) : jvmHash(value, hashingOf(tag));

const ARRAY_CODES: Record<string, string> = {
  Int: "I",
  Long: "J",
  Double: "D",
  Float: "F",
  Char: "C",
  Byte: "B",
  Short: "S",
  Boolean: "Z",
  String: "Ljava.lang.String;",
};

export function arrayClassName({ args: [element = tags.ANY] }: Tag): string {
  const named =
    element.name === "Tuple"
      ? `Lscala.Tuple${element.args.length};`
      : element.name.startsWith("user ")
        ? `L${element.name.slice(5)};`
        : "Ljava.lang.Object;";
  return `[${element.name === "Array" ? arrayClassName(element) : (ARRAY_CODES[element.name] ?? named)}`;
}

/** A value's `toString`. An array's is its class and identity, as on the JVM, which tutorials show and warn of. */
export function show(value: unknown, tag: Tag = tags.ANY): string {
  if (typeof value === "string") return value;
  if (value instanceof Boxed) return show(value.value, value.tag);
  return formatValue(value, tag, (array, arrayTag) => identityOf(array).replace("Array", arrayClassName(arrayTag)));
}
