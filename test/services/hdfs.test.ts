import { request } from "node:http";
import { userInfo } from "node:os";
import { buffer } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { newContext, sharedContext } from "../engine/harness.js";
import { LINES, TEXT, testFileSystem, type Store } from "../file-system-suite.js";
import { freePorts } from "../engine/network/ports.js";
import { startProxy } from "../engine/network/proxy.js";
import { folderWith, runShell } from "../run-shell.js";
import { testFaults } from "./remote-faults.js";
import { startHdfs } from "./servers/java.js";

const ADDRESS = "dfs.namenode.http-address";
const sc = sharedContext();
let server: Awaited<ReturnType<typeof startHdfs>>;
let [root, folderCount] = ["", 0];

function follow(method: string, url: string, body?: string | Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const isLast = url.includes("namenoderpcaddress");
    request(url, { method }, (reply) => {
      const { location } = reply.headers;
      if (reply.statusCode! >= 400) reject(new Error(`${url}: ${reply.statusCode}`));
      resolve(reply.statusCode === 307 ? (reply.resume(), follow(method, location!, body)) : buffer(reply));
    })
      .on("error", reject)
      .end(isLast ? body : undefined);
  });
}

const call = (method: string, path: string, op: string, body?: string | Buffer) =>
  follow(
    method,
    `http://127.0.0.1:${server.port}/webhdfs/v1${path.split("/").map(encodeURIComponent).join("/")}?op=${op}&user.name=${userInfo().username}`,
    body,
  );

const store: Store = {
  sc,
  newFolder: () => ({ path: `/f${++folderCount}`, uri: `${root}/f${folderCount}` }),
  put: (path, content) => call("PUT", path, "CREATE", content),
  get: (path) => call("GET", path, "OPEN"),
  async namesIn(folder) {
    const { FileStatuses } = JSON.parse(String(await call("GET", folder, "LISTSTATUS")));
    return FileStatuses.FileStatus.map(({ pathSuffix }: { pathSuffix: string }) => pathSuffix).sort();
  },
  manyFiles: 120,
};

beforeAll(async () => {
  server = await startHdfs();
  root = `hdfs://127.0.0.1:${server.rpcPort}`;
  sc.hadoopConfiguration.set(ADDRESS, `127.0.0.1:${server.port}`);
  await store.put("/big.txt", TEXT);
});

testFileSystem(() => store);
testFaults(
  () => store,
  async (faults, settings) => {
    const isOfBytes = faults.cutEvery ?? faults.cutUploadsEvery ?? faults.silentAfter;
    const dataNode = await startProxy(server.dataNodePort, isOfBytes ? faults : {});
    const nameNode = await startProxy(server.port, {
      ...(!isOfBytes && faults),
      redirects: [server.dataNodePort, dataNode.port],
    });
    const own = newContext("local[2]", { [`spark.hadoop.${ADDRESS}`]: `127.0.0.1:${nameNode.port}`, ...settings });
    return { sc: own, faultCount: () => nameNode.faultCount() + dataNode.faultCount() };
  },
  "%2Fout&renameoptions",
);

test("each block is a partition, which prefers the block's host", () => {
  const lines = sc.textFile(`webhdfs://127.0.0.1:${server.port}/big.txt`).firstParent();
  expect(lines.partitions).toMatchObject([0, 1, 2, 3].map((block) => ({ start: block * 2 ** 20 })));
  expect(lines.preferredLocations(lines.partitions[3])).toEqual([expect.stringMatching(/^(localhost|127\.0\.0\.1)$/)]);
});

test("HADOOP_CONF_DIR gives the default file system, and the NameNodes of a name service", async () => {
  const [deadPort] = await freePorts(1);
  const site = (settings: object) =>
    `<configuration><!-- <property><name>fs.defaultFS</name><value>no</value></property> -->${Object.entries(settings)
      .map(([name, value]) => `<property>\n<name>${name}</name>\n<value>${value}</value>\n</property>`)
      .join("")}</configuration>`;
  const HADOOP_CONF_DIR = folderWith({
    "core-site.xml": site({ "fs.defaultFS": "hdfs://main", loopback: "127.0.0.1" }),
    "hdfs-site.xml": site({
      "dfs.ha.namenodes.main": "one, two",
      [`${ADDRESS}.main.one`]: `127.0.0.1:${deadPort}`,
      [`${ADDRESS}.main.two`]: `\${loopback}:${server.port}`,
    }),
  });
  const input = 'val lines = sc.textFile("hdfs:///big.txt")\nlines.count\n:partitions lines';
  const { stdout } = runShell(["--lang", "scala"], { input, env: { HADOOP_CONF_DIR } });
  expect(stdout).toContain(`res0: Long = ${LINES.length}`);
  expect(stdout).toMatch(/1048576-2097152.*(localhost|127\.0\.0\.1)/);
  expect(stdout).toContain("splits are 1 MB");
});

test("HADOOP_USER_NAME is the user", () => {
  const code = `sc.parallelize([1]).saveAsTextFile("webhdfs://127.0.0.1:${server.port}/denied")`;
  const { stderr } = runShell(["-e", code], { env: { HADOOP_USER_NAME: "guest" } });
  expect(stderr).toMatch(
    /^IOException: \S+denied: Permission denied: user=guest, .*HADOOP_USER_NAME sets the user\)\n$/,
  );
});

test("the port of Hadoop's own protocol is told from the HTTP port", () => {
  expect(() => sc.textFile(`webhdfs://127.0.0.1:${server.rpcPort}/big.txt`).count()).toThrow(
    /^[^\n]*NameNode's HTTP address.*$/,
  );
});
