import type { Node } from "@babel/types";
import { tags, type Tag } from "../../../engine/index.js";

/** A tag, with what only inference needs. */
export interface Type extends Tag {
  readonly args: readonly Type[];
  /** For a function or a class: the type of a call. Its body is looked at anew with each call's argument types. */
  readonly call?: (args: readonly Type[], receiver?: Type) => Type;
  /** For an instance of the user's class: its methods, and the type that it extends. */
  readonly members?: (name: string, self: Type) => Type | undefined;
  readonly parent?: Type;
  /** For `this.type`: the constant that the value is. */
  readonly singleton?: string;
  /** For a quotient: what it is once it has been rounded down. */
  readonly whole?: Type;
  readonly isBigInt?: boolean;
  /** For a function: the node that made it. */
  readonly node?: Node;
}

export const { ANY, NOTHING, NULL, UNIT, BOOLEAN, INT, LONG, DOUBLE, STRING, arrayOf, tagNamed, tupleOf } = tags;

/** The annotation `number`, which does not say what kind. An inferred `Int`, `Long` or `Double` takes its place. */
export const NUMBER: Type = tagNamed("Number");

/** A `Long` that is known to be a `bigint`, whose quotients are whole. */
export const BIGINT: Type = { ...LONG, isBigInt: true };

/** An array literal, until its use shows whether it is a tuple or an array. */
export const literalOf = (elements: readonly Type[]): Type => ({ name: "Literal", args: elements });

export const isUnknown = ({ name }: Type): boolean => name === "Any";
const isAbsent = ({ name }: Type): boolean => name === "Nothing" || name === "Null" || name === "Unit";

/** As in Scala. */
const MAX_TUPLE_LENGTH = 22;

/** A literal as a record, a key, a value or a zero. */
export function asRecord(type: Type): Type {
  if (type.name !== "Literal") return type;
  return type.args.length >= 2 && type.args.length <= MAX_TUPLE_LENGTH
    ? tupleOf(...type.args.map(asRecord))
    : asCollection(type);
}

/** A literal as the collection itself. */
export function asCollection(type: Type): Type {
  return type.name === "Literal" ? arrayOf(joinAll(type.args.map(asRecord))) : type;
}

/** A literal with nothing to say what it is: a tuple only if its elements' types differ. */
export function settled(type: Type): Type {
  if (type.name !== "Literal") return type;
  const collection = asCollection(type);
  return isUnknown(collection.args[0]) && !type.args.every(isUnknown) ? asRecord(type) : collection;
}

/** The type of a value that is either. */
export function join(a: Type, b: Type): Type {
  if (a === b || b.name === "Nothing") return a;
  if (isAbsent(a) || isAbsent(b)) return isAbsent(a) ? b : a;
  if (a.name === "Number" && tags.isNumeric(b)) return b;
  if (b.name === "Number" && tags.isNumeric(a)) return a;
  if (a.name === b.name && a.args.length === b.args.length && !a.fields) {
    return { ...a, singleton: undefined, args: a.args.map((arg, i) => join(arg, b.args[i])) };
  }
  if (a.name === "Record" && b.fields?.length === 0) return a;
  if (b.name === "Record" && a.fields?.length === 0) return b;
  if (a.name === "Literal" || b.name === "Literal") {
    const resolve = a.name === "Tuple" || b.name === "Tuple" ? asRecord : asCollection;
    return join(resolve(a), resolve(b));
  }
  return a.parent && a.name !== b.name ? join(a.parent, b.parent ?? b) : tags.widen(a, b);
}

export const joinAll = (types: readonly Type[]): Type => types.reduce(join, NOTHING);

/** As `join`, but where `next` is unknown it is taken to be what `known` is. */
export function joinKnown(known: Type, next: Type): Type {
  if (isUnknown(next) && known.name !== "Nothing") return known;
  const isAlike =
    known.name === next.name && known.args.length === next.args.length && String(known.fields) === String(next.fields);
  return isAlike ? { ...known, args: known.args.map((arg, i) => joinKnown(arg, next.args[i])) } : join(known, next);
}

/** An annotated value's type: the annotation's, with what it leaves open taken from the value's. */
export function conform(declared: Type, actual: Type): Type {
  if (declared.name === "Number") return tags.isNumeric(actual) ? actual : declared;
  if (isUnknown(declared) || (declared.name === "Function" && actual.call)) return actual;
  if (declared.fields && !declared.members) {
    return {
      ...declared,
      args: declared.fields.map((field, i) => conform(declared.args[i], tags.fieldTagOf(actual, field) ?? ANY)),
    };
  }
  if (declared.name === "Tuple")
    return { ...declared, args: declared.args.map((arg, i) => conform(arg, asRecord(elementAt(actual, i)))) };
  if (declared.name === "Array") {
    const elements = actual.name === "Literal" || actual.name === "Tuple" ? actual.args : [elementOf(actual)];
    const conformed = elements
      .filter((element) => element.name !== "Nothing")
      .map((element) => asRecord(conform(declared.args[0] ?? ANY, element)));
    return conformed.length > 0 ? arrayOf(joinAll(conformed)) : declared;
  }
  if (declared.name === "Record" && actual.fields?.length)
    return tagNamed("Record", STRING, conform(declared.args[1] ?? ANY, joinAll(actual.args)));
  if (declared.name !== actual.name) return declared;
  return declared.members
    ? actual
    : { ...declared, args: declared.args.map((arg, i) => conform(arg, actual.args[i] ?? ANY)) };
}

/** What `for…of` gives. */
export function elementOf(type: Type): Type {
  switch (type.name) {
    case "Literal":
    case "Tuple":
      return joinAll(type.args.map(asRecord));
    case "Array":
    case "Iterable":
    case "Iterator":
    case "Set":
    case "Option":
      return type.args[0] ?? ANY;
    case "Map":
      return tupleOf(type.args[0] ?? ANY, type.args[1] ?? ANY);
    case "Range":
      return INT;
    case "String":
      return STRING;
    default:
      return type.parent ? elementOf(type.parent) : ANY;
  }
}

/** What destructuring gives at a position. */
export function elementAt(type: Type, index: number): Type {
  return type.name === "Literal" || type.name === "Tuple" ? (type.args.at(index) ?? ANY) : elementOf(type);
}

export function awaited(type: Type): Type {
  return type.name === "Promise" || type.name === "FutureAction" ? (type.args[0] ?? ANY) : type;
}

/** A type that holds another twice, as that of `[a, a]` does, can double with each line. */
const MAX_PARTS = 2000;

/** The type, or `Any` if it is too large to be of use. */
export function bounded(type: Type): Type {
  let partsLeft = MAX_PARTS;
  const fits = ({ args }: Type): boolean =>
    args.every((arg) => arg.args.length === 0 || (partsLeft-- > 0 && fits(arg)));
  return fits(type) ? type : ANY;
}

/** Plain data, to be put in code. */
export function toTag(type: Type): Tag {
  const { name, args, fields } = settled(type);
  return { name, args: args.map(toTag), ...(fields && { fields }) };
}

/** The type as it is kept and shown: with every literal in it settled. */
export function finished(type: Type): Type {
  const outer = settled(type);
  return { ...outer, args: outer.args.map(finished) };
}
