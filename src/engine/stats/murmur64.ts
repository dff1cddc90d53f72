// MurmurHash64A, on pairs of 32-bit halves: BigInts would take ten times as long.

const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [0xc6a4a793, 0x5bd1e995];

class Word {
  high = 0;
  low = 0;

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  xor(high: number, low: number): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  multiply(): this {
    const { high, low } = this;
    // Each product here is below 2^48, and so exact.
    const lower = Math.floor(((low & 0xffff) * MULTIPLIER_LOW) / 0x10000);
    const carry = Math.floor(((low >>> 16) * MULTIPLIER_LOW + lower) / 0x10000);
    return this.set(
      carry + Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH),
      Math.imul(low, MULTIPLIER_LOW),
    );
  }

  /** `x ^= x >>> 47` */
  fold(): this {
    return this.xor(0, this.high >>> 15);
  }
}

/** Up to four bytes, lowest first. */
function intAt(bytes: Uint8Array, start: number): number {
  let int = 0;
  for (let i = Math.min(start + 4, bytes.length) - 1; i >= start; i--) int = (int << 8) | bytes[i];
  return int;
}

export function murmur64(bytes: Uint8Array, seed: number): { readonly high: number; readonly low: number } {
  const hash = new Word().set(0, bytes.length).multiply().xor(0, seed);
  const block = new Word();
  for (let at = 0; at < bytes.length; at += 8) {
    block.set(intAt(bytes, at + 4), intAt(bytes, at));
    if (at + 8 <= bytes.length) block.multiply().fold().multiply();
    hash.xor(block.high, block.low).multiply();
  }
  return hash.fold().multiply().fold();
}
