import { userInfo } from "node:os";
import { CollectionAccumulator, DoubleAccumulator, LongAccumulator, type AccumulatorV2 } from "./accumulators.js";
import { Broadcast } from "./broadcast.js";
import { STAYS_ON_DRIVER } from "./closure/registry.js";
import { SparkConf } from "./conf.js";
import { ContextSources } from "./context-sources.js";
import { Driver, JOB_GROUP } from "./driver/driver.js";
import { IllegalStateException, requirement, SparkException } from "./errors.js";
import { TaskContext } from "./executor/task-context.js";
import { fileSystem } from "./io/file-system.js";
import { Configuration } from "./io/hadoop/configuration.js";
import { asUri, childPath, resolvePath } from "./io/paths.js";
import { requireFunction, requireRDD } from "./rdd/api/arguments.js";
import { storageInfoOf, type RDDInfo } from "./rdd/debug-string.js";
import { fileAccessOf } from "./rdd/location.js";
import { RDD } from "./rdd/rdd.js";
import { readSettings } from "./settings.js";
import { StatusTracker } from "./status-tracker.js";
import { identityOf } from "./values/identity.js";
import { optionFrom, type Option } from "./values/option.js";
import { SHOW } from "./values/protocols.js";
import type { Inferred, RecordIterator } from "./values/record-iterator.js";

/** The version of Apache Spark whose answers these are. */
export const SPARK_VERSION = "3.5.10";

const HADOOP_PREFIX = "spark.hadoop.";
const LOG_LEVELS = ["ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN"];

let defaults = new SparkConf();
let active: SparkContext | undefined;

/** Settings for every context made from now on, as `spark-submit`'s flags are. */
export function setDefaultConf(conf: SparkConf): void {
  defaults = conf;
}

/** The way in to the engine: it makes RDDs, and runs their jobs on its executors. */
export class SparkContext extends ContextSources {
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
    super();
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

  override toString(): string {
    return identityOf(this);
  }

  [SHOW](): string {
    return identityOf(this);
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a SparkContext: make the RDD or read the value outside the function";
  }

  protected override running(): this {
    this.driver.requireRunning();
    return this;
  }

  private registered<A extends AccumulatorV2<never, unknown>>(accumulator: A, name: string | undefined): A {
    this.register(accumulator, name);
    return accumulator;
  }
}
