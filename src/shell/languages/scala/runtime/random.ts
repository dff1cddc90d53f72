import { identityOf, JavaRandom, Range, RecordIterator, SHOW } from "../../../../engine/index.js";
import { like, type Source } from "./collection.js";
import { toArray } from "./iterable.js";
import type { Long } from "./numbers.js";
import { asSequence } from "./sequences.js";

const ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** `scala.util.Random`, which gives `java.util.Random`'s numbers for the same seed. */
export class Random extends JavaRandom {
  private spareGaussian: number | undefined;

  constructor(seed: Long = Math.floor(Math.random() * 2 ** 48)) {
    super(seed);
  }

  setSeed(seed: Long): void {
    Object.assign(this, new Random(seed));
  }

  nextBoolean(): boolean {
    return this.next(1) !== 0;
  }

  nextFloat(): number {
    return this.next(24) / 2 ** 24;
  }

  /** The polar method, which makes two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * scale;
      return x * scale;
    }
  }

  [SHOW](): string {
    return identityOf(this);
  }
}

/** The object `Random`: one for each thread. */
export const SHARED = new Random();

export function shuffle(random: Random, source: Source): Source {
  const elements = toArray(source);
  for (let n = elements.length; n >= 2; n--) {
    const other = random.nextInt(n);
    [elements[n - 1], elements[other]] = [elements[other], elements[n - 1]];
  }
  return like(asSequence(source), elements, true);
}

export const alphanumeric = (random: Random): RecordIterator<string> =>
  new RecordIterator(new Range(0, Number.MAX_SAFE_INTEGER, 1)).map(
    () => ALPHANUMERIC[random.nextInt(ALPHANUMERIC.length)],
  );
