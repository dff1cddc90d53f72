// Mistakes, in scalac's words.
import { ScalaError } from "../syntax/tree.js";
import type { Type } from "./model.js";
import type { Scope } from "./scope.js";
import { formatType } from "./types.js";

const DATA_FRAME_WORDS = [
  "toDF",
  "toDS",
  "sql",
  "read",
  "readStream",
  "createDataFrame",
  "createDataset",
  "sqlContext",
  "DataFrame",
  "Dataset",
  "Row",
  "udf",
  "table",
];

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

function suggestion(name: string, candidates: readonly string[]): string {
  const scored = candidates
    .filter((other) => other !== name && /^[a-z]\w+$/i.test(other))
    .map((other) => ({ other, cost: distance(name.toLowerCase(), other.toLowerCase()) }));
  const [best] = scored.sort((a, b) => a.cost - b.cost);
  return best && best.cost <= Math.min(2, name.length / 3) ? `\ndid you mean ${best.other}?` : "";
}

export function refuseDataFrames(name: string, at: number): void {
  if (DATA_FRAME_WORDS.includes(name))
    throw new ScalaError(`${name} is not supported in this shell: it offers RDDs, not DataFrames or SQL`, at);
}

export function notFound(sort: "value" | "type", name: string, scope: Scope, at: number): never {
  refuseDataFrames(name, at);
  const unknown = scope.unknownImport();
  const hint = unknown ? `\nIf it is from \`${unknown.text}\`, that library is not supported in this shell.` : "";
  throw new ScalaError(`not found: ${sort} ${name}${suggestion(name, scope.names()) || hint}`, at);
}

export function notAMember(name: string, type: Type, members: readonly string[], at: number): never {
  refuseDataFrames(name, at);
  const needsPairs = type.name === "RDD" && members.includes(name);
  const isLibrary = !type.symbol && !type.parameter && !["Any", "AnyVal", "Tuple", "Unit"].includes(type.name);
  const hint = needsPairs
    ? "\nIt needs an RDD of other records, such as (key, value) pairs or numbers."
    : type.name === "Record"
      ? `\nThe file's columns are not known at compile time: write getAs[T]("${name}").`
      : suggestion(name, members);
  const caveat = isLibrary ? "\nIf Scala has it, it is not supported in this shell." : "";
  throw new ScalaError(
    `value ${name} is not a member of ${formatType({ ...type, singleton: undefined }).replace(/^([\w.]+)\.type$/, "object $1")}${hint || caveat}`,
    at,
  );
}

export class NotInLibrary extends ScalaError {
  constructor(
    readonly path: string,
    at: number,
  ) {
    super(`${path}, which needs a JVM or does not exist, is not supported in this shell`, at);
  }
}

export function notInLibrary(path: string, at: number): never {
  if (path.startsWith("org.apache.spark.sql"))
    throw new ScalaError(`${path} is not supported in this shell: it offers RDDs, not DataFrames or SQL`, at);
  throw new NotInLibrary(path, at);
}

export function mismatch(found: Type, required: Type, at: number): never {
  throw new ScalaError(
    `type mismatch;\n found   : ${formatType({ ...found, singleton: undefined })}\n required: ${formatType(required)}`,
    at,
  );
}
