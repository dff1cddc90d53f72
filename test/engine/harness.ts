import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, onTestFinished } from "vitest";
import { SparkConf, SparkContext, type JobRecord, type RDD } from "../../src/index.js";
import { ON_SPARK, onBackEnd, pooled, type Owner } from "../back-end.js";
import { awaitExecutors, executorProcess } from "../services/cluster/processes.js";
import { folderWith, ROOT } from "../run-shell.js";

type Settings = Record<string, string>;

function contextFor(owner: Owner, localMaster: string, localSettings: Settings, whenDone: (stop: () => void) => void) {
  const [master, settings] = onBackEnd(owner, localMaster, localSettings);
  const start = () => new SparkContext(master, "test", new SparkConf().setAll(Object.entries(settings)));
  if (ON_SPARK) return pooled(owner, JSON.stringify(settings), () => awaitExecutors(start()));
  const sc = start();
  whenDone(() => sc.stop());
  return sc;
}

/** A context for one test. */
export const newContext = (master = "local[2]", settings: Settings = {}) =>
  contextFor("own", master, settings, onTestFinished);

/** A context for all of a file's tests. */
export const sharedContext = (master = "local[2]", settings: Settings = {}) =>
  contextFor("shared", master, settings, afterAll);

/** Ends executors as a crash would. On Spark, it then waits for the new ones. */
export function killExecutors(sc: SparkContext, ids = sc.statusTracker.getExecutorIds()) {
  if (!ON_SPARK) return ids.forEach((id) => sc.killExecutor(id));
  for (const id of ids) process.kill(executorProcess(sc, id).pid, "SIGKILL");
  awaitExecutors(sc, ids);
}

export const upTo = (length: number) => Array.from({ length }, (_, n) => n);
export const ascending = (a: number, b: number) => a - b;
export const byKey = <V>(pairs: [number, V][]) => pairs.toSorted((a, b) => a[0] - b[0]);

export const lastJob = (sc: SparkContext) => sc.statusTracker.getJobs().at(-1)!;

/** For each of a job's stages, first to last, the partitions whose tasks ended this way. */
export function partitionsRun({ stages }: JobRecord, wanted = "succeeded") {
  return stages
    .toSorted((a, b) => (a.shuffleId ?? Infinity) - (b.shuffleId ?? Infinity))
    .map(({ tasks }) =>
      tasks
        .filter(({ outcome }) => outcome === wanted)
        .map(({ partition }) => partition)
        .sort(ascending),
    );
}

export const cachedBlocks = (rdd: RDD<unknown>) => rdd.context.driver.client.call("blocks", rdd.persistence.cacheKey!);

export const scratchFiles = ({ driver }: SparkContext) =>
  readdirSync(driver.scratch).flatMap((name) => (name === "spark.log" ? [] : join(driver.scratch, name)));

export function deleteScratchFiles(sc: SparkContext) {
  for (const file of scratchFiles(sc)) rmSync(file);
}

/** The RDD, and a function that tells which of its partitions were computed since it was last called. */
export function watched<T>(rdd: RDD<T>): [RDD<T>, () => number[]] {
  const computed = rdd.context.collectionAccumulator<number>();
  const watching = rdd.mapPartitionsWithIndex((index, records) => (computed.add(index), records as Iterable<never>));
  return [
    watching,
    () => {
      const partitions = computed.value.sort(ascending);
      computed.reset();
      return partitions;
    },
  ];
}

/** A user's project: these files, with this package installed. */
export function projectWith(files: Record<string, string>) {
  const folder = folderWith(files);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/spark-shell-ts"), "junction");
  return folder;
}

export const runNode = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 50_000 });

/** A Node process that is killed when the test ends, if not before. */
export function startNode(cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, args, { cwd, stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export async function until(holds: () => unknown) {
  while (!holds()) await sleep(10);
}
