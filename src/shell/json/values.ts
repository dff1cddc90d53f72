// A value as JSON. As with a printed result, none of the user's getters, `toJSON` methods or iterators runs.
import { types } from "node:util";
import { formatResult, Option, Range, SHOW, tags, type Tag } from "../../engine/index.js";
import { RUNTIME } from "../languages/scala/runtime/index.js";

/** A range stores nothing, so it may be far too long to list. */
const MAX_RANGE = 1_000_000;
const MAX_DEPTH = 200;

const isScala = (value: object, ...classes: string[]): boolean =>
  classes.some((name) => value instanceof (RUNTIME[name] as new () => object));

/** The elements of a collection that holds them already. */
function elementsOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (types.isTypedArray(value)) return [...value];
  if (value instanceof Set) return [...Set.prototype.values.call(value)];
  if (value instanceof Range) return value.length <= MAX_RANGE ? value.toArray() : undefined;
  const isStored = isScala(value, "sequences.List", "sequences.Sequence", "sets.ImmutableSet", "sets.MutableSet");
  return isStored ? [...(value as Iterable<unknown>)] : undefined;
}

function entriesOf(value: object): [unknown, unknown][] | undefined {
  if (value instanceof Map) return [...Map.prototype.entries.call(value)];
  return isScala(value, "maps.ImmutableMap", "maps.MutableMap")
    ? [...(value as Iterable<[unknown, unknown]>)]
    : undefined;
}

/** Whether a value is its fields: an object literal, an instance of a TypeScript class, or one of a case class. */
function isRecord(value: object): boolean {
  if ("$fields" in value) return !("$objectName" in value);
  return !(SHOW in value) && Object.prototype.toString.call(value) === "[object Object]";
}

const objectOf = (fields: readonly [string, string][]): string =>
  `{${fields.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join(",")}}`;

export function toJson(value: unknown, tag: Tag = tags.ANY, ancestors: readonly object[] = []): string {
  if (value === undefined || value === null) return "null";
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (typeof value === "string") return JSON.stringify(value);
  // A Float is stored as the double next to it, whose digits are not its own.
  if (Number.isFinite(value))
    return JSON.stringify(tag.name === "Float" ? Number(formatResult(value, tag, Infinity)) : value);
  const asPrinted = (): string => JSON.stringify(formatResult(value, tag, 10_000));
  if (typeof value !== "object" || types.isProxy(value)) return asPrinted();
  if (ancestors.includes(value)) return '"<cycle>"';
  if (ancestors.length > MAX_DEPTH) return '"..."';
  const inside = [...ancestors, value];
  const inner = (part: unknown, partTag?: Tag): string => toJson(part, partTag, inside);

  if (isScala(value, "boxing.Boxed")) return inner((value as { value: unknown }).value, (value as { tag: Tag }).tag);
  if (value instanceof Option) return value.isDefined ? inner(value.get, tag.args[0]) : "null";
  const elements = elementsOf(value);
  if (elements) return `[${Array.from(elements, (element, i) => inner(element, tags.elementAt(tag, i)))}]`;
  const entries = entriesOf(value);
  if (entries?.every(([key]) => typeof key === "string") && (entries.length > 0 || tag.args[0]?.name === "String"))
    return objectOf(entries.map(([key, item]) => [key as string, inner(item, tag.args[1])]));
  if (entries) return `[${entries.map(([key, item]) => `[${inner(key, tag.args[0])},${inner(item, tag.args[1])}]`)}]`;
  if (!isRecord(value)) return asPrinted();
  const caseTags = "$tags" in value ? (value as { $tags(): Tag[] }).$tags() : undefined;
  return objectOf(
    Object.keys(value)
      .filter((name) => !caseTags || !name.startsWith("$"))
      .slice(0, caseTags?.length)
      .map((name, i) => {
        const { value: field, get } = Object.getOwnPropertyDescriptor(value, name)!;
        return [name, get ? '"<getter>"' : inner(field, caseTags?.[i] ?? tags.fieldTagOf(tag, name))];
      }),
  );
}

/** An object of the fields that have a value, each given as JSON. */
export const jsonObject = (fields: Record<string, string | undefined>): string =>
  objectOf(Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined));
