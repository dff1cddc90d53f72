import { sortedByNumber } from "../values/radix-sort.js";
import { compare as naturally, type Comparator } from "../values/ordering.js";
import type { Rows } from "../values/rows.js";
import { sortOrder } from "../values/sort-order.js";
import { BlockReader, bucketBatches, BucketWriter } from "./blocks.js";
import { Column } from "./column.js";
import { inBatches } from "./key-order.js";
import { checkInterval } from "./key-spill.js";
import { Batches, type PairSink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

const BATCH_LENGTH = 1024;
/** The arrays that the sort itself works in. */
const BYTES_PER_PAIR = 32;

export interface KeyOrder<K> {
  readonly compare: Comparator<K>;
  readonly isAscending: boolean;
}

/** Sorts pairs by key, keeping equal keys in the order that they came. Past its memory, it merges sorted runs from disk. */
export class Sorter<K, V> implements PairSink {
  readonly pairCode = "sink.add(key, value);";
  private keys = new Column<K>();
  private values = new Column<V>();
  private nextCheck = checkInterval(0);
  private runs: BucketWriter | undefined;
  private runCount = 0;

  constructor(
    private readonly order: KeyOrder<K>,
    private readonly context: TaskContext,
  ) {}

  add(key: K, value: V): void {
    this.keys.push(key);
    this.values.push(value);
    if (this.keys.length >= this.nextCheck) this.checkMemory();
  }

  results(): Iterable<[K, V]> {
    const { keys, values } = this;
    if (!this.runs) return new Batches(inBatches(this.sortedPositions(), (i): [K, V] => [keys.get(i), values.get(i)]));
    this.spill();
    const block = this.runs.finish();
    const reader = new BlockReader(block, this.context);
    const runs = Array.from({ length: this.runCount }, (_, run) => bucketBatches<[K, V]>(reader, block, run));
    const { compare, isAscending } = this.order;
    return new Batches(merge(runs, isAscending ? compare : (a, b): number => compare(b, a)));
  }

  private sortedPositions(): Int32Array {
    const { keys } = this;
    const { compare, isAscending } = this.order;
    if (keys.width === 1 && compare === naturally)
      return sortedByNumber(keys.numbers.subarray(0, keys.length), isAscending);
    return sortOrder(keys.toArray(), compare, isAscending);
  }

  private checkMemory(): void {
    const { keys, values } = this;
    if (keys.length * BYTES_PER_PAIR + keys.bytes + values.bytes >= this.context.host.settings.memory.operator)
      this.spill();
    this.nextCheck = this.keys.length + checkInterval(this.keys.length);
  }

  private spill(): void {
    const runs = (this.runs ??= new BucketWriter(this.context, 0));
    for (const i of this.sortedPositions()) runs.add(this.runCount, this.keys.get(i), this.values.get(i));
    runs.flush();
    this.runCount++;
    [this.keys, this.values] = [new Column(), new Column()];
  }
}

interface Cursor<K, V> {
  readonly run: number;
  readonly batches: Iterator<Rows<[K, V]>, undefined>;
  batch: [K, V][];
  position: number;
  key: K;
}

/** Merges sorted runs through a binary heap. Of equal keys, the earlier run's comes first. */
function* merge<K, V>(runs: Iterator<Rows<[K, V]>, undefined>[], compare: Comparator<K>): Generator<[K, V][]> {
  const order = (a: Cursor<K, V>, b: Cursor<K, V>): number => compare(a.key, b.key) || a.run - b.run;
  const heap: Cursor<K, V>[] = [];
  runs.forEach((batches, run) => {
    const batch = batches.next().value?.toArray();
    if (batch) heap.push({ run, batches, batch, position: 0, key: batch[0][0] });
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
    if (least.position === least.batch.length)
      [least.batch, least.position] = [least.batches.next().value?.toArray() ?? [], 0];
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
