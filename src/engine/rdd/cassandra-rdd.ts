import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { cellReader } from "../io/database/cells.js";
import { LOGIN_OPTIONS, requirePassword, type Login } from "../io/database/sql-target.js";
import { checkOptions, POSITIVE, TEXT, TEXTS } from "../io/options.js";
import { ask, pull } from "../network/client.js";
import type { CassandraCluster, CassandraTable } from "../network/thread/cassandra.js";
import { DatabaseRDD, partOfRange } from "./database-rdd.js";
import type { Partition, RDD } from "./rdd.js";

export interface CassandraOptions extends Login {
  /** One or more, with commas. This and the next three overrule the `spark.cassandra` settings. */
  readonly host?: string;
  readonly port?: number;
  readonly columns?: readonly string[];
  /** Even parts of the ring, in place of its own ranges. */
  readonly numPartitions?: number;
}

const CASSANDRA_OPTIONS = { host: TEXT, port: POSITIVE, columns: TEXTS, numPartitions: POSITIVE, ...LOGIN_OPTIONS };
/** No row has the least token, so the ring is the tokens after it. */
const [MIN_TOKEN, MAX_TOKEN] = [-(2n ** 63n), 2n ** 63n - 1n];

type TokenPartition = Partition & { readonly tokens: [after: string, last: string]; readonly hosts: readonly string[] };

/** A table's rows, by ranges of the hashes of their partition keys. */
export class CassandraTableScanRDD<T> extends DatabaseRDD<T, TokenPartition> {
  constructor(
    context: SparkContext,
    private readonly subject: string,
    private readonly cluster: CassandraCluster,
    private readonly table: CassandraTable,
    private readonly numParts: number | undefined,
  ) {
    super(context, [], table.tag);
  }

  get reason(): string {
    if (this.numParts) return "the ring of tokens is cut evenly, as asked";
    return `the nodes' ${this.table.ring.length} tokens cut the ring, and so does its end`;
  }

  protected getPartitions(): TokenPartition[] {
    const { numParts } = this;
    const ring = this.table.ring.toSorted((a, b) => Number(a.token - b.token));
    const lasts = numParts
      ? Array.from({ length: numParts }, (_, i) => partOfRange(MIN_TOKEN + 1n, MAX_TOKEN, i, numParts)[1])
      : [...new Set([...ring.map(({ token }) => token), MAX_TOKEN])].filter((token) => token > MIN_TOKEN);
    return lasts.map((last, index) => ({
      index,
      tokens: [String(lasts[index - 1] ?? MIN_TOKEN), String(last)],
      hosts: (ring.find(({ token }) => token >= last) ?? ring[0])?.hosts ?? [],
    }));
  }

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return (this.partitionAt(index) as TokenPartition).hosts;
  }

  protected describe({ tokens: [after, last] }: TokenPartition): string {
    return `${after} < token <= ${last}`;
  }

  protected *batchesOf({ tokens }: TokenPartition, context: TaskContext): Iterable<T[]> {
    const [caller, read] = [
      { subject: this.subject, limits: context.host.settings.network },
      cellReader(this.elementTag),
    ];
    for (const rows of pull(caller, context, "readCassandraRange", this.cluster, this.table.query, tokens))
      yield rows.map(read) as T[];
  }
}

/** The settings have the names that Spark's Cassandra connector gives them. */
function clusterOf(context: SparkContext, { host, port, user, password }: CassandraOptions): CassandraCluster {
  const conf = context.getConf();
  const setting = (key: string): string | undefined => conf.getOption(`spark.cassandra.${key}`).getOrElse(undefined);
  if (conf.getBoolean("spark.cassandra.connection.ssl.enabled", false))
    throw new IllegalArgumentException("spark.cassandra.connection.ssl.enabled is not supported");
  return {
    hosts: (host ?? setting("connection.host") ?? "127.0.0.1").split(",").map((name) => name.trim()),
    port: port ?? conf.getInt("spark.cassandra.connection.port", 9042),
    user: user ?? setting("auth.username"),
    password: requirePassword(password ?? setting("auth.password")),
    datacenter: setting("connection.localDC"),
    consistency: setting("input.consistency.level") ?? "LOCAL_ONE",
  };
}

export function cassandraTable<T>(
  context: SparkContext,
  keyspace: string,
  name: string,
  options: CassandraOptions,
): RDD<T> {
  const { columns, numPartitions } = checkOptions(options, CASSANDRA_OPTIONS, "cassandraTable");
  if (typeof keyspace !== "string" || typeof name !== "string")
    throw new IllegalArgumentException("cassandraTable needs the names of a keyspace and of a table");
  context.driver.requirePartitionLimit(numPartitions ?? 0);
  const cluster = clusterOf(context, options);
  const subject = `${keyspace}.${name} at ${cluster.hosts}:${cluster.port}`;
  const caller = { subject, limits: context.driver.settings.network };
  const table = ask(caller, "describeCassandraTable", cluster, keyspace, name, columns);
  const rdd = new CassandraTableScanRDD<T>(
    context,
    subject,
    { ...cluster, datacenter: table.datacenter },
    table,
    numPartitions,
  );
  return rdd.setName(`${keyspace}.${name}`);
}
