// A folder's Parquet files must have one schema, which is known only when every record has been seen. So a first job
// puts each partition aside and finds its shape, and a second one writes them all in the shape that they share.
import { join } from "node:path";
import type { Collector } from "../../executor/action.js";
import type { TaskContext } from "../../executor/task-context.js";
import type { Tag } from "../../values/tag.js";
import { parquetLibrary, zlib } from "../codecs.js";
import { attemptWriter, partWriter, type Part, type PartFormat, type PendingOutput } from "../commit.js";
import { fileSystem } from "../file-system.js";
import { objectFormat, readObjects } from "../object-file.js";
import { oneOf, POSITIVE, type OptionKind } from "../options.js";
import { columnsOf } from "../records.js";
import { wholeOf } from "../splits.js";
import type { Write } from "../text-output.js";
import { newShape, schemaElements, seeStruct, storer, type Shape } from "./shape.js";

export interface ParquetWriteOptions {
  readonly compression?: "snappy" | "gzip" | "none";
  /** The most rows in a row group. */
  readonly rowGroupSize?: number;
}

export const PARQUET_WRITE_OPTIONS: Record<keyof ParquetWriteOptions, OptionKind> = {
  compression: oneOf("snappy", "gzip", "none"),
  rowGroupSize: POSITIVE,
};

const ROW_GROUP_ROWS = 250_000;
/** A row group is held in memory, so it also ends at about this size. */
const ROW_GROUP_BYTES = 16 * 2 ** 20;

export interface SetAside {
  readonly name: string;
  readonly shape: Shape;
}

export function settingAside(output: PendingOutput, tag: Tag, context: TaskContext): Collector<unknown, SetAside> {
  const shape = newShape();
  const writer = attemptWriter(output, objectFormat, context);
  return {
    push: (record) => writer.push(seeStruct(shape, columnsOf(record, tag), "", 0)),
    result: () => ({ name: writer.result(), shape }),
  };
}

/** Takes batches of records, each from one frame of the file put aside. */
function parquetFormat(shape: Shape, options: ParquetWriteOptions, write: Write): PartFormat<Map<string, unknown>[]> {
  const { ByteWriter, ParquetWriter } = parquetLibrary();
  const { compression = "snappy", rowGroupSize = ROW_GROUP_ROWS } = options;
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    // The writer has its own copy of the reader's types.
    schema: schemaElements(shape, "schema", "REQUIRED") as never,
    codec: ({ snappy: "SNAPPY", gzip: "GZIP", none: "UNCOMPRESSED" } as const)[compression],
    compressors: { GZIP: (page) => zlib().gzipSync(page) },
  });
  const columns = [...shape.children].map(([name, child]) => ({ name, store: storer(child) }));
  let [rows, size] = [[] as Map<string, unknown>[], 0];

  function flush(isLast: boolean): void {
    const columnData = columns.map(({ name, store }) => ({ name, data: rows.map((row) => store(row.get(name))) }));
    void writer.write({ columnData, rowGroupSize });
    if (isLast) void writer.finish();
    write(bytes.getBytes());
    [rows, size, bytes.index] = [[], 0, 0];
  }

  return {
    push(batch) {
      for (const row of batch) {
        size += sizeOf(row);
        if (rows.push(row) === rowGroupSize || size >= ROW_GROUP_BYTES) flush(false);
      }
    },
    finish: () => flush(true),
  };
}

function sizeOf(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return 8 + value.length;
  if (!Array.isArray(value) && !(value instanceof Map)) return 8;
  let size = 8;
  for (const part of value.values()) size += sizeOf(part);
  return size;
}

/** Rewrites a file that was put aside as Parquet. */
export function writeParquetPart(
  output: PendingOutput,
  name: string,
  shape: Shape,
  options: ParquetWriteOptions,
  context: TaskContext,
): Part {
  const path = join(output.folder, name);
  const split = wholeOf({ path, size: fileSystem.status(path)?.size ?? 0, isFromFolder: false });
  const writer = partWriter(output, (write) => parquetFormat(shape, options, write), context);
  for (const batch of readObjects<Map<string, unknown>>(split, [], context)) {
    writer.push(batch);
    context.killTaskIfInterrupted();
  }
  return writer.result();
}
