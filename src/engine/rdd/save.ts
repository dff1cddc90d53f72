import { shippable } from "../closure/registry.js";
import { SparkException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { commitOutput, partWriter, type PartFormatMaker, type PartNamer, type PendingOutput } from "../io/commit.js";
import { localPath } from "../io/paths.js";
import type { RDD } from "./rdd.js";

export const writingPart = shippable(
  (output: PendingOutput, format: PartFormatMaker<unknown>) => (context: TaskContext) =>
    partWriter(output, format, context),
);

/** Makes a new folder of the files that `runTasks` writes. */
export function saveWith(
  { context: { driver } }: RDD<unknown>,
  path: string,
  runTasks: (output: PendingOutput) => string[],
  nameOf?: PartNamer,
): void {
  driver.requireRunning();
  if (driver.isInspecting) throw new SparkException("A command only looks: save outside of it");
  commitOutput(localPath(path), driver.scratch, runTasks, nameOf);
}

/** Writes each partition as one file of a new folder. */
export function save(rdd: RDD<unknown>, path: string, format: PartFormatMaker<unknown>, nameOf?: PartNamer): void {
  saveWith(
    rdd,
    path,
    (output) => rdd.context.driver.runJob({ rdd, action: { into: writingPart(output, format) } }),
    nameOf,
  );
}
