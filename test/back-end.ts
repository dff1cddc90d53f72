// `npm run test:services` runs the engine's tests again, on Apache Spark. This is all that differs when it does.
import { test } from "vitest";

type Settings = Record<string, string>;

/** An application takes all the cores of its cluster, so a file's shared context has one, and a test's own another. */
const MASTERS = { shared: process.env.TEST_SHARED_CLUSTER, own: process.env.TEST_OWN_CLUSTER };
export type Owner = keyof typeof MASTERS;

export const ON_SPARK = MASTERS.shared !== undefined;

/** For what Spark does in its own way: its files, its eviction, its settings and its limits of scale. */
export const localTest = test.skipIf(ON_SPARK);

/** What stands for a local master and its settings. */
export function onBackEnd(owner: Owner, master: string, settings: Settings): [master: string, settings: Settings] {
  if (!ON_SPARK) return [master, settings];
  const { "spark.executor.memory": memory, ...others } = settings;
  const attempts = /,(\d+)\]/.exec(master)?.[1] ?? "1";
  const budget = memory && { "spark.engine.nodeMemory": memory };
  return [MASTERS[owner]!, { "spark.task.maxFailures": attempts, "spark.cores.max": "2", ...budget, ...others }];
}

const running = new Map<Owner, { key: string; context: { isStopped: boolean; stop(): void } }>();

/** Spark takes seconds to start, so a context is kept for as long as a file's tests ask for the same one. */
export function pooled<Context extends { isStopped: boolean; stop(): void }>(
  owner: Owner,
  key: string,
  start: () => Context,
) {
  const last = running.get(owner);
  if (last?.key === key && !last.context.isStopped) return last.context as Context;
  last?.context.stop();
  const context = start();
  running.set(owner, { key, context });
  return context;
}

export function stopPooled() {
  for (const { context } of running.values()) context.stop();
}

/** The master for a process that a test starts. */
export function masterOfChild() {
  running.get("own")?.context.stop();
  return MASTERS.own ?? "local[2]";
}
