import { SparkException } from "../errors.js";
import { formatBytes } from "../values/number-format.js";
import { ShuffleDependency } from "./dependency.js";
import type { RDD } from "./rdd.js";

/** An RDD is listed once for each path to it, which doubles with each self-join. */
const MAX_CHARACTERS = 400_000_000;
const MAX_LINES = 1_000_000;

export interface RDDInfo {
  readonly id: number;
  readonly name: string | null;
  readonly numPartitions: number;
  readonly numCachedPartitions: number;
  readonly memSize: number;
  readonly diskSize: number;
}

export function storageInfoOf(rdd: RDD<unknown>): RDDInfo {
  const { cacheKey } = rdd.persistence;
  const { driver } = rdd.context;
  const blocks = cacheKey === undefined || driver.isStopped ? [] : driver.client.call("blocks", cacheKey);
  const [memSize, diskSize] = [true, false].map((inMemory) =>
    blocks.reduce((sum, block) => sum + (block.isInMemory === inMemory ? block.size : 0), 0),
  );
  return {
    id: rdd.id,
    name: rdd.name,
    numPartitions: rdd.getNumPartitions(),
    numCachedPartitions: blocks.length,
    memSize,
    diskSize,
  };
}

interface Visit {
  readonly rdd: RDD<unknown>;
  readonly prefix: string;
  /** How it stands to the RDD listed above it. */
  readonly edge: "none" | "narrow" | "shuffle" | "lastShuffle";
}

/** Spark's `toDebugString`, with its quirk: every line shows the storage level of the RDD that was asked. */
export function debugString(last: RDD<unknown>): string {
  const { level } = last.persistence;
  const lines: string[] = [];
  let characters = 0;
  for (const stack: Visit[] = [{ rdd: last, prefix: "", edge: "none" }]; stack.length > 0;) {
    const { rdd, prefix, edge } = stack.pop()!;
    const count = `(${rdd.getNumPartitions()})`;
    const indent = (count.length - 1) >> 1;
    const bar = `${" ".repeat(indent)}|${" ".repeat(count.length - indent)}`;
    const outer = prefix.trimEnd().endsWith("|") ? prefix.trimEnd().slice(0, -1) : prefix;
    const [lead, inner] =
      edge === "narrow"
        ? [prefix, prefix]
        : edge === "none"
          ? [`${count} `, bar]
          : [`${outer}+-${count} `, `${outer}${edge === "shuffle" ? "| " : "  "}${bar}`];
    lines.push(`${lead}${rdd} [${level.isValid ? level.description : ""}]`);
    const { numCachedPartitions, memSize, diskSize } = storageInfoOf(rdd);
    if (numCachedPartitions > 0) {
      const sizes = `MemorySize: ${formatBytes(memSize)}; DiskSize: ${formatBytes(diskSize)}`;
      lines.push(`${inner}${edge === "none" ? " " : ""}    CachedPartitions: ${numCachedPartitions}; ${sizes}`);
    }
    if ((characters += lines.at(-1)!.length) > MAX_CHARACTERS || lines.length > MAX_LINES) {
      throw new SparkException("This lineage is too long to be one string: :lineage shows it in short");
    }
    rdd.dependencies.toReversed().forEach((dependency, fromEnd) => {
      const shuffle = fromEnd === 0 ? "lastShuffle" : "shuffle";
      stack.push({
        rdd: dependency.rdd,
        prefix: inner,
        edge: dependency instanceof ShuffleDependency ? shuffle : "narrow",
      });
    });
  }
  return lines.join("\n");
}
