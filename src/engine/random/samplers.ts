import { XORShiftRandom, type RandomBits, type Seed } from "./java-random.js";
import { Poisson } from "./poisson.js";

/** How many copies of the next record go into the sample. */
export type Sampler = () => number;

/** Up to this fraction, Spark draws the gaps between sampled records, not a number for each record. */
const MAX_GAP_FRACTION = 0.4;
const MIN_DRAW = 5e-11;

function skippingGaps(random: RandomBits, logOfMiss: number, copies: () => number): Sampler {
  const drawGap = (): number => Math.trunc(Math.log(Math.max(random.nextDouble(), MIN_DRAW)) / logOfMiss);
  let gap = drawGap();
  return () => {
    if (gap-- > 0) return 0;
    const count = copies();
    gap = drawGap();
    return count;
  };
}

export function bernoulliSampler(fraction: number, seed: Seed): Sampler {
  if (fraction <= 0 || fraction >= 1) return () => (fraction > 0 ? 1 : 0);
  const random = new XORShiftRandom(seed);
  if (fraction <= MAX_GAP_FRACTION) return skippingGaps(random, Math.log1p(-fraction), () => 1);
  return () => (random.nextDouble() <= fraction ? 1 : 0);
}

export function poissonSampler(fraction: number, seed: Seed): Sampler {
  if (fraction <= 0) return () => 0;
  if (fraction > MAX_GAP_FRACTION) {
    const poisson = new Poisson(fraction, seed);
    return () => poisson.sample();
  }
  const random = new XORShiftRandom(seed);
  const chanceOfNone = Math.exp(-fraction);
  return skippingGaps(random, -fraction, () => {
    let product = chanceOfNone + (1 - chanceOfNone) * random.nextDouble();
    let count = 1;
    while ((product *= random.nextDouble()) > chanceOfNone) count++;
    return count;
  });
}

/** Keeps `size` of the records pushed to it, each as likely as any other. */
export class Reservoir<T> {
  readonly sample: T[] = [];
  count = 0;
  private readonly random: RandomBits;

  constructor(
    private readonly size: number,
    seed: Seed,
  ) {
    this.random = new XORShiftRandom(seed);
  }

  push(record: T): void {
    const place = this.count++ < this.size ? this.count - 1 : Math.trunc(this.random.nextDouble() * this.count);
    if (place < this.size) this.sample[place] = record;
  }
}

export function shuffleInPlace<T>(items: T[], random: RandomBits): T[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = random.nextInt(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

/** Poisson means that almost surely give fewer, and more, than `size` draws. */
export function poissonBounds(size: number): [lower: number, upper: number] {
  const margin = (size < 6 ? 12 : size < 16 ? 9 : 6) * Math.sqrt(size);
  return [Math.max(size - margin, 1e-15), Math.max(size + margin, 1e-10)];
}

/** Rates that give less, and more, than `fraction` of `count` records, but for a chance of `risk`. */
export function binomialBounds(risk: number, count: number, fraction: number): [lower: number, upper: number] {
  const gamma = -Math.log(risk) / count;
  const lowGamma = gamma * (2 / 3);
  const lower = fraction + lowGamma - Math.sqrt(lowGamma * lowGamma + 3 * lowGamma * fraction);
  return [lower, Math.min(1, Math.max(1e-10, fraction + gamma + Math.sqrt(gamma * gamma + 2 * gamma * fraction)))];
}
