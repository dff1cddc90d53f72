import { execFile } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../../run-shell.js";

const CACHE = join(ROOT, "node_modules/.cache/services");

export const run = (command: string, args: string[], options: object = {}) =>
  promisify(execFile)(command, args, { timeout: 570_000, maxBuffer: 2 ** 26, ...options });

/** Installs a Python package into a folder of its own, which appears only when it is whole. */
async function installed(name: string, requirement: string) {
  const [folder, unfinished] = [join(CACHE, name), join(CACHE, `${name}.partial`)];
  if (existsSync(folder)) return folder;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  await run("python3", ["-m", "pip", "install", "--quiet", "--no-deps", "--target", unfinished, requirement]);
  renameSync(unfinished, folder);
  return folder;
}

/** Runs a PySpark program that may also use pyarrow, on loopback and with no UI. It needs Java and Python. */
export async function sparkSubmit(program: string, cwd: string) {
  const home = process.env.SPARK_HOME ?? join(await installed("pyspark-3.5", "pyspark==3.5.*"), "pyspark");
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARK_LOCAL_IP: "127.0.0.1",
    PYSPARK_PYTHON: "python3",
    PYTHONPATH: await installed("pyarrow", "pyarrow>=15"),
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
