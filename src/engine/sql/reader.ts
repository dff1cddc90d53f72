import type { SparkContext } from "../context.js";
import { IllegalArgumentException, UnsupportedOperationException } from "../errors.js";
import { keyColumnsOf } from "../io/key-folders.js";
import { InvalidInputException, type InputFile } from "../io/listing.js";
import { mergedType, withKeys } from "../io/parquet/read.js";
import { readFooter } from "../io/parquet/schema.js";
import { describeTextFiles } from "../io/text-files.js";
import { parquetReader } from "../rdd/file-sources.js";
import { remarking } from "../rdd/hadoop-rdd.js";
import { locate } from "../rdd/location.js";
import { identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import type { Row } from "../values/row.js";
import type { Tag } from "../values/tag.js";
import { CSV_READ_OPTIONS, csvScan } from "./csv.js";
import { DataFrame, rowReader, type Reader, type Scan } from "./data-frame.js";
import { JSON_READ_OPTIONS, jsonScan } from "./json.js";
import { refuseMembers } from "./not-offered.js";
import { ReadOptions } from "./read-options.js";
import { parseSchema } from "./types.js";

type OptionValue = string | number | boolean;

export class AnalysisException extends Error {
  override name = "AnalysisException";
}

/** How many RDD ids Spark uses to find a schema: by default, and with `multiLine`. */
const IDS_FOR_SCHEMA = { csv: [10, 4], json: [4, 3], parquet: [2, 2] };

/** Spark's spelling of the readers, with Spark's defaults. */
export class DataFrameReader {
  private readonly given = new Map<string, [name: string, value: string]>();
  private source = "parquet";
  private type: Tag | undefined;

  constructor(private readonly context: SparkContext) {}

  option(key: string, value: OptionValue): this {
    this.given.set(String(key).toLowerCase(), [key, String(value)]);
    return this;
  }

  options(options: Readonly<Record<string, OptionValue>> | Iterable<readonly [string, OptionValue]>): this {
    for (const [key, value] of Symbol.iterator in options ? options : Object.entries(options)) this.option(key, value);
    return this;
  }

  /** The columns, as in "name STRING, age INT". */
  schema(ddl: string): this {
    this.type = parseSchema(ddl);
    return this;
  }

  format(source: string): this {
    this.source = String(source).toLowerCase();
    return this;
  }

  load(...paths: string[]): DataFrame {
    const { source } = this;
    if (source === "csv" || source === "json" || source === "parquet") return this[source](...paths);
    throw new UnsupportedOperationException(`The format ${source} is not supported: csv, json and parquet are`);
  }

  csv(...paths: string[]): DataFrame {
    return this.readText("csv", paths);
  }

  json(...paths: string[]): DataFrame {
    return this.readText("json", paths);
  }

  parquet(...paths: string[]): DataFrame {
    const options = new ReadOptions(this.given, "parquet", "mergeSchema");
    if (this.type)
      throw new UnsupportedOperationException("A schema is not supported for parquet, whose files have their own");
    const files = this.list(paths, "Parquet");
    const sampled = options.flag("mergeSchema") ? files : files.slice(0, 1);
    const footers = sampled.map((file) => readFooter(file, true, this.context.driver.settings.maxBlockSize));
    const keys = keyColumnsOf(files, true);
    const tag = withKeys(mergedType(sampled, footers), keys);
    this.skipIds(IDS_FOR_SCHEMA.parquet[0]);
    const read = parquetReader({ tag, keys, isForRows: true }) as Reader<Row, InputFile>;
    return new DataFrame(this.context, tag, { files, isSplittable: () => true, read });
  }

  [SHOW](): string {
    return identityOf(this);
  }

  private readText(format: "csv" | "json", paths: string[]): DataFrame {
    const { context, type: schema } = this;
    const options = new ReadOptions(this.given, format, format === "csv" ? CSV_READ_OPTIONS : JSON_READ_OPTIONS);
    const listed = this.list(paths, schema ? undefined : format.toUpperCase());
    const files = remarking(context, (remarks) => describeTextFiles(listed, options.encodingChoice, remarks));
    const keys = keyColumnsOf(files, true);
    const [own, scan]: [Tag, Scan<unknown[], InputFile>] = (format === "csv" ? csvScan : jsonScan)(
      context,
      files,
      options,
      schema,
    );
    const repeated = keys.names.find((name) => own.fields!.includes(name));
    if (repeated)
      throw new AnalysisException(`The column ${repeated} is both in the files' schema and in their folders' names`);
    const ranJob = format === "json" || options.flag("inferSchema");
    if (!schema) this.skipIds(IDS_FOR_SCHEMA[format][Number(options.flag("multiLine"))] - Number(ranJob));
    const type = withKeys(own, keys);
    return new DataFrame(context, type, { ...scan, read: rowReader(scan.read, type, keys) });
  }

  /** `format` is given if the schema must come from the files. */
  private list(paths: string[], format: string | undefined): InputFile[] {
    this.context.driver.requireRunning();
    if (paths.length === 0) throw new IllegalArgumentException("spark.read needs a path");
    try {
      const files = paths.flat().flatMap((path) => locate(path, this.context).list("keyed"));
      if (files.length > 0 || !format) return files;
    } catch (error) {
      if (!(error instanceof InvalidInputException)) throw error;
      throw new AnalysisException(
        `[PATH_NOT_FOUND] Path does not exist: ${/\w+:\/.*/s.exec(error.message)![0].replace(/ matches 0 files$/, "")}.`,
      );
    }
    throw new AnalysisException(`[UNABLE_TO_INFER_SCHEMA] Unable to infer schema for ${format}: there are no files.`);
  }

  private skipIds(count: number): void {
    for (let i = 0; i < count; i++) this.context.driver.nextId("rdd");
  }
}

refuseMembers(DataFrameReader.prototype, "text textFile", "Use sc.textFile.");
refuseMembers(DataFrameReader.prototype, "orc table xml", "It reads csv, json and parquet.");
refuseMembers(DataFrameReader.prototype, "jdbc", "Use sc.sqlQuery.");
