import { codeOf, IllegalArgumentException } from "../errors.js";
import { TruncatedFile } from "../io/files.js";
import type { Partitioner } from "../rdd/partitioner.js";
import type { BucketedBlock, ShuffleRef } from "../scheduler/protocol.js";
import { preview } from "../values/format.js";
import { scalaHash, type Hashing } from "../values/hash.js";
import { appendOnlyMapOrder } from "../values/jvm-order.js";
import type { KeyIndex } from "../values/key-index.js";
import { finalize, mix, PRODUCT_SEED } from "../values/murmur.js";
import { positionsUpTo, sortedByInt } from "../values/radix-sort.js";
import type { Rows } from "../values/rows.js";
import { BlockReader, BucketWriter } from "./blocks.js";
import { Combiner, type Aggregator, type Table } from "./combiner.js";
import { Batches, type PairSink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

/** What a map task needs to know of the shuffle that it writes. */
export interface ShuffleSpec {
  readonly partitioner: Partitioner;
  readonly hashing: Hashing;
  /** Set if values are combined on the map side. */
  readonly aggregator: Aggregator<unknown, unknown> | undefined;
}

/** A map output is gone. The scheduler answers by running its task again. */
function fetchFailed({ key }: ShuffleRef, context: TaskContext): Error {
  context.lostShuffle = key;
  return new Error("A shuffle output was lost");
}

/**
 * The order in which Spark writes combined pairs, which decides how their keys collide at the reducer: by hash, and
 * for equal hashes as they lie in a table whose keys are (reducer, key).
 */
function mapSideOrder({ keys, hashes }: KeyIndex<unknown>, reducers: Int32Array): Int32Array {
  const order = sortedByInt(hashes, positionsUpTo(keys.length));
  let rank = 1;
  while (rank < order.length && hashes[order[rank]] !== hashes[order[rank - 1]]) rank++;
  if (rank >= order.length) return order;
  const pairHashes = reducers.map((reducer, i) => finalize(mix(mix(PRODUCT_SEED, reducer), scalaHash(keys[i])), 2));
  return sortedByInt(hashes, appendOnlyMapOrder(pairHashes));
}

/** The map side: sends each pair to its key's reducer. */
export class ShuffleWriter implements PairSink {
  readonly pairCode = "sink.add(key, value);";
  readonly sink: PairSink;
  private readonly buckets: BucketWriter;
  private readonly combiner: Combiner<unknown, unknown, unknown> | undefined;
  private readonly partitioner: Partitioner;
  private readonly numReducers: number;

  constructor(
    { partitioner, aggregator, hashing }: ShuffleSpec,
    private readonly context: TaskContext,
    room: number,
  ) {
    [this.partitioner, this.numReducers] = [partitioner, partitioner.numPartitions];
    this.buckets = new BucketWriter(context, room);
    this.combiner = aggregator && new Combiner(aggregator, hashing, context);
    this.sink = this.combiner ?? this;
  }

  add(key: unknown, value: unknown): void {
    this.buckets.add(this.reducerOf(key), key, value);
  }

  finish(): BucketedBlock {
    for (const table of this.combiner?.tables() ?? []) this.addCombined(table);
    this.context.requireWholeInput();
    const output = this.buckets.finish();
    this.context.keep(output);
    return output;
  }

  private addCombined({ index, column }: Table<unknown, unknown>): void {
    const { keys } = index;
    const reducers = new Int32Array(keys.length);
    for (let i = 0; i < keys.length; i++) reducers[i] = this.reducerOf(keys[i]);
    const order = mapSideOrder(index, reducers);
    for (let rank = 0; rank < order.length; rank++) {
      const i = order[rank];
      this.buckets.add(reducers[i], keys[i], column.get(i));
    }
  }

  private reducerOf(key: unknown): number {
    const reducer = this.partitioner.getPartition(key);
    if (reducer >= 0 && reducer < this.numReducers && (reducer | 0) === reducer) return reducer;
    throw new IllegalArgumentException(
      `getPartition gave ${preview(reducer)} for the key ${preview(key)}, but must give a whole number from 0 to ${this.numReducers - 1}`,
    );
  }
}

/** A shuffle's map outputs, and for each reducer its chunks in map order: a map, an offset and a length for each. */
export interface ShuffleIndex {
  readonly outputs: readonly BucketedBlock[];
  readonly chunks: ReadonlyMap<number, number[]>;
}

function lookUp(shuffle: ShuffleRef, reducer: number, context: TaskContext): ShuffleIndex {
  const known = context.shuffles.get(shuffle.key);
  if (known) return known;
  const chunks = new Map<number, number[]>();
  const outputs = context.host.mapOutputs(shuffle, reducer).map((output, map) => {
    if (!output) throw fetchFailed(shuffle, context);
    for (let i = 0; i < output.index.length; i += 3) {
      if (!chunks.has(output.index[i])) chunks.set(output.index[i], []);
      chunks.get(output.index[i])!.push(map, output.index[i + 1], output.index[i + 2]);
    }
    return output;
  });
  if (context.host.sharesBlocks) context.shuffles.set(shuffle.key, { outputs, chunks });
  return { outputs, chunks };
}

function* fetch<T>(
  shuffle: ShuffleRef,
  { outputs, chunks }: ShuffleIndex,
  reducer: number,
  context: TaskContext,
): Generator<Rows<T>> {
  const list = chunks.get(reducer) ?? [];
  let reader: BlockReader | undefined;
  for (let i = 0; i < list.length; i += 3) {
    const map = list[i];
    let batch: Rows<T>;
    try {
      if (!reader || map !== list[i - 3]) {
        reader?.close();
        reader = new BlockReader(outputs[map], context);
      }
      batch = reader.decode<T>(list[i + 1], list[i + 2]);
    } catch (error) {
      throw codeOf(error) === "ENOENT" || error instanceof TruncatedFile ? fetchFailed(shuffle, context) : error;
    }
    context.metrics.shuffleReadBytes += list[i + 2];
    yield batch;
  }
  reader?.close();
}

/** The reduce side: one reducer's pairs, from the first map task to the last. */
export function readShuffle<T>(shuffle: ShuffleRef, reducer: number, context: TaskContext): Iterable<T> {
  return new Batches(fetch<T>(shuffle, lookUp(shuffle, reducer, context), reducer, context));
}
