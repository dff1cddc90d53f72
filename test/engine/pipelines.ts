// Random pipelines over pairs of numbers. Each operation is written twice: on an RDD, and on a plain array.
import fc from "fast-check";
import { HashPartitioner, StorageLevel, type RDD } from "../../src/index.js";

export type Row = [key: number, value: number];

export interface Operation {
  /** `other` is the RDD that the pipeline had at some earlier step. */
  onRDD(rdd: RDD<Row>, other: RDD<Row>, n: number): RDD<Row>;
  onArray(rows: Row[], other: Row[], n: number): Row[];
}

const MODULUS = 1009;
const add = (a: number, b: number) => (a + b) % MODULUS;
const sum = (values: number[]) => values.reduce(add, 0);
const valuesOf = (rows: Row[], key: number) => rows.filter(([k]) => k === key).map(([, value]) => value);
const keysOf = (rows: Row[]) => [...new Set(rows.map(([key]) => key))];
const summed = (rows: Row[]) => keysOf(rows).map((key): Row => [key, sum(valuesOf(rows, key))]);
const has = (rows: Row[], [key, value]: Row) => rows.some(([k, v]) => k === key && v === value);
const distinct = (rows: Row[]) => [...new Map(rows.map((row) => [String(row), row])).values()];
const unchanged = (rows: Row[]) => rows;
const rekeyed = ([key, value]: Row, n: number): Row => [(value % (40 * n)) / 2 + (key > 1000 ? key : 0), value];
const LEVELS = [StorageLevel.MEMORY_ONLY, StorageLevel.MEMORY_AND_DISK_2, StorageLevel.DISK_ONLY];

export const OPERATIONS: Record<string, Operation> = {
  map: {
    onRDD: (rdd, _, n) => rdd.map((row) => rekeyed(row, n)),
    onArray: (rows, _, n) => rows.map((row) => rekeyed(row, n)),
  },
  filter: {
    onRDD: (rdd, _, n) => rdd.filter(([, value]) => value % 5 !== n),
    onArray: (rows, _, n) => rows.filter(([, value]) => value % 5 !== n),
  },
  flatMap: {
    onRDD: (rdd) => rdd.flatMap(([key, value]) => new Array<Row>(value % 3).fill([key, value])),
    onArray: (rows) => rows.flatMap(([key, value]) => new Array<Row>(value % 3).fill([key, value])),
  },
  mapValues: {
    onRDD: (rdd, _, n) => rdd.mapValues(async (value) => add(value, n)),
    onArray: (rows, _, n) => rows.map(([key, value]) => [key, add(value, n)]),
  },
  mapPartitions: { onRDD: (rdd) => rdd.mapPartitions((rows) => rows.toArray().reverse(), true), onArray: unchanged },
  persist: { onRDD: (rdd, _, n) => rdd.filter(() => true).persist(LEVELS[n % 3]), onArray: unchanged },
  coalesce: { onRDD: (rdd, _, n) => rdd.coalesce(n), onArray: unchanged },
  repartition: { onRDD: (rdd, _, n) => rdd.repartition(n), onArray: unchanged },
  partitionBy: { onRDD: (rdd, _, n) => rdd.partitionBy(new HashPartitioner(n)), onArray: unchanged },
  sortByKey: { onRDD: (rdd, _, n) => rdd.sortByKey(n % 2 === 0, n), onArray: unchanged },
  distinct: { onRDD: (rdd) => rdd.distinct(), onArray: distinct },
  reduceByKey: { onRDD: (rdd) => rdd.reduceByKey(add), onArray: summed },
  foldByKey: { onRDD: (rdd, _, n) => rdd.foldByKey(0, add, n), onArray: summed },
  groupByKey: { onRDD: (rdd, _, n) => rdd.groupByKey(n).mapValues(sum), onArray: summed },
  union: { onRDD: (rdd, other) => rdd.union(other), onArray: (rows, other) => [...rows, ...other] },
  intersection: {
    onRDD: (rdd, other) => rdd.intersection(other),
    onArray: (rows, other) => distinct(rows).filter((row) => has(other, row)),
  },
  subtract: {
    onRDD: (rdd, other) => rdd.subtract(other.filter(([, value]) => value % 2 === 0)),
    onArray: (rows, other) => rows.filter((row) => row[1] % 2 !== 0 || !has(other, row)),
  },
  subtractByKey: {
    onRDD: (rdd, other) => rdd.subtractByKey(other.filter(([key]) => key % 3 === 0)),
    onArray: (rows, other) => rows.filter(([key]) => key % 3 !== 0 || valuesOf(other, key).length === 0),
  },
  join: {
    onRDD: (rdd, other) => rdd.join(other.reduceByKey(add)).mapValues(sum),
    onArray: (rows, other) =>
      rows.flatMap(([key, value]): Row[] => {
        const matches = valuesOf(other, key);
        return matches.length > 0 ? [[key, add(value, sum(matches))]] : [];
      }),
  },
  cogroup: {
    onRDD: (rdd, other, n) => rdd.cogroup(other, n).mapValues(([left, right]) => add(sum(left), right.length)),
    onArray: (rows, other) =>
      keysOf([...rows, ...other]).map((key) => [key, add(sum(valuesOf(rows, key)), valuesOf(other, key).length)]),
  },
};

/** Keys of each size and kind that the JVM hashes differently. */
const keys = fc.oneof(
  { arbitrary: fc.integer({ min: -150, max: 150 }), weight: 4 },
  fc.constantFrom(0.5, -2.25, 2 ** 31, 2 ** 40, -(2 ** 53), 1e300),
);
const small = fc.integer({ min: 1, max: 4 });

export const pipelines = fc.record({
  rows: fc.array(fc.tuple(keys, fc.nat(MODULUS - 1)), { maxLength: 500, size: "max" }),
  slices: small,
  steps: fc.array(fc.record({ name: fc.constantFrom(...Object.keys(OPERATIONS)), n: small, other: fc.nat(7) }), {
    minLength: 2,
    maxLength: 7,
  }),
});

export type Pipeline = typeof pipelines extends fc.Arbitrary<infer Value> ? Value : never;

/** What the pipeline has after each of its steps. */
export function runSteps<Data>(
  { steps }: Pipeline,
  source: Data,
  apply: (operation: Operation, data: Data, other: Data, n: number) => Data,
) {
  const history = [source];
  for (const { name, n, other } of steps)
    history.push(apply(OPERATIONS[name], history.at(-1)!, history[other % history.length], n));
  return history;
}

export const sorted = (rows: Row[]) => rows.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);

export const plainAnswer = (pipeline: Pipeline) =>
  sorted(runSteps(pipeline, pipeline.rows, ({ onArray }, ...args) => onArray(...args)).at(-1)!);
