import { IllegalArgumentException } from "../errors.js";
import { finalize, mix } from "../values/murmur.js";

export type Seed = number | bigint;

export function seedAsLong(seed: Seed): bigint {
  if (typeof seed === "bigint" || Number.isInteger(seed)) return BigInt.asIntN(64, BigInt(seed));
  throw new IllegalArgumentException(`A seed must be a whole number, but got ${String(seed)}`);
}

export const randomSeed = (): number => Math.floor(Math.random() * 2 ** 48);

/** What `java.util.Random` derives from a source of bits. */
export abstract class RandomBits {
  protected abstract next(bits: number): number;

  nextInt(bound?: number): number {
    if (bound === undefined) return this.next(32);
    if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.next(31)) / 2 ** 31);
    for (;;) {
      // Draws from the last, partial multiple of the bound would favour small results.
      const draw = this.next(31);
      if (draw - (draw % bound) + bound <= 2 ** 31) return draw % bound;
    }
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.next(32)) << 32n) + BigInt(this.next(32)));
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }
}

const HALF = 2 ** 24;
const MULTIPLIER = 0x5deece66d;

/** `java.util.Random`. Its 48 bits are two halves, whose products fit a double exactly. */
export class JavaRandom extends RandomBits {
  private high: number;
  private low: number;

  constructor(seed: Seed) {
    super();
    const state = Number(BigInt.asUintN(48, seedAsLong(seed) ^ BigInt(MULTIPLIER)));
    [this.high, this.low] = [Math.floor(state / HALF), state % HALF];
  }

  protected next(bits: number): number {
    const low = this.low * (MULTIPLIER % HALF) + 11;
    this.high =
      (this.high * (MULTIPLIER % HALF) + this.low * Math.floor(MULTIPLIER / HALF) + Math.floor(low / HALF)) % HALF;
    this.low = low % HALF;
    return (((this.high << 8) | (this.low >>> 16)) >>> (32 - bits)) | 0;
  }
}

const ARRAY_SEED = 0x3c074a61;

/** Spark's generator for sampling: a 64-bit xorshift, seeded through MurmurHash3. */
export class XORShiftRandom extends RandomBits {
  private high: number;
  private low: number;

  constructor(seed: Seed) {
    super();
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(seedAsLong(seed));
    const hash = (start: number): number => finalize(mix(mix(start, bytes.readInt32LE(0)), bytes.readInt32LE(4)), 8);
    this.low = hash(ARRAY_SEED);
    this.high = hash(this.low);
  }

  protected next(bits: number): number {
    let { high, low } = this;
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    this.high = high ^ ((high << 4) | (low >>> 28));
    this.low = low ^ (low << 4);
    return bits === 32 ? this.low : this.low & (-1 >>> (32 - bits));
  }
}
