import { shippable } from "../closure/registry.js";
import { SparkException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { commitOutput, partWriter, type PartFormatMaker, type PendingOutput } from "../io/commit.js";
import { localPath } from "../io/paths.js";
import type { RDD } from "./rdd.js";

export const writingPart = shippable(
  (output: PendingOutput, format: PartFormatMaker<unknown>) => (context: TaskContext) =>
    partWriter(output, format, context),
);

/** Writes each partition as one file of a new folder. */
export function save(rdd: RDD<unknown>, path: string, format: PartFormatMaker<unknown>): void {
  const { driver } = rdd.context;
  driver.requireRunning();
  if (driver.isInspecting) throw new SparkException("A command only looks: save outside of it");
  commitOutput(localPath(path), driver.scratch, (output) =>
    driver.runJob({ rdd, action: { into: writingPart(output, format) } }),
  );
}
