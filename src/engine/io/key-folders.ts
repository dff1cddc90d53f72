// Folders named `key=value`, as Spark and Hive write them: each is a column that the files themselves lack.
import { IOException } from "../errors.js";
import { DATE } from "../values/row.js";
import { parseDay } from "../values/sql-values.js";
import { NULL, STRING, tagNamed, type Tag } from "../values/tag.js";
import { cellReader, typeOfCells } from "./csv/cells.js";
import type { ColumnType } from "./csv/options.js";
import type { InputFile } from "./listing.js";
import { percentDecoded } from "./paths.js";

const NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

export interface KeyColumns {
  readonly names: readonly string[];
  readonly tags: readonly Tag[];
}

function keysOf({ keyFolders = [] }: InputFile): Map<string, string | null> {
  return new Map(
    keyFolders.map((folder) => {
      const [key, value] = folder.split(/=(.*)/s).map(percentDecoded);
      return [key, value === NO_VALUE || value === "" ? null : value];
    }),
  );
}

/** With `asSpark`, `month=07` is the number 7. Otherwise it is text, like any value that a number would change. */
export function keyColumnsOf(files: readonly InputFile[], asSpark: boolean): KeyColumns {
  const keys = files.map(keysOf);
  const names = [...(keys[0]?.keys() ?? [])];
  const odd = keys.findIndex((own) => [...own.keys()].join("/") !== names.join("/"));
  if (odd >= 0)
    throw new IOException(`${files[0].path} and ${files[odd].path} are not in key=value folders of the same keys`);
  const tags = names.map((name) => {
    const values = [...new Set(keys.map((own) => own.get(name)))].filter((value) => typeof value === "string");
    if (values.length === 0) return asSpark ? NULL : STRING;
    if (values.every(parseDay)) return DATE;
    if (!values.every((value) => /^-?\d+(\.\d+(E-?\d+)?)?$/.test(value))) return STRING;
    return tagNamed(typeOfCells(asSpark ? values.map((value) => value.replace(/^(-?)0+(?=\d)/, "$1")) : values, "."));
  });
  return { names, tags };
}

export function keyValuesOf(file: InputFile, { names, tags }: KeyColumns): unknown[] {
  const keys = keysOf(file);
  return names.map((name, i) => {
    const [text, type] = [keys.get(name) ?? null, tags[i].name];
    if (text === null || type === "String") return text;
    return type === "Date" ? parseDay(text) : cellReader(type as ColumnType, ".", true)(text);
  });
}
