// On the Spark engine, Hadoop itself reads what our own readers cannot: any input format, on any file system.
import { formatCallSite } from "../call-site.js";
import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import type { Lease } from "../driver/cleaner.js";
import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { splitAtCommas } from "../io/glob.js";
import type { Configuration } from "../io/hadoop/configuration.js";
import { decodeJvmPairs } from "../io/hadoop/jvm-values.js";
import { asUri, resolvePath } from "../io/paths.js";
import { withoutPasswords } from "../network/passwords.js";
import type { StorageKey } from "../scheduler/protocol.js";
import type { Tag } from "../values/tag.js";
import { DatabaseRDD } from "./database-rdd.js";
import { requireWholeCount } from "./partitioner.js";
import type { Partition } from "./rdd.js";

export interface JvmInput {
  /** With its package. */
  readonly format: string;
  readonly paths: string | undefined;
  readonly minPartitions: number;
  readonly conf: Configuration;
  readonly dropsKeys?: boolean;
}

const schemeOf = (path: string): string | undefined => /^\s*([a-z][a-z\d+.-]+):\//i.exec(path)?.[1].toLowerCase();

/** Spark comes without the jars for S3, so that stays with our own reader. */
export const needsHadoopFileSystem = ({ driver }: SparkContext, paths: unknown): boolean =>
  driver.settings.spark !== undefined &&
  splitAtCommas(String(paths)).some((path) => !/^(file|s3[an]?)$/.test(schemeOf(path) ?? "file"));

/** A path with no scheme is a local one, as on the local engine, whatever `fs.defaultFS` is. */
const asUris = (paths: string): string =>
  splitAtCommas(paths)
    .map((path) => (schemeOf(path) ? path.trim() : asUri(resolvePath(path))))
    .join(",");

export class JvmHadoopRDD<T> extends DatabaseRDD<T> {
  private readonly lease: Lease;
  private readonly key: StorageKey;
  private readonly dropsKeys: boolean;
  private readonly input: JvmInput;
  private hosts: readonly (readonly string[])[] = [];

  constructor(context: SparkContext, input: JvmInput, tag: Tag) {
    requireWholeCount(input.minPartitions);
    const paths = input.paths === undefined ? undefined : asUris(input.paths);
    super(context, [], tag);
    this.input = { ...input, paths };
    this.dropsKeys = input.dropsKeys ?? false;
    this.lease = context.driver.cleaner.lease(this.input);
    this.key = this.lease.key;
    this.name = input.paths === undefined ? null : withoutPasswords(input.paths);
  }

  /** @internal */
  get reason(): string {
    return `${this.input.format}.getSplits says so`;
  }

  /** @internal */
  override keyInJvm(): StorageKey | undefined {
    return this.persistence.isCheckpointed ? undefined : this.key;
  }

  protected getPartitions(): Partition[] {
    const { context, key } = this;
    const { format, paths, minPartitions } = this.input;
    const conf = [...context.hadoopConfiguration.entries(), ...this.input.conf.entries()];
    const site = formatCallSite(this.callSite);
    const splits = context.driver.client.call("openHadoop", { key, site, format, paths, minPartitions, conf });
    if ("error" in splits) throw new IOException(withoutPasswords(splits.error));
    this.hosts = splits.hosts;
    return splits.hosts.map((_, index) => ({ index }));
  }

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return this.hosts[index];
  }

  protected describe({ index }: Partition): string {
    return `split ${index}`;
  }

  protected *batchesOf({ index }: Partition, context: TaskContext): Iterable<T[]> {
    for (const batch of context.host.readHadoop!(this.key, index)) {
      const pairs = decodeJvmPairs(batch);
      yield (this.dropsKeys ? pairs.map(([, value]) => value) : pairs) as T[];
    }
  }

  override [SHIPPED_FIELDS](): object {
    return { ...super[SHIPPED_FIELDS](), lease: undefined, input: undefined, hosts: [] };
  }
}

export class JvmNewHadoopRDD<T> extends JvmHadoopRDD<T> {}

// They print under Spark's names, which our own readers' classes have taken.
Object.defineProperty(JvmHadoopRDD, "name", { value: "HadoopRDD" });
Object.defineProperty(JvmNewHadoopRDD, "name", { value: "NewHadoopRDD" });
