import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, onTestFinished } from "vitest";
import { SparkConf, SparkContext, type JobRecord, type RDD } from "../../src/index.js";
import { folderWith, ROOT } from "../run-shell.js";

type Settings = Record<string, string>;

const start = (master: string, settings: Settings) =>
  new SparkContext(master, "test", new SparkConf().setAll(Object.entries(settings)));

/** A context that is stopped when the test ends. */
export function newContext(master = "local[2]", settings: Settings = {}) {
  const sc = start(master, settings);
  onTestFinished(() => sc.stop());
  return sc;
}

/** A context for all of a file's tests. */
export function sharedContext(master = "local[2]", settings: Settings = {}) {
  const sc = start(master, settings);
  afterAll(() => sc.stop());
  return sc;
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
  readdirSync(driver.scratch).map((name) => join(driver.scratch, name));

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
