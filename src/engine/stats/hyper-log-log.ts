import { requirement } from "../errors.js";
import { formatValue } from "../values/format.js";
import { isPlainObject } from "../values/protocols.js";
import { ANY, type Tag } from "../values/tag.js";
import { murmur64 } from "./murmur64.js";

const MAX_PRECISION = 24;
const SEED = 0xe17a1465;
/** For each precision from 4, the count up to which Spark estimates by the share of empty registers. */
const LINEAR_LIMITS = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 15_500, 20_000, 50_000, 120_000, 350_000];
const SMALL_ALPHAS = [0.673, 0.697, 0.709];

/** Equal objects can list their fields in different orders. */
function withSortedFields(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedFields);
  if (typeof value !== "object" || value === null || !isPlainObject(value)) return value;
  return withSortedFields(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * Estimates how many distinct values it has seen. It hashes their text as Spark does, and so shares Spark's flaw: on
 * runs of short numbers, the error can be twice the one asked for.
 */
export class HyperLogLog {
  /** A map while few are in use, since every key of an RDD may have a sketch. */
  private registers: Map<number, number> | Uint8Array = new Map();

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

  add(value: unknown, tag: Tag = ANY): this {
    const { precision } = this;
    const { high, low } =
      value === null ? { high: 0, low: 0 } : murmur64(Buffer.from(formatValue(withSortedFields(value), tag)), SEED);
    const rest = high << precision;
    this.raise(high >>> (32 - precision), 1 + (rest ? Math.clz32(rest) : 32 - precision + Math.clz32(low)));
    return this;
  }

  merge(other: HyperLogLog): this {
    other.registers.forEach((rank: number, register: number) => this.raise(register, rank));
    return this;
  }

  cardinality(): number {
    const size = 2 ** this.precision;
    let [empty, sum] = [size, 0];
    for (const rank of this.registers.values()) if (rank > 0) [empty, sum] = [empty - 1, sum + 2 ** -rank];
    const alpha = SMALL_ALPHAS[this.precision - 4] ?? 0.7213 / (1 + 1.079 / size);
    const linear = size * Math.log(size / empty);
    if (linear < (LINEAR_LIMITS[this.precision - 4] ?? 5 * size)) return Math.round(linear);
    const raw = (alpha * size * size) / (sum + empty);
    if (raw > 5 * size) return Math.round(raw);
    // Between the two, Spark looks its bias up in measured tables. Ertl's weight for the empty registers needs none.
    let weight = empty / size;
    for (let factor = 1, share = weight; share > 1e-18; factor *= 2) weight += (share *= share) * factor;
    return Math.round((alpha * size * size) / (sum + size * weight));
  }

  private raise(register: number, rank: number): void {
    const { registers } = this;
    if (registers instanceof Uint8Array) registers[register] = Math.max(registers[register], rank);
    else if (rank > (registers.get(register) ?? 0) && registers.set(register, rank).size > 2 ** this.precision / 16) {
      const all = (this.registers = new Uint8Array(2 ** this.precision));
      for (const [used, itsRank] of registers) all[used] = itsRank;
    }
  }
}
