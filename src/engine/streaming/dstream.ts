import { atCallSite, captureCallSite } from "../call-site.js";
import { STAYS_ON_DRIVER } from "../closure/registry.js";
import { requirement, SparkException } from "../errors.js";
import { announceTag, inferredTag } from "../inferred-tag.js";
import { requireFunction, requireInteger, requireRDD, requireSynchronous } from "../rdd/api/arguments.js";
import type { PartitionerOrCount } from "../rdd/partitioner.js";
import type { RDD } from "../rdd/rdd.js";
import { minus, one, plus, withNullKey, withOne } from "../rdd/task-functions.js";
import { StorageLevel } from "../storage-level.js";
import { formatValue } from "../values/format.js";
import { identityOf } from "../values/identity.js";
import type { Option } from "../values/option.js";
import type { Pair } from "../values/pair.js";
import { SHOW } from "../values/protocols.js";
import type { Growing, Inferred, RecordIterator } from "../values/record-iterator.js";
import { LONG, NULL, tupleOf, type Tag } from "../values/tag.js";
import { BatchSeries, type BatchRule } from "./batches.js";
import { slidingRule, stateRule, type Update } from "./state.js";
import type { StreamingContext } from "./streaming-context.js";
import { Duration, millisecondsIn, Time } from "./time.js";

type Pairs<K, V> = DStream<Pair<K, V>>;
type Reducer<T> = (a: T, b: T) => T;

const RULE = "-".repeat(43);

/** A discretized stream: one RDD for each batch. Its transformations are those of an RDD, done to every batch. */
export class DStream<T> {
  /** @internal */
  readonly series: BatchSeries<T>;

  /** @internal */
  constructor(
    readonly context: StreamingContext,
    rule: BatchRule<T>,
  ) {
    context.requireNotStarted();
    const site = captureCallSite();
    this.series = new BatchSeries({ ...rule, compute: (time) => atCallSite(site, () => rule.compute(time)) });
  }

  /** The time from one of its RDDs to the next. */
  get slideDuration(): Duration {
    return new Duration(this.series.rule.slide);
  }

  map<U extends Inferred>(f: (record: T) => U | Promise<U>): DStream<U> {
    return this.lifted("map", [f]);
  }

  flatMap<U extends Inferred>(f: (record: T) => Iterable<U>): DStream<U> {
    return this.lifted("flatMap", [f]);
  }

  filter(keep: (record: T) => unknown): DStream<T> {
    return this.lifted("filter", [keep]);
  }

  mapPartitions<U extends Inferred>(
    f: (records: RecordIterator<T>) => Iterable<U>,
    preservesPartitioning?: boolean,
  ): DStream<U> {
    return this.lifted("mapPartitions", [f], preservesPartitioning);
  }

  glom(): DStream<T[]> {
    return this.lifted("glom", []);
  }

  repartition(numPartitions: number): DStream<T> {
    return this.lifted("repartition", [], requireInteger(numPartitions, "repartition"));
  }

  /** Any function of each batch's RDD. It runs on the driver. */
  transform<U>(f: (rdd: RDD<T>, time: Time) => RDD<U>): DStream<U> {
    requireSynchronous(f, "transform");
    return this.derived([], (time) => requireRDD(f(this.series.at(time), new Time(time)), "transform's result"));
  }

  transformWith<U, V>(other: DStream<U>, f: (own: RDD<T>, others: RDD<U>, time: Time) => RDD<V>): DStream<V> {
    if (!(other instanceof DStream))
      throw new TypeError("A DStream can be combined only with another. For an RDD, use transform.");
    requireSynchronous(f, "transformWith");
    requirement(other.context === this.context, "Some of the DStreams have different contexts");
    requirement(
      other.series.rule.slide === this.series.rule.slide,
      "Some of the DStreams have different slide durations",
    );
    return this.derived([other.series], (time) =>
      requireRDD(f(this.series.at(time), other.series.at(time), new Time(time)), "transformWith's result"),
    );
  }

  union(other: DStream<T>): DStream<T> {
    return this.transformWith(other, (a, b) => a.union(b));
  }

  /** Each batch as one record, its size. */
  count(): DStream<number> {
    return this.transform((rdd) => rdd.context.parallelize([rdd.count()], 1, ...announceTag("parallelize", LONG)));
  }

  /** Each batch as one record, or as none if it is empty. */
  reduce(f: Reducer<T>): DStream<T> {
    return this.underOneKey().reduceByKey(f, 1).lifted("values", []);
  }

  countByValue(placing?: PartitionerOrCount): DStream<[T, number]> {
    return this.withOnes().reduceByKey(plus, placing);
  }

  mapValues<K, V, U extends Inferred>(this: Pairs<K, V>, f: (value: V) => U): DStream<[K, U]> {
    return this.lifted("mapValues", [f]);
  }

  flatMapValues<K, V, U extends Inferred>(this: Pairs<K, V>, f: (value: V) => Iterable<U>): DStream<[K, U]> {
    return this.lifted("flatMapValues", [f]);
  }

  reduceByKey<K, V>(this: Pairs<K, V>, f: Reducer<V>, placing?: PartitionerOrCount): DStream<[K, V]> {
    return this.lifted("reduceByKey", [f], this.orDefault(placing));
  }

  groupByKey<K, V>(this: Pairs<K, V>, placing?: PartitionerOrCount): DStream<[K, V[]]> {
    return this.lifted("groupByKey", [], this.orDefault(placing));
  }

  combineByKey<K, V, C extends Inferred>(
    this: Pairs<K, V>,
    createCombiner: (value: V) => C,
    mergeValue: (combiner: Growing<C>, value: V) => Growing<C>,
    mergeCombiners: Reducer<Growing<C>>,
    placing?: PartitionerOrCount,
  ): DStream<[K, Growing<C>]> {
    return this.lifted("combineByKey", [createCombiner, mergeValue, mergeCombiners], this.orDefault(placing));
  }

  cogroup<K, V, W>(this: Pairs<K, V>, other: Pairs<K, W>, placing?: PartitionerOrCount): DStream<[K, [V[], W[]]]> {
    return this.transformWith(other, (a, b) => a.cogroup(b, this.orDefault(placing)));
  }

  join<K, V, W>(this: Pairs<K, V>, other: Pairs<K, W>, placing?: PartitionerOrCount): DStream<[K, [V, W]]> {
    return this.transformWith(other, (a, b) => a.join(b, this.orDefault(placing)));
  }

  leftOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    placing?: PartitionerOrCount,
  ): DStream<[K, [V, Option<W>]]> {
    return this.transformWith(other, (a, b) => a.leftOuterJoin(b, this.orDefault(placing)));
  }

  rightOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    placing?: PartitionerOrCount,
  ): DStream<[K, [Option<V>, W]]> {
    return this.transformWith(other, (a, b) => a.rightOuterJoin(b, this.orDefault(placing)));
  }

  fullOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    placing?: PartitionerOrCount,
  ): DStream<[K, [Option<V>, Option<W>]]> {
    return this.transformWith(other, (a, b) => a.fullOuterJoin(b, this.orDefault(placing)));
  }

  /** Every `slide`, the records of the last `length`. */
  window(length: Duration, slide?: Duration): DStream<T> {
    const [lookBack, step] = this.windowOf(length, slide);
    const compute = (time: number): RDD<T> =>
      this.context.sparkContext.union(this.series.between(time - lookBack, time));
    return new DStream(this.context, { parents: [this.series], slide: step, lookBack, compute });
  }

  reduceByWindow(f: Reducer<T>, length: Duration, slide?: Duration): DStream<T> {
    return this.reduce(f).window(length, slide).reduce(f);
  }

  countByWindow(length: Duration, slide?: Duration): DStream<number> {
    const ones = this.transform((rdd) => rdd.map(one, ...announceTag("map", LONG))).underOneKey();
    return ones.reduceByKeyAndWindow(plus, minus, length, slide, 1).lifted("values", []);
  }

  countByValueAndWindow(length: Duration, slide?: Duration, placing?: PartitionerOrCount): DStream<[T, number]> {
    return this.withOnes().reduceByKeyAndWindow(plus, length, slide, placing);
  }

  groupByKeyAndWindow<K, V>(
    this: Pairs<K, V>,
    length: Duration,
    slide?: Duration,
    placing?: PartitionerOrCount,
  ): DStream<[K, V[]]> {
    return this.window(length, slide).groupByKey(placing);
  }

  /** With an inverse, each window is made from the last, and a key that has left it stays, as in Spark. */
  reduceByKeyAndWindow<K, V>(
    this: Pairs<K, V>,
    f: Reducer<V>,
    length: Duration,
    slide?: Duration,
    placing?: PartitionerOrCount,
  ): DStream<[K, V]>;
  reduceByKeyAndWindow<K, V>(
    this: Pairs<K, V>,
    f: Reducer<V>,
    inverse: Reducer<V>,
    length: Duration,
    slide?: Duration,
    placing?: PartitionerOrCount,
  ): DStream<[K, V]>;
  reduceByKeyAndWindow<K, V>(this: Pairs<K, V>, f: Reducer<V>, ...rest: unknown[]): DStream<Pair> {
    const inverse = typeof rest[0] === "function" && (rest.shift() as Reducer<V>);
    const [length, slide, placing] = rest as [Duration, Duration?, PartitionerOrCount?];
    const reduced = this.reduceByKey(f, placing);
    if (!inverse) return reduced.window(length, slide).reduceByKey(f, placing);
    const window = this.windowOf(length, slide);
    return new DStream(
      this.context,
      slidingRule(this.context, reduced.series, [f, inverse], window, this.orDefault(placing)),
    );
  }

  /** Each key's state, which `update` makes anew for every batch. `None` drops the key. */
  updateStateByKey<K, V, S>(this: Pairs<K, V>, update: Update<V, S>, placing?: PartitionerOrCount): DStream<[K, S]> {
    const [f, tag] = [requireSynchronous(update, "updateStateByKey") as never, inferredTag("updateStateByKey")];
    return new DStream(
      this.context,
      stateRule(this.context, this.series, f, this.orDefault(placing), tag) as BatchRule<[K, S]>,
    );
  }

  persist(level: StorageLevel = StorageLevel.MEMORY_ONLY_SER): this {
    this.series.level = level;
    return this;
  }

  cache(): this {
    return this.persist();
  }

  /** Calls `f` on the driver with each batch. */
  foreachRDD(f: (rdd: RDD<T>, time: Time) => unknown): void {
    requireFunction(f, "foreachRDD");
    this.context.addOutput(this.series, (time) => f(this.series.at(time), new Time(time)));
  }

  /** Prints each batch's time and its first records. */
  print(count: number = 10): void {
    requireInteger(count, "print");
    this.foreachRDD((rdd, time) => {
      const lines = rdd.take(count + 1).map((record, i) => (i < count ? formatValue(record, rdd.elementTag) : "..."));
      process.stdout.write([RULE, `Time: ${time}`, RULE, ...lines, "", ""].join("\n"));
    });
  }

  /** Saves each batch in a folder `prefix-TIME.suffix`. */
  saveAsTextFiles(prefix: string, suffix: string = ""): void {
    this.foreachRDD((rdd, time) => rdd.saveAsTextFile(`${prefix}-${time.milliseconds}${suffix && `.${suffix}`}`));
  }

  toString(): string {
    return identityOf(this);
  }

  [SHOW](): string {
    return identityOf(this);
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a DStream";
  }

  private derived<U>(others: BatchSeries<unknown>[], compute: (time: number) => RDD<U>): DStream<U> {
    return new DStream(this.context, { parents: [this.series, ...others], slide: this.series.rule.slide, compute });
  }

  /** The RDD method of this name, with the type that the shell has inferred for this call. */
  private lifted<U>(name: keyof RDD<T>, functions: unknown[], last?: unknown): DStream<U> {
    const tag: Tag = inferredTag(name as string);
    const args = [...functions.map((f) => requireFunction(f, name as string)), last];
    return this.transform((rdd) =>
      Reflect.apply(rdd[name] as () => RDD<U>, rdd, [...args, ...announceTag(name as string, tag)]),
    );
  }

  private underOneKey(): DStream<[null, T]> {
    return this.transform((rdd) => rdd.map(withNullKey<T>, ...announceTag("map", tupleOf(NULL, rdd.elementTag))));
  }

  private withOnes(): DStream<[T, number]> {
    return this.transform((rdd) => rdd.map(withOne<T>, ...announceTag("map", tupleOf(rdd.elementTag, LONG))));
  }

  private orDefault(placing: PartitionerOrCount | undefined): PartitionerOrCount {
    return placing ?? this.context.sparkContext.defaultParallelism;
  }

  private windowOf(length: Duration, slide: Duration = this.slideDuration): [length: number, slide: number] {
    const checked = (duration: Duration, name: string): number => {
      if (millisecondsIn(duration, "A window") % this.series.rule.slide === 0) return duration.milliseconds;
      throw new SparkException(
        `The ${name} duration of windowed DStream (${duration}) must be a multiple of the slide duration of parent DStream (${this.slideDuration})`,
      );
    };
    return [checked(length, "window"), checked(slide, "slide")];
  }
}
