import { hashCode, type Hashing } from "../values/hash.js";
import { KeyIndex } from "../values/key-index.js";
import { estimateElements, estimateSize } from "../values/size.js";
import { Column } from "./column.js";
import { BYTES_PER_KEY, checkInterval, KeySpill, shouldSpill } from "./key-spill.js";
import { pairsInSparksOrder } from "./key-order.js";
import { Batches, drain, type PairSink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

/** How the values of one key become one value. */
export interface Aggregator<V, C> {
  readonly createCombiner: (value: V) => C;
  readonly mergeValue: (combiner: C, value: V) => C;
}

/** Keys, and each one's combiner under its number. */
export interface Table<K, C> {
  readonly index: KeyIndex<K>;
  readonly column: Column<C>;
}

const [COMBINERS, VALUES] = [0, 1];
const TUPLE_WIDTHS = [2, 3, 4];

const partsOf = (width: number, codeOf: (part: number) => string): string[] =>
  Array.from({ length: width }, (_, part) => codeOf(part));

/** `Column`'s `get` and `set`, as code. In a loop of its own, a tuple that is read, merged and stored is never made. */
const GET = `width === 0 ? column.values[n] : ${TUPLE_WIDTHS.map(
  (width) => `width === ${width} ? [${partsOf(width, (i) => `column.numbers[n * ${width} + ${i}]`)}] : `,
).join("")} column.numbers[n]`;
const SET = `if (width === 0) column.values[n] = combined;
  else if (width === 1 && typeof combined === "number") column.numbers[n] = combined;
  ${TUPLE_WIDTHS.map(
    (
      width,
    ) => `else if (width === ${width} && Array.isArray(combined) && combined.length === ${width} && combined.constructor === Array
      && ${partsOf(width, (i) => `typeof combined[${i}] === "number"`).join(" && ")}) {
      ${partsOf(width, (i) => `column.numbers[n * ${width} + ${i}] = combined[${i}];`).join(" ")}
    }`,
  ).join(" ")}
  else column.set(n, combined);`;

const COMBINING = `if (sink.spill !== undefined) sink.divert(key, value);
  else {
    const { column, aggregator } = sink, { width } = column, n = sink.index.add(key);
    if (n < column.length) { const combined = aggregator.mergeValue(${GET}, value); ${SET} }
    else if (n === 0) column.push(aggregator.createCombiner(value));
    else { const combined = aggregator.createCombiner(value); column.extend(); ${SET} }
    if (++sink.count >= sink.nextCheck) sink.checkMemory(n);
  }`;

/**
 * Combines the values of each key. Past its memory, it splits the keys among buckets on disk: first what it has
 * combined, then every further pair as it comes. Each bucket is then taken up where it was left, so a key's values
 * meet the same functions in the same order as they would in memory.
 */
export class Combiner<K, V, C> implements PairSink {
  readonly pairCode = COMBINING;
  readonly callee: unknown;
  index: KeyIndex<K>;
  column = new Column<C>(TUPLE_WIDTHS.at(-1));
  count = 0;
  nextCheck = checkInterval(0);
  spill: KeySpill | undefined = undefined;

  constructor(
    readonly aggregator: Aggregator<V, C>,
    private readonly hashing: Hashing,
    private readonly context: TaskContext,
    private readonly depth: number = 0,
  ) {
    this.index = new KeyIndex(hashing);
    this.callee = aggregator.mergeValue;
  }

  /** One table, unless it has spilled. No key is in two. */
  *tables(): Generator<Table<K, C>> {
    if (!this.spill) return yield this;
    for (const lane of this.spill.buckets<K, C>()) {
      const part = new Combiner<K, V, C>(this.aggregator, this.hashing, this.context, this.depth + 1);
      for (const [key, combiner] of lane(COMBINERS)) {
        part.index.add(key);
        part.column.push(combiner);
      }
      void drain(lane(VALUES), part, this.context);
      yield* part.tables();
    }
  }

  /** Each key with its combiner, in Spark's order unless it has spilled. */
  results(): Iterable<[K, C]> {
    return new Batches(this.resultBatches());
  }

  divert(key: K, value: V): void {
    this.spill!.add(VALUES, hashCode(key, this.hashing), key, value);
  }

  checkMemory(latest: number): void {
    const { index, column } = this;
    // A sample would miss the few huge combiners of skewed data, but the latest is likely to be one.
    const combinerBytes = column.bytes + estimateSize(column.get(latest));
    const bytes = column.length * BYTES_PER_KEY + estimateElements(index.keys) + combinerBytes;
    this.nextCheck = this.count + checkInterval(this.count);
    if (!shouldSpill(bytes, column.length, this.depth, this.context)) return;
    this.spill = new KeySpill(this.context, this.depth);
    for (let n = 0; n < column.length; n++) this.spill.add(COMBINERS, index.hashes[n], index.keys[n], column.get(n));
    [this.index, this.column] = [new KeyIndex(this.hashing), new Column()];
  }

  private *resultBatches(): Generator<[K, C][]> {
    for (const { index, column } of this.tables()) yield* pairsInSparksOrder(index, (n) => column.get(n));
  }
}
