// A record as a table sees it: scalars, lists, maps and structs, whichever language made it.
import { IllegalArgumentException } from "../errors.js";
import { preview } from "../values/format.js";
import { Option } from "../values/option.js";
import { defineField, isPlainObject, SHOW, type Fields } from "../values/protocols.js";
import { Row } from "../values/row.js";
import { ExactDecimal } from "../values/sql-values.js";
import { ANY, argumentOf, fieldTagOf, type Tag } from "../values/tag.js";

export const MAX_NESTING = 200;

export type Scalar = null | boolean | number | bigint | string | Date | ExactDecimal | Uint8Array;

export interface Struct {
  readonly kind: "struct";
  readonly names: readonly string[];
  readonly values: readonly unknown[];
  readonly tags: readonly Tag[];
}

export type View =
  | { readonly kind: "scalar"; readonly value: Scalar; readonly tag: Tag }
  | { readonly kind: "list"; readonly items: readonly unknown[]; readonly tag: Tag }
  | { readonly kind: "map"; readonly entries: readonly (readonly [unknown, unknown])[]; readonly tags: readonly Tag[] }
  | Struct;

/** What Scala's runtime makes, known by shape because the engine does not import the shell. */
interface ScalaValue {
  $fields?(): unknown[];
  $tags?(): Tag[];
  readonly kind?: string;
  readonly value?: unknown;
  readonly tag?: Tag;
  readonly unscaled?: bigint;
  readonly scale?: number;
}

const positional = (values: readonly unknown[], tagAt: (index: number) => Tag): Struct => ({
  kind: "struct",
  names: values.map((_, i) => `_${i + 1}`),
  values,
  tags: values.map((_, i) => tagAt(i)),
});

function fieldsOf(value: Fields, tag: Tag): Struct {
  const keys = Object.keys(value);
  // An object lists names such as "2024" first, but its type has them in their true order.
  const { fields } = tag;
  const names = fields?.length === keys.length && fields.every((name) => Object.hasOwn(value, name)) ? fields : keys;
  const tags = names.map((name, i) => (tag.name === "Record" ? argumentOf(tag, 1) : (fieldTagOf(tag, name, i) ?? ANY)));
  return { kind: "struct", names, values: names.map((name) => value[name]), tags };
}

function viewOfInstance(value: object & ScalaValue, tag: Tag, depth: number): View {
  if (value instanceof Row) {
    const struct = positional(value.toSeq(), (i) => value.typeAt(i));
    return { ...struct, names: value.hasNames ? value.schema!.fieldNames : struct.names };
  }
  if (value.$fields && value.$tags) {
    const values = value.$fields();
    return { kind: "struct", names: Object.keys(value).slice(0, values.length), values, tags: value.$tags() };
  }
  if (SHOW in value && value.tag) return viewOf(value.value, value.tag, depth);
  if (SHOW in value && typeof value.unscaled === "bigint")
    return { kind: "scalar", value: new ExactDecimal(value.unscaled, value.scale!), tag };
  if (!(Symbol.iterator in value)) return fieldsOf(value as Fields, tag);
  const items = [...(value as Iterable<[unknown, unknown]>)];
  return value instanceof Map || /Map$/.test((value as ScalaValue).kind ?? "")
    ? { kind: "map", entries: items, tags: [argumentOf(tag, 0), argumentOf(tag, 1)] }
    : { kind: "list", items, tag: argumentOf(tag, 0) };
}

export function viewOf(value: unknown, tag: Tag, depth: number): View {
  if (typeof value === "function" || typeof value === "symbol" || value instanceof Promise)
    throw new IllegalArgumentException(`A file holds data only, but a record has ${preview(value)}`);
  if (depth > MAX_NESTING)
    throw new IllegalArgumentException(`A record contains itself, or is nested more than ${MAX_NESTING} deep`);
  if (typeof value !== "object" || value === null || value instanceof Date || value instanceof Uint8Array)
    return { kind: "scalar", value: (value ?? null) as Scalar, tag };
  if (value instanceof Option) return viewOf(value.getOrElse(null), argumentOf(tag, 0), depth);
  if (!Array.isArray(value)) return isPlainObject(value) ? fieldsOf(value, tag) : viewOfInstance(value, tag, depth);
  if (tag.name === "Tuple") return positional(value, (i) => argumentOf(tag, i));
  if (tag.name === "Array" && tag.args[0]?.name === "Byte") return { kind: "scalar", value: Buffer.from(value), tag };
  return { kind: "list", items: value, tag: argumentOf(tag, 0) };
}

/** A record's columns. Those with no names of their own are called as in Spark: `_1` and `_2`, or `value`. */
export function columnsOf(record: unknown, tag: Tag): Struct {
  const view = viewOf(record, tag, 0);
  if (view.kind === "struct") return view;
  if (view.kind === "list") return positional(view.items, () => view.tag);
  return { kind: "struct", names: ["value"], values: [record], tags: [tag] };
}

/** Makes objects with these fields, which may be named anything, from values in the same order. */
export function objectMaker(names: readonly string[]): (values: readonly unknown[]) => Fields {
  const template: Fields = {};
  for (const name of names) defineField(template, name, null);
  return (values) => {
    const object = { ...template };
    for (let i = 0; i < names.length; i++) object[names[i]] = values[i];
    return object;
  };
}

export const BATCH_SIZE = 1024;

export function* inBatches<T>(records: Iterable<T>): Generator<T[]> {
  let batch: T[] = [];
  for (const record of records) {
    if (batch.push(record) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
