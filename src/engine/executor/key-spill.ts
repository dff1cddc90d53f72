import { rmSync } from "node:fs";
import { finalize } from "../values/murmur.js";
import type { Pair } from "../values/pair.js";
import { BlockReader, bucketBatches, BucketWriter } from "./blocks.js";
import { Batches } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

const BUCKETS = 64;
/** Keys that still share a bucket after this many rounds have one hash, and no further round would part them. */
const MAX_DEPTH = 4;
/** What a hash table takes for a key, beside the key itself. */
export const BYTES_PER_KEY = 48;

/** How many more records to take before measuring memory again. */
export const checkInterval = (count: number): number => Math.min(32_768, 16 + (count >> 3));

export function shouldSpill(bytes: number, keyCount: number, depth: number, context: TaskContext): boolean {
  return bytes >= context.host.settings.memory.operator && keyCount > 1 && depth < MAX_DEPTH;
}

/** Pairs on disk, split by key among buckets that each fit in memory. A bucket has a lane for each kind of pair. */
export class KeySpill {
  private readonly writer: BucketWriter;

  constructor(
    private readonly context: TaskContext,
    private readonly depth: number,
  ) {
    this.writer = new BucketWriter(context, 0);
  }

  add(lane: number, hash: number, key: unknown, value: unknown): void {
    this.writer.add(lane * BUCKETS + (finalize(hash, this.depth + 1) & (BUCKETS - 1)), key, value);
  }

  /** For each bucket, a way to read a lane's pairs in the order that they came. */
  *buckets<K, V>(): Generator<(lane: number) => Iterable<Pair<K, V>>> {
    const block = this.writer.finish();
    const reader = new BlockReader(block, this.context);
    for (let bucket = 0; bucket < BUCKETS; bucket++)
      yield (lane) => new Batches(bucketBatches<Pair<K, V>>(reader, block, lane * BUCKETS + bucket));
    reader.close();
    rmSync(block.file!);
  }
}
