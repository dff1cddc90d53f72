import type { Comparator } from "../values/ordering.js";
import { requirePair, type Pair } from "../values/pair.js";
import { estimateElements } from "../values/size.js";
import { BlockReader, bucketBatches, BucketWriter } from "./blocks.js";
import { Batches, type Sink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

const BATCH_LENGTH = 1024;
const BYTES_PER_PAIR = 16;

/** Sorts pairs by key, keeping equal keys in the order that they came. Past its memory, it merges sorted runs from disk. */
export class Sorter<K, V> implements Sink<unknown> {
  private keys: K[] = [];
  private values: V[] = [];
  private nextCheck = 16;
  private runs: BucketWriter | undefined;
  private runCount = 0;

  constructor(
    private readonly compare: Comparator<K>,
    private readonly context: TaskContext,
  ) {}

  push(record: unknown): void {
    requirePair(record);
    this.keys.push((record as Pair<K, V>)[0]);
    if (this.values.push((record as Pair<K, V>)[1]) >= this.nextCheck) this.checkMemory();
  }

  results(): Iterable<[K, V]> {
    if (!this.runs) return new Batches(this.sortedBatches(this.sortedPositions()));
    this.spill();
    const block = this.runs.finish();
    const reader = new BlockReader(block, this.context);
    const runs = Array.from({ length: this.runCount }, (_, run) => bucketBatches<[K, V]>(reader, block, run));
    return new Batches(merge(runs, this.compare));
  }

  private sortedPositions(): number[] {
    const { keys, compare } = this;
    return keys.map((_, position) => position).sort((a, b) => compare(keys[a], keys[b]));
  }

  private *sortedBatches(order: number[]): Generator<[K, V][]> {
    for (let start = 0; start < order.length; start += BATCH_LENGTH) {
      yield order.slice(start, start + BATCH_LENGTH).map((position) => [this.keys[position], this.values[position]]);
    }
  }

  private checkMemory(): void {
    const { keys, values } = this;
    const bytes = keys.length * BYTES_PER_PAIR + estimateElements(keys) + estimateElements(values);
    if (bytes >= this.context.host.settings.memory.operator) this.spill();
    this.nextCheck = this.keys.length + Math.min(32_768, 16 + (this.keys.length >> 3));
  }

  private spill(): void {
    const runs = (this.runs ??= new BucketWriter(this.context, 0));
    for (const position of this.sortedPositions()) runs.add(this.runCount, this.keys[position], this.values[position]);
    runs.flush();
    this.runCount++;
    [this.keys, this.values] = [[], []];
  }
}

interface Cursor<K, V> {
  readonly run: number;
  readonly batches: Iterator<[K, V][]>;
  batch: [K, V][];
  position: number;
  key: K;
}

/** Merges sorted runs through a binary heap. Of equal keys, the earlier run's comes first. */
function* merge<K, V>(runs: Iterator<[K, V][]>[], compare: Comparator<K>): Generator<[K, V][]> {
  const order = (a: Cursor<K, V>, b: Cursor<K, V>): number => compare(a.key, b.key) || a.run - b.run;
  const heap: Cursor<K, V>[] = [];
  runs.forEach((batches, run) => {
    const { done, value: batch } = batches.next();
    if (!done) heap.push({ run, batches, batch, position: 0, key: batch[0][0] });
  });
  heap.sort(order);

  function siftDown(cursor: Cursor<K, V>): void {
    let parent = 0;
    for (let child = 1; child < heap.length; child = 2 * parent + 1) {
      if (child + 1 < heap.length && order(heap[child + 1], heap[child]) < 0) child++;
      if (order(cursor, heap[child]) < 0) break;
      heap[parent] = heap[child];
      parent = child;
    }
    heap[parent] = cursor;
  }

  let merged: [K, V][] = [];
  while (heap.length > 0) {
    const least = heap[0];
    if (merged.push(least.batch[least.position++]) === BATCH_LENGTH) {
      yield merged;
      merged = [];
    }
    if (least.position === least.batch.length) [least.batch, least.position] = [least.batches.next().value ?? [], 0];
    if (least.batch.length > 0) {
      least.key = least.batch[least.position][0];
      siftDown(least);
    } else {
      const last = heap.pop()!;
      if (heap.length > 0) siftDown(last);
    }
  }
  yield merged;
}
