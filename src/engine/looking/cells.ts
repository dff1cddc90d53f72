// A record as a row of a table. Records are printed in the task, so that huge ones and unsendable ones can be shown.
import { types } from "node:util";
import { shippable } from "../closure/registry.js";
import type { Collector } from "../executor/action.js";
import { formatResult, truncate } from "../values/format.js";
import { SHOW, storedValue } from "../values/protocols.js";
import { Row } from "../values/row.js";
import { ANY, argumentOf, fieldTagOf, isSequence, type Tag } from "../values/tag.js";

export interface Cell {
  /** Such as `_2.name`. A record that has no parts is one cell, whose column is "". */
  readonly column: string;
  readonly text: string;
  readonly isNumber: boolean;
}

type Part = [name: string, value: unknown, tag: Tag];

/** An instance of a Scala case class. */
interface Product {
  $fields(): unknown[];
  $tags(): Tag[];
}

const MAX_TEXT = 300;
const MAX_DEPTH = 3;
const MAX_PARTS = 200;

export const printShort = (value: unknown, tag: Tag): string => truncate(formatResult(value, tag, MAX_TEXT), MAX_TEXT);

/** `$fields` reads each field from `this`, so a stand-in that answers with the name asked for gives the names. */
function fieldNamesOf(product: Product): unknown[] {
  try {
    return product.$fields.call(new Proxy(product, { get: (_, name) => name }));
  } catch {
    return [];
  }
}

function partsOfProduct(product: Product): Part[] {
  const [names, tags] = [fieldNamesOf(product), product.$tags()];
  return product.$fields().map((field, i) => {
    const name = typeof names[i] === "string" ? names[i] : `_${i + 1}`;
    return [name.replace(/\$u(\d\d)/g, (_, code: string) => String.fromCharCode(Number(code))), field, tags[i]];
  });
}

/** The elements of a tuple, or the fields of an object, a row or a case class. A collection has none. */
function partsOf(value: unknown, tag: Tag): Part[] {
  if (typeof value !== "object" || value === null || types.isProxy(value)) return [];
  if (Array.isArray(value)) {
    const isTuple = isSequence(tag) ? tag.name === "Tuple" && tag.args.length === value.length : value.length === 2;
    return isTuple ? value.map((item, i) => [`_${i + 1}`, item, tag.name === "Tuple" ? tag.args[i] : ANY]) : [];
  }
  if (value instanceof Row)
    return Array.from({ length: value.length }, (_, i) => [
      value.schema?.fieldNames[i] ?? `_${i + 1}`,
      value.get(i),
      value.typeAt(i),
    ]);
  if ("$fields" in value && SHOW in value) return partsOfProduct(value as unknown as Product);
  if (SHOW in value || Object.prototype.toString.call(value) !== "[object Object]") return [];
  const names = Object.keys(value);
  if (names.length > MAX_PARTS || names.some((name) => Object.getOwnPropertyDescriptor(value, name)!.get)) return [];
  const tagOf = (name: string): Tag => (tag.name === "Record" ? argumentOf(tag, 1) : (fieldTagOf(tag, name) ?? ANY));
  return names.map((name) => [
    name === "" || name.includes(".") ? JSON.stringify(name) : name,
    storedValue(value, name),
    tagOf(name),
  ]);
}

function cellsOf(value: unknown, tag: Tag, path: readonly string[]): Cell[] {
  const parts = path.length < MAX_DEPTH ? partsOf(value, tag) : [];
  if (parts.length > 0) return parts.flatMap(([name, part, partTag]) => cellsOf(part, partTag, [...path, name]));
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return [{ column: path.join("."), text: printShort(value, tag), isNumber }];
}

export const tabulating = shippable((tag: Tag, limit: number) => (): Collector<unknown, Cell[][]> => {
  const rows: Cell[][] = [];
  return { push: (record) => rows.push(cellsOf(record, tag, [])) >= limit, result: () => rows };
});
