import { readdirSync, readFileSync } from "node:fs";
import type { SparkContext } from "../../../src/index.js";

/** Every living process of this machine. */
export function processes() {
  return readdirSync("/proc").flatMap((name) => {
    try {
      const [state, parent] = readFileSync(`/proc/${name}/stat`, "utf8").split(") ").at(-1)!.split(" ");
      const command = readFileSync(`/proc/${name}/cmdline`, "utf8").replaceAll("\0", " ");
      return /^\d+$/.test(name) && state !== "Z" ? [{ pid: Number(name), parent: Number(parent), command }] : [];
    } catch {
      return []; // not a process, or it has ended meanwhile
    }
  });
}

/** The JVM of one of a context's executors. Two masters may give the same id to an application. */
export function executorProcess(sc: SparkContext, id: number) {
  const [found] = processes().filter(
    ({ command, parent }) =>
      command.includes(`--executor-id ${id} `) &&
      command.includes(`--app-id ${sc.applicationId} `) &&
      processes().some((worker) => worker.pid === parent && worker.command.includes(`${sc.master} `)),
  );
  if (!found) throw new Error(`Executor ${id} has no process`);
  return found;
}

/** Blocks until all of a context's executors take tasks, and none of the lost ones is among them. */
export function awaitExecutors(sc: SparkContext, lost: number[] = []) {
  const wanted = sc.getConf().getInt("spark.cores.max", 2);
  const pause = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; pause()) {
    const ids = sc.statusTracker.getExecutorIds();
    if (ids.length < wanted || ids.some((id) => lost.includes(id))) continue;
    // An executor is listed a moment before it is ready.
    sc.parallelize(ids, wanted).foreach(pause);
    const { tasks } = sc.statusTracker.getJobs().at(-1)!.stages[0];
    if (new Set(tasks.map(({ executor }) => executor)).size === wanted) return sc;
  }
  throw new Error("The executors did not start");
}
