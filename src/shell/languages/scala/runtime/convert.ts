// Moves values between a precise type and a wider one, and tests types at run time.
import { Option, Range, RDD, RecordIterator, shippable, tags, type Tag } from "../../../../engine/index.js";
import { box, Boxed, isTop, needsBox, unbox } from "./boxing.js";
import { Collection } from "./base.js";
import { elementsOf, like } from "./collection.js";
import { Variant } from "./control.js";
import { Decimal } from "./decimal.js";
import { isThrowable } from "./errors.js";
import { isMap } from "./maps.js";
import { HashPartitioner, Partitioner, RangePartitioner } from "./spark.js";
import { List, Sequence, wrapArray } from "./sequences.js";
import { isSet } from "./sets.js";

const { argumentOf } = tags;

export const converting = shippable(
  (f: (...args: unknown[]) => unknown, from: Tag, to: Tag) =>
    (...args: unknown[]) => {
      const last = to.args.length - 1;
      return convert(
        f(...args.slice(0, last).map((arg, i) => convert(arg, to.args[i], from.args[i]))),
        from.args[last],
        to.args[last],
      );
    },
);

function convertInside(value: object, from: Tag, to: Tag): unknown {
  const part = (inner: unknown, index: number): unknown =>
    convert(inner, argumentOf(from, index), argumentOf(to, index));
  if (to.name === "Tuple") return (value as unknown[]).map(part);
  if (value instanceof Option) return value.map((inner) => part(inner, 0));
  if (value instanceof Variant)
    return value.label === "Failure"
      ? value
      : new Variant(value.label, part(value.value, Number(value.label === "Right")));
  if (value instanceof RecordIterator) return value.map((inner) => part(inner, 0) as object);
  if (isMap(value) && to.args.length === 2)
    return like(
      value,
      elementsOf<unknown[]>(value).map((pair) => pair.map(part)),
    );
  const isCollection = value instanceof Collection || Array.isArray(value) || value instanceof Range;
  return isCollection
    ? like(
        value,
        elementsOf(value).map((element) => part(element, 0)),
      )
    : value;
}

/** The value as one of type `to`: boxed where that type says less than `from`, and unboxed where it says more. */
export function convert(value: unknown, from: Tag, to: Tag): unknown {
  if (value instanceof Boxed) return isTop(to) ? value : convert(value.value, value.tag, to);
  if (isTop(to)) return box(value, from);
  if (value === null) return { Int: 0, Long: 0, Double: 0, Boolean: false }[to.name] ?? null;
  if (typeof value === "function")
    return from.name === to.name && from.args.length === to.args.length
      ? converting(value as () => unknown, from, to)
      : value;
  if (from.name === "String" && to.args.length > 0) return new Sequence("WrappedString", elementsOf(value as string));
  if (typeof value !== "object") return value;
  const differs = to.args.some(
    (arg, i) => (needsBox(argumentOf(from, i)) || needsBox(arg)) && !tags.sameTag(arg, argumentOf(from, i)),
  );
  const converted = differs ? convertInside(value, from, to) : value;
  return from.name === "Array" && to.name !== "Array" && to.name !== "TraversableOnce"
    ? wrapArray(converted as unknown[])
    : converted;
}

const isInt = (value: unknown): boolean => typeof value === "number" && (value | 0) === value;
const isSeq = (value: unknown): boolean => value instanceof List || value instanceof Sequence || value instanceof Range;

/** Tests of a bare value: one that needed no box, or that TypeScript made. */
const TESTS: Record<string, (value: unknown) => boolean> = {
  Int: isInt,
  Long: (value) => typeof value === "bigint" || (Number.isSafeInteger(value) && !isInt(value)),
  Double: (value) => typeof value === "number" && !Number.isSafeInteger(value),
  String: (value) => typeof value === "string",
  Boolean: (value) => typeof value === "boolean",
  Function: (value) => typeof value === "function",
  BigDecimal: (value) => value instanceof Decimal,
  List: (value) => value instanceof List,
  Seq: isSeq,
  IndexedSeq: (value) => isSeq(value) && !(value instanceof List),
  Range: (value) => value instanceof Range,
  Iterable: (value) =>
    value instanceof Collection || isSeq(value) || isMap(value) || isSet(value) || Array.isArray(value),
  Iterator: (value) => value instanceof RecordIterator,
  Map: isMap,
  Set: isSet,
  Option: (value) => value instanceof Option,
  Some: (value) => value instanceof Option && value.isDefined,
  "None.type": (value) => value instanceof Option && value.isEmpty,
  Try: (value) => value instanceof Variant && ["Success", "Failure"].includes(value.label),
  Either: (value) => value instanceof Variant && ["Left", "Right"].includes(value.label),
  Product: (value) => value instanceof Option || (typeof value === "object" && "$fields" in value!),
  RDD: (value) => value instanceof RDD,
  Partitioner: (value) => value instanceof Partitioner,
  HashPartitioner: (value) => value instanceof HashPartitioner,
  RangePartitioner: (value) => value instanceof RangePartitioner,
};

export function isInstance(boxed: unknown, tag: Tag): boolean {
  const value = unbox(boxed);
  if (value === null) return false;
  if (["Any", "Object", "Serializable"].includes(tag.name)) return true;
  const known = boxed instanceof Boxed ? boxed.tag : undefined;
  if (tag.name === "Tuple")
    return Array.isArray(value) && value.length === tag.args.length && (known?.name ?? "Tuple") === "Tuple";
  // The JVM knows an array's element class.
  if (tag.name === "Array")
    return (
      Array.isArray(value) &&
      (!known || (known.name === "Array" && [known.args[0].name, "Any"].includes(tag.args[0].name)))
    );
  if (known && (typeof value !== "object" || known.name === "Tuple" || known.name === "Array"))
    return known.name === tag.name || (known.name === "Tuple" && tag.name === "Product");
  if (value instanceof Error) return isThrowable(value, tag.name);
  const label = value instanceof Variant ? value.label : value instanceof Sequence ? value.kind : undefined;
  return (
    label === tag.name ||
    (TESTS[tag.name.replace(/^mutable\.|Hash(?=Map|Set)/g, "")]?.(value) ??
      (value as object).constructor.name === tag.name)
  );
}
