import { pack } from "../closure/pack.js";
import { shapeOfStage } from "../driver/planner.js";
import { SparkException } from "../errors.js";
import { Batches } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { partName } from "../io/commit.js";
import { fileSystem } from "../io/file-system.js";
import { objectFormat, readObjects } from "../io/object-file.js";
import { childPath } from "../io/paths.js";
import type { Definition } from "../values/wire.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";
import { save } from "./save.js";
import { counting } from "./task-functions.js";

/** What stands in for a checkpointed RDD's parents. */
abstract class CheckpointRDD<T> extends NumberedRDD<T> {
  private readonly numParts: number;
  /** The classes that its records may have. They came from the lineage that is now cut. */
  protected readonly classes: Definition[];

  constructor(original: RDD<T>) {
    super(original.context, [], original.elementTag);
    this.numParts = original.getNumPartitions();
    const inherited = [...shapeOfStage(original).reads.keys()].flatMap(({ vocabulary }) => vocabulary ?? []);
    this.classes = [...pack(original, inherited).definitions];
  }

  protected override countPartitions(): number {
    return this.numParts;
  }
}

/** Reads a checkpoint's files. */
export class ReliableCheckpointRDD<T> extends CheckpointRDD<T> {
  constructor(
    original: RDD<T>,
    private readonly folder: string,
  ) {
    super(original);
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    const path = childPath(this.folder, partName(index));
    const size = fileSystem.status(path)?.size;
    if (size === undefined)
      throw new SparkException(`Checkpoint file ${path} is missing, and the lineage before it was cut`);
    return new Batches(readObjects<T>({ path, start: 0, end: size, fileSize: size }, this.classes, context));
  }
}

/** A local checkpoint is the RDD's cached blocks. This is only reached when one of them is lost. */
export class LocalCheckpointRDD<T> extends CheckpointRDD<T> {
  private readonly originalId: number;

  constructor(original: RDD<T>) {
    super(original);
    this.originalId = original.id;
  }

  compute({ index }: Partition): Iterable<T> {
    throw new SparkException(
      `Checkpoint block rdd_${this.originalId}_${index} not found! Either the executor that held it is no longer alive, ` +
        "or the RDD was unpersisted. Use rdd.checkpoint() for a checkpoint that survives both.",
    );
  }
}

function makeCheckpoint(rdd: RDD<unknown>, kind: "reliable" | "local"): void {
  const { driver } = rdd.context;
  if (kind === "reliable") {
    const folder = childPath(driver.checkpointDirectory!, `rdd-${rdd.id}`);
    save(rdd, folder, objectFormat);
    rdd.cutLineage(new ReliableCheckpointRDD(rdd, folder));
    rdd.persistence.checkpointFolder = folder;
    return;
  }
  const { cacheKey } = rdd.persistence;
  if (cacheKey === undefined) return;
  const cached = new Set(driver.client.call("blocks", cacheKey).map(({ partition }) => partition));
  const partitions = rdd.partitions.map(({ index }) => index).filter((index) => !cached.has(index));
  if (partitions.length > 0) driver.runJob({ rdd, action: { into: counting }, partitions });
  rdd.cutLineage(new LocalCheckpointRDD(rdd));
}

/** After a job: checkpoints the nearest RDDs in its lineage that are marked for it. As in Spark, each has one chance. */
export function finishCheckpoints(last: RDD<unknown>): void {
  const seen = new Set([last]);
  for (const rdd of seen) {
    const { persistence } = rdd;
    if (persistence.hasBeenInJob) continue;
    persistence.hasBeenInJob = true;
    if (persistence.checkpoint) makeCheckpoint(rdd, persistence.checkpoint);
    else for (const dependency of rdd.dependencies) seen.add(dependency.rdd);
  }
}
