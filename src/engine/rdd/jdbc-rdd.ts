import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { cellReader } from "../io/database/cells.js";
import { callerFor, LOGIN_OPTIONS, parseSqlUrl, type Login, type SqlTarget } from "../io/database/sql-target.js";
import { withParameters } from "../io/database/sql-text.js";
import { checkOptions, POSITIVE, type OptionKind } from "../io/options.js";
import { ask, pull } from "../network/client.js";
import { preview } from "../values/format.js";
import { fitsLong } from "../values/sql-values.js";
import { objectOf, type Tag } from "../values/tag.js";
import { DatabaseRDD, partOfRange } from "./database-rdd.js";
import type { Partition, RDD } from "./rdd.js";

export interface SqlOptions extends Login {
  /** The least value of the query's first `?`, and the greatest of its second. Both are included. */
  readonly lowerBound?: number | bigint;
  readonly upperBound?: number | bigint;
  readonly numPartitions?: number;
}

const BOUND: OptionKind = [
  "a whole number of up to 64 bits",
  (value) => Number.isSafeInteger(value) || (typeof value === "bigint" && fitsLong(value)),
];
const SQL_OPTIONS = { lowerBound: BOUND, upperBound: BOUND, numPartitions: POSITIVE, ...LOGIN_OPTIONS };

type JdbcPartition = Partition & { readonly bounds: readonly string[] };

/** A query's rows. Each partition runs it with its own part of a range of numbers. */
export class JdbcRDD<T> extends DatabaseRDD<T, JdbcPartition> {
  constructor(
    context: SparkContext,
    private readonly target: SqlTarget,
    private readonly query: string,
    private readonly bounds: readonly bigint[],
    private readonly numParts: number,
    tag: Tag,
  ) {
    super(context, [], tag);
  }

  get reason(): string {
    if (this.bounds.length === 0) return "the query has no bounds to share out";
    return `the numbers from ${this.bounds.join(" to ")} are cut into even ranges`;
  }

  protected getPartitions(): JdbcPartition[] {
    const [lower, upper] = this.bounds;
    return Array.from({ length: this.numParts }, (_, index) => ({
      index,
      bounds: lower === undefined ? [] : partOfRange(lower, upper, index, this.numParts).map(String),
    }));
  }

  protected describe({ bounds }: JdbcPartition): string {
    return bounds.length > 0 ? `bounds ${bounds.join(" to ")}` : "the whole query";
  }

  protected *batchesOf({ bounds }: JdbcPartition, context: TaskContext): Iterable<T[]> {
    const { target, query, elementTag } = this;
    if (bounds.some((bound) => !fitsLong(BigInt(bound)))) return; // an empty range at the very end
    const [caller, read] = [callerFor(target, context.host.settings.network), cellReader(elementTag)];
    const statement = { text: query, values: bounds };
    for (const rows of pull(caller, context, "readQuery", target, statement, elementTag.fields!))
      yield rows.map(read) as T[];
  }
}

function boundsOf({ lowerBound, upperBound, numPartitions = 1 }: SqlOptions, marks: number): bigint[] {
  const bounds = [lowerBound, upperBound].flatMap((bound) => (bound === undefined ? [] : BigInt(bound)));
  const isWhole = marks === 0 && bounds.length === 0 && numPartitions === 1;
  if (!isWhole && (marks !== 2 || bounds.length !== 2))
    throw new IllegalArgumentException(
      `A query in partitions needs lowerBound, upperBound and two ?, as in WHERE ? <= id AND id <= ?. This one has ${bounds.length} of the bounds and ${marks} ?.`,
    );
  if (bounds[0] > bounds[1])
    throw new IllegalArgumentException(`lowerBound ${bounds[0]} is greater than upperBound ${bounds[1]}`);
  return bounds;
}

export function sqlQuery<T>(context: SparkContext, url: string, query: string, options: SqlOptions): RDD<T> {
  const { driver, defaultParallelism } = context;
  const target = parseSqlUrl(url, checkOptions(options, SQL_OPTIONS, "sqlQuery"));
  if (typeof query !== "string")
    throw new IllegalArgumentException(`sqlQuery needs a query, but got ${preview(query)}`);
  const [text, marks] = withParameters(query, target.dialect);
  const bounds = boundsOf(options, marks);
  const count = options.numPartitions ?? (bounds.length > 0 ? defaultParallelism : 1);
  driver.requirePartitionLimit(count);

  const statement = { text, values: bounds.map(String) };
  const columns = ask(callerFor(target, driver.settings.network), "describeQuery", target, statement);
  const names = columns.map(({ name }) => name);
  if (names.length === 0) throw new IllegalArgumentException("sqlQuery only reads, and this statement has no columns");
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined)
    throw new IllegalArgumentException(`The query has two columns named ${repeated}: rename one with AS`);
  return new JdbcRDD(
    context,
    target,
    text,
    bounds,
    count,
    objectOf(
      names,
      columns.map(({ tag }) => tag),
    ),
  );
}
