import mysql from "mysql2/promise";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DateOnly, ExactDecimal, TaskContext, Timestamp } from "../../src/index.js";
import { newContext, sharedContext, upTo } from "../engine/harness.js";
import { startProxy, type Faults } from "../engine/network/proxy.js";
import { runShell } from "../run-shell.js";
import { PASSWORD, startMariaDb, startPostgres } from "./servers/sql.js";

const sc = sharedContext();
const ROWS = upTo(30_000).map((n) => ({ id: n + 1, name: `item ${n + 1} ${"x".repeat(n % 50)}` }));
const BY_ID = "SELECT id, name FROM items WHERE ? <= id AND id <= ? ORDER BY id";
const login = { host: "127.0.0.1", user: "ann", password: PASSWORD, database: "shop" };

describe.each(["postgresql", "mariadb"])("%s", (scheme) => {
  const isPostgres = scheme === "postgresql";
  const either = <T>(ofPostgres: T, ofMariaDb: T) => (isPostgres ? ofPostgres : ofMariaDb);
  let server: { port: number; certificate?: string };
  let admin: { query(text: string): Promise<unknown>; end(): Promise<void> };

  const urlOf = (port = server.port, password = PASSWORD) =>
    `${scheme}://ann:${encodeURIComponent(password)}@127.0.0.1:${port}/shop`;
  const rowsOf = async (text: string) => {
    const result = await admin.query(text);
    return isPostgres ? (result as pg.QueryResult).rows : (result as object[][])[0];
  };
  async function through(faults: Faults) {
    const proxy = await startProxy(server.port, faults);
    return { ...proxy, url: `${urlOf(proxy.port)}?sslmode=disable` };
  }

  beforeAll(async () => {
    server = await either(startPostgres, startMariaDb)();
    const options = { ...login, port: server.port };
    admin = isPostgres ? await new pg.Client(options).connect() : await mysql.createConnection(options);
    await admin.query("CREATE TABLE items (id INT PRIMARY KEY, name VARCHAR(80))");
    await admin.query(`INSERT INTO items VALUES ${ROWS.map(({ id, name }) => `(${id}, '${name}')`)}`);
  });
  afterAll(() => admin.end());

  test("partitions have JdbcRDD's bounds, and each row is read once", () => {
    const few = sc.sqlQuery(urlOf(), BY_ID, { lowerBound: 1, upperBound: 10, numPartitions: 3 });
    expect(
      few
        .map(({ id }) => id)
        .glom()
        .collect(),
    ).toEqual([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9, 10],
    ]);
    expect(sc.sqlQuery(urlOf(), BY_ID, { lowerBound: -5, upperBound: 40_000, numPartitions: 7 }).collect()).toEqual(
      ROWS,
    );
    expect(sc.sqlQuery(urlOf(), BY_ID, { lowerBound: 2, upperBound: 3, numPartitions: 5 }).count()).toBe(2);
  });

  test("a jdbc: URL, a query with no bounds, and a ? that is only text", () => {
    const url = `jdbc:${either("postgresql", "mysql")}://127.0.0.1:${server.port}/shop?user=ann&characterEncoding=utf8`;
    const query = "SELECT 'why?' AS a /* ? */, 'it''s ?' AS b -- ?\n;";
    expect(sc.sqlQuery(url, query, { password: PASSWORD }).collect()).toEqual([{ a: "why?", b: "it's ?" }]);
  });

  test("an empty result still has its type", () => {
    const none = sc.sqlQuery(urlOf(), "SELECT * FROM items WHERE id < 0");
    expect([none.elementTag.fields, none.collect()]).toEqual([["id", "name"], []]);
  });

  test("rows are streamed: the first of an endless result comes", () => {
    expect(sc.sqlQuery(urlOf(), "SELECT a.id FROM items a, items b, items c").take(3)).toHaveLength(3);
  });

  test("values are exact, both ways", async () => {
    const columns = `big BIGINT, money DECIMAL(40, 10), day DATE, plain ${either("TIMESTAMP", "DATETIME(6)")},
      zoned ${either("TIMESTAMPTZ", "TIMESTAMP(6) NULL")}, wide DOUBLE PRECISION, narrow ${either("REAL", "FLOAT")},
      flag ${either("BOOLEAN", "BIT(1)")}, bytes ${either("BYTEA", "BLOB")}, words TEXT`;
    for (const table of ["typed", "copied"]) await admin.query(`CREATE TABLE ${table} (${columns})`);
    await admin.query(`INSERT INTO typed VALUES (9223372036854775807, 123456789012345678901234567890.0000000001, '1582-10-04',
      '2024-03-31 02:30:00.123456', '2024-01-01 05:30:00.000001', 0.30000000000000004, 0.1, TRUE, ${either("'\\x00ff'", "x'00ff'")}, '北京 😀')`);
    await admin.query("INSERT INTO typed (big) VALUES (9223372036854775806)");
    const at = (text: string, nanos: number) =>
      Timestamp.ofEpochNanos(BigInt(Date.parse(text)) * 1_000_000n + BigInt(nanos));
    const full = {
      ...{ big: 2n ** 63n - 1n, money: new ExactDecimal(1234567890123456789012345678900000000001n, 10) },
      ...{
        day: new DateOnly("1582-10-04"),
        plain: at("2024-03-31T02:30Z", 123_456_000),
        zoned: at("2024-01-01T00:00Z", 1000),
      },
      ...{ wide: 0.1 + 0.2, narrow: 0.1, flag: true, bytes: Buffer.from([0, 255]), words: "北京 😀" },
    };
    const nulls = { ...Object.fromEntries(Object.keys(full).map((name) => [name, null])), big: full.big - 1n };
    const bounds = { lowerBound: full.big - 1n, upperBound: full.big, numPartitions: 2 };
    const read = (table: string) => sc.sqlQuery(urlOf(), `SELECT * FROM ${table} WHERE big BETWEEN ? AND ?`, bounds);
    read("typed").saveToTable(urlOf(), "copied");
    for (const table of ["typed", "copied"]) {
      const parts = read(table).glom().collect();
      expect(parts).toEqual([[nulls], [full]]);
      expect([parts[1][0].plain, parts[1][0].zoned].map(String)).toEqual([
        "2024-03-31 02:30:00.123456",
        "2024-01-01 00:00:00.000001",
      ]);
    }
  });

  test("a value that no type here can hold is an error that names its column", async () => {
    await admin.query("CREATE TABLE odd (day DATE)");
    await admin.query(`INSERT INTO odd VALUES ('${either("infinity", "0000-00-00")}')`);
    expect(() => sc.sqlQuery(urlOf(), "SELECT * FROM odd").collect()).toThrow(
      /The column day holds .*select it as text/,
    );
  });

  test.runIf(isPostgres)("arrays, JSON and the operator ??", async () => {
    const query = `SELECT ARRAY[1, NULL, 9007199254740993] AS a, ARRAY[['a,b', '"']] AS b, '{"k": 1}'::jsonb AS c, '{"k": 1}'::jsonb ?? 'k' AS d`;
    const rows = [{ a: [1, null, 9007199254740993n], b: [["a,b", '"']], c: '{"k": 1}', d: true }];
    expect(sc.sqlQuery(urlOf(), query).collect()).toEqual(rows);
    await admin.query("CREATE TABLE nested (a BIGINT[], b TEXT[], c JSONB, d BOOLEAN)");
    sc.parallelize([{ ...rows[0], c: { k: 1 } }]).saveToTable(urlOf(), "public.nested");
    expect(sc.sqlQuery(urlOf(), "SELECT * FROM nested").collect()).toEqual(rows);
  });

  test.runIf(!isPostgres)("unsigned numbers", () => {
    const [{ n }] = sc.sqlQuery(urlOf(), "SELECT CAST(18446744073709551615 AS UNSIGNED) AS n").collect();
    expect(String(n)).toBe("18446744073709551615");
  });

  test("names are quoted and values bound", async () => {
    const [table, column] = ['a"b`; DROP TABLE items', 'sel?ect `"'];
    const quoted = (name: string) => either(`"${name.replaceAll('"', '""')}"`, `\`${name.replaceAll("`", "``")}\``);
    await admin.query(`CREATE TABLE ${quoted(table)} (${quoted(column)} TEXT)`);
    const rows = [{ [column]: "'); DROP TABLE items; -- \\ ? $1" }];
    sc.parallelize(rows).saveToTable(urlOf(), table);
    expect(await rowsOf(`SELECT * FROM ${quoted(table)}`)).toEqual(rows);
  });

  test("tuples go in by position, and objects by name", async () => {
    await admin.query("CREATE TABLE mixed (id INT, name VARCHAR(9) DEFAULT 'none')");
    sc.parallelize([[1, "a"]]).saveToTable(urlOf(), "mixed");
    sc.parallelize([["b", 2]]).saveToTable(urlOf(), "mixed", { columns: ["name", "id"] });
    sc.parallelize([{ name: "c", id: 3 }, { id: 4 }], 1).saveToTable(urlOf(), "mixed");
    sc.parallelize([{ id: 5, other: 0 }]).saveToTable(urlOf(), "mixed", { columns: ["id"] });
    expect((await rowsOf("SELECT * FROM mixed ORDER BY id")).map(Object.values).join(" ")).toBe(
      "1,a 2,b 3,c 4,none 5,none",
    );
  });

  test("a partition is one transaction, and a value that does not fit fails it", async () => {
    await admin.query("CREATE TABLE short (name VARCHAR(3))");
    const names = sc.parallelize([...upTo(2500).map(() => "ok"), "too long"], 1);
    expect(() => names.saveToTable(urlOf(), "short")).toThrow(/too long/);
    expect(await rowsOf("SELECT * FROM short")).toEqual([]);
  });

  test("a task that is retried inserts its rows once", async () => {
    await admin.query("CREATE TABLE retried (id INT)");
    newContext("local[2,2]")
      .parallelize(upTo(3000), 2)
      .map((n) => (n === 2900 && TaskContext.get().attemptNumber() === 0 ? JSON.parse("{") : n))
      .saveToTable(urlOf(), "retried");
    expect(await rowsOf("SELECT * FROM retried")).toHaveLength(3000);
  });

  test("sqlQuery changes nothing", async () => {
    for (const query of ["DELETE FROM items", "DELETE FROM items RETURNING id", "SELECT 1; COMMIT; DELETE FROM items"])
      expect(() => sc.sqlQuery(urlOf(), query).count()).toThrow();
    expect(await rowsOf("SELECT id FROM items")).toHaveLength(ROWS.length);
  });

  test("connections that are cut mid-read lose and double no row", async () => {
    const { url, faultCount } = await through({ cutEvery: 700_000, times: 3 });
    const rows = sc.sqlQuery<(typeof ROWS)[0]>(url, "SELECT * FROM items").collect();
    expect(rows.sort((a, b) => a.id - b.id)).toEqual(ROWS);
    expect(faultCount()).toBe(3);
  });

  test("a query that gives other rows after a cut is an error", async () => {
    const { url } = await through({ cutEvery: 700_000 });
    const shuffled = sc.sqlQuery(url, `SELECT * FROM items ORDER BY ${either("random", "rand")}()`);
    expect(() => shuffled.count()).toThrow("the query then gave other rows. Add an ORDER BY");
  });

  test.each<[string, Faults]>([
    ["mid_write", { cutUploadsEvery: 300_000 }],
    ["before_commit", { cutAt: ["COMMIT", "request"] }],
    ["after_commit", { cutAt: ["COMMIT", "reply"] }],
  ])("a connection that is cut %s doubles no row", async (table, faults) => {
    await admin.query(`CREATE TABLE ${table} (id INT, name TEXT)`);
    const { url, faultCount } = await through(faults);
    const save = () => sc.parallelize(ROWS, 1).saveToTable(url, table);
    // Only PostgreSQL can be asked what became of a transaction.
    const isUnknown = !isPostgres && faults.cutAt;
    if (isUnknown) expect(save).toThrow("either all there or all missing");
    else save();
    expect(faultCount()).toBe(1);
    expect(await rowsOf(`SELECT * FROM ${table} ORDER BY id`)).toEqual(
      isUnknown && table === "before_commit" ? [] : ROWS,
    );
  });

  test("a slow query outlasts the time-out, and a server that goes silent does not", async () => {
    const hasty = newContext("local", { "spark.network.timeout": "1s" });
    expect(hasty.sqlQuery(urlOf(), `SELECT ${either("pg_sleep", "SLEEP")}(3)`).count()).toBe(1);
    const { url } = await through({ silentAfter: 300_000 });
    expect(() => hasty.sqlQuery(url, "SELECT * FROM items").count()).toThrow("timed out: no answer for 1 s");
  });

  test("TLS is used as the URL asks", () => {
    const query = either("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()", "SELECT 1");
    const read = (parameters: string) =>
      sc.sqlQuery(`${urlOf().replace("127.0.0.1", "localhost")}?${parameters}`, query).first();
    if (!isPostgres) return expect(() => read("useSSL=true")).toThrow("does not support secure connection");
    expect(
      ["", "sslmode=disable", `sslmode=verify-full&sslrootcert=${server.certificate}`].map((some) => read(some).ssl),
    ).toEqual([true, false, true]);
    expect(() => read("sslmode=verify-full")).toThrow(/self.signed certificate/);
  });

  test("a wrong password, database, table or column is one line, with no password in it", () => {
    const inputs = [
      `sc.sqlQuery("${urlOf(server.port, "hunter2")}", "SELECT 1")`,
      `sc.sqlQuery("${urlOf()}s", "SELECT 1")`,
      `sc.sqlQuery("${urlOf()}", "SELECT * FROM absent")`,
      `sc.parallelize([1]).saveToTable("${urlOf()}", "absent")`,
      `sc.sqlQuery("${urlOf()}", "SELECT id, id FROM items")`,
    ];
    const { stderr } = runShell(["--keep-going"], { input: inputs.join("\n") });
    const causes = [/authentication failed|Access denied/, /shops/, /absent/, /absent/, /two columns named id/];
    expect(stderr.trimEnd().split("\n")).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(stderr).not.toMatch(/hunter2|w%23rd/);
  });

  test("Scala has the columns' types, and :partitions the bounds", async () => {
    await admin.query("CREATE TABLE sales (id BIGINT, total DECIMAL(9, 2))");
    const input = `case class Sale(id: Long, total: BigDecimal)
      sc.parallelize(1 to 4).map(n => Sale(n, BigDecimal("0.10") * n)).saveToTable("${urlOf()}", "sales")
      val sales = sc.sqlQuery("${urlOf()}", "SELECT * FROM sales WHERE ? <= id AND id <= ?", 1, 4, numPartitions = 2)
      sales.map(_.total).reduce(_ + _)
      :partitions sales`;
    const { stdout, stderr } = runShell(["--lang", "scala"], { input });
    expect(stderr).toBe("");
    expect(stdout).toContain(
      "sales: RDD[{id: Long, total: BigDecimal}] = MapPartitionsRDD[3] at sqlQuery at <console>:24",
    );
    expect(stdout).toMatch(/BigDecimal = 1\.00\n[^]*bounds 1 to 2[^]*bounds 3 to 4[^]*the numbers from 1 to 4/);
  });

  test("Scala's Char is saved as its letter", async () => {
    await admin.query("CREATE TABLE grades (grade VARCHAR(9))");
    const input = `sc.parallelize(Seq('a', ('a' + 1).toChar)).saveToTable("${urlOf()}", "grades")
      val grades = sc.sqlQuery("${urlOf()}", "SELECT grade FROM grades ORDER BY grade")
      grades.collect().map(_.grade).mkString`;
    const { stdout, stderr } = runShell(["--lang", "scala"], { input });
    expect(stderr).toBe("");
    expect(stdout).toContain("String = ab\n");
  });
});
