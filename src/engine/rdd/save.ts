import { shippable } from "../closure/registry.js";
import { SparkException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { commitOutput, partWriter } from "../io/commit.js";
import type { Part, PartFormatMaker, PartNaming, PendingOutput } from "../io/commit.js";
import type { Configuration } from "../io/hadoop/configuration.js";
import { resolvePath } from "../io/paths.js";
import { fileAccessOf } from "./location.js";
import type { RDD } from "./rdd.js";

export interface SaveOptions extends PartNaming {
  /** Settings for the file system, beyond the context's. */
  readonly conf?: Configuration;
}

export const writingPart = shippable(
  (output: PendingOutput, format: PartFormatMaker<unknown>) => (context: TaskContext) =>
    partWriter(output, format, context),
);

export function requireMaySave({ context: { driver } }: RDD<unknown>): void {
  driver.requireRunning();
  if (driver.isInspecting) throw new SparkException("A command only looks: save outside of it");
}

/** Makes a new folder of the files that `runTasks` writes. */
export function saveWith(
  rdd: RDD<unknown>,
  path: string,
  runTasks: (output: PendingOutput) => Part[],
  { conf, ...naming }: SaveOptions = {},
): void {
  requireMaySave(rdd);
  commitOutput(resolvePath(path, fileAccessOf(rdd.context, conf)), rdd.context.driver.scratch, naming, runTasks);
}

/** Writes each partition as one file of a new folder. */
export function save(rdd: RDD<unknown>, path: string, format: PartFormatMaker<unknown>, options?: SaveOptions): void {
  saveWith(
    rdd,
    path,
    (output) => rdd.context.driver.runJob({ rdd, action: { into: writingPart(output, format) } }),
    options,
  );
}
