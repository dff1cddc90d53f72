// What :plot draws: how numbers are spread, or the largest of (key, number) pairs. One pass serves either.
import { shippable } from "../closure/registry.js";
import type { Collector } from "../executor/action.js";
import { preview } from "../values/format.js";
import { SHOW } from "../values/protocols.js";
import { keyTagOf, valueTagOf, type Tag } from "../values/tag.js";
import { printShort } from "./cells.js";
import { addHistogram, addNumber, binsOf, emptyHistogram, type Bin, type Histogram } from "./histogram.js";

export interface Bar {
  readonly label: string;
  readonly value: number;
  readonly text: string;
}

/** What one task has seen. */
interface Tally {
  readonly histogram: Histogram;
  /** How often each value came that has no place on an axis, such as NaN or null. */
  readonly unplaced: Map<string, number>;
  numbers: number;
  pairs: number;
  bars: Bar[];
  /** The first record that is neither, printed. Reading stops there. */
  misfit?: string;
}

export interface Measure extends Omit<Tally, "histogram"> {
  readonly bins: Bin[];
  readonly min: number;
  readonly max: number;
  readonly areWhole: boolean;
}

const emptyTally = (): Tally => ({ histogram: emptyHistogram(), unplaced: new Map(), numbers: 0, pairs: 0, bars: [] });

/** NaN for a missing value, and nothing for what is no number. Scala's boxes and big decimals have `valueOf`. */
function numberIn(value: unknown): number | undefined {
  if (value === null || value === undefined) return NaN;
  const primitive = typeof value === "object" && SHOW in value ? value.valueOf() : value;
  return typeof primitive === "number" || typeof primitive === "bigint" ? Number(primitive) : undefined;
}

const rankOf = (value: number): number => (Number.isNaN(value) ? -1 : Math.abs(value));

/** All of them in their own order if they fit, or else those farthest from 0, the farthest first. */
function longest(bars: Bar[], limit: number): Bar[] {
  return bars.length <= limit ? bars : bars.sort((a, b) => rankOf(b.value) - rankOf(a.value) || 0).slice(0, limit);
}

export const measuring = shippable((tag: Tag, maxBars: number) => (): Collector<unknown, Tally> => {
  const tally = emptyTally();
  let leastKept = -Infinity;

  function addPair(pair: unknown[], value: number): void {
    tally.pairs++;
    if (rankOf(value) <= leastKept) return;
    tally.bars.push({ label: printShort(pair[0], keyTagOf(tag)), value, text: printShort(pair[1], valueTagOf(tag)) });
    if (tally.bars.length < 10 * maxBars) return;
    tally.bars = longest(tally.bars, maxBars + 1);
    leastKept = rankOf(tally.bars.at(-1)!.value);
  }

  return {
    push(record) {
      const n = numberIn(record);
      if (n === undefined) {
        const value = Array.isArray(record) && record.length === 2 ? numberIn(record[1]) : undefined;
        if (value !== undefined) return addPair(record as unknown[], value);
        tally.misfit = preview(record, tag);
        return true;
      }
      if (!Number.isFinite(n)) {
        const name = String(record === null || record === undefined ? record : n);
        return void tally.unplaced.set(name, (tally.unplaced.get(name) ?? 0) + 1);
      }
      tally.numbers++;
      addNumber(tally.histogram, n);
    },
    // One more than fits, so that the merged bars are known not to be all.
    result: () => ({ ...tally, bars: longest(tally.bars, maxBars + 1) }),
  };
});

export function mergeMeasures(tallies: readonly Tally[], maxBars: number): Measure {
  const { histogram, ...all } = emptyTally();
  for (const tally of tallies) {
    addHistogram(histogram, tally.histogram);
    for (const [name, count] of tally.unplaced) all.unplaced.set(name, (all.unplaced.get(name) ?? 0) + count);
    all.numbers += tally.numbers;
    all.pairs += tally.pairs;
    all.misfit ??= tally.misfit;
    all.bars = longest([...all.bars, ...tally.bars], maxBars + 1);
  }
  const { min, max, areWhole } = histogram;
  return { ...all, bars: longest(all.bars, maxBars), bins: binsOf(histogram, maxBars), min, max, areWhole };
}
