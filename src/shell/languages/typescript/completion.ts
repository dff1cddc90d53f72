import { types as values } from "node:util";
import { publicApi, Range, RDD, RecordIterator, SparkContext } from "../../../engine/index.js";
import type { Bindings } from "../../bindings.js";
import { Signatures } from "../../signatures/notation.js";
import { SPARK_SIGNATURES } from "../../signatures/spark.js";
import { needsNumbers, type Names } from "../names.js";
import { findMember, recordsOf } from "./members.js";
import { isUnknown, type Type } from "./types.js";

const spark = new Signatures([SPARK_SIGNATURES]);

/** The class that a type's values have, where the tables list only those members whose types matter. */
const CLASSES: Readonly<Record<string, { prototype: object }>> = {
  ...{ String, Boolean, Array, Map, Set, Promise, RegExp, Date, Error, Range, Option: publicApi.Option },
  ...{ Int: Number, Long: Number, Double: Number, Number, Iterator: RecordIterator, FutureAction: Promise },
  ...{ Tuple: Array, Literal: Array, Iterable: Array },
};

/** Node makes these when they are first read. Any other getter may be the user's. */
const LAZY_GLOBALS = ["process", "Buffer", "performance", "crypto"];

function* holdersOf(value: unknown): Generator<object> {
  let holder: object | null = value === undefined || value === null ? null : Object(value);
  for (; holder && !values.isProxy(holder); holder = Object.getPrototypeOf(holder)) yield holder;
}

function propertyNames(value: unknown): string[] {
  // Their own properties are their elements, which may be millions.
  const isIndexed = (holder: object): boolean =>
    holder === value && (Array.isArray(value) || values.isTypedArray(value));
  return [...holdersOf(typeof value === "string" ? "" : value)]
    .filter((holder) => holder !== Object.prototype && holder !== Function.prototype && !isIndexed(holder))
    .flatMap((holder) => Object.getOwnPropertyNames(holder))
    .filter((name) => !/^(constructor$|\$)/.test(name));
}

function storedAt(path: readonly string[], bindings: Bindings): unknown {
  const stored = (value: unknown, name: string): unknown =>
    [...holdersOf(value)].map((holder) => Object.getOwnPropertyDescriptor(holder, name)).find(Boolean)?.value;
  const [root, ...rest] = path;
  const cell = bindings.get(root)?.cell;
  if (cell) return rest.reduce(stored, stored(cell, "value"));
  return rest.reduce(stored, LAZY_GLOBALS.includes(root) ? Reflect.get(globalThis, root) : stored(globalThis, root));
}

/** Spark's own members, without the engine's internals, and without those that the records rule out. */
function sparkMembers(type: Type): string[] {
  const records = recordsOf(type);
  const mayBePairs =
    !records || isUnknown(records) || (["Tuple", "Literal"].includes(records.name) && records.args.length === 2);
  return Object.keys(SPARK_SIGNATURES)
    .flatMap((receiver) => spark.membersOf(receiver.split("[")[0]))
    .filter((name) => {
      const member = findMember(type, name);
      if (!member || spark.lookUp(member.owner.name, name).length === 0 || needsNumbers(name, records)) return false;
      return mayBePairs || member.overloads.some(({ receiver }) => receiver.args[0]?.name !== "Tuple");
    });
}

/** The fields and methods of an object literal, or of an instance of the user's class. */
function usersMembers(type: Type, bindings: Bindings): string[] {
  const methods = type.members ? propertyNames(storedAt([type.name, "prototype"], bindings)) : [];
  return [...(type.fields ?? []), ...methods.filter((name) => type.members!(name, type))];
}

export const typescriptNames: Names = {
  inScope: (bindings) => [...bindings.names(), ...Object.getOwnPropertyNames(globalThis), "require"],
  membersOf(given, path, bindings) {
    const type = given as Type | undefined;
    const [sparks, users] = type ? [sparkMembers(type), usersMembers(type, bindings)] : [[], []];
    if (sparks.length > 0) return [...sparks, ...users];
    const value = path && storedAt(path, bindings);
    // Not `instanceof`, which would ask a proxy.
    const holders: unknown[] = [...holdersOf(value)];
    if (holders.includes(RDD.prototype))
      return sparkMembers({ name: "RDD", args: [(value as RDD<unknown>).elementTag] });
    if (holders.includes(SparkContext.prototype)) return sparkMembers({ name: "SparkContext", args: [] });
    const sample = type && Object.hasOwn(CLASSES, type.name) ? Object.create(CLASSES[type.name].prototype) : undefined;
    return [...users, ...propertyNames(sample ?? value)];
  },
};
