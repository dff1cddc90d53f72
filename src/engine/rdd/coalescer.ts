// Once a parent's partitions have a location (they are cached, or their shuffle has run), Spark no longer coalesces
// neighbours: it deals partitions out to groups on their hosts, with a fixed seed. This gives the same groups.
import { shapeOfStage } from "../driver/planner.js";
import { JavaRandom } from "../random/java-random.js";
import { ShuffleDependency } from "./dependency.js";
import { ParallelCollectionRDD } from "./parallel-collection-rdd.js";
import type { RDD } from "./rdd.js";
import { ShuffledRDD } from "./shuffled-rdd.js";

const LOCAL = ["localhost"];
/** From this many partitions on, neighbours are grouped whatever their locations, which on one machine costs nothing. */
const MAX_PARTITIONS = 1000;
const SEED = 7919;
const BALANCE_SLACK = 0.1;

function storedPartitions(rdd: RDD<unknown>): number[] {
  const { client } = rdd.context.driver;
  const { cacheKey } = rdd.persistence;
  const cached = cacheKey === undefined ? [] : client.call("blocks", cacheKey).map(({ partition }) => partition);
  const [dependency] = rdd.dependencies;
  const hasFinishedShuffle = rdd instanceof ShuffledRDD && dependency instanceof ShuffleDependency && dependency.hasRun;
  return hasFinishedShuffle ? [...cached, ...client.call("reducersWithData", dependency.ref)] : cached;
}

function locationsOfPartitions(parent: RDD<unknown>): (readonly string[])[] {
  const { rdds } = shapeOfStage(parent);
  const stored = new Map(rdds.map((rdd) => [rdd, new Set(storedPartitions(rdd))]));
  return parent.partitions.map(({ index }) => {
    const stack: [RDD<unknown>, number][] = [[parent, index]];
    for (let steps = 0; stack.length > 0 && steps < MAX_PARTITIONS; steps++) {
      const [rdd, partition] = stack.pop()!;
      if (stored.get(rdd)!.has(partition)) return LOCAL;
      const isSource = rdd instanceof ParallelCollectionRDD || rdd.dependencies.length === 0;
      const own = isSource ? rdd.preferredLocations(rdd.partitionAt(partition)) : [];
      if (own.length > 0) return own;
      stack.push(...rdd.narrowParents(partition).reverse());
    }
    return [];
  });
}

/** The groups, or nothing if no partition has a location. */
export function groupByLocality(parent: RDD<unknown>, count: number): number[][] | undefined {
  if (parent.getNumPartitions() >= MAX_PARTITIONS) return undefined;
  const locations = locationsOfPartitions(parent);
  const located = [0, 1, 2].flatMap((rank) =>
    locations.flatMap((hosts, partition) => (hosts[rank] ? [{ host: hosts[rank], partition }] : [])),
  );
  if (located.length === 0) return undefined;

  const random = new JavaRandom(SEED);
  const groups: { host: string; members: number[] }[] = [];
  const unplaced = new Set(locations.keys());
  const place = (partition: number, { members }: (typeof groups)[number]): unknown =>
    unplaced.delete(partition) && members.push(partition);
  const open = ({ host, partition }: (typeof located)[number]): unknown =>
    place(partition, groups[groups.push({ host, members: [] }) - 1]);

  // One group for each host that a coupon collector would expect to see, then more at random.
  for (const candidate of located.slice(0, 2 * Math.trunc(Math.log(count) * count + count + 0.5))) {
    if (groups.length < count && !groups.some(({ host }) => host === candidate.host)) open(candidate);
  }
  while (groups.length < count) open(located[random.nextInt(located.length)]);
  const fillers = [...located.map(({ partition }) => partition), ...locations.keys()];
  for (const group of groups) while (group.members.length === 0) place(fillers.shift()!, group);

  const slack = Math.trunc(BALANCE_SLACK * locations.length);
  for (const partition of unplaced) {
    const nearby = locations[partition].flatMap((host) => groups.filter((group) => group.host === host));
    const [nearest] = nearby.sort((a, b) => a.members.length - b.members.length);
    const [first, second] = [groups[random.nextInt(count)], groups[random.nextInt(count)]];
    const emptier = first.members.length < second.members.length ? first : second;
    place(partition, !nearest || emptier.members.length + slack <= nearest.members.length ? emptier : nearest);
  }
  return groups.map(({ members }) => members);
}
