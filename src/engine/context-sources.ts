import { captureCallSite } from "./call-site.js";
import type { SparkContext } from "./context.js";
import { inferredTag } from "./inferred-tag.js";
import type { PortableDataStream } from "./io/binary.js";
import type { CsvOptions } from "./io/csv/options.js";
import type { HadoopArgument, HadoopClass, HadoopConf } from "./io/hadoop/configuration.js";
import type { JsonOptions } from "./io/json/read.js";
import type { ParquetOptions } from "./io/parquet/read.js";
import { requireRDD } from "./rdd/api/arguments.js";
import { cassandraTable, type CassandraOptions } from "./rdd/cassandra-rdd.js";
import * as files from "./rdd/file-sources.js";
import type { TextOptions } from "./rdd/file-sources.js";
import * as hadoop from "./rdd/hadoop-sources.js";
import { hbaseTable, type HBaseOptions } from "./rdd/hbase-rdd.js";
import { sqlQuery, type SqlOptions } from "./rdd/jdbc-rdd.js";
import { EmptyRDD } from "./rdd/parallel-collection-rdd.js";
import type { RDD } from "./rdd/rdd.js";
import * as sources from "./rdd/sources.js";
import { fromStream, type StreamOptions } from "./rdd/stream-source.js";
import { union } from "./rdd/union-rdd.js";
import type { Fields } from "./values/protocols.js";
import type { Inferred } from "./values/record-iterator.js";
import type { Definition } from "./values/wire.js";

export interface ObjectFileOptions {
  readonly minPartitions?: number;
  /** The classes whose instances the files hold. The shell adds all that it has defined. */
  readonly classes?: readonly Definition[];
}

/** An array literal given as a collection is a list of records, and any array inside it may be a tuple. */
type Collection<T> = readonly T[] | Iterable<T>;

/** The methods of `SparkContext` that make an RDD. */
export abstract class ContextSources {
  abstract readonly defaultParallelism: number;
  abstract readonly defaultMinPartitions: number;

  /** The context, unless it is stopped. */
  protected abstract running(): SparkContext;

  /** An RDD of an array's, a range's or another iterable's elements, in `numSlices` partitions. */
  parallelize<T extends Inferred>(data: Collection<T>, numSlices: number = this.defaultParallelism): RDD<T> {
    return sources.parallelize(this.running(), data, numSlices, inferredTag("parallelize"));
  }

  /** As `parallelize`. With preferred locations, each element is a partition. */
  makeRDD<T extends Inferred>(
    data: Collection<T>,
    slices: number | { preferredLocations: readonly (readonly string[])[] } = this.defaultParallelism,
  ): RDD<T> {
    const locations = typeof slices === "object" ? slices.preferredLocations : undefined;
    return sources.parallelize(
      this.running(),
      data,
      locations ? Math.max(1, locations.length) : (slices as number),
      inferredTag("makeRDD"),
      locations,
    );
  }

  /** The whole numbers from `start` up to, but without, `end`. With one argument, from 0. */
  range(start: number, end?: number, step: number = 1, numSlices: number = this.defaultParallelism): RDD<number> {
    return sources.rangeRDD(this.running(), end === undefined ? 0 : start, end ?? start, step, numSlices);
  }

  /** An RDD with no partitions. */
  emptyRDD<T = never>(): RDD<T> {
    return new EmptyRDD<T>(this.running(), [], inferredTag("emptyRDD"));
  }

  /** The lines of files, folders and globs, listed with commas. Files that end in .gz or .bz2 are decompressed. */
  textFile(path: string, minPartitions?: number | TextOptions, options?: TextOptions): RDD<string> {
    return files.textFile(this.running(), path, minPartitions, options);
  }

  /** Each file as a pair of its path and its text. */
  wholeTextFiles(path: string, minPartitions?: number | TextOptions, options?: TextOptions): RDD<[string, string]> {
    return files.wholeTextFiles(this.running(), path, minPartitions, options);
  }

  /** Rows as objects, named by the header. It reads the start of each file at once, to find its layout and types. */
  csvFile<T = Fields>(path: string, options: number | CsvOptions = {}): RDD<T> {
    return files.csvFile(this.running(), path, options);
  }

  /** The values of JSON Lines, the elements of a file that is one array, or the one object that a file is. */
  jsonFile<T = Fields>(path: string, options: number | JsonOptions = {}): RDD<T> {
    return files.jsonFile(this.running(), path, options);
  }

  /** Rows as objects, in a partition for each row group. Folders named `key=value` are columns too. */
  parquetFile<T = Fields>(path: string, options: ParquetOptions = {}): RDD<T> {
    return files.parquetFile(this.running(), path, options);
  }

  /** @internal The type of the records that one of those three would give, for a compiler that has the arguments. */
  static readonly recordTypeOf = files.recordTypeOf;

  /** The records that `saveAsObjectFile` or a checkpoint wrote. */
  objectFile<T = unknown>(path: string, options: number | ObjectFileOptions = {}): RDD<T> {
    const { minPartitions = this.defaultMinPartitions, classes = [] } =
      typeof options === "number" ? { minPartitions: options } : options;
    return files.objectFile(this.running(), path, minPartitions, [
      ...this.running().driver.definedClasses(),
      ...classes,
    ]);
  }

  /** Each file as a pair of its path and a way to read its bytes. */
  binaryFiles(path: string, minPartitions: number = this.defaultMinPartitions): RDD<[string, PortableDataStream]> {
    return hadoop.binaryFiles(this.running(), path, minPartitions);
  }

  /** Files cut into records of `recordLength` bytes. */
  binaryRecords(
    path: string,
    recordLength: number,
    conf?: HadoopConf,
    /** @internal */ convert?: (bytes: Buffer) => unknown,
  ): RDD<Buffer> {
    return hadoop.binaryRecords(this.running(), path, recordLength, conf, convert);
  }

  /** The pairs in Hadoop SequenceFiles. If the key's and the value's classes are named, the files must have them. */
  sequenceFile<K = unknown, V = unknown>(path: string, minPartitions?: number): RDD<[K, V]>;
  sequenceFile<K = unknown, V = unknown>(
    path: string,
    keyClass: HadoopClass,
    valueClass: HadoopClass,
    minPartitions?: number,
  ): RDD<[K, V]>;
  sequenceFile<K, V>(path: string, ...rest: unknown[]): RDD<[K, V]> {
    return hadoop.sequenceFile(this.running(), path, rest);
  }

  /** The pairs of one of Hadoop's input formats. The key's and the value's classes, and `minPartitions`, may follow. */
  hadoopFile<K = unknown, V = unknown>(path: string, inputFormat: HadoopClass, ...rest: HadoopArgument[]): RDD<[K, V]> {
    return hadoop.hadoopInput(this.running(), "hadoopFile", path, [inputFormat, ...rest]);
  }

  /** As `hadoopFile`, with a `Configuration` in place of `minPartitions`. */
  newAPIHadoopFile<K = unknown, V = unknown>(
    path: string,
    inputFormat: HadoopClass,
    ...rest: HadoopArgument[]
  ): RDD<[K, V]> {
    return hadoop.hadoopInput(this.running(), "newAPIHadoopFile", path, [inputFormat, ...rest]);
  }

  /** As `hadoopFile`, of the paths in the setting `mapreduce.input.fileinputformat.inputdir`. */
  hadoopRDD<K = unknown, V = unknown>(
    conf: HadoopConf,
    inputFormat: HadoopClass,
    ...rest: HadoopArgument[]
  ): RDD<[K, V]> {
    return hadoop.hadoopInput(this.running(), "hadoopRDD", undefined, [conf, inputFormat, ...rest]);
  }

  /** As `newAPIHadoopFile`, of the paths in the setting `mapreduce.input.fileinputformat.inputdir`. */
  newAPIHadoopRDD<K = unknown, V = unknown>(
    conf: HadoopConf,
    inputFormat: HadoopClass,
    ...rest: HadoopArgument[]
  ): RDD<[K, V]> {
    return hadoop.hadoopInput(this.running(), "newAPIHadoopRDD", undefined, [conf, inputFormat, ...rest]);
  }

  /** A query's rows as objects. With bounds, each partition gives its part of them to the query's two `?`. */
  sqlQuery<T = Fields>(url: string, query: string, options: SqlOptions = {}): RDD<T> {
    return sqlQuery(this.running(), url, query, options);
  }

  /** Each row's key, and its values by `family:qualifier`, through HBase's REST gateway. A region is a partition. */
  hbaseTable(url: string, table: string, options: HBaseOptions = {}): RDD<[string, Map<string, string>]> {
    return hbaseTable(this.running(), "hbaseTable", url, table, options);
  }

  /** As `hbaseTable`, with keys and values as bytes. */
  hbaseBinaryTable(url: string, table: string, options: HBaseOptions = {}): RDD<[Buffer, Map<string, Buffer>]> {
    return hbaseTable(this.running(), "hbaseBinaryTable", url, table, options);
  }

  /** A table's rows as objects, in a partition for each range of tokens. */
  cassandraTable<T = Fields>(keyspace: string, table: string, options: CassandraOptions = {}): RDD<T> {
    return cassandraTable(this.running(), keyspace, table, options);
  }

  /** Reads a stream to its end: the lines of one of bytes or text, or the objects of any other. */
  fromStream<T = string>(stream: AsyncIterable<unknown>, options: StreamOptions = {}): Promise<RDD<T>> {
    return fromStream(this.running(), stream, options, captureCallSite());
  }

  /** The records of all the RDDs, given as an array or one by one. */
  union<T>(rdds: readonly RDD<T>[]): RDD<T>;
  union<T>(...rdds: RDD<T>[]): RDD<T>;
  union<T>(...rdds: (RDD<T> | readonly RDD<T>[])[]): RDD<T> {
    return union(
      this.running(),
      (rdds.flat() as RDD<T>[]).map((rdd) => requireRDD(rdd, "union")),
    );
  }
}
