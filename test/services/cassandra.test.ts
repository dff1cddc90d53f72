import { Client } from "cassandra-driver";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DateOnly, ExactDecimal, Timestamp, ValueMap } from "../../src/index.js";
import { newContext, sharedContext, upTo } from "../engine/harness.js";
import { startProxy } from "../engine/network/proxy.js";
import { runShell } from "../run-shell.js";
import { startCassandra } from "./servers/java.js";

const sc = sharedContext();
const login = { host: "127.0.0.1", port: 0, user: "cassandra", password: "cassandra" };
let admin: Client;

/** One partition key has more rows than a page. */
const ROWS = upTo(9000).map((n) => ({
  shop: n < 6000 ? 0 : n,
  Town: `t${n < 6000 ? 0 : n % 7}`,
  n,
  name: `item ${n}`,
}));
const sorted = (rows: Record<string, unknown>[]) => rows.sort((a, b) => Number(a.n) - Number(b.n));

beforeAll(async () => {
  login.port = (await startCassandra()).port;
  admin = new Client({
    contactPoints: [`${login.host}:${login.port}`],
    localDataCenter: "datacenter1",
    credentials: { username: login.user, password: login.password },
    socketOptions: { readTimeout: 60_000 },
  });
  await admin.execute("CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
  await admin.execute(
    'CREATE TABLE shop.items (shop int, "Town" text, n int, name text, PRIMARY KEY ((shop, "Town"), n))',
  );
  const query = 'INSERT INTO shop.items (shop, "Town", n, name) VALUES (?, ?, ?, ?)';
  for (let i = 0; i < ROWS.length; i += 100)
    await admin.batch(
      ROWS.slice(i, i + 100).map((row) => ({ query, params: Object.values(row) })),
      { prepare: true, logged: false },
    );
});
afterAll(() => admin.shutdown());

test("the ring's ranges are partitions, and each row is in one", () => {
  const table = sc.cassandraTable("shop", "items", login);
  expect(table.getNumPartitions()).toBe(9);
  expect(table.preferredLocations(table.partitions[8])).toEqual(["127.0.0.1"]);
  expect(sorted(table.collect())).toEqual(ROWS);
});

test.each([1, 13])("the ring is cut into %d, as asked", (numPartitions) => {
  const table = sc.cassandraTable("shop", "items", { ...login, numPartitions, columns: ["n"] });
  expect([table.getNumPartitions(), sorted(table.collect())]).toEqual([numPartitions, ROWS.map(({ n }) => ({ n }))]);
});

test("an empty table has no rows, and values are exact", async () => {
  await admin.execute("CREATE TYPE shop.place (town text, zip bigint)");
  await admin.execute(`CREATE TABLE shop.typed (big bigint PRIMARY KEY, huge varint, money decimal, day date, at timestamp,
    narrow float, flag boolean, bytes blob, id uuid, clock time, items list<bigint>, labels set<text>, counts map<int, decimal>,
    pair tuple<int, text>, place frozen<place>, missing text, point vector<float, 2>)`);
  const read = () => sc.cassandraTable("shop", "typed", login).collect();
  expect(read()).toEqual([]);
  const id = "123e4567-e89b-12d3-a456-426614174000";
  await admin.execute(`INSERT INTO shop.typed (big, huge, money, day, at, narrow, flag, bytes, id, clock, items, labels, counts, pair, place, point)
    VALUES (-9223372036854775808, 123456789012345678901234567890, -0.000000000000000000010, '1969-12-31', '2024-03-31T02:30:00.123Z',
    0.1, false, 0x00ff, ${id}, '12:00:00.000000001', [1, 9007199254740993], {'b', 'a'}, {1: 2e3}, (1, null), {town: '北京', zip: 7}, [0.1, 2])`);
  expect(read()).toEqual([
    {
      ...{
        big: -(2n ** 63n),
        huge: new ExactDecimal(123456789012345678901234567890n, 0),
        money: new ExactDecimal(-10n, 21),
      },
      ...{
        day: new DateOnly("1969-12-31"),
        at: new Timestamp("2024-03-31T02:30:00.123Z"),
        clock: "12:00:00.000000001",
      },
      ...{
        narrow: 0.1,
        flag: false,
        bytes: Buffer.from([0, 255]),
        id,
        items: [1, 9007199254740993n],
        labels: ["a", "b"],
      },
      ...{ counts: new ValueMap([[1, new ExactDecimal(2n, -3)]]), pair: [1, null], place: { town: "北京", zip: 7 } },
      ...{ missing: null, point: [0.1, 2] },
    },
  ]);
});

test("connections that are cut mid-read lose and double no row", async () => {
  const { port, faultCount } = await startProxy(login.port, { cutEvery: 250_000, times: 2 });
  const table = sc.cassandraTable("shop", "items", { ...login, port, numPartitions: 1 });
  for (let round = 0; round < 2; round++) expect(sorted(table.collect())).toEqual(ROWS);
  expect(faultCount()).toBe(2);
});

test("a node that goes silent mid-read ends in a time-out", async () => {
  const [{ port }, hasty] = [
    await startProxy(login.port, { silentAfter: 200_000 }),
    newContext("local", { "spark.network.timeout": "2s" }),
  ];
  const table = hasty.cassandraTable("shop", "items", { ...login, port });
  expect(() => table.count()).toThrow("timed out");
});

test.each([
  ["shop", "absent", {}, "the keyspace or the table does not exist"],
  ["shop", 'items" --', {}, "the keyspace or the table does not exist"],
  ["shop", "items", { columns: ["town"] }, "Undefined column name town"],
  ["shop", "items", { password: "hunter2" }, "and/or password are incorrect"],
  ["shop", "items", { user: undefined }, "the server wants a user and a password"],
])("%s.%s with %j gives one line", (keyspace, table, options, cause) => {
  expect(() => sc.cassandraTable(keyspace, table, { ...login, ...options })).toThrow(new RegExp(`^.*${cause}.*$`));
});

test("Scala takes the connector's settings, and :partitions shows tokens", () => {
  const settings = [`connection.port=${login.port}`, "auth.username=cassandra", "auth.password=cassandra"];
  const input =
    'val items = sc.cassandraTable("shop", "items", numPartitions = 2)\nitems.map(_.n).max\n:partitions items';
  const { stdout } = runShell(
    ["--lang", "scala", ...settings.flatMap((setting) => ["--conf", `spark.cassandra.${setting}`])],
    { input },
  );
  expect(stdout).toContain("items: RDD[{shop: Int, Town: String, n: Int, name: String}]");
  expect(stdout).toMatch(/Int = 8999\n[^]*< token <= -1 /);
});
