// JSON by Spark's rules: a job finds one type for all records, and a line that is no object goes in `_corrupt_record`.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { BadRows } from "../io/bad-rows.js";
import { JsonNumber, parseAsWritten, TooDeep } from "../io/json/parse.js";
import { isSplittableJson, jsonTexts, type JsonFile } from "../io/json/read.js";
import { jsonValues } from "../io/json/values.js";
import type { SplitOf } from "../io/splits.js";
import type { TextFile } from "../io/text-files.js";
import { preview } from "../values/format.js";
import { formatDouble } from "../values/number-format.js";
import { isPlainObject, type Fields } from "../values/protocols.js";
import { Row, schemaOf } from "../values/row.js";
import { arrayOf, BOOLEAN, DOUBLE, LONG, NULL, objectOf, STRING, type Tag } from "../values/tag.js";
import { scanRDD, type Reader, type Scan } from "./data-frame.js";
import type { Mode, ReadOptions } from "./read-options.js";
import { commonType, textReader, typeOfWhole } from "./types.js";

export const JSON_READ_OPTIONS = "multiLine, mode, primitivesAsString, encoding, charset";

const CORRUPT = "_corrupt_record";

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && isPlainObject(value);

/** Spark reads a line's first value, and does not look at what follows it. */
function firstValue(text: string): unknown {
  try {
    return parseAsWritten(text, true);
  } catch (error) {
    if (error instanceof TooDeep || !/^\s*\{/.test(text)) throw error;
    const end = text.lastIndexOf("}") + 1;
    const [[first]] = jsonValues([Buffer.from(text.slice(0, end))], "", Infinity, String);
    return parseAsWritten(first.text, true);
  }
}

function objectsIn(text: string): Fields[] | undefined {
  try {
    const values = [firstValue(text)].flat();
    return values.every(isObject) ? values : undefined;
  } catch {
    return undefined;
  }
}

/** `convert` gives nothing for an object that does not fit the schema. */
function* recordsOf<T>(
  split: SplitOf<JsonFile>,
  mode: Mode,
  convert: (object: Fields, text: string) => T | undefined,
  context: TaskContext,
): Generator<T[]> {
  for (const texts of jsonTexts(split, context)) {
    yield texts.flatMap(({ text, line }) => {
      const objects = objectsIn(text) ?? (mode === "PERMISSIVE" ? [{ [CORRUPT]: text }] : undefined);
      const records = objects?.map((object) => convert(object, text));
      if (records && !records.includes(undefined)) return records as T[];
      return mode === "FAILFAST"
        ? new BadRows(split, context, false).fail(line, `Malformed JSON record: ${preview(text)}`)
        : [];
    });
  }
}

function typeOfJson(value: unknown, primitivesAsString: boolean): Tag {
  const typeOf = (inner: unknown): Tag => typeOfJson(inner, primitivesAsString);
  if (value === null || value === "") return NULL;
  if (Array.isArray(value)) return arrayOf(value.map(typeOf).reduce(commonType, NULL));
  if (isObject(value)) return objectOf(Object.keys(value), Object.values(value).map(typeOf));
  if (typeof value === "string" || primitivesAsString) return STRING;
  return value instanceof JsonNumber ? (value.isWhole ? typeOfWhole(value.text, LONG) : DOUBLE) : BOOLEAN;
}

/** Fields go in name order, what was only null is text, and a struct with no fields is dropped. */
function settled(type: Tag): Tag | undefined {
  if (type.name === "Array") return settled(type.args[0]) && arrayOf(settled(type.args[0])!);
  if (!type.fields) return type.name === "Null" ? STRING : type;
  const fields = type.fields.map((name, i) => [name, settled(type.args[i])] as const).filter(([, field]) => field);
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return fields.length > 0
    ? objectOf(
        fields.map(([name]) => name),
        fields.map(([, field]) => field!),
      )
    : undefined;
}

function compact(value: unknown): string {
  if (value instanceof JsonNumber) return value.isWhole ? value.text : formatDouble(Number(value.text));
  if (Array.isArray(value)) return `[${value.map(compact).join(",")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value)
    .map(([name, field]) => `${JSON.stringify(name)}:${compact(field)}`)
    .join(",")}}`;
}

const fieldOf = (object: Fields, name: string): unknown => (Object.hasOwn(object, name) ? object[name] : null);

/** Reads JSON as a type. It gives nothing for a value that is not of that type. */
function converter(type: Tag): (value: unknown) => unknown {
  const parts = type.name === "Array" || type.fields ? type.args.map(converter) : [];
  const read = textReader(type);
  const isWrittenAsText = ["Date", "Timestamp"].includes(type.name);
  return (value) => {
    if (type.name === "String") return value === null || typeof value === "string" ? value : compact(value);
    if (value === null || value === "") return null;
    if (type.name === "Array") return Array.isArray(value) ? value.map((item) => parts[0](item) ?? null) : undefined;
    if (type.fields)
      return isObject(value)
        ? new Row(
            type.fields.map((name, i) => parts[i](fieldOf(value, name)) ?? null),
            schemaOf(type),
          )
        : undefined;
    if (typeof value === "string") return isWrittenAsText || /^(NaN|-?Infinity)$/.test(value) ? read(value) : undefined;
    return value instanceof JsonNumber && !isWrittenAsText
      ? read(value.text)
      : typeof value === "boolean"
        ? read(String(value))
        : undefined;
  };
}

export const jsonTypes = shippable(
  (mode: Mode, primitivesAsString: boolean): Reader<Tag, JsonFile> =>
    (split, context) =>
      recordsOf(split, mode, (object) => typeOfJson(object, primitivesAsString), context),
);

export const jsonRowValues = shippable((mode: Mode, type: Tag): Reader<unknown[], JsonFile> => (split, context) => {
  const [fields, converters] = [type.fields!, type.args.map(converter)];
  function valuesOf(object: Fields, text: string): unknown[] | undefined {
    const values = fields.map((name, i) => converters[i](fieldOf(object, name)));
    if (!values.includes(undefined)) return values;
    return mode === "PERMISSIVE"
      ? values.map((value, i) => (fields[i] === CORRUPT ? text : (value ?? null)))
      : undefined;
  }
  return recordsOf(split, mode, valuesOf, context);
});

export function mergingTypes(): Collector<Tag, Tag> {
  let type = NULL;
  return { push: (own) => void (type = commonType(type, own)), result: () => type };
}

export function jsonScan(
  context: SparkContext,
  inputs: TextFile[],
  options: ReadOptions,
  schema: Tag | undefined,
): [Tag, Scan<unknown[], JsonFile>] {
  const files = inputs.map((file) => ({ ...file, isLines: !options.flag("multiLine") }));
  const scanOf = <T>(read: Reader<T, JsonFile>): Scan<T, JsonFile> => ({ files, isSplittable: isSplittableJson, read });
  function infer(): Tag {
    const rdd = scanRDD(context, scanOf(jsonTypes(options.mode, options.flag("primitivesAsString"))));
    const none = objectOf([], []);
    return settled(context.driver.runJob({ rdd, action: { into: mergingTypes } }).reduce(commonType, none)) ?? none;
  }
  const type = schema ?? infer();
  return [type, scanOf(jsonRowValues(options.mode, type))];
}
