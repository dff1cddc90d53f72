import { IllegalArgumentException, UnsupportedOperationException } from "../../errors.js";
import { preview } from "../../values/format.js";
import { isPlainObject, SHOW } from "../../values/protocols.js";

/** Hadoop's settings, as keys and values. docs/files.md lists those that have an effect. */
export class Configuration {
  private readonly settings: Map<string, string>;

  constructor(from: Configuration | Readonly<Record<string, string | number | boolean>> = {}) {
    const entries = from instanceof Configuration ? [...from.settings] : Object.entries(from);
    this.settings = new Map(entries.map(([key, value]) => [key, String(value)]));
  }

  set(key: string, value: string | number | boolean): void {
    if (value === undefined || value === null)
      throw new IllegalArgumentException(`The value of property ${key} must not be null`);
    this.settings.set(key, String(value));
  }

  unset(key: string): void {
    this.settings.delete(key);
  }

  get(key: string): string | null;
  get(key: string, fallback: string): string;
  get(key: string, fallback: string | null = null): string | null {
    return this.settings.get(key) ?? fallback;
  }

  getInt(key: string, fallback: number): number {
    const text = this.get(key, String(fallback)).trim();
    if (!/^[-+]?\d+$/.test(text))
      throw new IllegalArgumentException(`${key} should be a whole number, but was ${text}`);
    return Number(text);
  }

  getBoolean(key: string, fallback: boolean): boolean {
    const text = this.get(key, String(fallback)).trim().toLowerCase();
    if (text !== "true" && text !== "false")
      throw new IllegalArgumentException(`${key} should be boolean, but was ${text}`);
    return text === "true";
  }

  /** @internal */
  entries(): [string, string][] {
    return [...this.settings];
  }

  toString(): string {
    return this[SHOW]();
  }

  /** The values are left out, since some may be secret. */
  [SHOW](): string {
    return `Configuration: ${[...this.settings.keys()].join(", ") || "nothing set"}`;
  }
}

/** A class of Hadoop's, by its name with or without its package, as PySpark takes it. */
export type HadoopClass = string;
export type HadoopConf = Configuration | Readonly<Record<string, string | number | boolean>>;
export type HadoopArgument = HadoopClass | number | HadoopConf;

export const simpleName = (name: HadoopClass): string => name.slice(name.lastIndexOf(".") + 1);

/** Without its package, if it is one of Hadoop's own. Another's class of the same name is a different class. */
export const hadoopName = (name: HadoopClass): string =>
  name.startsWith("org.apache.hadoop.") ? simpleName(name) : name;

export interface HadoopArguments {
  readonly classes: string[];
  readonly count?: number;
  readonly conf?: Configuration;
}

/** Hadoop's methods take classes, a number and settings, of which most may be left out. */
export function sortArguments(args: readonly unknown[], operation: string): HadoopArguments {
  const sorted: { classes: string[]; count?: number; conf?: Configuration } = { classes: [] };
  for (const arg of args.filter((given) => given !== undefined)) {
    if (typeof arg === "string") sorted.classes.push(arg);
    else if (typeof arg === "number") sorted.count = arg;
    else if (arg instanceof Configuration || (typeof arg === "object" && arg && isPlainObject(arg)))
      sorted.conf = new Configuration(arg as HadoopConf);
    else
      throw new IllegalArgumentException(
        `${operation} takes the names of classes, a number and a Configuration, but got ${preview(arg)}`,
      );
  }
  return sorted;
}

export function requireNative<Name extends string>(
  name: string | undefined,
  offered: readonly Name[],
  what: string,
  otherwise: string = "",
): Name {
  const simple = hadoopName(String(name)) as Name;
  if (offered.includes(simple)) return simple;
  throw new UnsupportedOperationException(
    `${name ? `The ${what} ${name} is not supported` : `No ${what} is given`}. Those that need no JVM are ${offered.join(", ")}.${otherwise}`,
  );
}
