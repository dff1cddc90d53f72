import { shippable } from "../../closure/registry.js";
import { requirement } from "../../errors.js";
import { through } from "../../executor/pipeline.js";
import { JavaRandom, randomSeed, seedAsLong, XORShiftRandom, type Seed } from "../../random/java-random.js";
import { binomialBounds, poissonBounds, shuffleInPlace } from "../../random/samplers.js";
import { formatDouble } from "../../values/number-format.js";
import type { Pair } from "../../values/pair.js";
import { perPartition, type PartitionFunction } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { PartitionwiseSampledRDD } from "../sampled-rdd.js";
import { sampleByKey, type Fractions } from "../stratified.js";
import { requireBoolean, requireInteger, requireList } from "./arguments.js";

export const drawingBetween = shippable(
  (low: number, high: number, seed: bigint): PartitionFunction<unknown, never> => {
    return (records, { index, context }) => {
      const random = new XORShiftRandom(seed + BigInt(index));
      const isDrawn = (): boolean => {
        const draw = random.nextDouble();
        return draw >= low && draw < high;
      };
      return through(records, { kind: "filter", f: isDrawn }, context);
    };
  },
);

/** The chance that `takeSample` draws too few records, and must try again. */
const RETRY_RISK = 1e-4;

/** Random samples. With a seed, they are the ones that Spark draws. */
export class Sampling<T> {
  /** Keeps each record with the chance `fraction`, or with replacement, that many times on average. */
  sample(this: RDD<T>, withReplacement: boolean, fraction: number, seed: Seed = randomSeed()): RDD<T> {
    requireBoolean(withReplacement, "withReplacement", "sample");
    requirement(fraction >= 0, `Fraction must be nonnegative, but got ${formatDouble(fraction)}`);
    requirement(
      withReplacement || fraction <= 1 + 1e-6,
      `Sampling fraction (${formatDouble(fraction)}) must be on interval [0, 1]`,
    );
    return new PartitionwiseSampledRDD(this, withReplacement, fraction, seedAsLong(seed));
  }

  /** Splits the records at random into RDDs whose sizes go as the weights. */
  randomSplit(this: RDD<T>, weights: readonly number[], seed: Seed = randomSeed()): RDD<T>[] {
    weights = requireList(weights, "an array of weights", "randomSplit");
    const [total, listed] = [weights.reduce((a, b) => a + b, 0), `[${weights.map(formatDouble).join(",")}]`];
    requirement(
      weights.every((weight) => weight >= 0),
      `Weights must be nonnegative, but got ${listed}`,
    );
    requirement(total > 0, `Sum of weights must be positive, but got ${listed}`);
    const parts: RDD<T>[] = [];
    let low = 0;
    for (const weight of weights) {
      parts.push(
        perPartition(this, drawingBetween(low, (low += weight / total), seedAsLong(seed)), this.elementTag, {
          preservesPartitioning: true,
        }),
      );
    }
    return parts;
  }

  /** Exactly `count` random records, as an array. */
  takeSample(this: RDD<T>, withReplacement: boolean, count: number, seed: Seed = randomSeed()): T[] {
    requireBoolean(withReplacement, "withReplacement", "takeSample");
    requirement(requireInteger(count, "takeSample") >= 0, "Negative number of elements requested");
    const total = count === 0 ? 0 : this.count();
    if (total === 0) return [];
    const random = new JavaRandom(seed);
    if (!withReplacement && count >= total) return shuffleInPlace(this.collect(), random);
    const fraction = withReplacement
      ? poissonBounds(count)[1] / total
      : binomialBounds(RETRY_RISK, total, count / total)[1];
    for (;;) {
      const drawn = this.sample(withReplacement, fraction, random.nextInt()).collect();
      if (drawn.length >= count) return shuffleInPlace(drawn, random).slice(0, count);
    }
  }

  /** Samples each key's pairs at that key's own rate. */
  sampleByKey<K, V>(
    this: RDD<Pair<K, V>>,
    withReplacement: boolean,
    fractions: Fractions<K>,
    seed: Seed = randomSeed(),
  ): RDD<[K, V]> {
    return sampleByKey(this, fractions, { withReplacement, isExact: false, seed: seedAsLong(seed) });
  }

  /** As `sampleByKey`, but each key gets its share, rounded up, almost surely. It runs a job or two at once. */
  sampleByKeyExact<K, V>(
    this: RDD<Pair<K, V>>,
    withReplacement: boolean,
    fractions: Fractions<K>,
    seed: Seed = randomSeed(),
  ): RDD<[K, V]> {
    return sampleByKey(this, fractions, { withReplacement, isExact: true, seed: seedAsLong(seed) });
  }
}
