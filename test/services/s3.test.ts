import * as aws from "@aws-sdk/client-s3";
import { beforeAll, expect, test } from "vitest";
import { newContext, sharedContext } from "../engine/harness.js";
import { TEXT, testFileSystem, type Store } from "../file-system-suite.js";
import { startProxy } from "../engine/network/proxy.js";
import { runShell } from "../run-shell.js";
import { startShell } from "../shell/start-shell.js";
import { testFaults } from "./remote-faults.js";
import { startS3 } from "./servers/s3.js";

const Bucket = "data";
const sc = sharedContext();
let [port, folderCount] = [0, 0];
let client: aws.S3Client;

const settingsFor = (endpointPort: number) => ({
  "spark.hadoop.fs.s3a.endpoint": `http://127.0.0.1:${endpointPort}`,
  "spark.hadoop.fs.s3a.access.key": "test",
  "spark.hadoop.fs.s3a.secret.key": "test",
});

beforeAll(async () => {
  ({ port } = await startS3());
  const credentials = { accessKeyId: "test", secretAccessKey: "test" };
  client = new aws.S3Client({
    endpoint: `http://127.0.0.1:${port}`,
    region: "us-east-1",
    credentials,
    forcePathStyle: true,
  });
  await client.send(new aws.CreateBucketCommand({ Bucket }));
  for (const [key, value] of Object.entries(settingsFor(port)))
    sc.hadoopConfiguration.set(key.replace("spark.hadoop.", ""), value);
});

const store: Store = {
  sc,
  newFolder: () => ({ path: `f${++folderCount}`, uri: `s3a://${Bucket}/f${folderCount}` }),
  put: (Key, content) => client.send(new aws.PutObjectCommand({ Bucket, Key, Body: Buffer.from(content) })),
  get: async (Key) =>
    Buffer.from(await (await client.send(new aws.GetObjectCommand({ Bucket, Key }))).Body!.transformToByteArray()),
  async namesIn(folder) {
    const input = { Bucket, Prefix: `${folder}/` };
    const { Contents = [] } = await client.send(new aws.ListObjectsV2Command(input));
    const { Uploads = [] } = await client.send(new aws.ListMultipartUploadsCommand(input));
    const nameOf = ({ Key }: { Key?: string }) => Key!.slice(input.Prefix.length).split("/")[0];
    return [...new Set(Contents.map(nameOf)), ...Uploads.map((upload) => `unfinished ${nameOf(upload)}`)].sort();
  },
  manyFiles: 1010,
};

testFileSystem(() => store);
testFaults(
  () => store,
  async (faults, settings) => {
    const proxy = await startProxy(port, faults);
    return { ...proxy, sc: newContext("local[2]", { ...settingsFor(proxy.port), ...settings }) };
  },
  "<CompleteMultipartUpload",
);

test("all three schemes are read, and a folder's marker is no file", async () => {
  await store.put("marked/", "");
  await store.put("marked/a", "a");
  for (const scheme of ["s3", "s3a", "s3n"])
    expect(sc.wholeTextFiles(`${scheme}://${Bucket}/marked`).collect()).toEqual([
      [`${scheme}://${Bucket}/marked/a`, "a"],
    ]);
});

test("a wrong bucket is named", () => {
  expect(() => sc.textFile("s3a://nowhere/a").count()).toThrow(
    /^s3a:\/\/nowhere\/a: the bucket nowhere does not exist$/,
  );
  expect(() => sc.parallelize([1]).saveAsTextFile("s3a://nowhere/a")).toThrow("the bucket nowhere does not exist");
});

test("wrong keys, and none, are one line each", async () => {
  const strict = await startS3({ INITIAL_NO_AUTH_ACTION_COUNT: "0" });
  const read = (settings: Record<string, string>) => () =>
    newContext("local", settings).textFile("s3a://data/a").count();
  expect(read(settingsFor(strict.port))).toThrow(/^s3a:\/\/data\/a: .*\(InvalidAccessKeyId\)$/);
  const keyless = { "spark.hadoop.fs.s3a.endpoint": `http://127.0.0.1:${strict.port}` };
  expect(read(keyless)).toThrow(/^s3a:\/\/data\/a: no AWS credentials were found.*$/);
});

test("a public object needs no keys", async () => {
  await client.send(new aws.PutObjectCommand({ Bucket, Key: "public", Body: "open", ACL: "public-read" }));
  const anonymous = newContext("local", {
    "spark.hadoop.fs.s3a.bucket.data.endpoint": `http://127.0.0.1:${port}`,
    "spark.hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider",
  });
  expect(anonymous.textFile("s3a://data/public").collect()).toEqual(["open"]);
});

test("an object that is replaced while it is read is an error, and not a mixture", async () => {
  await store.put("replaced", TEXT);
  const url = `http://127.0.0.1:${port}/${Bucket}/replaced`;
  const replacing = sc.textFile(`s3a://${Bucket}/replaced`, 1).map(async (line) => {
    const headers = { authorization: "AWS test:test", "content-type": "text/plain" };
    return line.startsWith("0 ") && (await fetch(url, { method: "PUT", headers, body: "y".repeat(4e6) })).ok;
  });
  expect(() => replacing.count()).toThrow("it was replaced while it was read");
});

test("the SDK's own variables do in place of settings, and Scala reads a table with its types", async () => {
  await store.put("prices.csv", "item,price\ntea,3\n");
  const env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
  };
  const input = `val t = sc.csvFile("s3://${Bucket}/prices.csv")\nt.map(_.price * 2).collect\n:partitions t`;
  const { stdout, stderr } = runShell([], { input, env });
  expect(stderr).toMatch(/^.*Scala.*\n$/);
  expect(stdout).toContain("res0: Array[Int] = Array(6)");
  expect(stdout).toContain(`s3://${Bucket}/prices.csv, bytes 0-8`);
});

test("Ctrl-C during a save leaves no unfinished upload", async () => {
  const { path, uri } = store.newFolder();
  const code = `sc.parallelize([0, 1], 2).map(n => { while (n > 0); return n }).saveAsTextFile("${uri}/out")`;
  const flags = Object.entries(settingsFor(port)).flatMap((setting) => ["--conf", setting.join("=")]);
  const { child, status } = startShell([...flags, "-e", code]);
  await expect.poll(() => store.namesIn(path), { timeout: 30_000 }).toEqual(["unfinished out"]);
  child.kill("SIGINT");
  expect([await status, await store.namesIn(path)]).toEqual([130, []]);
});
