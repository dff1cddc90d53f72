import { availableParallelism, tmpdir, totalmem } from "node:os";
import { resolve } from "node:path";
import { isClusterMaster, readSparkSettings, type SparkSettings } from "./cluster/spark-settings.js";
import type { SparkConf } from "./conf.js";
import { IllegalArgumentException, SparkException } from "./errors.js";
import type { NetworkLimits } from "./network/protocol.js";

/** A `SparkConf`, checked and in the form that every thread reads. Sizes are in bytes. */
export interface Settings {
  /** Set if Apache Spark runs the jobs. */
  readonly spark: SparkSettings | undefined;
  readonly executors: number;
  /** How often a task may fail before its job does. */
  readonly maxFailures: number;
  readonly defaultParallelism: number;
  readonly hasDefaultParallelism: boolean;
  readonly memory: MemoryBudget;
  readonly maxResultSize: number;
  readonly maxLineSize: number;
  readonly maxRowSize: number;
  readonly maxBlockSize: number;
  readonly maxPartitions: number;
  readonly localDirectory: string;
  readonly network: NetworkLimits;
}

/** One executor's memory, by use. */
export interface MemoryBudget {
  /** For one hash table or sort. A task can have two at work, one feeding the other. */
  readonly operator: number;
  readonly cache: number;
  readonly shuffle: number;
  /** The hard limit of the thread's heap, which also holds whatever users' functions make. */
  readonly heap: number;
}

const MB = 2 ** 20;
const LONGEST_TIMER = 2 ** 31 - 1;
const MIN_MEMORY = 16 * 1024;

/** Of a cluster, only Spark knows these. */
function parseMaster(master: string): { executors: number; maxFailures: number } {
  if (isClusterMaster(master)) return { executors: 1, maxFailures: 1 };
  const match = /^local(?:\[(\d+|\*)(?:\s*,\s*(\d+))?\])?$/.exec(master);
  if (!match) throw new SparkException(`Could not parse Master URL: '${master}'`);
  const executors = match[1] === "*" ? availableParallelism() : Number(match[1] ?? 1);
  if (executors === 0) throw new SparkException("Asked to run locally with 0 threads");
  return { executors, maxFailures: Math.max(1, Number(match[2] ?? 1)) };
}

function shareOfMachine(executors: number): string {
  const machine = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  return `${Math.min(4096, Math.max(64, Math.floor(machine / MB / 3 / executors)))}m`;
}

function memoryBudget(conf: SparkConf, key: string, fallback: string): MemoryBudget {
  const total = conf.getSizeAsBytes(key, fallback, "m");
  if (total < MIN_MEMORY) throw new IllegalArgumentException(`${key} must be at least 16k`);
  return { operator: total * 0.25, cache: total * 0.3, shuffle: total * 0.2, heap: Math.max(512 * MB, 2 * total) };
}

function positive(conf: SparkConf, key: string, fallback: number): number {
  const value = conf.getInt(key, fallback);
  if (value < 1) throw new IllegalArgumentException(`${key} must be positive, but was ${value}`);
  return value;
}

/** A bare number is seconds. */
function milliseconds(conf: SparkConf, key: string, fallback: string): number {
  const text = conf.get(key, fallback).trim();
  const [, digits, unit = "s"] = /^([1-9]\d*)(ms|s|m|min|h)?$/.exec(text) ?? [];
  if (!digits) throw new IllegalArgumentException(`${key} should be a time such as 30s or 500ms, but was ${text}`);
  return Math.min(LONGEST_TIMER, Number(digits) * { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 }[unit]!);
}

export function readSettings(conf: SparkConf): Settings {
  const master = parseMaster(conf.get("spark.master"));
  const spark = readSparkSettings(conf, master.executors);
  return {
    ...master,
    spark,
    defaultParallelism: positive(conf, "spark.default.parallelism", master.executors),
    hasDefaultParallelism: conf.contains("spark.default.parallelism"),
    // On Spark, spark.executor.memory is the JVM's.
    memory: spark
      ? memoryBudget(conf, "spark.engine.nodeMemory", "1g")
      : memoryBudget(conf, "spark.executor.memory", shareOfMachine(master.executors)),
    maxResultSize: conf.getSizeAsBytes("spark.driver.maxResultSize", "1g") || Infinity,
    maxLineSize: conf.getSizeAsBytes("spark.files.maxLineSize", "256m"),
    maxRowSize: conf.getSizeAsBytes("spark.files.maxRowSize", "16m"),
    maxBlockSize: conf.getSizeAsBytes("spark.files.maxBlockSize", "256m"),
    maxPartitions: positive(conf, "spark.rdd.maxPartitions", 10_000_000),
    localDirectory: resolve(conf.get("spark.local.dir", tmpdir())),
    network: {
      timeout: milliseconds(conf, "spark.network.timeout", "30s"),
      attempts: positive(conf, "spark.network.maxAttempts", 5),
    },
  };
}
