// Where Scala's form of Spark's API is not TypeScript's. The engine takes a function's name here for the operation in a
// call site, so each is named as the method that it is.
import * as engine from "../../../../engine/index.js";
import { shippable, SHOW, ValueMap, type Comparator, type RDD, type Tag } from "../../../../engine/index.js";
import { Boxed, hashCode, unbox } from "./boxing.js";
import { elementsOf, type Source } from "./collection.js";
import { attempt, type Variant } from "./control.js";
import { definedness, type PartialFunction } from "./functions.js";
import type { AnyMap } from "./maps.js";
import { NATURAL, type Ordering } from "./ordering.js";
import { Sequence } from "./sequences.js";
import { propertiesSet } from "./system.js";

export {
  announceTag,
  CollectionAccumulator,
  DoubleAccumulator,
  HashPartitioner,
  LongAccumulator,
  Partitioner,
} from "../../../../engine/index.js";
export {
  RangePartitioner,
  SparkConf,
  SparkContext,
  StatCounter,
  StorageLevel,
  TaskContext,
} from "../../../../engine/index.js";

type Pairs = RDD<readonly [unknown, unknown]>;

export abstract class ScalaPartitioner extends engine.Partitioner {
  /** The type of the keys that it is given, with which `getPartition` boxes them. */
  $keyTag: Tag | undefined;

  override [SHOW](): string {
    return this.toString === engine.Partitioner.prototype.toString
      ? engine.identityOf(this, this.hashCode())
      : this.toString();
  }
}

export abstract class ScalaAccumulator extends engine.AccumulatorV2<unknown, unknown> {
  override [SHOW](): string {
    return this.toString();
  }
}

export function placing<P>(partitioner: P, keyTag: Tag): P {
  if (partitioner instanceof ScalaPartitioner) partitioner.$keyTag = keyTag;
  return partitioner;
}

export function getPartition(partitioner: engine.Partitioner, key: unknown): number {
  if (partitioner instanceof ScalaPartitioner) return partitioner.getPartition(key);
  if (!(partitioner instanceof engine.HashPartitioner)) return partitioner.getPartition(unbox(key));
  const { numPartitions } = partitioner;
  return (
    ((hashCode(key, key instanceof Boxed ? key.tag : engine.tags.ANY) % numPartitions) + numPartitions) % numPartitions
  );
}

export function refuse(message: string): never {
  throw new engine.SparkException(message);
}

export function forHashableKeys<T>(argument: T, keyTag: Tag): T {
  return keyTag.name === "Array" ? refuse("Cannot use map-side combining with array keys.") : argument;
}

export const asCollection = (source: Source): Source => (source instanceof engine.Range ? source : elementsOf(source));
export const asMap = (map: AnyMap | undefined): Map<unknown, unknown> | undefined => map && new ValueMap(map);

export const comparing = shippable(
  <T>(order: Ordering<T>): Comparator<T> =>
    (a, b) =>
      order.compare(a, b),
);
export const comparatorOf = <T>(order: Ordering<T>): Comparator<T> =>
  order === NATURAL ? engine.compare : comparing(order);

/** Scala cannot wait for a promise, so an asynchronous action has finished by the time that it returns. */
export const finished = (action: () => unknown): Variant => attempt(action);

/** As on the JVM, system properties that start with `spark.` are settings. */
export function newContext(conf?: engine.SparkConf, master?: string, appName?: string): engine.SparkContext {
  const all = new engine.SparkConf()
    .setAll(propertiesSet().filter(([key]) => key.startsWith("spark.")))
    .setAll(conf?.getAll() ?? []);
  return master === undefined ? new engine.SparkContext(all) : new engine.SparkContext(master, appName, all);
}

export const sessionFor = (conf: engine.SparkConf): engine.SparkSession =>
  new engine.SparkSession(engine.SparkContext.getOrCreate(conf));

const operations = {
  $plus$plus: <T>(rdd: RDD<T>, other: RDD<T>): RDD<T> => rdd.union(other),

  makeRDD(context: engine.SparkContext, placed: Source<[object, Source<string>]>, tag: Tag): RDD<object> {
    const pairs = elementsOf(placed);
    const preferredLocations = pairs.map(([, hosts]) => elementsOf(hosts));
    return context.makeRDD(
      pairs.map(([element]) => element),
      { preferredLocations },
      ...engine.announceTag("makeRDD", tag),
    );
  },

  collect<T>(rdd: RDD<T>, f: PartialFunction<T, object>, tag: Tag): RDD<object> {
    return rdd.filter(definedness(f)).map(f, ...engine.announceTag("map", tag));
  },

  sortByKey(rdd: Pairs, ascending: boolean | undefined, count: number | undefined, order: Ordering<unknown>): Pairs {
    return engine.ordered.sortByKey(rdd, ascending ?? true, count ?? rdd.getNumPartitions(), comparatorOf(order));
  },

  sortBy<T>(
    rdd: RDD<T>,
    keyOf: (record: T) => object,
    ascending: boolean | undefined,
    count: number | undefined,
    order: Ordering<unknown>,
  ): RDD<unknown> {
    return operations.sortByKey(rdd.keyBy(keyOf), ascending, count, order).values();
  },

  repartitionAndSortWithinPartitions: (rdd: Pairs, partitioner: engine.Partitioner, order: Ordering<unknown>): Pairs =>
    engine.ordered.sortWithinPartitions(rdd, partitioner, comparatorOf(order)),
  takeOrdered: <T>(rdd: RDD<T>, count: number, order: Ordering<T>): T[] =>
    engine.ordered.takeOrdered(rdd, count, comparatorOf(order)),
  top: <T>(rdd: RDD<T>, count: number, order: Ordering<T>): T[] =>
    engine.ordered.takeOrdered(rdd, count, engine.ordered.reversed(comparatorOf(order))),
  min: <T>(rdd: RDD<T>, order: Ordering<T>): T => rdd.reduce(engine.ordered.lesser(comparatorOf(order))),
  max: <T>(rdd: RDD<T>, order: Ordering<T>): T =>
    rdd.reduce(engine.ordered.lesser(engine.ordered.reversed(comparatorOf(order)))),
  lookup: (rdd: Pairs, key: unknown): Source =>
    new Sequence(rdd.partitioner.isDefined ? "ArrayBuffer" : "WrappedArray", rdd.lookup(key)),
};

// They are an object's methods because a bundler may rename a function, but not a property.
export const {
  $plus$plus: union,
  makeRDD,
  collect,
  sortByKey,
  sortBy,
  repartitionAndSortWithinPartitions,
  takeOrdered,
  top,
  min,
  max,
  lookup,
} = operations;
