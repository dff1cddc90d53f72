import { types } from "node:util";
import { classNameOf, isPlainObject, storedValue, TAG, type Fields, type Tagged } from "./protocols.js";
import * as tags from "./tag.js";
import type { Tag } from "./tag.js";

const MAX_DEPTH = 12;
/** More elements than this never fit in a printed result. */
const MAX_ELEMENTS = 1000;
const MAX_VALUES = 50_000;
/** Types that no JavaScript value shows, and that only a language with exact types gives. */
const SCALA_ONLY = ["Float", "Char", "Byte", "Short", "BigInt"];

/** Corrects and completes an inferred type by looking at the value. It runs none of the user's code. */
export function refine(inferred: Tag, root: unknown): Tag {
  let budget = MAX_VALUES;
  let enclosingObjects = 0;

  function visit(known: Tag, value: unknown, depth: number): Tag {
    if (typeof value !== "object" && SCALA_ONLY.includes(known.name)) return known;
    switch (typeof value) {
      case "number":
        return tags.isNumeric(known) ? tags.widen(known, tagOfNumber(value)) : tagOfNumber(value);
      case "bigint":
        return tags.LONG;
      case "string":
        return tags.STRING;
      case "boolean":
        return tags.BOOLEAN;
      case "function":
        return known.name === "Function" ? known : tags.tagNamed("Function");
      case "symbol":
        return tags.tagNamed("Symbol");
    }
    if (value === null || value === undefined) {
      return isUnknown(known) ? (value === null ? tags.NULL : tags.UNIT) : known;
    }
    if (depth > MAX_DEPTH || budget-- < 0 || types.isProxy(value)) return isUnknown(known) ? tags.ANY : known;
    return visitObject(known, value as object, depth + 1);
  }

  function visitAll(known: Tag, values: Iterable<unknown>, depth: number): Tag {
    let result = tags.NOTHING;
    let count = 0;
    for (const value of values) {
      if (count++ === MAX_ELEMENTS) break;
      result = tags.widen(result, visit(known, value, depth));
    }
    return count === 0 ? known : result;
  }

  function visitObject(known: Tag, value: object, depth: number): Tag {
    const argument = (name: string, index: number): Tag =>
      known.name === name ? tags.argumentOf(known, index) : tags.NOTHING;
    if (Array.isArray(value)) {
      if (known.name === "Array" || known.name === "Iterable") {
        return tags.tagNamed(known.name, visitAll(tags.argumentOf(known, 0), value, depth));
      }
      const isKnownTuple = known.name === "Tuple" && known.args.length === value.length;
      if (!isKnownTuple && value.length !== 2) return tags.arrayOf(visitAll(tags.NOTHING, value, depth));
      const elements = value.map((element, i) => visit(isKnownTuple ? known.args[i] : tags.ANY, element, depth));
      // In a field, two of a kind are a list, as in { tags: ["a", "b"] }, and must be saved as one.
      const common = isKnownTuple || enclosingObjects === 0 ? tags.ANY : tags.widenAll(elements);
      return common.name === "Any" ? tags.tupleOf(...elements) : tags.arrayOf(common);
    }
    if (TAG in value) return (value as Tagged)[TAG](known, (tag, inner) => visit(tag, inner, depth));
    if (types.isTypedArray(value)) {
      if (value instanceof Uint8Array && (known.name === "Binary" || known.args[0]?.name === "Byte")) return known;
      return tags.arrayOf(/Float/.test(classNameOf(value)) ? tags.DOUBLE : visitAll(tags.INT, value, depth));
    }
    if (value instanceof Map) {
      const keys = visitAll(argument("Map", 0), Map.prototype.keys.call(value), depth);
      return tags.tagNamed("Map", keys, visitAll(argument("Map", 1), Map.prototype.values.call(value), depth));
    }
    if (value instanceof Set) {
      return tags.tagNamed("Set", visitAll(argument("Set", 0), Set.prototype.values.call(value), depth));
    }
    if (isPlainObject(value)) {
      enclosingObjects++;
      const tag = visitFields(known, value, depth);
      enclosingObjects--;
      return tag;
    }
    if (known.name === "Iterator" || known.name === "Promise" || isInstanceOf(value, known.name)) return known;
    return types.isGeneratorObject(value) ? tags.tagNamed("Iterator", tags.ANY) : tags.tagNamed(classNameOf(value));
  }

  function visitFields(known: Tag, value: Fields, depth: number): Tag {
    const keys = Object.keys(value);
    // An object lists names such as "2024" first, but a table's type has its columns in their own order.
    const hasKnownFields = known.fields?.length === keys.length && keys.every((key) => known.fields!.includes(key));
    const fields = hasKnownFields && /^\d+$/.test(keys[0]) ? known.fields! : keys;
    const values = fields.map((field) => storedValue(value, field));
    if (known.name === "Record" || (fields.length > tags.MAX_FIELDS && !hasKnownFields)) {
      const knownValue = known.name === "Record" ? tags.argumentOf(known, 1) : tags.NOTHING;
      return tags.tagNamed("Record", tags.STRING, visitAll(knownValue, values, depth));
    }
    const fieldTags = fields.map((field, i) => visit(tags.fieldTagOf(known, field) ?? tags.ANY, values[i], depth));
    // An object that an interface describes keeps the interface's name.
    return { ...tags.objectOf(fields, fieldTags), name: known.fields ? known.name : "Object" };
  }

  return visit(inferred, root, 0);
}

const isUnknown = (tag: Tag): boolean => tag.name === "Any" || tag.name === "Nothing";

function tagOfNumber(n: number): Tag {
  return (n | 0) === n ? tags.INT : Number.isSafeInteger(n) ? tags.LONG : tags.DOUBLE;
}

function isInstanceOf(value: object, className: string): boolean {
  for (let link = value; Object.getPrototypeOf(link) !== Object.prototype; link = Object.getPrototypeOf(link)) {
    if (Object.getPrototypeOf(link) === null) return false;
    if (classNameOf(link) === className) return true;
  }
  return false;
}
