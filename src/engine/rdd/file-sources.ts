// The RDDs that a SparkContext makes of text, CSV, JSON, Parquet and object files.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { inferredTag } from "../inferred-tag.js";
import { CSV_OPTIONS, type CsvOptions } from "../io/csv/options.js";
import { readCsv } from "../io/csv/read.js";
import { isSplittableCsv } from "../io/csv/rows.js";
import { planTable, tagOfTable, type Table, type TableFile } from "../io/csv/table.js";
import { encodingNamed } from "../io/encodings.js";
import { hasPlainPositions, positionedRecords } from "../io/hadoop/text-records.js";
import {
  isSplittableJson,
  JSON_OPTIONS,
  planJson,
  readJson,
  type JsonFile,
  type JsonOptions,
} from "../io/json/read.js";
import type { InputFile } from "../io/listing.js";
import { readObjects, refuseEmptyObjectFile } from "../io/object-file.js";
import { checkOptions, COUNT, TEXT } from "../io/options.js";
import {
  PARQUET_OPTIONS,
  planParquet,
  readParquet,
  type ParquetOptions,
  type ParquetTable,
} from "../io/parquet/read.js";
import { isRemote } from "../io/paths.js";
import { describeTextFiles, isSplittableText, type EncodingChoice, type TextFile } from "../io/text-files.js";
import { readLines } from "../io/text-input.js";
import { Remarks } from "../io/warnings.js";
import { STRING, type Tag } from "../values/tag.js";
import type { Definition } from "../values/wire.js";
import { FileScanRDD, HadoopRDD, remarking, WholeTextFileRDD, type InputFormat } from "./hadoop-rdd.js";
import { JvmHadoopRDD, needsHadoopFileSystem } from "./jvm-hadoop-rdd.js";
import { locate, type Location } from "./location.js";
import { stepped } from "./map-partitions-rdd.js";
import type { RDD } from "./rdd.js";
import { identity } from "./task-functions.js";

export interface TextOptions {
  readonly minPartitions?: number;
  /** Such as "windows-1252" or "gbk". Found from each file if left out. */
  readonly encoding?: string;
}

export const RECORD_DELIMITER = "textinputformat.record.delimiter";
/** A footer that a compiler only peeks at is no longer than this. */
const PEEKED_BYTES = 16 * 2 ** 20;

export const choiceOf = ({ encoding }: TextOptions): EncodingChoice =>
  encoding === undefined ? {} : { encoding: encodingNamed(encoding) };

export const textInput = shippable(
  (choice: EncodingChoice, delimiter: string | undefined): InputFormat<string, TextFile> => ({
    describe: (files, remarks) => describeTextFiles(files, choice, remarks),
    isSplittable: delimiter ? hasPlainPositions : isSplittableText,
    *read(split, context) {
      if (!delimiter) return yield* readLines(split, context);
      for (const records of positionedRecords(split, delimiter, context)) yield records.map(([, text]) => text);
    },
  }),
);

export const objectInput = shippable((classes: Definition[]): InputFormat<unknown> => ({
  describe: (files) => (files.forEach(refuseEmptyObjectFile), files),
  // A split finds its first frame by hopping along all before it, which over a network is a request for each.
  isSplittable: ({ path }) => !isRemote(path),
  read: (split, context) => readObjects(split, classes, context),
}));

export const csvInput = shippable((table: Table, options: CsvOptions): InputFormat<unknown, TableFile> => ({
  describe: (files) => files as TableFile[],
  isSplittable: isSplittableCsv,
  read: (split, context) => readCsv(split, table, options, context),
}));

export const jsonInput = shippable((options: JsonOptions): InputFormat<unknown, JsonFile> => ({
  describe: (files) => files as JsonFile[],
  isSplittable: isSplittableJson,
  read: (split, context) => readJson(split, options, context),
}));

export const parquetReader = shippable(
  (table: ParquetTable): InputFormat<unknown>["read"] =>
    (split, context) =>
      readParquet(split, table, context),
);

/** In Spark a second RDD takes the records out of Hadoop's classes. */
export function unwrapped<T>(source: RDD<unknown>, convert: (record: never) => unknown = identity): RDD<T> {
  return stepped(source, "map", convert, source.elementTag);
}

function textOptions(
  operation: string,
  first: number | TextOptions | undefined,
  second: TextOptions = {},
): TextOptions {
  const check = (options: TextOptions): TextOptions =>
    checkOptions(options, { minPartitions: COUNT, encoding: TEXT }, operation);
  return typeof first === "object"
    ? check(first)
    : { ...check(second), ...(first !== undefined && { minPartitions: first }) };
}

export function textFile(
  context: SparkContext,
  path: string,
  first?: number | TextOptions,
  second?: TextOptions,
): RDD<string> {
  const { hadoopConfiguration: conf, defaultMinPartitions } = context;
  const options = textOptions("textFile", first, second);
  const { minPartitions = defaultMinPartitions, encoding } = options;
  const format = textInput(choiceOf(options), conf.get(RECORD_DELIMITER) || undefined);
  const byHadoop = { format: "org.apache.hadoop.mapred.TextInputFormat", paths: path, minPartitions, conf };
  // Hadoop reads only UTF-8.
  const source =
    encoding === undefined && needsHadoopFileSystem(context, path)
      ? new JvmHadoopRDD(context, { ...byHadoop, dropsKeys: true }, STRING)
      : new HadoopRDD(context, locate(path, context), minPartitions, format, STRING);
  return unwrapped<string>(source).setName(source.name!);
}

export function wholeTextFiles(
  context: SparkContext,
  path: string,
  first?: number | TextOptions,
  second?: TextOptions,
): RDD<[string, string]> {
  const options = textOptions("wholeTextFiles", first, second);
  const location = locate(path, context);
  const source = new WholeTextFileRDD(
    context,
    location,
    options.minPartitions ?? context.defaultMinPartitions,
    choiceOf(options),
  );
  return unwrapped<[string, string]>(source).setName(source.name!);
}

export function objectFile<T>(
  context: SparkContext,
  path: string,
  minPartitions: number,
  classes: Definition[],
): RDD<T> {
  const location = locate(path, context);
  return unwrapped(new HadoopRDD(context, location, minPartitions, objectInput(classes), inferredTag("objectFile")));
}

type Plan<File extends InputFile> = [tag: Tag, files: File[], format: InputFormat<unknown, File>];

const withCount = <Options>(given: number | Options): Options =>
  typeof given === "number" ? ({ minPartitions: given } as Options) : given;

function planCsvFile(location: Location, given: CsvOptions, remarks: Remarks): Plan<TableFile> {
  const options = structuredClone(checkOptions(given, CSV_OPTIONS, "csvFile"));
  const [table, files] = planTable(
    describeTextFiles(location.list("refuse"), choiceOf(options), remarks),
    options,
    remarks,
  );
  return [tagOfTable(table), files, csvInput(table, options)];
}

function planJsonFile(location: Location, given: JsonOptions, remarks: Remarks): Plan<JsonFile> {
  const options = { ...checkOptions(given, JSON_OPTIONS, "jsonFile") };
  return [
    ...planJson(describeTextFiles(location.list("refuse"), choiceOf(options), remarks), options),
    jsonInput(options),
  ];
}

function planned<T, Options extends TextOptions, File extends InputFile>(
  context: SparkContext,
  path: string,
  options: Options,
  plan: (location: Location, options: Options, remarks: Remarks) => Plan<File>,
): RDD<T> {
  const location = locate(path, context);
  const [tag, files, format] = remarking(context, (remarks) => plan(location, options, remarks));
  return new HadoopRDD(context, location, options.minPartitions ?? context.defaultMinPartitions, format, tag).over(
    files,
  ) as RDD<T>;
}

export function csvFile<T>(context: SparkContext, path: string, options: number | CsvOptions): RDD<T> {
  return planned(context, path, withCount(options), planCsvFile);
}

export function jsonFile<T>(context: SparkContext, path: string, options: number | JsonOptions): RDD<T> {
  return planned(context, path, withCount(options), planJsonFile);
}

function planParquetFile(
  location: Location,
  options: ParquetOptions,
  maxBlockSize: number,
): ReturnType<typeof planParquet> {
  return planParquet(location.list("keyed"), checkOptions(options, PARQUET_OPTIONS, "parquetFile"), maxBlockSize);
}

export function parquetFile<T>(context: SparkContext, path: string, options: ParquetOptions): RDD<T> {
  const location = locate(path, context);
  const [table, splits] = planParquetFile(location, options, context.driver.settings.maxBlockSize);
  const groups = splits.map((split) => [split]);
  return new FileScanRDD(
    context,
    location,
    groups,
    parquetReader(table),
    table.tag,
    "each row group is a partition",
  ) as RDD<T>;
}

/** Nothing if the files cannot be read yet. The call itself will say why. */
export function recordTypeOf(operation: string, path: unknown, options: unknown = {}): Tag | undefined {
  try {
    const [location, given] = [locate(path as string), withCount(options as object)];
    if (operation === "parquetFile") return planParquetFile(location, given, PEEKED_BYTES)[0].tag;
    return (operation === "csvFile" ? planCsvFile : planJsonFile)(location, given, new Remarks())[0];
  } catch {
    return undefined;
  }
}
