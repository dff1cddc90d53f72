// Records of one RDD nearly always have one shape, such as (Int, (Double, String)). It is learnt from the values.
import { classKeyOf, isBuiltInKind } from "./encoder.js";
import { Option } from "./option.js";
import { SHARED, type Fields } from "./protocols.js";
import { LITERAL, type Naming } from "./wire.js";

/** A whole number of 32 bits, any number, any value, or a tuple or an object of exactly these. */
export type Shape = "int" | "number" | "any" | Compound;

export interface Compound {
  readonly parts: readonly Shape[];
  /** An object's class, by its key, and its fields. A tuple has neither. */
  readonly type?: string;
  readonly keys?: readonly string[];
}

const MAX_TUPLE_LENGTH = 8;
const MAX_FIELDS = 32;
const MAX_DEPTH = 3;

const isInt = (n: unknown): boolean => typeof n === "number" && Object.is(n | 0, n);

export const prototypeOf = (type: string, naming: Naming): object =>
  type === LITERAL ? Object.prototype : naming.resolve(type).prototype;

/** The value's own level, if it is a short array, or an object that assigning its fields would rebuild. */
function takeApart(value: unknown, naming: Naming): (Omit<Compound, "parts"> & { values: unknown[] }) | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (Array.isArray(value) && value.constructor === Array)
    return value.length <= MAX_TUPLE_LENGTH ? { values: Array.from(value) } : undefined;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (!prototype || value instanceof Option || SHARED in value || isBuiltInKind(value)) return undefined;
  const keys = Object.keys(value);
  if (keys.length > MAX_FIELDS || keys.some((key) => key in prototype)) return undefined;
  const type = classKeyOf(value, prototype, naming);
  if (prototypeOf(type, naming) !== prototype) return undefined;
  return { type, keys, values: keys.map((key) => (value as Fields)[key]) };
}

/** The narrowest shape that holds the value, and all that `known` holds. */
export function widen(known: Shape | undefined, value: unknown, naming: Naming, depth: number = 0): Shape {
  if (typeof value === "number" && (known === undefined || known === "int" || known === "number"))
    return known !== "number" && isInt(value) ? "int" : "number";
  if (typeof known === "string" || depth > MAX_DEPTH) return "any";
  const { type, keys, values } = takeApart(value, naming) ?? {};
  if (!values) return "any";
  const isAlike = known?.type === type && known?.parts.length === values.length;
  if (known && !(isAlike && JSON.stringify(known.keys) === JSON.stringify(keys))) return "any";
  return { type, keys, parts: values.map((part, i) => widen(known?.parts[i], part, naming, depth + 1)) };
}

/** A shape and all shapes inside it, in the order that a record's code visits them. */
export const shapesIn = (shape: Shape): Shape[] =>
  typeof shape === "string" ? [shape] : [shape, ...shape.parts.flatMap(shapesIn)];

export const notationOf = (shape: Shape): string =>
  JSON.stringify(shape, (_, part) => (part?.parts && !part.keys ? part.parts : part));

export const shapeNamed = (notation: string): Shape => {
  const read = (part: Shape | Shape[]): Shape =>
    typeof part === "string"
      ? part
      : Array.isArray(part)
        ? { parts: part.map(read) }
        : { ...part, parts: part.parts.map(read) };
  return read(JSON.parse(notation));
};
