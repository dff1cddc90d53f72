import { shippable } from "../../closure/registry.js";
import type { TaskContext } from "../../executor/task-context.js";
import type { Part, PartFormatMaker, PendingOutput } from "../../io/commit.js";
import { CSV_WRITE_OPTIONS, type CsvWriteOptions } from "../../io/csv/options.js";
import { csvFormat } from "../../io/csv/write.js";
import { requireNative, type HadoopClass } from "../../io/hadoop/configuration.js";
import { SEQUENCE_CODECS, sequenceFormat, type SequenceLayout } from "../../io/hadoop/sequence-output.js";
import { jsonFormat } from "../../io/json/write.js";
import { objectFormat } from "../../io/object-file.js";
import { checkOptions, oneOf } from "../../io/options.js";
import { mergeShapes, newShape, schemaElements, shapeOfTag, type Shape } from "../../io/parquet/shape.js";
import * as parquet from "../../io/parquet/write.js";
import { gzipped, textFormat } from "../../io/text-output.js";
import type { Pair } from "../../values/pair.js";
import type { RecordIterator } from "../../values/record-iterator.js";
import { STRING, type Tag } from "../../values/tag.js";
import { stepped } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { save, saveWith, type SaveOptions } from "../save.js";
import { parallelize } from "../sources.js";
import { identity } from "../task-functions.js";

type Format = PartFormatMaker<unknown>;

export interface CompressionOption {
  readonly compression?: "gzip" | "none";
}

export const textFormatOf = shippable(
  (tag: Tag): Format =>
    (write) =>
      textFormat(tag, write),
);
export const csvFormatOf = shippable(
  (tag: Tag, options: CsvWriteOptions): Format =>
    (write) =>
      csvFormat(tag, options, write),
);
export const jsonFormatOf = shippable(
  (tag: Tag): Format =>
    (write) =>
      jsonFormat(tag, write),
);
export const gzippedFormatOf = shippable(
  (format: Format): Format =>
    (write, context) =>
      gzipped((inner) => format(inner, context), write),
);
export const sequenceFormatOf = shippable(
  (tag: Tag, layout: SequenceLayout): Format =>
    (write, context) =>
      sequenceFormat(tag, layout, write, context),
);
export const settingAside = shippable(
  (output: PendingOutput, tag: Tag) => (context: TaskContext) => parquet.settingAside(output, tag, context),
);
export const writingParquet = shippable(
  (output: PendingOutput, shape: Shape, options: parquet.ParquetWriteOptions) =>
    (names: RecordIterator<string>, context: TaskContext) =>
      parquet.writeParquetPart(output, names.toArray()[0], shape, options, context),
);

/** Spark converts records to Hadoop's classes in RDDs of their own. These stand for them, so that later ids agree. */
function converted(rdd: RDD<unknown>): RDD<unknown> {
  return stepped(rdd, "map", identity, rdd.elementTag);
}

/** Text is compressed if a codec or the option says so. */
export function isGzipped(choice: HadoopClass | CompressionOption | undefined, operation: string): boolean {
  if (typeof choice === "string")
    return choice === "gzip" || Boolean(requireNative(choice, ["GzipCodec"], "codec for text"));
  return checkOptions(choice ?? {}, { compression: oneOf("gzip", "none") }, operation).compression === "gzip";
}

export function saveText(
  rdd: RDD<unknown>,
  path: string,
  format: Format,
  isCompressed: boolean,
  options: SaveOptions = {},
): void {
  save(rdd, path, isCompressed ? gzippedFormatOf(format) : format, {
    ...options,
    suffix: (options.suffix ?? "") + (isCompressed ? ".gz" : ""),
  });
}

/** Actions that write a new folder, with one file for each partition. The folder appears whole, or not at all. */
export class Saving<T> {
  /** Writes each record as a line, as `println` would. */
  saveAsTextFile(this: RDD<T>, path: string, codec?: HadoopClass | CompressionOption): void {
    const isCompressed = isGzipped(codec, "saveAsTextFile");
    saveText(converted(this), path, textFormatOf(this.elementTag), isCompressed);
  }

  /** Writes each record as a row, under a header. Text that a spreadsheet would run is written so that it stays text. */
  saveAsCsvFile(this: RDD<T>, path: string, options: CsvWriteOptions = {}): void {
    const { compression } = checkOptions(options, CSV_WRITE_OPTIONS, "saveAsCsvFile");
    saveText(this, path, csvFormatOf(this.elementTag, options), compression === "gzip", { suffix: ".csv" });
  }

  /** Writes each record as a JSON object on a line. */
  saveAsJsonFile(this: RDD<T>, path: string, options?: CompressionOption): void {
    saveText(this, path, jsonFormatOf(this.elementTag), isGzipped(options, "saveAsJsonFile"), { suffix: ".json" });
  }

  /** Writes Parquet files, all with the one schema that holds every record. */
  saveAsParquetFile(this: RDD<T>, path: string, options: parquet.ParquetWriteOptions = {}): void {
    checkOptions(options, parquet.PARQUET_WRITE_OPTIONS, "saveAsParquetFile");
    const { context, elementTag } = this;
    const writeAll = (output: PendingOutput): Part[] => {
      const parts = context.driver.runJob({ rdd: this, action: { into: settingAside(output, elementTag) } });
      if (parts.length === 0) return [];
      const seen = parts.reduce((all, { shape }) => mergeShapes(all, shape), newShape());
      const shape = seen.kind === "Null" ? shapeOfTag(elementTag) : seen;
      schemaElements(shape, "a record");
      const names = parallelize(
        context,
        parts.map(({ name }) => name),
        parts.length,
        STRING,
      );
      return context.driver.runJob({ rdd: names, action: { over: writingParquet(output, shape, options) } });
    };
    saveWith(this, path, writeAll, { suffix: ".parquet" });
  }

  /** Writes the records as they are, for `sc.objectFile` to read. */
  saveAsObjectFile(this: RDD<T>, path: string): void {
    save(converted(converted(this)), path, objectFormat);
  }

  /** Writes pairs of numbers, strings, booleans or bytes as Hadoop SequenceFiles, in compressed blocks if a codec is named. */
  saveAsSequenceFile(this: RDD<Pair>, path: string, codec?: HadoopClass): void {
    const layout = codec === undefined ? {} : { codec: requireNative(codec, SEQUENCE_CODECS, "codec") };
    save(converted(this), path, sequenceFormatOf(this.elementTag, layout));
  }
}
