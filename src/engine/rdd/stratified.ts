// Sampling by key. The exact form is Meng's ScaSRS: a first pass accepts most of the sample outright and puts the
// doubtful draws on a waiting list; the second repeats the same draws, with the threshold that fills the sample.
import { shippable } from "../closure/registry.js";
import { NoSuchElementException, requirement } from "../errors.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { XORShiftRandom } from "../random/java-random.js";
import { Poisson } from "../random/poisson.js";
import { binomialBounds, poissonBounds } from "../random/samplers.js";
import { formatValue } from "../values/format.js";
import { requirePair, type Pair } from "../values/pair.js";
import { ValueMap } from "../values/value-map.js";
import { perPartition, summarize, type PartitionFunction } from "./map-partitions-rdd.js";
import type { RDD } from "./rdd.js";
import { repeated } from "./sampled-rdd.js";

/** Each key's sampling rate. In an object, keys are matched by their text. */
export type Fractions<K> = ReadonlyMap<K, number> | Readonly<Record<string, number>>;

interface Options {
  readonly withReplacement: boolean;
  readonly isExact: boolean;
  readonly seed: bigint;
}

/** What the first pass found for one key. */
interface Stratum {
  seen: number;
  accepted: number;
  waiting: number[];
  acceptBound: number;
  waitBound: number;
  threshold: number;
}

const RISK = 5e-5;

class Draws {
  private readonly uniform: XORShiftRandom;
  private readonly poissons = new Map<number, Poisson>();

  constructor(private readonly seed: bigint) {
    this.uniform = new XORShiftRandom(seed);
  }

  nextUniform(): number {
    return this.uniform.nextDouble();
  }

  nextPoisson(mean: number): number {
    if (!this.poissons.has(mean)) this.poissons.set(mean, new Poisson(mean, this.seed));
    return this.poissons.get(mean)!.sample();
  }

  /** How many copies of a record are accepted outright, and a draw for each copy that must wait. */
  nextCopies({ acceptBound, waitBound }: Stratum): [accepted: number, waiting: number[]] {
    return [
      this.nextPoisson(acceptBound),
      Array.from({ length: this.nextPoisson(waitBound) }, () => this.nextUniform()),
    ];
  }
}

function fractionOf(fractions: Fractions<unknown>, key: unknown): number {
  const fraction: unknown =
    fractions instanceof Map ? fractions.get(key) : (fractions as Record<string, number>)[String(key)];
  if (typeof fraction !== "number") throw new NoSuchElementException(`key not found: ${formatValue(key)}`);
  return fraction;
}

export const surveying = shippable(
  (fractions: Fractions<unknown>, counts: Map<unknown, number> | undefined, seed: bigint) => {
    return (_: TaskContext, index: number): Collector<Pair, Map<unknown, Stratum>> => {
      const draws = new Draws(seed + BigInt(index));
      const strata = new ValueMap<unknown, Stratum>();
      function push(pair: Pair): void {
        requirePair(pair);
        const [key] = pair;
        if (!strata.has(key))
          strata.set(key, { seen: 0, accepted: 0, waiting: [], acceptBound: 0, waitBound: 0, threshold: 0 });
        const stratum = strata.get(key)!;
        if (counts) {
          const count = counts.get(key)!;
          const [lower, upper] = poissonBounds(Math.ceil(count * fractionOf(fractions, key)));
          [stratum.acceptBound, stratum.waitBound] = [lower / count, (upper - lower) / count];
          const [accepted, waiting] = draws.nextCopies(stratum);
          stratum.accepted += accepted;
          stratum.waiting.push(...waiting);
        } else {
          [stratum.acceptBound, stratum.waitBound] = binomialBounds(RISK, stratum.seen, fractionOf(fractions, key));
          const draw = draws.nextUniform();
          if (draw < stratum.acceptBound) stratum.accepted++;
          else if (!(draw >= stratum.waitBound)) stratum.waiting.push(draw);
        }
        stratum.seen++;
      }
      return { push, result: () => strata };
    };
  },
);

function survey(
  rdd: RDD<Pair>,
  fractions: Fractions<unknown>,
  { withReplacement, seed }: Options,
): Map<unknown, Stratum> {
  const strata = new ValueMap<unknown, Stratum>();
  for (const partition of summarize(
    rdd,
    surveying(fractions, withReplacement ? rdd.countByKey() : undefined, seed),
  ).collect()) {
    for (const [key, part] of partition) {
      const { seen = 0, accepted = 0, waiting = [] } = strata.get(key) ?? {};
      strata.set(key, {
        ...part,
        seen: seen + part.seen,
        accepted: accepted + part.accepted,
        waiting: waiting.concat(part.waiting),
      });
    }
  }
  for (const [key, stratum] of strata) {
    const missing = Math.ceil(stratum.seen * fractionOf(fractions, key)) - stratum.accepted;
    const fallback = missing < 0 ? stratum.acceptBound : stratum.waitBound;
    [stratum.threshold, stratum.waiting] = [stratum.waiting.sort((a, b) => a - b)[missing] ?? fallback, []];
  }
  return strata;
}

export const drawingByKey = shippable(
  (
    fractions: Fractions<unknown>,
    strata: Map<unknown, Stratum> | undefined,
    options: Options,
  ): PartitionFunction<Pair, Pair> =>
    (pairs, { index, context }) => {
      const draws = new Draws(options.seed + BigInt(index));
      function copiesOf(pair: Pair): number {
        requirePair(pair);
        const stratum = strata?.get(pair[0]);
        if (!options.withReplacement)
          return Number(draws.nextUniform() < (stratum?.threshold ?? fractionOf(fractions, pair[0])));
        if (!stratum) return draws.nextPoisson(fractionOf(fractions, pair[0]));
        const [accepted, waiting] = draws.nextCopies(stratum);
        return accepted + waiting.filter((draw) => draw < stratum.threshold).length;
      }
      return repeated(pairs, copiesOf, context);
    },
);

export function sampleByKey<K, V>(rdd: RDD<Pair<K, V>>, given: Fractions<K>, options: Options): RDD<[K, V]> {
  requirement(
    typeof options.withReplacement === "boolean" && typeof given === "object" && given !== null,
    "sampleByKey takes true or false, and then a Map or an object with each key's rate",
  );
  const fractions =
    given instanceof Map ? new ValueMap<unknown, number>(given) : { ...(given as Record<string, number>) };
  const rates = fractions instanceof Map ? [...fractions.values()] : Object.values(fractions);
  requirement(
    rates.every((rate) => rate >= 0),
    "Negative sampling rates.",
  );
  const draw = drawingByKey(fractions, options.isExact ? survey(rdd, fractions, options) : undefined, options);
  return perPartition<Pair, Pair>(rdd, draw, rdd.elementTag, { preservesPartitioning: true }) as RDD<[K, V]>;
}
