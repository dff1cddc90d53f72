import { NoSuchElementException } from "./errors.js";
import { optionFrom, type Option } from "./values/option.js";

/** Settings as keys and values, such as `spark.master`. docs/configuration.md lists those that have an effect. */
export class SparkConf {
  private readonly settings = new Map<string, string>();

  set(key: string, value: string | number | boolean): this {
    if (value === undefined || value === null) throw new TypeError(`null value for ${key}`);
    this.settings.set(key, String(value));
    return this;
  }

  setAll(settings: Iterable<readonly [string, string]>): this {
    for (const [key, value] of settings) this.set(key, value);
    return this;
  }

  setIfMissing(key: string, value: string): this {
    return this.contains(key) ? this : this.set(key, value);
  }

  setMaster(master: string): this {
    return this.set("spark.master", master);
  }

  setAppName(name: string): this {
    return this.set("spark.app.name", name);
  }

  remove(key: string): this {
    this.settings.delete(key);
    return this;
  }

  contains(key: string): boolean {
    return this.settings.has(key);
  }

  get(key: string, fallback?: string): string {
    const value = this.settings.get(key) ?? fallback;
    if (value === undefined) throw new NoSuchElementException(key);
    return value;
  }

  getOption(key: string): Option<string> {
    return optionFrom(this.settings.get(key));
  }

  getInt(key: string, fallback: number): number {
    const text = this.get(key, String(fallback)).trim();
    if (!/^[-+]?\d+$/.test(text)) throw new TypeError(`${key} should be a whole number, but was ${text}`);
    return Number(text);
  }

  getBoolean(key: string, fallback: boolean): boolean {
    const text = this.get(key, String(fallback)).trim().toLowerCase();
    if (text !== "true" && text !== "false") throw new TypeError(`${key} should be boolean, but was ${text}`);
    return text === "true";
  }

  /** A size such as `128m` or `2g`. A bare number counts in `unit`. */
  getSizeAsBytes(key: string, fallback: string, unit: "b" | "m" = "b"): number {
    const text = this.get(key, fallback).trim();
    const [, digits, suffix] = /^(\d+)(?:([kmgt])i?b?|b)?$/i.exec(text) ?? [];
    if (!digits) throw new TypeError(`${key} should be a size such as 512m or 2g, but was ${text}`);
    return Number(digits) * 1024 ** "bkmgt".indexOf(suffix?.toLowerCase() ?? (text === digits ? unit : "b"));
  }

  getAll(): [string, string][] {
    return [...this.settings];
  }

  clone(): SparkConf {
    return new SparkConf().setAll(this.settings);
  }

  toDebugString(): string {
    return this.getAll()
      .map(([key, value]) => `${key}=${value}`)
      .sort()
      .join("\n");
  }
}
