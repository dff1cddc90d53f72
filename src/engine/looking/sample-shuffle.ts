import { BlockReader, bucketBatches } from "../executor/blocks.js";
import { Batches } from "../executor/pipeline.js";
import type { ShuffleSpec } from "../executor/shuffle.js";
import type { TaskContext } from "../executor/task-context.js";
import { HashPartitioner } from "../rdd/partitioner.js";
import type { BucketedBlock } from "../scheduler/protocol.js";
import { hashCode } from "../values/hash.js";
import { KeyIndex } from "../values/key-index.js";
import type { Pair } from "../values/pair.js";
import type { Tag } from "../values/tag.js";
import { printShort } from "./cells.js";
import type { FlowShuffle, KeyMove } from "./flow-plan.js";

const MAX_MOVES = 30;

export const reducersOf = ({ index }: BucketedBlock): Set<number> => new Set(index.filter((_, i) => i % 3 === 0));

/** Where each key went, read back from the map outputs. Keys are listed in the order of the records `given`. */
export function describeMoves(
  { partitioner, hashing }: ShuffleSpec,
  keyTag: Tag,
  given: readonly unknown[],
  outputs: ReadonlyMap<number, BucketedBlock>,
  context: TaskContext,
): Omit<FlowShuffle, "position"> {
  const keys = new KeyIndex<unknown>(hashing);
  for (const record of given) keys.add((record as Pair)[0]);
  const isByHash = partitioner.getPartition === HashPartitioner.prototype.getPartition;
  // For each key, its moves by reducer: a user's partitioner may send one key to several.
  const movesOfKeys: Map<number, KeyMove>[] = [];
  let recordsSent = 0;
  for (const [from, output] of outputs) {
    for (const to of reducersOf(output)) {
      for (const [key] of new Batches(bucketBatches<Pair>(new BlockReader(output, context), output, to))) {
        const moves = (movesOfKeys[keys.add(key)] ??= new Map());
        const hash = isByHash ? hashCode(key, (partitioner as HashPartitioner).hashing) : undefined;
        if (!moves.has(to)) moves.set(to, { key: printShort(key, keyTag), from: [], to, hash });
        if (moves.get(to)!.from.at(-1) !== from) moves.get(to)!.from.push(from);
        recordsSent++;
      }
    }
  }
  const all = movesOfKeys.flatMap((moves) => [...moves.values()]);
  return { recordsGiven: given.length, recordsSent, moveCount: all.length, moves: all.slice(0, MAX_MOVES) };
}
