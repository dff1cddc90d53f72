import { seedAsLong, type Seed } from "./java-random.js";

const POOL = 624;

/** The WELL19937c generator of Panneton, L'Ecuyer and Matsumoto, seeded as Apache Commons Math seeds it. */
class Well19937c {
  private readonly pool = new Int32Array(POOL);
  private index = 0;

  constructor(seed: Seed) {
    const { pool } = this;
    const long = seedAsLong(seed);
    [pool[0], pool[1]] = [Number(long >> 32n), Number(long & 0xffffffffn)];
    for (let i = 2; i < POOL; i++) pool[i] = Math.imul(1812433253, pool[i - 2] ^ (pool[i - 2] >> 30)) + i;
  }

  private next(bits: number): number {
    const { pool, index } = this;
    const [back1, back2] = [(index + POOL - 1) % POOL, (index + POOL - 2) % POOL];
    const [v0, v1, v2, v3] = [
      pool[index],
      pool[(index + 70) % POOL],
      pool[(index + 179) % POOL],
      pool[(index + 449) % POOL],
    ];
    const z0 = (pool[back1] & 0x80000000) ^ (pool[back2] & 0x7fffffff);
    const z1 = v0 ^ (v0 << 25) ^ v1 ^ (v1 >>> 27);
    const z2 = (v2 >>> 9) ^ v3 ^ (v3 >>> 1);
    const z3 = z1 ^ z2;
    let result = z0 ^ z1 ^ (z1 << 9) ^ z2 ^ (z2 << 21) ^ z3 ^ (z3 >>> 21);
    pool[index] = z3;
    pool[back1] = result;
    pool[back2] &= 0x80000000;
    this.index = back1;
    result ^= (result << 7) & 0xe46e1700;
    result ^= (result << 15) & 0x9b868000;
    return result >>> (32 - bits);
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 26 + this.next(26)) / 2 ** 52;
  }
}

/** Above this mean, multiplying uniform draws is slow, and a mean is drawn as a sum of smaller ones. */
const MAX_DIRECT_MEAN = 40;

/** Poisson draws. For a mean below 40 they are the very draws that Spark makes. */
export class Poisson {
  private readonly random: Well19937c;

  constructor(
    private readonly mean: number,
    seed: Seed,
  ) {
    this.random = new Well19937c(seed);
  }

  sample(): number {
    const parts = Math.floor(this.mean / MAX_DIRECT_MEAN) + 1;
    const mean = this.mean / parts;
    const threshold = Math.exp(-mean);
    let total = 0;
    for (let part = 0; part < parts; part++) {
      let count = 0;
      for (let product = 1; count < 1000 * mean && (product *= this.random.nextDouble()) >= threshold;) count++;
      total += count;
    }
    return total;
  }
}
