import type * as cassandra from "cassandra-driver";
import { messageOf } from "../../errors.js";
import type { Cell } from "../../io/database/cells.js";
import type { Login } from "../../io/database/sql-target.js";
import { quotedName } from "../../io/database/sql-text.js";
import { objectOf, type Tag } from "../../values/tag.js";
import type { Link } from "../protocol.js";
import { addressOf } from "../server-url.js";
import { cellsOf, conversionOf, driver, type DataType } from "./cassandra-values.js";
import { nextPageRows } from "./paging.js";
import { isTransient, patiently, reasonOf, retrying, TimedOut, Transient } from "./retry.js";

export interface CassandraCluster extends Login {
  readonly hosts: readonly string[];
  readonly port: number;
  readonly datacenter?: string;
  readonly consistency: string;
}

export interface CassandraTable {
  readonly datacenter: string;
  readonly tag: Tag;
  /** Takes the token before a range, and the range's last. */
  readonly query: string;
  /** The tokens that end the ring's ranges, each with the hosts that have that range. */
  readonly ring: readonly { readonly token: bigint; readonly hosts: string[] }[];
}

const FIRST_PAGE_ROWS = 64;
/** Unavailable, overloaded, bootstrapping, and a replica's time-out. */
const PASSING_CODES = [0x1000, 0x1001, 0x1002, 0x1200];

const clients = new Map<string, cassandra.Client>();

function explained(error: unknown, link: Link): unknown {
  const { errors } = driver();
  if (error instanceof errors.NoHostAvailableError) {
    const [first] = Object.values(error.innerErrors ?? {});
    return first ? explained(first, link) : new Transient(messageOf(error));
  }
  if (error instanceof errors.OperationTimedOutError || /Connection timeout/.test(messageOf(error)))
    return new TimedOut(link);
  const isDropped =
    (error as { isSocketError?: boolean }).isSocketError ||
    /considered as DOWN|Socket was closed/.test(messageOf(error));
  if (isDropped && !isTransient(error)) return new Transient("the connection was dropped");
  if (error instanceof errors.AuthenticationError && /no authenticator/.test(error.message))
    return new Error("the server wants a user and a password");
  return error instanceof errors.ResponseError && PASSING_CODES.includes(error.code)
    ? new Transient(reasonOf(error))
    : error;
}

function newClient({ hosts, port, user, password = "", datacenter }: CassandraCluster, link: Link): cassandra.Client {
  const { Client, policies } = driver();
  return new Client({
    contactPoints: hosts.map((host) => addressOf({ host, port })),
    protocolOptions: { port },
    credentials: user === undefined ? undefined : { username: user, password },
    // Until the data centre is known, any node will do.
    ...(datacenter
      ? { localDataCenter: datacenter }
      : { policies: { loadBalancing: new policies.loadBalancing.RoundRobinPolicy() } }),
    socketOptions: { connectTimeout: link.timeout, readTimeout: link.timeout },
    pooling: { warmup: false },
    // An object would turn a map's keys into strings.
    encoding: { map: Map },
  });
}

/** A client is kept for later tasks, since it takes long to learn the ring, but not after it has failed. */
async function withClient<Result>(
  link: Link,
  cluster: CassandraCluster,
  use: (client: cassandra.Client) => Promise<Result>,
): Promise<Result> {
  const key = JSON.stringify([cluster, link.timeout]);
  const client = clients.get(key) ?? newClient(cluster, link);
  clients.set(key, client);
  try {
    await patiently(link, client.connect());
    return await patiently(link, use(client));
  } catch (error) {
    if (link.signal.aborted) throw error;
    if (clients.get(key) === client) clients.delete(key);
    client.shutdown().catch(() => {});
    throw /after shutdown/.test(messageOf(error))
      ? new Transient("the connection was dropped")
      : explained(error, link);
  }
}

export function describeCassandraTable(
  link: Link,
  cluster: CassandraCluster,
  keyspace: string,
  table: string,
  columns: readonly string[] | undefined,
): Promise<CassandraTable> {
  const quoted = (names: readonly string[]): string[] => names.map((name) => quotedName(name, "postgres"));
  async function describe(client: cassandra.Client): Promise<CassandraTable> {
    const local = (await client.execute("SELECT data_center, partitioner FROM system.local")).first();
    if (!local.partitioner.endsWith("Murmur3Partitioner")) throw new Error(`${local.partitioner} is not supported`);
    const source = quoted([keyspace, table]).join(".");
    const schema =
      "SELECT column_name, kind, position FROM system_schema.columns WHERE keyspace_name = ? AND table_name = ?";
    const all = (await client.execute(schema, [keyspace, table], { prepare: true })).rows;
    if (all.length === 0) throw new Error("the keyspace or the table does not exist");
    const key = all.filter(({ kind }) => kind === "partition_key").sort((a, b) => a.position - b.position);
    const token = `token(${quoted(key.map((column) => column.column_name))})`;
    const from = `FROM ${source} WHERE ${token} > ? AND ${token} <= ?`;
    const noRows = ["0", "0"];
    const found = (await client.execute(`SELECT ${columns ? quoted(columns) : "*"} ${from}`, noRows, { prepare: true }))
      .columns;
    const names = found.map(({ name }) => name);

    await client.metadata.refreshKeyspace(keyspace);
    const contact = client.hosts
      .values()
      .find(({ address }) => cluster.hosts.some((host) => address.startsWith(`${host}:`)));
    const datacenter = cluster.datacenter ?? contact?.datacenter ?? local.data_center;
    const ring = [...client.metadata.getTokenRanges()].map((range) => ({
      token: BigInt(String(range.end.getValue())),
      hosts: (client.metadata.getReplicas(keyspace, range) ?? [])
        .filter((host) => host.datacenter === datacenter)
        .map(({ address }) => address.replace(/:\d+$/, "")),
    }));
    const tag = objectOf(
      names,
      found.map(({ type }) => conversionOf(type as DataType)[0]),
    );
    return { datacenter, tag, query: `SELECT ${quoted(names)} ${from}`, ring };
  }
  return retrying(link, () => withClient(link, cluster, describe));
}

/** A page's state says where the next starts, and is good on any connection, so a page that fails is asked for again. */
export async function* readCassandraRange(
  link: Link,
  cluster: CassandraCluster,
  query: string,
  tokens: readonly string[],
): AsyncGenerator<Cell[][], void> {
  const { consistencies } = driver().types;
  const level = cluster.consistency.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  const consistency = consistencies[level as keyof typeof consistencies];
  if (typeof consistency !== "number") throw new Error(`${cluster.consistency} is no consistency level`);
  for (let pageState: string | undefined, fetchSize = FIRST_PAGE_ROWS; ;) {
    const options = { prepare: true, consistency, fetchSize, pageState };
    const page = await retrying(link, () =>
      withClient(link, cluster, (client) => client.execute(query, [...tokens], options)),
    );
    const parts = page.columns.map(({ type }) => conversionOf(type as DataType));
    const valuesOf = (row: cassandra.types.Row): unknown[] => page.columns.map(({ name }) => row[name]);
    const rows = page.rows.map((row) => cellsOf(parts, valuesOf(row)));
    yield rows;
    if (!(pageState = page.pageState)) return;
    if (rows.length > 0) fetchSize = nextPageRows(rows);
  }
}
