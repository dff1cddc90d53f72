/**
 * A type, as plain data: what Spark keeps in a `ClassTag`. A tag may be wrong, so it chooses only how a key is
 * hashed and how a value is printed, never what the value is.
 */
export interface Tag {
  readonly name: string;
  /** Type arguments: a tuple's elements, an object's field types, or a function's parameters and then its result. */
  readonly args: readonly Tag[];
  /** An object's field names, one for each of `args`. */
  readonly fields?: readonly string[];
}

export const tagNamed = (name: string, ...args: Tag[]): Tag => ({ name, args });

export const ANY = tagNamed("Any");
export const NOTHING = tagNamed("Nothing");
export const NULL = tagNamed("Null");
export const UNIT = tagNamed("Unit");
export const BOOLEAN = tagNamed("Boolean");
export const INT = tagNamed("Int");
export const LONG = tagNamed("Long");
export const DOUBLE = tagNamed("Double");
export const STRING = tagNamed("String");

export const tupleOf = (...elements: Tag[]): Tag => ({ name: "Tuple", args: elements });
export const arrayOf = (element: Tag): Tag => tagNamed("Array", element);
export const iterableOf = (element: Tag): Tag => tagNamed("Iterable", element);
export const optionOf = (element: Tag): Tag => tagNamed("Option", element);
export const objectOf = (fields: readonly string[], args: readonly Tag[]): Tag => ({ name: "Object", args, fields });

export const argumentOf = (tag: Tag, index: number): Tag => tag.args[index] ?? ANY;

/** The type of an array's element at `index`, whether the array stands for a tuple or for a sequence. */
export const elementAt = (tag: Tag, index: number): Tag => argumentOf(tag, tag.name === "Tuple" ? index : 0);
export const keyTagOf = (pair: Tag): Tag => elementAt(pair, 0);
export const valueTagOf = (pair: Tag): Tag => elementAt(pair, 1);

/** Scala's name for an object type, since `Object` is its `AnyRef`. In its compiled code, such a tag has no field names. */
export const STRUCT = "Struct";

export function fieldTagOf(tag: Tag, field: string, position: number = -1): Tag | undefined {
  if (tag.fields) return tag.args[tag.fields.indexOf(field)];
  return tag.name === STRUCT ? tag.args[position] : undefined;
}

const NUMBERS = ["Int", "Long", "Double"];
const SEQUENCES = ["Tuple", "Array", "Iterable"];

export const isNumeric = (tag: Tag): boolean => NUMBERS.includes(tag.name);
export const isSequence = (tag: Tag): boolean => SEQUENCES.includes(tag.name);

export function sameTag(a: Tag, b: Tag): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The narrowest type that holds the values of both. */
export function widen(a: Tag, b: Tag): Tag {
  if (a === b || b.name === "Nothing") return a;
  if (a.name === "Nothing" || a.name === "Null") return b;
  if (b.name === "Null") return a;
  if (isNumeric(a) && isNumeric(b)) return NUMBERS.indexOf(a.name) > NUMBERS.indexOf(b.name) ? a : b;
  if (a.name === b.name && a.args.length === b.args.length) {
    const others = a.fields ? a.fields.map((field) => fieldTagOf(b, field)) : b.args;
    if (others.every((other) => other !== undefined)) return { ...a, args: a.args.map((x, i) => widen(x, others[i])) };
  }
  if (a.name === "Object" && b.name === "Object") return widenObjects(a, b);
  return isSequence(a) && isSequence(b) ? arrayOf(widenAll([...a.args, ...b.args])) : ANY;
}

/** An object with more fields than this is a dictionary. */
export const MAX_FIELDS = 40;

/** Objects with optional fields: the type has every field of either. */
function widenObjects(a: Tag, b: Tag): Tag {
  const fields = [...new Set([...(a.fields ?? []), ...(b.fields ?? [])])];
  if (fields.length > MAX_FIELDS) return ANY;
  return objectOf(
    fields,
    fields.map((field) => widen(fieldTagOf(a, field) ?? NOTHING, fieldTagOf(b, field) ?? NOTHING)),
  );
}

export const widenAll = (tags: readonly Tag[]): Tag => tags.reduce(widen, NOTHING);

const PACKAGES: Record<string, string[]> = {
  "org.apache.spark": [
    ...["SparkContext", "SparkConf", "Partition", "Partitioner", "HashPartitioner", "RangePartitioner"],
    ...["Dependency", "TaskContext", "FutureAction"],
  ],
  "org.apache.spark.rdd": ["RDD"],
  "org.apache.spark.sql": ["SparkSession", "DataFrameReader", "DataFrame", "Row"],
  "org.apache.spark.broadcast": ["Broadcast"],
  "org.apache.spark.storage": ["StorageLevel"],
  "org.apache.spark.partial": ["PartialResult", "BoundedDouble"],
  "org.apache.spark.util": ["StatCounter", "LongAccumulator", "DoubleAccumulator", "CollectionAccumulator"],
  "scala.collection": ["Map"],
};

function qualify(name: string): string {
  const home = Object.keys(PACKAGES).find((candidate) => PACKAGES[candidate].includes(name));
  return home ? `${home}.${name}` : name;
}

/** A type as Scala's shell writes it. */
export function formatTag(tag: Tag, qualified = false): string {
  const args = tag.args.map((arg) => formatTag(arg, qualified));
  if (tag.name === "Tuple") return `(${args.join(", ")})`;
  if (tag.name === "Object" || (tag.name === STRUCT && tag.fields))
    return `{${args.map((arg, i) => `${tag.fields?.[i]}: ${arg}`).join(", ")}}`;
  if (tag.name === "Function" && args.length > 0) {
    const last = args.pop();
    const result = tag.args.at(-1)!.name === "Function" && tag.args.at(-1)!.args.length > 0 ? `(${last})` : last;
    const isBare = args.length === 1 && tag.args[0].name !== "Tuple" && tag.args[0].name !== "Function";
    return `${isBare ? args[0] : `(${args.join(", ")})`} => ${result}`;
  }
  const name = qualified ? qualify(tag.name) : tag.name;
  return args.length === 0 || tag.fields ? name : `${name}[${args.join(",")}]`;
}
