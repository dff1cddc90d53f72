import { naming } from "../closure/naming.js";
import { codeOf } from "../errors.js";
import { isIntact } from "../io/scratch.js";
import type { Block, StorageKey } from "../scheduler/protocol.js";
import { RowWriter } from "../values/rows.js";
import { BlockWriter, recordsIn } from "./blocks.js";
import type { CachePlacement } from "./host.js";
import { drain } from "./pipeline.js";
import type { Origin, TaskContext } from "./task-context.js";

export interface CachedPartition {
  readonly key: StorageKey;
  readonly index: number;
  readonly placement: CachePlacement;
  readonly origin: Origin;
}

/** Nothing, if the block's file is damaged or gone. It can go at any moment, with the executor that holds it. */
export function ifReadable<T>(block: Block, open: () => T): T | undefined {
  try {
    return isIntact(block) ? open() : undefined;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/**
 * Reads a partition from the cache, or computes all of it and stores it. The cache holds bytes, so every reader gets
 * records of its own, and a function that changes one harms no later job.
 */
export function getOrCompute<T>(
  partition: CachedPartition,
  context: TaskContext,
  compute: () => Iterable<T>,
): Iterable<T> {
  const { key, index, placement, origin } = partition;
  let found = context.host.getCached(key, index, false);
  for (; found.block; found = context.host.getCached(key, index, true)) {
    const { block } = found;
    const records = ifReadable(block, () => recordsIn<T>(block, context));
    if (!records) continue;
    context.metrics.cacheHits++;
    return records;
  }
  context.metrics.cacheMisses++;
  if (context.task.job.isInspection) return compute();

  const blockWriter = new BlockWriter(context, placement.useMemory ? found.room : 0);
  const writer = new RowWriter(naming, (chunk) => blockWriter.write(chunk));
  let block: Block | undefined;
  try {
    void drain(compute(), writer, context, origin);
    context.requireWholeInput();
    writer.flush();
    return recordsIn<T>((block = blockWriter.finish()), context);
  } finally {
    if (context.host.putCached(key, index, block, placement) && block) context.keep(block);
  }
}
