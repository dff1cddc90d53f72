import { ShuffleDependency, type RDD } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { joinLines, prose } from "./drawing/text.js";
import { counted, labelOf, numberList } from "./drawing/wording.js";
import { inspectRDD } from "./inspect.js";

type AnyRDD = RDD<unknown>;

/** One RDD's cache, or one shuffle's outputs. */
interface Store {
  readonly key: number;
  readonly name: string;
  readonly noun: string;
  readonly partitions: number[];
  readonly isOnlyCopy: boolean;
}

const MAX_LINES = 10;

/** What a job on this RDD would read first, on each path back through its lineage. */
function nearestStores(last: AnyRDD): Store[] {
  const { driver } = last.context;
  driver.requireRunning();
  const stores: Store[] = [];
  function isStored(key: number | undefined, store: Omit<Store, "key" | "partitions">): boolean {
    const partitions = key === undefined ? [] : driver.client.call("blocks", key).map(({ partition }) => partition);
    if (partitions.length > 0) stores.push({ ...store, key: key!, partitions });
    return partitions.length > 0;
  }
  const reached = new Set([last]);
  for (const rdd of reached) {
    const { cacheKey, isCheckpointed, checkpoint } = rdd.persistence;
    const isOnlyCopy = isCheckpointed && checkpoint === "local";
    if (isStored(cacheKey, { name: labelOf(rdd), noun: "cached block", isOnlyCopy })) continue;
    for (const dependency of rdd.dependencies) {
      const isKept =
        dependency instanceof ShuffleDependency &&
        isStored(dependency.ref.key, {
          name: `shuffle ${dependency.shuffleId}`,
          noun: "map output",
          isOnlyCopy: false,
        });
      if (!isKept) reached.add(dependency.rdd);
    }
  }
  return stores;
}

function loseBlocks(rdd: AnyRDD, partition: number | undefined): string {
  const all = nearestStores(rdd);
  if (all.length === 0)
    return prose(`Nothing is stored for ${labelOf(rdd)}. Blocks come from an action on a cached RDD, or on a shuffle.`);
  const stores = all.filter(({ partitions }) => partition === undefined || partitions.includes(partition));
  if (stores.length === 0) {
    const [{ name, partitions }] = all;
    throw new CommandError(`Partition ${partition} is not stored: ${name} has ${numberList(partitions, "#")}`);
  }
  const checkpoint = stores.find(({ isOnlyCopy }) => isOnlyCopy);
  if (checkpoint)
    throw new CommandError(
      `${checkpoint.name} is a local checkpoint, which no lineage could bring back, so nothing was dropped`,
    );

  const lines = stores.map(({ key, name, noun, partitions }) => {
    rdd.context.driver.client.call("drop", key, partition);
    const lost = partition === undefined ? partitions : [partition];
    return prose(`Lost ${counted(lost.length, noun)} of ${name}: ${numberList(lost, "#")}.`);
  });
  return joinLines(
    ...lines.slice(0, MAX_LINES),
    lines.length > MAX_LINES && `... and ${lines.length - MAX_LINES} more`,
  );
}

export const lose: Command = {
  name: "lose",
  argument: "EXPR [PARTITION]",
  summary: "drop the stored blocks that an RDD is read from",
  run(shell, argument) {
    shell.evaluator.sc.driver.requireLocalEngine(":lose");
    const [, source = argument, partition] = /^(.*\S)\s+(-?\d+)$/s.exec(argument) ?? [];
    return inspectRDD(shell, source, (rdd) => loseBlocks(rdd, partition === undefined ? undefined : Number(partition)));
  },
};
