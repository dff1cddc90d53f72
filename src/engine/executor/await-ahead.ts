// A thread cannot block on a promise. A chain of steps that ends in the task's own sink becomes an async loop; but
// where something pulls records (mapPartitions, zip, the cache), the async part must have finished before it starts.
import { copyFileSync, linkSync } from "node:fs";
import { naming } from "../closure/naming.js";
import type { RDD } from "../rdd/rdd.js";
import type { Block, StorageKey } from "../scheduler/protocol.js";
import { RowWriter } from "../values/rows.js";
import { BlockWriter } from "./blocks.js";
import { ifReadable } from "./cache.js";
import { drain } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

/** A cached block may be gone by the time it is read, when it is too late to await, so the task holds on to it. */
function holdCached(key: StorageKey, index: number, context: TaskContext): Block | undefined {
  const block = context.host.peekCached(key, index);
  if (!block?.file) return block;
  const file = context.newScratchFile();
  return ifReadable(block, () => {
    linkOrCopy(block.file!, file);
    return { size: block.size, file };
  });
}

function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}

/** Computes into temporary blocks each async partition that this one pulls from. `isPushed` is true at a task's sink. */
export async function awaitAhead(
  rdd: RDD<unknown>,
  index: number,
  context: TaskContext,
  isPushed: boolean,
): Promise<void> {
  const { cacheKey } = rdd.persistence;
  if (context.awaited.has(`${rdd.id}/${index}`)) return;
  const cached = cacheKey !== undefined && holdCached(cacheKey, index, context);
  if (cached) return void context.awaited.set(`${rdd.id}/${index}`, cached);
  const { isAsync, isStep } = rdd.evaluation();
  const staysInLoop = isPushed && isStep && cacheKey === undefined;
  for (const [parent, parentIndex] of rdd.narrowParents(index)) {
    await awaitAhead(parent, parentIndex, context, staysInLoop || (isAsync && isStep));
  }
  if (!isAsync || staysInLoop) return;
  const block = new BlockWriter(context, context.host.settings.memory.operator / (1 + context.awaited.size) ** 2);
  const writer = new RowWriter(naming, (chunk) => block.write(chunk));
  try {
    const records: Iterable<unknown> | AsyncIterable<unknown> = await rdd.compute(rdd.partitionAt(index), context);
    if (Symbol.asyncIterator in Object(records)) for await (const record of records) writer.push(record);
    else await drain(records, writer, context);
  } catch (error) {
    context.blame(error, rdd.origin());
    throw error;
  }
  writer.flush();
  context.awaited.set(`${rdd.id}/${index}`, block.finish());
}
