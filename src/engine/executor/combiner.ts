import { rmSync } from "node:fs";
import { hashCode, type Hashing } from "../values/hash.js";
import { appendOnlyMapOrder } from "../values/jvm-order.js";
import { KeyIndex } from "../values/key-index.js";
import { finalize } from "../values/murmur.js";
import { requirePair, type Pair } from "../values/pair.js";
import { estimateElements, estimateSize } from "../values/size.js";
import { BlockReader, bucketBatches, BucketWriter } from "./blocks.js";
import { Batches, type Sink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

/** How the values of one key become one value. */
export interface Aggregator<V, C> {
  readonly createCombiner: (value: V) => C;
  readonly mergeValue: (combiner: C, value: V) => C;
  /** True if a combiner keeps every value, as a group does. */
  readonly keepsValues?: boolean;
}

/** Keys, and each one's combiner under its number. */
export interface Table<K, C> {
  readonly index: KeyIndex<K>;
  readonly values: C[];
}

const SPILL_BUCKETS = 64;
/** Keys that still share a bucket after this many rounds have one hash, and no further round would part them. */
const MAX_SPILL_DEPTH = 4;
const BYTES_PER_KEY = 30;
const BATCH_LENGTH = 1024;

/**
 * Combines the values of each key. Past its memory, it splits the keys among buckets on disk: first what it has
 * combined, then every further pair as it comes. Each bucket is then taken up where it was left, so a key's values
 * meet the same functions in the same order as they would in memory.
 */
export class Combiner<K, V, C> implements Sink<unknown> {
  private index: KeyIndex<K>;
  private values: C[] = [];
  private count = 0;
  private nextCheck = 16;
  private keptBytes = 0;
  private lastCheck = 0;
  private spill: { buckets: BucketWriter; combinerCounts: Int32Array } | undefined;

  constructor(
    private readonly aggregator: Aggregator<V, C>,
    private readonly hashing: Hashing,
    private readonly context: TaskContext,
    private readonly depth: number = 0,
  ) {
    this.index = new KeyIndex(hashing);
  }

  push(record: unknown): void {
    requirePair(record);
    this.add((record as Pair<K, V>)[0], (record as Pair<K, V>)[1]);
  }

  add(key: K, value: V): void {
    if (this.spill) return this.spill.buckets.add(this.bucketOf(hashCode(key, this.hashing)), key, value);
    const { values } = this;
    const number = this.index.add(key);
    if (number === values.length) values.push(this.aggregator.createCombiner(value));
    else values[number] = this.aggregator.mergeValue(values[number], value);
    if (++this.count >= this.nextCheck) this.checkMemory(number, value);
  }

  /** One table, unless it has spilled. No key is in two. */
  *tables(): Generator<Table<K, C>> {
    if (!this.spill) return yield { index: this.index, values: this.values };
    const block = this.spill.buckets.finish();
    const reader = new BlockReader(block, this.context);
    for (let bucket = 0; bucket < SPILL_BUCKETS; bucket++) {
      const part = new Combiner<K, V, C>(this.aggregator, this.hashing, this.context, this.depth + 1);
      let combinersLeft = this.spill.combinerCounts[bucket];
      for (const batch of bucketBatches<Pair<K>>(reader, block, bucket)) {
        for (const [key, value] of batch) {
          if (combinersLeft-- > 0) part.values[part.index.add(key)] = value as C;
          else part.add(key, value as V);
        }
        this.context.killTaskIfInterrupted();
      }
      yield* part.tables();
    }
    reader.close();
    rmSync(block.file!);
  }

  /** Each key with its combiner, in Spark's order unless it has spilled. */
  results(): Iterable<[K, C]> {
    return new Batches(this.resultBatches());
  }

  private *resultBatches(): Generator<[K, C][]> {
    for (const { index, values } of this.tables()) {
      const order = appendOnlyMapOrder(index.hashes.subarray(0, values.length), index.find(null as K));
      for (let start = 0; start < order.length; start += BATCH_LENGTH) {
        const batch: [K, C][] = [];
        for (let i = start; i < order.length && i < start + BATCH_LENGTH; i++)
          batch.push([index.keys[order[i]], values[order[i]]]);
        yield batch;
      }
    }
  }

  private bucketOf(hash: number): number {
    return finalize(hash, this.depth + 1) & (SPILL_BUCKETS - 1);
  }

  private checkMemory(latest: number, value: V): void {
    const { index, values, count } = this;
    // A sample of the combiners would miss the few huge groups of skewed data, so kept values are added up as they come.
    if (this.aggregator.keepsValues) this.keptBytes += (count - this.lastCheck) * (10 + estimateSize(value));
    const combinerBytes = Math.max(estimateElements(values) + estimateSize(values[latest]), this.keptBytes);
    const bytes = values.length * BYTES_PER_KEY + estimateElements(index.keys) + combinerBytes;
    [this.lastCheck, this.nextCheck] = [count, count + Math.min(32_768, Math.ceil(count / 8))];
    if (bytes < this.context.host.settings.memory.operator || values.length === 1 || this.depth >= MAX_SPILL_DEPTH)
      return;

    this.spill = { buckets: new BucketWriter(this.context, 0), combinerCounts: new Int32Array(SPILL_BUCKETS) };
    for (let number = 0; number < values.length; number++) {
      const bucket = this.bucketOf(index.hashes[number]);
      this.spill.buckets.add(bucket, index.keys[number], values[number]);
      this.spill.combinerCounts[bucket]++;
    }
    [this.index, this.values] = [new KeyIndex(this.hashing), []];
  }
}
