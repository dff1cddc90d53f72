import { userInfo } from "node:os";
import { CollectionAccumulator, DoubleAccumulator, LongAccumulator, type AccumulatorV2 } from "./accumulators.js";
import { Broadcast } from "./broadcast.js";
import { captureCallSite } from "./call-site.js";
import { STAYS_ON_DRIVER } from "./closure/registry.js";
import { SparkConf } from "./conf.js";
import { Driver, JOB_GROUP } from "./driver/driver.js";
import { IllegalStateException, requirement, SparkException } from "./errors.js";
import { TaskContext } from "./executor/task-context.js";
import { inferredTag } from "./inferred-tag.js";
import type { PortableDataStream } from "./io/binary.js";
import type { CsvOptions } from "./io/csv/options.js";
import { fileSystem } from "./io/file-system.js";
import { Configuration, type HadoopArgument, type HadoopClass, type HadoopConf } from "./io/hadoop/configuration.js";
import type { JsonOptions } from "./io/json/read.js";
import type { ParquetOptions } from "./io/parquet/read.js";
import { asUri, childPath, resolvePath } from "./io/paths.js";
import { requireFunction, requireRDD } from "./rdd/api/arguments.js";
import { cassandraTable, type CassandraOptions } from "./rdd/cassandra-rdd.js";
import { storageInfoOf, type RDDInfo } from "./rdd/debug-string.js";
import * as files from "./rdd/file-sources.js";
import type { TextOptions } from "./rdd/file-sources.js";
import * as hadoop from "./rdd/hadoop-sources.js";
import { hbaseTable, type HBaseOptions } from "./rdd/hbase-rdd.js";
import { sqlQuery, type SqlOptions } from "./rdd/jdbc-rdd.js";
import { fileAccessOf } from "./rdd/location.js";
import { EmptyRDD } from "./rdd/parallel-collection-rdd.js";
import { RDD } from "./rdd/rdd.js";
import * as sources from "./rdd/sources.js";
import { fromStream, type StreamOptions } from "./rdd/stream-source.js";
import { union } from "./rdd/union-rdd.js";
import { readSettings } from "./settings.js";
import { StatusTracker } from "./status-tracker.js";
import { identityOf } from "./values/identity.js";
import { optionFrom, type Option } from "./values/option.js";
import { SHOW, type Fields } from "./values/protocols.js";
import type { Inferred, RecordIterator } from "./values/record-iterator.js";
import type { Definition } from "./values/wire.js";

/** The version of Apache Spark whose answers these are. */
export const SPARK_VERSION = "3.5.10";

const HADOOP_PREFIX = "spark.hadoop.";
const LOG_LEVELS = ["ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN"];

export interface ObjectFileOptions {
  readonly minPartitions?: number;
  /** The classes whose instances the files hold. The shell adds all that it has defined. */
  readonly classes?: readonly Definition[];
}

/** An array literal given as a collection is a list of records, and any array inside it may be a tuple. */
type Collection<T> = readonly T[] | Iterable<T>;

let defaults = new SparkConf();
let active: SparkContext | undefined;

/** Settings for every context made from now on, as `spark-submit`'s flags are. */
export function setDefaultConf(conf: SparkConf): void {
  defaults = conf;
}

/** The way in to the engine: it makes RDDs, and runs their jobs on its executors. */
export class SparkContext {
  /** @internal */
  readonly driver: Driver;
  readonly statusTracker: StatusTracker;
  readonly startTime = Date.now();
  /** What readers and writers take their Hadoop settings from. It starts with those that have the prefix `spark.hadoop.`. */
  readonly hadoopConfiguration = new Configuration();
  private readonly conf: SparkConf;

  /** With no master given, it is `local[*]`. */
  constructor(conf?: SparkConf);
  constructor(master: string, appName?: string, conf?: SparkConf);
  constructor(masterOrConf?: string | SparkConf, appName?: string, conf?: SparkConf) {
    if (TaskContext.get()) throw new SparkException("SparkContext should only be created and accessed on the driver.");
    const given = typeof masterOrConf === "string" ? conf : masterOrConf;
    if (given !== undefined && !(given instanceof SparkConf))
      throw new TypeError("SparkContext takes a master URL or a SparkConf");
    this.conf = defaults.clone().setAll(given?.getAll() ?? []);
    if (typeof masterOrConf === "string") this.conf.setMaster(masterOrConf);
    if (appName !== undefined) this.conf.setAppName(appName);
    this.conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "spark-shell-ts");
    for (const [key, value] of this.conf.getAll())
      if (key.startsWith(HADOOP_PREFIX)) this.hadoopConfiguration.set(key.slice(HADOOP_PREFIX.length), value);
    this.driver = new Driver(readSettings(this.conf));
    this.statusTracker = new StatusTracker(this.driver);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    active = this;
  }

  /** The last context made, if it still runs, or else a new one. */
  static getOrCreate(conf?: SparkConf): SparkContext {
    return active && !active.isStopped ? active : new SparkContext(conf);
  }

  get master(): string {
    return this.conf.get("spark.master");
  }

  get appName(): string {
    return this.conf.get("spark.app.name");
  }

  get applicationId(): string {
    return this.driver.application?.id ?? `local-${this.startTime}`;
  }

  get sparkUser(): string {
    return process.env.SPARK_USER ?? userInfo().username;
  }

  /** The local engine has no web UI, as Spark has none with `spark.ui.enabled=false`. */
  get uiWebUrl(): Option<string> {
    return optionFrom(this.driver.application?.uiWebUrl ?? undefined);
  }

  get version(): string {
    return this.driver.application?.version ?? SPARK_VERSION;
  }

  get isLocal(): boolean {
    return this.driver.settings.spark?.isLocal ?? true;
  }

  get isStopped(): boolean {
    return this.driver.isStopped;
  }

  get defaultParallelism(): number {
    return this.running().driver.defaultParallelism;
  }

  get defaultMinPartitions(): number {
    return this.running().driver.defaultMinPartitions;
  }

  /** A copy of the settings. */
  getConf(): SparkConf {
    return this.conf.clone();
  }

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
    return files.objectFile(this.running(), path, minPartitions, [...this.driver.definedClasses(), ...classes]);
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

  /** A read-only value that each executor gets once. */
  broadcast<T>(value: T): Broadcast<T> {
    requirement(
      !(value instanceof RDD),
      "Can not directly broadcast RDDs; instead, call collect() and broadcast the result.",
    );
    return new Broadcast(this.running().driver.nextId("broadcast"), value);
  }

  /** A registered accumulator of whole numbers. */
  longAccumulator(name?: string): LongAccumulator {
    return this.registered(new LongAccumulator(), name);
  }

  /** A registered accumulator of doubles. */
  doubleAccumulator(name?: string): DoubleAccumulator {
    return this.registered(new DoubleAccumulator(), name);
  }

  /** A registered accumulator that lists what it is given. */
  collectionAccumulator<T = unknown>(name?: string): CollectionAccumulator<T> {
    return this.registered(new CollectionAccumulator<T>(), name);
  }

  /** Lets tasks use an accumulator of the user's own class. */
  register(accumulator: AccumulatorV2<never, unknown>, name?: string): void {
    if (accumulator.isRegistered()) throw new IllegalStateException("Cannot register an Accumulator twice.");
    accumulator.registration = { id: this.driver.nextId("accumulator"), name };
  }

  /** Calls `f` with each partition, or with the listed ones, and gives its results. */
  runJob<T, U extends Inferred>(
    rdd: RDD<T>,
    f: (records: RecordIterator<T>, context: TaskContext) => U | Promise<U>,
    partitions?: Iterable<number>,
  ): U[] {
    return this.driver.runJob({
      rdd: requireRDD(rdd, "runJob"),
      action: { over: requireFunction(f, "runJob") },
      partitions: partitions && [...partitions],
    });
  }

  /** Sets the folder that checkpoints go under. */
  setCheckpointDir(directory: string): void {
    const folder = childPath(resolvePath(directory, fileAccessOf(this)), crypto.randomUUID());
    fileSystem.makeFolder(folder);
    this.driver.checkpointDirectory = folder;
  }

  /** The folder that this context's checkpoints go in. */
  getCheckpointDir(): Option<string> {
    return optionFrom(this.driver.checkpointDirectory).map(asUri);
  }

  /** The persisted RDDs that can still be reached, by id. */
  getPersistentRDDs(): Map<number, RDD<unknown>> {
    const owners = this.driver.cleaner.liveLeases().map(({ owner }) => owner);
    return new Map(
      owners
        .filter((owner) => owner instanceof RDD)
        .sort((a, b) => a.id - b.id)
        .map((rdd) => [rdd.id, rdd]),
    );
  }

  /** How much of each persisted RDD is cached, for those that have any part cached. */
  getRDDStorageInfo(): RDDInfo[] {
    return [...this.getPersistentRDDs().values()]
      .map(storageInfoOf)
      .filter(({ numCachedPartitions }) => numCachedPartitions > 0);
  }

  /** Sets a property that tasks read with `TaskContext.get().getLocalProperty`. Null removes it. */
  setLocalProperty(key: string, value: string | null): void {
    if (value === null) this.driver.properties.delete(key);
    else this.driver.properties.set(key, value);
  }

  /** A property's value, or null. */
  getLocalProperty(key: string): string | null {
    return this.driver.properties.get(key) ?? null;
  }

  /** Describes the jobs that follow. */
  setJobDescription(description: string | null): void {
    this.setLocalProperty("spark.job.description", description);
  }

  /** Puts the jobs that follow in a group, to be cancelled together. */
  setJobGroup(groupId: string, description: string | null = null): void {
    this.setLocalProperty(JOB_GROUP, groupId);
    this.setJobDescription(description);
  }

  /** Puts the jobs that follow in no group. */
  clearJobGroup(): void {
    this.setLocalProperty(JOB_GROUP, null);
    this.setJobDescription(null);
  }

  /** Cancels one job. */
  cancelJob(id: number, reason: string = ""): void {
    this.running().driver.client.call("cancel", { id }, reason);
  }

  /** Cancels a group's jobs. */
  cancelJobGroup(group: string): void {
    this.running().driver.client.call("cancel", { group }, `part of cancelled job group ${group}`);
  }

  /** Cancels every job. */
  cancelAllJobs(): void {
    this.driver.cancelAllJobs();
  }

  /** Ends an executor as a crash would. Its blocks are lost, and a new executor takes its place. */
  killExecutor(id: number | string): boolean {
    this.driver.requireLocalEngine("killExecutor");
    return this.running().driver.client.call("killExecutor", Number(id));
  }

  /** Sets the level of Spark's log. The local engine writes none. */
  setLogLevel(level: string): void {
    requirement(
      LOG_LEVELS.includes(level.toUpperCase()),
      `Supplied level ${level} did not match one of: ${LOG_LEVELS.join(",")}`,
    );
    if (this.driver.settings.spark) this.running().driver.client.call("setLogLevel", level);
  }

  /** Cancels every job, ends the executors, and removes the scratch files. */
  stop(): void {
    this.driver.stop();
  }

  toString(): string {
    return identityOf(this);
  }

  [SHOW](): string {
    return identityOf(this);
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a SparkContext: make the RDD or read the value outside the function";
  }

  private running(): this {
    this.driver.requireRunning();
    return this;
  }

  private registered<A extends AccumulatorV2<never, unknown>>(accumulator: A, name: string | undefined): A {
    this.register(accumulator, name);
    return accumulator;
  }
}
