// The RDDs of Hadoop's input formats. A Writable is its plain value here: `Text` is a string, and `IntWritable` a number.
import { shippable } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException, IOException } from "../errors.js";
import { inferredTag } from "../inferred-tag.js";
import { fixedLengthRecords, requireWholeRecords, type PortableDataStream } from "../io/binary.js";
import {
  Configuration,
  hadoopName,
  requireNative,
  sortArguments,
  type HadoopConf,
} from "../io/hadoop/configuration.js";
import { readSequenceFile, sequenceTagOf } from "../io/hadoop/sequence-file.js";
import { hasPlainPositions, positionedRecords } from "../io/hadoop/text-records.js";
import { findWritable } from "../io/hadoop/writables.js";
import type { InputFile } from "../io/listing.js";
import { BLOCK_SIZE, type SplitSize } from "../io/splits.js";
import { describeTextFiles, type TextFile } from "../io/text-files.js";
import type { Pair } from "../values/pair.js";
import { ClassCastException } from "../values/row.js";
import { ANY, argumentOf, arrayOf, LONG, STRING, tagNamed, tupleOf, type Tag } from "../values/tag.js";
import { RECORD_DELIMITER, unwrapped } from "./file-sources.js";
import { BinaryFileRDD, HadoopRDD, NewHadoopRDD, type InputFormat } from "./hadoop-rdd.js";
import { JvmHadoopRDD, JvmNewHadoopRDD, needsHadoopFileSystem } from "./jvm-hadoop-rdd.js";
import { locate, type Location } from "./location.js";
import type { RDD } from "./rdd.js";

const INPUT_FORMATS = ["TextInputFormat", "KeyValueTextInputFormat", "SequenceFileInputFormat"] as const;
const isOurs = (format: string): boolean => (INPUT_FORMATS as readonly string[]).includes(format);
const INPUT_PATHS = "mapreduce.input.fileinputformat.inputdir";

/** With a separator, each record is cut at the first one into a key and a value. Without, its key is its position. */
export const textPairInput = shippable(
  (delimiter: string | undefined, separator: string | undefined): InputFormat<Pair, TextFile> => ({
    describe: (files, remarks) => describeTextFiles(files, {}, remarks),
    isSplittable: hasPlainPositions,
    *read(split, context) {
      for (const records of positionedRecords(split, delimiter, context)) {
        yield separator === undefined
          ? records
          : records.map(([, text]): Pair => {
              const at = text.indexOf(separator);
              return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + separator.length)];
            });
      }
    },
  }),
);

export const sequenceInput = shippable((classes: readonly string[]): InputFormat<Pair> => ({
  describe: (files) => files,
  isSplittable: () => true,
  read: (split, context) => readSequenceFile(split, classes, context),
}));

export const fixedLengthInput = shippable((length: number): InputFormat<Buffer> => ({
  describe: (files) => (files.forEach((file) => requireWholeRecords(file, length)), files),
  isSplittable: () => true,
  read: (split, context) => fixedLengthRecords(split, length, context),
}));

/** What was inferred, with what it leaves open taken from what the format gives. */
function completed(inferred: Tag, actual: () => Tag): Tag {
  const isOpen = (side: number): boolean => ["Any", "Number"].includes(argumentOf(inferred, side).name);
  const found = isOpen(0) || isOpen(1) ? actual() : inferred;
  return tupleOf(...[0, 1].map((side) => argumentOf(isOpen(side) ? found : inferred, side)));
}

/** As in Spark, a missing or bad file is an error only when a job reads it. */
function peekAtSequenceFile(location: Location): Tag {
  try {
    return sequenceTagOf(location.list("refuse")[0]);
  } catch {
    return ANY;
  }
}

function splitSizeIn(conf: Configuration): SplitSize {
  const bound = (name: string, fallback: number): number =>
    conf.getInt(`mapreduce.input.fileinputformat.split.${name}`, fallback);
  const [least, most] = [bound("minsize", 1), bound("maxsize", Number.MAX_SAFE_INTEGER)];
  return ({ blockSize = BLOCK_SIZE }) => Math.max(1, least, Math.min(most, blockSize));
}

function formatOf(
  format: string,
  classes: string[],
  conf: Configuration,
  location: Location,
): [InputFormat<Pair, never>, () => Tag] {
  if (format === "SequenceFileInputFormat")
    return [sequenceInput(classes) as InputFormat<Pair, never>, () => peekAtSequenceFile(location)];
  const hasPositions = format === "TextInputFormat";
  const own = [hasPositions ? "LongWritable" : "Text", "Text"];
  if (classes.some((given, i) => given !== own[i]))
    throw new ClassCastException(`${format} gives pairs of ${own.join(" and ")}, not of ${classes.join(" and ")}`);
  const separator =
    conf.get("mapreduce.input.keyvaluelinerecordreader.key.value.separator") ??
    conf.get("key.value.separator.in.input.line", "\t");
  const input = textPairInput(conf.get(RECORD_DELIMITER) || undefined, hasPositions ? undefined : separator[0]);
  return [input as InputFormat<Pair, never>, () => tupleOf(hasPositions ? LONG : STRING, STRING)];
}

function hasForeignSequenceFile(location: Location): boolean {
  let first: InputFile | undefined;
  try {
    [first] = location.list("refuse");
    return !sequenceTagOf(first);
  } catch {
    return Boolean(first?.size);
  }
}

/** Whether the Spark engine leaves the reading to Hadoop. What our own readers can read, they read on both engines. */
function needsJvm(context: SparkContext, format: string, paths: string | null, conf: Configuration): boolean {
  if (!context.driver.settings.spark || format === undefined) return false;
  if (!isOurs(format) || needsHadoopFileSystem(context, paths)) return true;
  return format === "SequenceFileInputFormat" && paths !== null && hasForeignSequenceFile(locate(paths, context, conf));
}

function tagInJvm(format: string, classes: string[]): Tag {
  const own =
    { TextInputFormat: ["LongWritable", "Text"], KeyValueTextInputFormat: ["Text", "Text"] }[format] ?? classes;
  const sides = [0, 1].map((side) => findWritable(own[side])?.tagName ?? "");
  return tupleOf(
    ...sides.map((name) => (/^(Int|Long|Double|Float|Boolean|String)$/.test(name) ? tagNamed(name) : ANY)),
  );
}

/** With no path, the settings name the files. */
export function hadoopInput<T>(
  context: SparkContext,
  operation: string,
  path: string | undefined,
  args: unknown[],
): RDD<T> {
  const inferred = inferredTag(operation);
  const {
    classes: [written, ...writables],
    count = context.defaultMinPartitions,
    conf = context.hadoopConfiguration,
  } = sortArguments(args, operation);
  const isOfSettings = operation.endsWith("RDD");
  const paths = isOfSettings ? (conf.get(INPUT_PATHS) ?? conf.get("mapred.input.dir")) : path!;
  const [name, classes] = [written && hadoopName(written), writables.map(hadoopName)];
  const isNewApi = operation.startsWith("new");
  if (needsJvm(context, name, paths, conf)) {
    const home = isOurs(written) ? `org.apache.hadoop.${isNewApi ? "mapreduce.lib.input" : "mapred"}.` : "";
    const input = { format: home + written, paths: paths ?? undefined, minPartitions: count, conf };
    const rdd = new (isNewApi ? JvmNewHadoopRDD : JvmHadoopRDD)<T>(
      context,
      input,
      completed(inferred, () => tagInJvm(name, classes)),
    );
    if (isOfSettings) rdd.name = null;
    return rdd;
  }
  requireNative(name, INPUT_FORMATS, "input format", " For any other, use --engine spark.");
  if (paths === null) throw new IOException(`No input paths specified in job: set ${INPUT_PATHS}`);
  const location = locate(paths, context, conf);
  const [format, actual] = formatOf(name, classes, conf, location);
  const tag = completed(inferred, actual);
  const rdd = isNewApi
    ? new NewHadoopRDD(context, location, splitSizeIn(conf), format, tag)
    : new HadoopRDD(context, location, count, format, tag);
  if (isOfSettings) rdd.name = null;
  return rdd as RDD<unknown> as RDD<T>;
}

export function sequenceFile<T>(context: SparkContext, path: string, args: unknown[]): RDD<T> {
  const source = hadoopInput<T>(context, "sequenceFile", path, ["SequenceFileInputFormat", ...args]);
  return typeof args[0] === "string" ? source : unwrapped(source);
}

export function binaryFiles(
  context: SparkContext,
  path: string,
  minPartitions: number,
): RDD<[string, PortableDataStream]> {
  return new BinaryFileRDD(context, locate(path, context), minPartitions);
}

export function binaryRecords(
  context: SparkContext,
  path: string,
  length: number,
  given?: HadoopConf,
  convert?: (bytes: Buffer) => unknown,
): RDD<Buffer> {
  const { maxBlockSize } = context.driver.settings;
  if (!Number.isInteger(length) || length < 1 || length > maxBlockSize)
    throw new IllegalArgumentException(
      `A record's length must be from 1 to ${maxBlockSize} (spark.files.maxBlockSize), but is ${length}`,
    );
  const conf = new Configuration(given ?? context.hadoopConfiguration);
  const unrounded = splitSizeIn(conf);
  const splitSize: SplitSize = (file) => Math.max(1, Math.floor(unrounded(file) / length)) * length;
  return unwrapped(
    new NewHadoopRDD(
      context,
      locate(path, context, conf),
      splitSize,
      fixedLengthInput(length),
      arrayOf(tagNamed("Byte")),
    ),
    convert,
  );
}
