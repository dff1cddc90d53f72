// HBase's REST gateway. Keys, columns and values are Base64 there, and here too.
import type { Link } from "../protocol.js";
import { isPassing, jsonIn, send, type HttpReply } from "./http.js";
import { nextPageCount } from "./paging.js";
import { Backoff, lastTry, retrying, Transient } from "./retry.js";

export interface HBaseTable {
  readonly url: string;
  readonly authorization?: string;
  readonly name: string;
}

export interface KeyRange {
  /** Empty for no bound. */
  readonly startRow: string;
  readonly endRow: string;
}

export interface HBaseRow {
  readonly key: string;
  readonly Cell: { readonly column: string; readonly $: string }[];
}

/** The gateway counts cells, and not bytes, so the first reply is short. */
const [FIRST_CELLS, REPLY_BYTES] = [50, 2 * 2 ** 20];

async function request(link: Link, table: HBaseTable, method: string, path: string, body?: object): Promise<HttpReply> {
  const { url, name, authorization } = table;
  const reply = await send(link, {
    method,
    url: `${url}/${encodeURIComponent(name)}/${path}`,
    headers: {
      ...{ accept: "application/json", "x-xsrf-header": "1" },
      ...(body && { "content-type": "application/json" }),
      ...(authorization && { authorization }),
    },
    body: body && JSON.stringify(body),
  });
  if (reply.status < 300) return reply;
  // A scanner is gone once it has been idle for a minute, or the gateway has restarted.
  if (isPassing(reply) || (path.startsWith("scanner/") && reply.status !== 401 && reply.status !== 403))
    throw new Transient(`the gateway answered ${reply.status}`);
  if (reply.status === 404) throw new Error(`the table ${name} does not exist, or this is no REST gateway`);
  if (reply.status === 401) throw new Error("the gateway wants another user or password, or Kerberos");
  throw new Error(
    `the gateway answered ${reply.status}: ${reply.body.toString().split(/\s*\n/, 2).join(" ").slice(0, 200)}`,
  );
}

async function get<Shape>(link: Link, table: HBaseTable, path: string): Promise<Shape> {
  const found = jsonIn<Shape>(await retrying(link, () => request(link, table, "GET", path)));
  if (!found) throw new Error("the server is not HBase's REST gateway: is the port right?");
  return found;
}

/** Each region's first key and host. */
export async function listRegions(
  link: Link,
  table: HBaseTable,
  families: readonly string[],
): Promise<{ startKey: string; location?: string }[]> {
  // A scan of a family that does not exist would look like one of an empty table.
  const { ColumnSchema = [] } = await get<{ ColumnSchema?: { name: string }[] }>(link, table, "schema");
  const known = ColumnSchema.map(({ name }) => name);
  const absent = families.find((family) => !known.includes(family));
  if (absent !== undefined) throw new Error(`there is no column family ${absent}. There are ${known.join(", ")}.`);
  return (await get<{ Region?: { startKey: string; location?: string }[] }>(link, table, "regions")).Region ?? [];
}

async function* replies(link: Link, table: HBaseTable, scan: object): AsyncGenerator<HBaseRow[]> {
  const { headers } = await request(link, table, "POST", "scanner", { ...scan, maxVersions: 1, cacheBlocks: false });
  // Behind a proxy, the host that the gateway names may be one that only the proxy knows.
  const scanner = `scanner/${headers.location?.split("/").at(-1)}`;
  try {
    for (let cells = FIRST_CELLS; ;) {
      const reply = await request(link, table, "GET", `${scanner}?c=${cells}`);
      if (reply.status === 204) return;
      const rows = jsonIn<{ Row: HBaseRow[] }>(reply)?.Row;
      if (!rows) throw new Transient("the gateway's reply was cut short");
      yield rows;
      cells = nextPageCount(cells, reply.body.length, REPLY_BYTES);
    }
  } finally {
    await request(lastTry(link), table, "DELETE", scanner).catch(() => {});
  }
}

/**
 * A reply may end inside a row, so each row is held back until the next begins. A scanner moves on even if its reply
 * is lost, so after a failure a new one starts at the held row. The gateway also ends a scan as if it were whole when a
 * region server fails, so the end is believed only once a new scanner finds nothing further.
 */
export async function* scanRegion(
  link: Link,
  table: HBaseTable,
  { startRow, endRow }: KeyRange,
  column: readonly string[],
): AsyncGenerator<HBaseRow[], void> {
  const backoff = new Backoff(link);
  for (let from = startRow, lastEnd: string | undefined; ;) {
    let held: HBaseRow | undefined;
    try {
      for await (const rows of replies(link, table, { startRow: from, endRow, column })) {
        const whole: HBaseRow[] = [];
        for (const row of rows) {
          if (held && held.key !== row.key) whole.push(held);
          held = held?.key === row.key ? { key: row.key, Cell: held.Cell.concat(row.Cell) } : row;
        }
        if (whole.length === 0) continue;
        from = held!.key;
        backoff.reset();
        yield whole;
      }
      if (lastEnd === (held?.key ?? "")) return void (held && (yield [held]));
      lastEnd = held?.key ?? "";
    } catch (error) {
      await backoff.after(error);
    }
  }
}
