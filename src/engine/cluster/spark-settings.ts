import { resolve } from "node:path";
import type { SparkConf } from "../conf.js";
import { IllegalArgumentException } from "../errors.js";
import { findSpark, type SparkInstallation } from "./spark-home.js";

/** What it takes to start the Spark engine. */
export interface SparkSettings {
  readonly installation: SparkInstallation;
  readonly master: string;
  readonly conf: readonly (readonly [string, string])[];
  /** Whether tasks run in the driver's JVM. */
  readonly isLocal: boolean;
  /** The commands that may be Node on a worker. The first that is there is run. */
  readonly nodes: readonly string[];
  readonly logFile: string | undefined;
  /** How many cores to wait for before the default parallelism is told. */
  readonly expectedCores: number;
}

export const isClusterMaster = (master: string): boolean =>
  /^(spark:\/\/.|yarn$|k8s:\/\/.|local-cluster\[)/.test(master);

function expectedCores(conf: SparkConf, master: string): number {
  if (conf.getBoolean("spark.dynamicAllocation.enabled", false)) return 0;
  const [, workers, cores] = /^local-cluster\[\s*(\d+)\s*,\s*(\d+)/.exec(master) ?? [];
  if (workers) return Number(workers) * Number(cores);
  if (master.startsWith("spark:")) return conf.getInt("spark.cores.max", 0) || Infinity;
  return conf.getInt("spark.executor.instances", 2) * conf.getInt("spark.executor.cores", 1);
}

/** Nothing, if the local engine is the one to use. `localCores` is what a local master has. */
export function readSparkSettings(conf: SparkConf, localCores: number): SparkSettings | undefined {
  const master = conf.get("spark.master");
  const isLocal = !isClusterMaster(master);
  const engine = conf.get("spark.engine", isLocal ? "local" : "spark");
  if (engine !== "local" && engine !== "spark")
    throw new IllegalArgumentException(`The engine (spark.engine) is local or spark, but was ${engine}`);
  if (engine === "local" && isLocal) return undefined;
  if (engine === "local")
    throw new IllegalArgumentException(`The local engine cannot run on ${master}: use --engine spark`);
  if (conf.get("spark.submit.deployMode", "client") !== "client")
    throw new IllegalArgumentException("The driver runs on this machine, so spark.submit.deployMode must be client");
  return {
    installation: findSpark(),
    master,
    conf: conf.getAll(),
    isLocal,
    nodes: conf.contains("spark.engine.node") ? [conf.get("spark.engine.node")] : [process.execPath, "node"],
    logFile: conf
      .getOption("spark.engine.log")
      .map((file) => resolve(file))
      .getOrElse(undefined),
    expectedCores: isLocal ? localCores : expectedCores(conf, master),
  };
}
