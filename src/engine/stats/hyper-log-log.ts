import { requirement } from "../errors.js";
import { scalaHash } from "../values/hash.js";
import { finalize, mix } from "../values/murmur.js";
import { isPlainObject } from "../values/protocols.js";

const MAX_PRECISION = 24;

/** The JVM's hashes collide too readily to count by ("Aa" and "BB" do), so values are hashed anew. */
function wellMixedHash(value: unknown, seed: number): number {
  let hash = seed;
  if (Array.isArray(value)) {
    for (const element of value) hash = mix(hash, wellMixedHash(element, seed));
  } else if (
    typeof value === "string" ||
    (typeof value === "number" && (value | 0) !== value) ||
    typeof value === "bigint"
  ) {
    const text = String(value);
    for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  } else if (typeof value === "object" && value !== null && isPlainObject(value)) {
    for (const entry of Object.entries(value)) hash = (hash + wellMixedHash(entry, seed)) | 0;
  } else {
    hash = mix(hash, scalaHash(value));
  }
  return finalize(hash, 0);
}

/** Estimates how many distinct values it has seen. While there are few, it keeps their hashes, and is exact. */
export class HyperLogLog {
  private hashes: Set<number> | undefined = new Set();
  private registers: Uint8Array | undefined;

  constructor(private readonly precision: number) {}

  /** The precision whose standard error is at most `relativeSD`. */
  static precisionFor(relativeSD: number): number {
    requirement(relativeSD > 0.000017, `accuracy (${relativeSD}) must be greater than 0.000017`);
    return Math.max(4, Math.ceil(2 * Math.log2(1.054 / relativeSD)));
  }

  static requirePrecision(precision: number): void {
    requirement(precision >= 4, `p (${precision}) must be >= 4`);
    requirement(
      precision <= MAX_PRECISION,
      `an accuracy finer than 0.00026 (p = ${MAX_PRECISION}) is not offered: use distinct().count()`,
    );
  }

  add(value: unknown): this {
    return this.addHash((wellMixedHash(value, 1) >>> 8) * 2 ** 28 + (wellMixedHash(value, 2) >>> 4));
  }

  merge(other: HyperLogLog): this {
    for (const hash of other.hashes ?? []) this.addHash(hash);
    other.registers?.forEach((rank, i) => (this.dense()[i] = Math.max(this.dense()[i], rank)));
    return this;
  }

  /** Ertl's improved estimator, which needs no correction for small counts. */
  cardinality(): number {
    if (this.hashes) return this.hashes.size;
    const registers = this.dense();
    const size = registers.length;
    let share = registers.filter((rank) => rank === 0).length / size;
    let emptyWeight = share;
    for (let factor = 1; share > 1e-18; factor *= 2) emptyWeight += (share *= share) * factor;
    const sum = registers.reduce((total, rank) => total + (rank === 0 ? 0 : 2 ** -rank), size * emptyWeight);
    return Math.round((size * size) / (2 * Math.LN2 * (1 + 1.079 / size) * sum));
  }

  /** A hash has 24 bits to choose a register, and then 28 whose leading zeros are counted. */
  private addHash(hash: number): this {
    if (this.hashes) {
      if (this.hashes.add(hash).size > 2 ** this.precision / 4) this.dense();
      return this;
    }
    const register = Math.floor(hash / 2 ** 28) >>> (MAX_PRECISION - this.precision);
    this.registers![register] = Math.max(this.registers![register], Math.clz32(hash % 2 ** 28) - 3);
    return this;
  }

  private dense(): Uint8Array {
    if (this.registers) return this.registers;
    const { hashes = [] } = this;
    [this.hashes, this.registers] = [undefined, new Uint8Array(2 ** this.precision)];
    for (const hash of hashes) this.addHash(hash);
    return this.registers;
  }
}
