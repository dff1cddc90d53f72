import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts } from "../../engine/network/ports.js";
import { jars } from "./install.js";
import { serverFolder, startServer } from "./process.js";

const JAVA = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx1g", "-Djava.net.preferIPv4Stack=true"];
const launcher = (name: string) => join(import.meta.dirname, "java", `${name}.java`);
const opens = (...packages: string[]) =>
  packages.map((name) => `--add-opens=${name.includes("/") ? name : `java.base/${name}`}=ALL-UNNAMED`);
const INTERNALS = opens(
  ...["java.nio", "sun.nio.ch", "java.lang", "java.lang.reflect", "java.util", "java.util.concurrent"],
  ...["jdk.internal.misc", "jdk.internal.ref"],
);

/** Its blocks are 1 MB, and it lists 50 names at a time. */
export async function startHdfs() {
  const hadoop = ["minicluster", "api", "runtime"].map((part) => `org.apache.hadoop:hadoop-client-${part}:3.4.1`);
  const library = await jars(...hadoop, "junit:junit:4.13.2", "javax.xml.bind:jaxb-api:2.3.1");
  const [folder, [rpcPort, port, dataNodePort]] = [serverFolder(), await freePorts(3)];
  const args = [launcher("Hdfs"), folder, ...[rpcPort, port, dataNodePort].map(String)];
  await startServer([...JAVA, "-cp", `${library}/*`, ...args], { folder, port, ready: /^ready$/m });
  return { rpcPort, port, dataNodePort };
}

/** It has an empty table `regions`, with the families `a` and `b`, that is split at `row-1000` and `row-2000`. */
export async function startHBase() {
  const library = await jars("org.apache.hbase:hbase-server:2.6.1", "org.apache.hbase:hbase-rest:2.6.1");
  rmSync(join(library, "servlet-api-2.5.jar"), { force: true });
  const [folder, [port, zooKeeperPort]] = [serverFolder(), await freePorts(2)];
  const flags = [...INTERNALS, "-Dorg.apache.hbase.thirdparty.io.netty.tryReflectionSetAccessible=true"];
  const args = [launcher("HBase"), folder, String(port), String(zooKeeperPort)];
  await startServer([...JAVA, ...flags, "-cp", `${library}/*`, ...args], { folder, port, ready: /^ready$/m });
  return { port };
}

/** Its user is `cassandra`, and so is the password. */
export async function startCassandra() {
  const library = await jars("org.apache.cassandra:cassandra-all:5.0.9");
  const [folder, [port, storagePort]] = [serverFolder(), await freePorts(2)];
  const seeds = [
    {
      class_name: "org.apache.cassandra.locator.SimpleSeedProvider",
      parameters: [{ seeds: `127.0.0.1:${storagePort}` }],
    },
  ];
  const settings = {
    ...{
      listen_address: "127.0.0.1",
      rpc_address: "127.0.0.1",
      storage_port: storagePort,
      native_transport_port: port,
    },
    ...{ partitioner: "Murmur3Partitioner", num_tokens: 8, endpoint_snitch: "SimpleSnitch", seed_provider: seeds },
    ...{ commitlog_sync: "periodic", commitlog_sync_period: "10s", authenticator: "PasswordAuthenticator" },
    ...{ read_request_timeout: "30s", write_request_timeout: "30s", range_request_timeout: "30s" },
  };
  writeFileSync(join(folder, "cassandra.yaml"), JSON.stringify(settings));
  const properties = [
    ...["-foreground=yes", `.config=file://${folder}/cassandra.yaml`, `.storagedir=${folder}`],
    ...[".skip_wait_for_gossip_to_settle=0", ".superuser_setup_delay_ms=0"],
  ];
  const flags = [
    `-javaagent:${join(
      library,
      readdirSync(library).find((name) => name.startsWith("jamm-"))!,
    )}`,
    ...INTERNALS,
    ...opens(
      "java.io",
      "java.util.concurrent.atomic",
      "java.rmi/sun.rmi.registry",
      "jdk.management/com.sun.management.internal",
    ),
    ...properties.map((property) => `-Dcassandra${property}`),
  ];
  const command = [...JAVA, ...flags, "-cp", `${library}/*`, "org.apache.cassandra.service.CassandraDaemon"];
  await startServer(command, { folder, port, ready: /Created default superuser/ });
  return { port };
}
