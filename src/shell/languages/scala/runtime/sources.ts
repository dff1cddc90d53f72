// Databases and streams, in the forms that compiled Scala counts on.
import type { RDD, SparkContext } from "../../../../engine/index.js";
import { plain, typed } from "./files.js";
import type { Sequence } from "./sequences.js";

export { Milliseconds, Minutes, Seconds, StreamingContext } from "../../../../engine/index.js";

type Options = Record<string, unknown>;

const asBytes = (key: unknown): Buffer | undefined => (key ? Buffer.from(key as number[]) : undefined);

// They are an object's methods because a call site has the name of the function, which a bundler may change.
export const { sqlQuery, cassandraTable, hbaseTable, hbaseBinaryTable } = {
  sqlQuery: (sc: SparkContext, url: string, query: string, options: Options) => typed(sc.sqlQuery(url, query, options)),
  cassandraTable: (sc: SparkContext, keyspace: string, table: string, options: Options) =>
    typed(sc.cassandraTable(keyspace, table, plain(options))),
  hbaseTable: (sc: SparkContext, url: string, table: string, options: Options) =>
    typed(sc.hbaseTable(url, table, plain(options))),
  hbaseBinaryTable: (sc: SparkContext, url: string, table: string, { columns, startRow, stopRow }: Options) =>
    typed(
      sc.hbaseBinaryTable(url, table, {
        ...plain({ columns }),
        startRow: asBytes(startRow),
        stopRow: asBytes(stopRow),
      }),
    ),
};

/** A `mutable.Queue` may replace its array, so the stream must not keep that. */
export const asQueue = <T>(queue: Sequence<RDD<T>>): { length: number; shift(): RDD<T> | undefined } => ({
  get length(): number {
    return queue.length;
  },
  shift: () => queue.items.shift(),
});
