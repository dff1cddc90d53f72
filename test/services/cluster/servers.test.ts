// The clients of these servers are packages, which travel to the workers with the engine.
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { sharedContext, upTo } from "../../engine/harness.js";
import { startHdfs } from "../servers/java.js";
import { startS3 } from "../servers/s3.js";
import { PASSWORD, startMariaDb, startPostgres } from "../servers/sql.js";

const sc = sharedContext();
const lineOf = (n: number) => `line ${n} of a file with several blocks`;

function expectRoundTrips(root: string) {
  const lines = sc.parallelize(range(0, 100_000), 2).map(lineOf);
  lines.saveAsTextFile(`${root}/text`);
  const read = sc.textFile(`${root}/text`);
  expect(read.collect()).toEqual(upTo(100_000).map(lineOf));
  lines.map((text) => ({ text })).saveAsParquetFile(`${root}/parquet`);
  expect(sc.parquetFile(`${root}/parquet`).count()).toBe(100_000);
  return read;
}

test("workers write to HDFS, and read it through Hadoop, a block at a time", async () => {
  const { port, rpcPort } = await startHdfs();
  sc.hadoopConfiguration.set("dfs.namenode.http-address", `127.0.0.1:${port}`);
  const read = expectRoundTrips(`hdfs://127.0.0.1:${rpcPort}`);
  expect(read.getNumPartitions()).toBe(4);
});

test("workers write to S3, and read it", async () => {
  const endpoint = `http://127.0.0.1:${(await startS3()).port}`;
  const credentials = { accessKeyId: "test", secretAccessKey: "test" };
  const client = new S3Client({ endpoint, region: "us-east-1", credentials, forcePathStyle: true });
  await client.send(new CreateBucketCommand({ Bucket: "data" }));
  for (const [key, value] of Object.entries({ endpoint, "access.key": "test", "secret.key": "test" }))
    sc.hadoopConfiguration.set(`fs.s3a.${key}`, value);
  expectRoundTrips("s3a://data");
});

test.each([
  ["postgresql", startPostgres],
  ["mariadb", startMariaDb],
])("workers query %s", async (scheme, start) => {
  const url = `${scheme}://ann:${encodeURIComponent(PASSWORD)}@127.0.0.1:${(await start()).port}/shop`;
  const query = "SELECT n FROM (SELECT 1 AS n UNION SELECT 2) numbers WHERE ? <= n AND n <= ?";
  const rows = sc.sqlQuery(url, query, { lowerBound: 1, upperBound: 2, numPartitions: 2 });
  expect(rows.glom().collect()).toEqual([[{ n: 1 }], [{ n: 2 }]]);
});
