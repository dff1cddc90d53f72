import type { SparkContext } from "../context.js";
import type { StageProgress } from "../scheduler/protocol.js";

export interface JobProgress {
  readonly context: SparkContext;
  /** The stages that have tasks to run. An inspection's have negative ids. */
  readonly stages: readonly StageProgress[];
  readonly milliseconds: number;
}

/** Hears of each job that has run for half a second, a few times a second, even while the driver blocks. */
export interface ProgressWatcher {
  advanced(job: object, progress: JobProgress): void;
  /** Called for every job, also one that was too short to be heard of. */
  ended(job: object): void;
}

export let progressWatcher: ProgressWatcher | undefined;

/** Sets the one watcher of all contexts' jobs. With none, the scheduler reports nothing. */
export function watchProgress(watcher: ProgressWatcher | undefined): void {
  progressWatcher = watcher;
}
