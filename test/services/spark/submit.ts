import { join } from "node:path";
import { pythonPackages, run } from "../servers/install.js";

/** Runs a PySpark program that may also use pyarrow, on loopback and with no UI. It needs Java and Python. */
export async function sparkSubmit(program: string, cwd: string) {
  const home = process.env.SPARK_HOME ?? join(await pythonPackages("--no-deps", "pyspark==3.5.*"), "pyspark");
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARK_LOCAL_IP: "127.0.0.1",
    PYSPARK_PYTHON: "python3",
    PYTHONPATH: await pythonPackages("--no-deps", "pyarrow>=15"),
    TZ: "UTC",
  };
  const settings = [
    "ui.enabled=false",
    "driver.bindAddress=127.0.0.1",
    "driver.host=127.0.0.1",
    `local.dir=${cwd}/tmp`,
  ];
  const flags = ["--master", "local[2]", "--driver-java-options", "-XX:TieredStopAtLevel=1"];
  const args = [...flags, ...settings.flatMap((setting) => ["--conf", `spark.${setting}`]), program];
  await run(join(home, "bin/spark-submit"), args, { cwd, env });
}
