import { hashCode, type Hashing } from "../values/hash.js";
import { KeyIndex } from "../values/key-index.js";
import { estimateElements } from "../values/size.js";
import { Column } from "./column.js";
import { pairsInSparksOrder } from "./key-order.js";
import { BYTES_PER_KEY, checkInterval, KeySpill, shouldSpill } from "./key-spill.js";
import { Batches, drain, type PairSink } from "./pipeline.js";
import type { Origin, TaskContext } from "./task-context.js";

/** One RDD's values as they came, each with the number of its key. */
class Side {
  owners = new Int32Array(16);
  readonly column = new Column<unknown>();

  add(owner: number, value: unknown): void {
    const { owners, column } = this;
    if (column.length === owners.length) (this.owners = new Int32Array(2 * owners.length)).set(owners);
    this.owners[column.length] = owner;
    column.push(value);
  }

  /** A counting sort by key, which gives a way to make each key's group. */
  groups(keyCount: number): (key: number) => unknown[] {
    const { owners, column } = this;
    const bounds = new Int32Array(keyCount + 2);
    for (let i = 0; i < column.length; i++) bounds[owners[i] + 2]++;
    for (let key = 2; key < bounds.length; key++) bounds[key] += bounds[key - 1];
    const positions = new Int32Array(column.length);
    for (let i = 0; i < column.length; i++) positions[bounds[owners[i] + 1]++] = i;
    return (key) => column.gather(positions, bounds[key], bounds[key + 1]);
  }
}

/** Keys, and for each side the group of a key's number. */
export interface Groups<K> {
  readonly index: KeyIndex<K>;
  readonly sides: readonly ((key: number) => unknown[])[];
}

/**
 * Gathers each key's values from one or more RDDs. Growing an array for each key would scatter writes over the heap, so
 * values are only appended, and a group is made when it is read. Past its memory, it splits the keys among buckets on disk.
 */
export class Grouper<K> implements PairSink {
  readonly pairCode = "sink.add(key, value);";
  private index: KeyIndex<K>;
  private sides: Side[] = [];
  private count = 0;
  private nextCheck = checkInterval(0);
  private spill: KeySpill | undefined = undefined;

  constructor(
    private readonly hashing: Hashing,
    private readonly context: TaskContext,
    private readonly depth: number = 0,
  ) {
    this.index = new KeyIndex(hashing);
  }

  addSide(pairs: Iterable<unknown>, origin?: Origin): this {
    this.sides.push(new Side());
    void drain(pairs, this, this.context, origin);
    return this;
  }

  add(key: K, value: unknown): void {
    const side = this.sides.length - 1;
    if (this.spill !== undefined) return this.spill.add(side, hashCode(key, this.hashing), key, value);
    this.sides[side].add(this.index.add(key), value);
    if (++this.count >= this.nextCheck) this.checkMemory();
  }

  /** One table, unless it has spilled. No key is in two. */
  *tables(): Generator<Groups<K>> {
    const { index, sides } = this;
    if (!this.spill) return yield { index, sides: sides.map((side) => side.groups(index.keys.length)) };
    for (const lane of this.spill.buckets()) {
      const part = new Grouper<K>(this.hashing, this.context, this.depth + 1);
      sides.forEach((_, side) => part.addSide(lane(side)));
      yield* part.tables();
    }
  }

  /** Each key with its group, or with a group for each side, in Spark's order unless it has spilled. */
  results(): Iterable<[K, unknown[]]> {
    return new Batches(this.resultBatches());
  }

  private *resultBatches(): Generator<[K, unknown[]][]> {
    for (const { index, sides } of this.tables()) {
      const [first, second] = sides;
      const ofAll = (key: number): unknown[] =>
        sides.length === 2 ? [first(key), second(key)] : sides.map((side) => side(key));
      yield* pairsInSparksOrder(index, sides.length > 1 ? ofAll : first);
    }
  }

  private checkMemory(): void {
    const { keys, hashes } = this.index;
    const valueBytes = this.sides.reduce((sum, { owners, column }) => sum + 2 * owners.byteLength + column.bytes, 0);
    this.nextCheck = this.count + checkInterval(this.count);
    const bytes = keys.length * BYTES_PER_KEY + estimateElements(keys) + valueBytes;
    if (!shouldSpill(bytes, keys.length, this.depth, this.context)) return;
    const spill = (this.spill = new KeySpill(this.context, this.depth));
    this.sides.forEach(({ owners, column }, side) => {
      for (let i = 0; i < column.length; i++) spill.add(side, hashes[owners[i]], keys[owners[i]], column.get(i));
    });
    [this.index, this.sides] = [new KeyIndex(this.hashing), this.sides.map(() => new Side())];
  }
}
