import { beforeAll, expect, test } from "vitest";
import { newContext, sharedContext, upTo } from "../engine/harness.js";
import { startProxy, type Faults } from "../engine/network/proxy.js";
import { runShell } from "../run-shell.js";
import { startHBase } from "./servers/java.js";

type Row = [key: string | Buffer, cells: Record<string, string | Buffer>];

const sc = sharedContext();
let [port, url] = [0, ""];

/** One row has more cells than any reply. */
const ROWS = upTo(3000).map((n): Row => {
  const more = upTo(n === 1500 ? 6000 : n % 4).map((i) => [`b:${String(i).padStart(4, "0")}`, `北京 ${i}`]);
  return [`row-${String(n).padStart(4, "0")}`, { "a:n": String(n), ...Object.fromEntries(more) }];
});

async function put(path: string, body: object) {
  const reply = await fetch(`${url}/${path}`, {
    method: "PUT",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  expect(reply.ok).toBe(true);
}

const base64 = (content: string | Buffer) => Buffer.from(content).toString("base64");
const createTable = (name: string) => put(`${name}/schema`, { name, ColumnSchema: [{ name: "a" }] });
const insert = (table: string, rows: Row[]) =>
  put(`${table}/any`, {
    Row: rows.map(([key, cells]) => ({
      key: base64(key),
      Cell: Object.entries(cells).map(([column, value]) => ({ column: base64(column), $: base64(value) })),
    })),
  });
const plain = <K, V>(rows: [K, Map<string, V>][]) => rows.map(([key, cells]) => [key, Object.fromEntries(cells)]);

beforeAll(async () => {
  ({ port } = await startHBase());
  url = `http://127.0.0.1:${port}`;
  await insert("regions", ROWS);
});

test("each region is a partition, and each row is whole", () => {
  const table = sc.hbaseTable(url, "regions");
  expect(
    table
      .glom()
      .map((rows) => rows.length)
      .collect(),
  ).toEqual([1000, 1000, 1000]);
  expect(plain(table.collect())).toEqual(ROWS);
  expect(table.preferredLocations(table.partitions[0])).toEqual([expect.stringMatching(/^(localhost|127\.0\.0\.1)$/)]);
});

test("only the rows and columns asked for are read", () => {
  const some = sc.hbaseTable(url, "regions", { startRow: "row-0998", stopRow: "row-1001", columns: ["a", "b:0002"] });
  expect(some.glom().collect().map(plain)).toEqual([
    [
      ["row-0998", { "a:n": "998" }],
      ["row-0999", { "a:n": "999", "b:0002": "北京 2" }],
    ],
    [["row-1000", { "a:n": "1000" }]],
  ]);
});

test("an empty table has no rows", async () => {
  await createTable("empty");
  expect(sc.hbaseTable(url, "empty").glom().collect()).toEqual([[]]);
});

test("bytes that are not text are an error, and hbaseBinaryTable gives them", async () => {
  const rows: Row[] = [[Buffer.from([0, 255]), { "a:": Buffer.from([200, 1]), "a:none": Buffer.alloc(0) }]];
  await createTable("bytes");
  await insert("bytes", rows);
  expect(() => sc.hbaseTable(url, "bytes").count()).toThrow(
    "The row \\x00\\xFF has bytes that are not UTF-8: use hbaseBinaryTable",
  );
  expect(plain(sc.hbaseBinaryTable(url, "bytes").collect())).toEqual(rows);
  const code = `sc.hbaseBinaryTable("${url}", "bytes", startRow = Array[Byte](0)).map(_._2("a:").toList).first`;
  expect(runShell(["--lang", "scala", "-e", code]).stdout).toBe("res0: List[Byte] = List(-56, 1)\n");
});

test.each<[string, Faults]>([
  ["connections that are cut mid-read", { cutEvery: 400_000, times: 3 }],
  ["replies that are lost", { cutAt: ["?c=400", "reply"], times: 3 }],
  ["5xx replies", { isUnavailable: true, times: 3 }],
])("%s lose and double no cell", async (_, faults) => {
  const proxy = await startProxy(port, faults);
  expect(plain(sc.hbaseTable(`http://127.0.0.1:${proxy.port}`, "regions").collect())).toEqual(ROWS);
  expect(proxy.faultCount()).toBe(3);
});

test("a gateway that goes silent mid-read ends in a time-out", async () => {
  const [proxy, hasty] = [
    await startProxy(port, { silentAfter: 100_000 }),
    newContext("local", { "spark.network.timeout": "1s" }),
  ];
  expect(() => hasty.hbaseTable(`http://127.0.0.1:${proxy.port}`, "regions").count()).toThrow("timed out");
});

test("a wrong table or family is named, and a password is not", () => {
  expect(() => sc.hbaseTable(url.replace("//", "//ann:hunter2@"), "absent").count()).toThrow(
    `${url}/absent: the table absent does not exist, or this is no REST gateway`,
  );
  expect(() => sc.hbaseTable(url, "regions", { columns: ["c:x"] }).count()).toThrow(
    "there is no column family c. There are a, b.",
  );
});

test("Scala has the rows' type, and :partitions the regions", () => {
  const input = `val rows = sc.hbaseTable("${url}", "regions", columns = Seq("a"))\nrows.map(_._2("a:n").toInt).sum\n:partitions rows`;
  const { stdout } = runShell(["--lang", "scala"], { input });
  expect(stdout).toContain("rows: RDD[(String, Map[String,String])] = regions MapPartitionsRDD[1] at hbaseTable");
  expect(stdout).toMatch(/Double = 4498500\.0\n[^]*row-1000 <= key < row-2000[^]*each region is a partition/);
});
