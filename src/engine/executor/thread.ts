// What holds for a thread that runs tasks, on this machine or on a cluster's worker.
import type { ResourceLimits } from "node:worker_threads";
import { codeOf, messageOf } from "../errors.js";
import type { Settings } from "../settings.js";
import { formatBytes } from "../values/number-format.js";

/** Lineages are computed by recursion, one level for each RDD. Untouched stack costs no memory. */
const STACK_MB = 64;
const YOUNG_GENERATION_MB = 48;
/** How long a cancelled task has to stop by itself. Stopping its thread costs the code that V8 has optimized there. */
export const GRACE_MS = 200;

export const threadLimits = ({ memory }: Settings): ResourceLimits => ({
  stackSizeMb: STACK_MB,
  maxYoungGenerationSizeMb: YOUNG_GENERATION_MB,
  maxOldGenerationSizeMb: memory.heap / 2 ** 20,
});

export function describeDeath(
  executor: number | string,
  cause: Error | undefined,
  exitCode: number,
  { memory }: Settings,
  memorySetting: string,
): string {
  if (codeOf(cause) === "ERR_WORKER_OUT_OF_MEMORY")
    return `Executor ${executor} ran out of heap (${formatBytes(memory.heap)}). Raise ${memorySetting}, or use more partitions.`;
  return `Executor ${executor} died: ${cause ? messageOf(cause) : `it exited with code ${exitCode}`}`;
}

export function killQuietly(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
