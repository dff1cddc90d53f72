import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts } from "../../engine/network/ports.js";
import { pythonPackages } from "../servers/install.js";
import { serverFolder, startServer } from "../servers/process.js";

const QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
const DEFAULTS = `
spark.driver.host 127.0.0.1
spark.driver.bindAddress 127.0.0.1
spark.driver.extraJavaOptions ${QUICK_START}
spark.executor.extraJavaOptions ${QUICK_START}
spark.ui.enabled false
spark.locality.wait 1s
spark.task.maxFailures 1
spark.storage.cachedPeersTtl 0
spark.storage.replication.proactive false
spark.master.rest.enabled false
spark.deploy.maxExecutorRetries -1
# Otherwise one executor reads another's shuffle files from the disk that they share, even after it has died.
spark.shuffle.readHostLocalDisk false
spark.shuffle.io.maxRetries 0
`;

/** The environment in which Spark of this version runs on loopback. */
export async function sparkEnvironment(version: "3.5" | "4") {
  const folder = serverFolder();
  writeFileSync(join(folder, "spark-defaults.conf"), DEFAULTS);
  return {
    SPARK_HOME: join(await pythonPackages("--no-deps", `pyspark==${version}.*`), "pyspark"),
    SPARK_CONF_DIR: folder,
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_DAEMON_JAVA_OPTS: QUICK_START,
  };
}

/** A standalone master with two workers of one core each. It gives the master's URL. */
export async function startCluster(spark: Awaited<ReturnType<typeof sparkEnvironment>>) {
  const [port, ...others] = await freePorts(6);
  const master = `spark://127.0.0.1:${port}`;
  function start(role: string, own: number, ready: RegExp, ...args: string[]) {
    const folder = serverFolder();
    mkdirSync(join(folder, "local"));
    const command = [join(spark.SPARK_HOME, "bin/spark-class"), `org.apache.spark.deploy.${role}`];
    const address = ["--host", "127.0.0.1", "--port", String(own), "--webui-port", String(others.pop())];
    const env = { ...process.env, ...spark, SPARK_LOCAL_DIRS: join(folder, "local"), SPARK_WORKER_DIR: folder };
    return startServer([...command, ...address, ...args], { folder, port: own, ready, env });
  }
  await start("master.Master", port, /ALIVE/);
  const worker = () => start("worker.Worker", others.pop()!, /Successfully registered/, "-c", "1", "-m", "1g", master);
  await Promise.all([worker(), worker()]);
  return master;
}
