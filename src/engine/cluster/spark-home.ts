import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { SparkException } from "../errors.js";

export class NotInstalled extends SparkException {}

/** The Spark and the Java that the driver runs. */
export interface SparkInstallation {
  readonly home: string;
  readonly java: string;
  /** As in the name of its jars, such as `2.12-3.5.10`: Scala's version, and Spark's. */
  readonly release: string;
}

function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, command)).find((file) => existsSync(file));
}

function releaseIn(home: string): string | undefined {
  if (!existsSync(join(home, "jars")) || !existsSync(join(home, "bin/spark-submit"))) return undefined;
  return readdirSync(join(home, "jars")).flatMap((name) => /^spark-core_(.*)\.jar$/.exec(name)?.[1] ?? [])[0];
}

/** pip and Homebrew put the scripts apart from the jars, with one that knows where those are. */
function homeOf(sparkSubmit: string): string {
  const scripts = dirname(realpathSync(sparkSubmit));
  const nearby = [dirname(scripts), join(scripts, "../libexec")].find(releaseIn);
  if (nearby) return nearby;
  const finder = ["-c", 'source "$0" && printf %s "$SPARK_HOME"', join(scripts, "find-spark-home")];
  return spawnSync("bash", finder, { encoding: "utf8" }).stdout || dirname(scripts);
}

function findHome(): string {
  if (process.env.SPARK_HOME) return resolve(process.env.SPARK_HOME);
  const sparkSubmit = onPath("spark-submit");
  if (sparkSubmit) return homeOf(sparkSubmit);
  throw new NotInstalled(
    "Apache Spark was not found: set SPARK_HOME to Spark 3.5 or 4, or put spark-submit on the PATH (pip install pyspark does)",
  );
}

function findJava(): string {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME ? join(JAVA_HOME, "bin/java") : onPath("java");
  if (java && existsSync(java)) return java;
  throw new NotInstalled(
    JAVA_HOME
      ? `JAVA_HOME is ${JAVA_HOME}, which has no bin/java: set it to Java 17 or later`
      : "Spark needs Java, which was not found: install Java 17 or later, or set JAVA_HOME",
  );
}

export function findSpark(): SparkInstallation {
  if (process.platform === "win32") throw new NotInstalled("The Spark engine needs Linux or macOS: use WSL");
  const home = findHome();
  const release = releaseIn(home);
  if (!release)
    throw new NotInstalled(`There is no Spark in ${home}: set SPARK_HOME to a folder with bin/spark-submit and jars`);
  const [, major, minor] = /-(\d+)\.(\d+)/.exec(release)?.map(Number) ?? [];
  if (major < 3 || (major === 3 && minor < 5))
    throw new NotInstalled(`${home} has Spark ${major}.${minor}: set SPARK_HOME to Spark 3.5 or 4`);
  return { home, java: findJava(), release };
}
