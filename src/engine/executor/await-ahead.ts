// A thread cannot block on a promise. A chain of steps that ends in the task's own sink becomes an async loop; but
// where something pulls records (mapPartitions, zip, the cache), the async part must have finished before it starts.
import { naming } from "../closure/naming.js";
import type { RDD } from "../rdd/rdd.js";
import { ChunkWriter } from "../values/encoder.js";
import { BlockWriter } from "./blocks.js";
import { drain } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

/** Computes into temporary blocks each async partition that this one pulls from. `isPushed` is true at a task's sink. */
export async function awaitAhead(
  rdd: RDD<unknown>,
  index: number,
  context: TaskContext,
  isPushed: boolean,
): Promise<void> {
  const { cacheKey } = rdd.persistence;
  if (context.awaited.has(`${rdd.id}/${index}`) || (cacheKey !== undefined && context.host.hasCached(cacheKey, index)))
    return;
  const { isAsync, isStep } = rdd.evaluation();
  const staysInLoop = isPushed && isStep && cacheKey === undefined;
  for (const [parent, parentIndex] of rdd.narrowParents(index)) {
    await awaitAhead(parent, parentIndex, context, staysInLoop || (isAsync && isStep));
  }
  if (!isAsync || staysInLoop) return;
  const block = new BlockWriter(context, context.host.settings.memory.operator / (1 + context.awaited.size) ** 2);
  const writer = new ChunkWriter(naming, (chunk) => block.write(chunk));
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
