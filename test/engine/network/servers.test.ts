// What needs no real server: a port where nothing listens, one that never answers, and wrong arguments.
import { describe, expect, test } from "vitest";
import { parseSqlUrl } from "../../../src/engine/io/database/sql-target.js";
import { withParameters } from "../../../src/engine/io/database/sql-text.js";
import type { SparkContext } from "../../../src/index.js";
import { sharedContext } from "../harness.js";
import { freePorts } from "./ports.js";
import { startSilentServer } from "./proxy.js";

const sc = sharedContext("local", { "spark.network.timeout": "300ms", "spark.network.maxAttempts": "2" });

function readS3({ hadoopConfiguration: conf }: SparkContext, port: number) {
  for (const key of ["access.key", "secret.key"]) conf.set(`fs.s3a.${key}`, "hunter2");
  conf.set("fs.s3a.endpoint", `http://127.0.0.1:${port}`);
  return sc.textFile("s3a://bucket/a");
}

describe.each([
  ["HDFS", (port: number) => sc.textFile(`webhdfs://127.0.0.1:${port}/a`)],
  ["S3", (port: number) => readS3(sc, port)],
  ["PostgreSQL", (port: number) => sc.sqlQuery(`postgres://ann:hunter2@127.0.0.1:${port}/shop`, "SELECT 1")],
  ["MySQL", (port: number) => sc.sqlQuery(`jdbc:mysql://127.0.0.1:${port}/shop?password=hunter2`, "SELECT 1")],
  ["HBase", (port: number) => sc.hbaseTable(`http://ann:hunter2@127.0.0.1:${port}`, "items")],
  ["Cassandra", (port: number) => sc.cassandraTable("shop", "items", { port, user: "ann", password: "hunter2" })],
])("%s", (_, open) => {
  const oneLine = (cause: string) => new RegExp(`^(?!.*hunter2).*: ${cause}.*, 2 times$`);

  test("a wrong port is one line", async () => {
    const [port] = await freePorts(1);
    expect(() => open(port).count()).toThrow(oneLine("the connection was refused"));
  });

  test("a server that never answers ends in a time-out", async () => {
    const { port } = await startSilentServer();
    expect(() => open(port).count()).toThrow(oneLine("timed out: no answer for 0.3 s"));
  });
});

const URL = "postgres://127.0.0.1:1/shop";

test.each<[() => unknown, string]>([
  [() => sc.sqlQuery("jdbc:oracle://127.0.0.1/a", "SELECT 1"), "There is no driver for oracle"],
  [() => sc.sqlQuery("postgres://ann:hunter/2@127.0.0.1/a", "SELECT 1"), "In a password, write / ? # @ and %"],
  [() => sc.sqlQuery("postgres://ann:***@127.0.0.1/a", "SELECT 1"), "all that the history keeps"],
  [() => sc.sqlQuery(`${URL}?sslcert=a`, "SELECT 1"), "sslcert is not supported"],
  [() => sc.sqlQuery(URL, "SELECT ?", { lowerBound: 1, upperBound: 2 }), "2 of the bounds and 1 ?"],
  [() => sc.sqlQuery(URL, "SELECT 1", { numPartitions: 2 }), "needs lowerBound, upperBound and two ?"],
  [() => sc.sqlQuery(URL, "SELECT ?, ?", { lowerBound: 2, upperBound: 1 }), "lowerBound 2 is greater"],
  [() => sc.sqlQuery(URL, "SELECT ?, ?", { lowerBound: 0.5, upperBound: 1 }), "must be a whole number"],
  [() => sc.parallelize([1]).saveToTable(URL, ""), '"" is not a name'],
  [() => sc.hbaseTable("http://127.0.0.1:1", "../a"), "is not the name of a table"],
  [() => sc.textFile("s3n://key:hunter/2@bucket/a").count(), "A path cannot hold a user or keys"],
  [() => sc.textFile("hdfs:///a").count(), "has no host, and fs.defaultFS is not set"],
])("wrong arguments are refused before anything is sent: %#", (call, message) => {
  expect(call).toThrow(message);
  expect(call).not.toThrow("hunter");
});

test.each([
  ["", "prefer"],
  ["ssl=true", "verify"],
  ["useSSL=false", "disable"],
  ["useSSL=true&verifyServerCertificate=false", "require"],
  ["sslMode=VERIFY_IDENTITY", "verify"],
])("?%s is %s", (parameters, tls) => {
  expect(parseSqlUrl(`jdbc:mysql://host/shop?${parameters}`, {}).tls).toBe(tls);
});

test.each([
  ["postgres", `SELECT $$?$$, $a$ $$ ? $a$, E'\\'?', '\\', "?" FROM t WHERE ? <= a$b$ -- ?\n AND b ?? 'k' AND c <= ?`],
  ["mysql", "SELECT '\\'?', \"?\", `?` FROM t WHERE ? <= a # ?\n AND a <= 1--? /* ? */"],
] as const)("only a bare ? is a parameter in %s", (dialect, query) => {
  expect(withParameters(query, dialect)[1]).toBe(2);
});
