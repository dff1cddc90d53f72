// On the driver: describes a job's lineage to Spark. Spark may run any earlier stage again without asking, so its graph
// must mirror the whole lineage as it is now. Only what has changed since the last job is sent.
import type { AccumulatorV2 } from "../accumulators.js";
import { formatCallSite } from "../call-site.js";
import { shapeOfStage, type Planner } from "../driver/planner.js";
import { messageOf } from "../errors.js";
import { ShuffleDependency } from "../rdd/dependency.js";
import type { RDD } from "../rdd/rdd.js";
import type { StagePlan, StorageKey } from "../scheduler/protocol.js";
import { classNameOf } from "../values/protocols.js";
import type { CacheNode, GraphNode, JobGraph, Preference, ShuffleNode, StageNode } from "./protocol.js";

type AnyRDD = RDD<unknown>;
/** A shuffle, or a cached RDD. */
type Input = ShuffleDependency | AnyRDD;

interface Sent {
  /** It differs if an RDD in the node has since been persisted, unpersisted or checkpointed. */
  readonly signature: string;
  readonly accumulators: readonly AccumulatorV2<unknown, unknown>[];
}

/** How far a search for a partition's place goes. It is only a preference. */
const MAX_LOCALITY_STEPS = 50;

const sent = new WeakMap<Input, Sent>();

const cacheKeyOf = (rdd: AnyRDD): StorageKey | undefined => rdd.persistence.cacheKey;

/** The inputs of computing an RDD's partitions, whether or not it is cached itself. */
function inputsBehind(last: AnyRDD): Input[] {
  const inputs = new Set<Input>();
  const computed = new Set([last]);
  for (const rdd of computed) {
    for (const dependency of rdd.dependencies) {
      if (dependency instanceof ShuffleDependency) inputs.add(dependency);
      else (cacheKeyOf(dependency.rdd) === undefined ? computed : inputs).add(dependency.rdd);
    }
  }
  return [...inputs];
}

const inputsOfStage = (last: AnyRDD): Input[] => (cacheKeyOf(last) === undefined ? inputsBehind(last) : [last]);

const inputsOf = (input: Input): Input[] =>
  input instanceof ShuffleDependency ? inputsOfStage(input.rdd) : inputsBehind(input);

const keyOf = (input: Input): StorageKey => (input instanceof ShuffleDependency ? input.ref.key : cacheKeyOf(input)!);

function preferenceOf(last: AnyRDD, partition: number, skipsOwnCache: boolean): Preference {
  const queue: [AnyRDD, number][] = [[last, partition]];
  let hosts: readonly string[] = [];
  for (let i = 0; i < queue.length && i < MAX_LOCALITY_STEPS; i++) {
    const [rdd, index] = queue[i];
    if (cacheKeyOf(rdd) !== undefined && (i > 0 || !skipsOwnCache)) return { input: cacheKeyOf(rdd), index };
    if (hosts.length === 0) hosts = rdd.preferredLocations(rdd.partitionAt(index));
    queue.push(...rdd.narrowParents(index).slice(0, MAX_LOCALITY_STEPS));
  }
  return hosts.length > 0 ? { hosts } : {};
}

function nodeOf(rdd: AnyRDD, inputs: readonly Input[], isCache: boolean): GraphNode {
  const numPartitions = rdd.getNumPartitions();
  const preferences = Array.from({ length: numPartitions }, (_, partition) => preferenceOf(rdd, partition, isCache));
  return {
    name: `${classNameOf(rdd)}[${rdd.id}]`,
    site: formatCallSite(rdd.callSite),
    numPartitions,
    inputs: inputs.map(keyOf),
    preferences: preferences.some(({ input, hosts }) => input !== undefined || hosts) ? preferences : [],
  };
}

function stageNodeOf(last: AnyRDD, code: StageNode["code"]): StageNode {
  const { rdds, reads } = shapeOfStage(last);
  const keys = [...rdds.flatMap((rdd) => [cacheKeyOf(rdd), rdd.keyInJvm()]), ...[...reads.keys()].map(keyOf)];
  return { ...nodeOf(last, inputsOfStage(last), false), reads: keys.filter((key) => key !== undefined), code };
}

function signatureOf(input: Input): string {
  const last = input instanceof ShuffleDependency ? input.rdd : input;
  const stored = shapeOfStage(last).rdds.filter(
    ({ persistence }) => persistence.isCheckpointed || persistence.cacheKey !== undefined,
  );
  const storage = stored.map(({ id, persistence: p }) => [id, p.cacheKey, p.level, p.isCheckpointed]);
  return [last.getNumPartitions(), ...storage].join(";");
}

/** Every input in a lineage, each after its own inputs. A loop, since lineages can be thousands deep. */
function allInputs(last: AnyRDD): Input[] {
  const [entered, ordered] = [new Set<Input>(), new Set<Input>()];
  for (const stack = inputsOfStage(last).reverse(); stack.length > 0;) {
    const input = stack.at(-1)!;
    if (entered.has(input)) ordered.add(stack.pop()!);
    else for (const earlier of inputsOf(input).reverse()) if (!entered.has(earlier)) stack.push(earlier);
    entered.add(input);
  }
  return [...ordered];
}

function cacheNodeOf(rdd: AnyRDD): CacheNode {
  const { useMemory, useDisk, replication } = rdd.persistence.level;
  const placement = { useMemory, useDisk, replication };
  return { ...nodeOf(rdd, inputsBehind(rdd), true), type: "cache", key: keyOf(rdd), placement };
}

function packAgain(shuffle: ShuffleDependency, planner: Planner): StageNode["code"] {
  try {
    return planner.packAgain(shuffle);
  } catch (error) {
    return messageOf(error);
  }
}

/** Call `markSent` once the graph is on its way. */
export function planGraph(
  last: AnyRDD,
  planner: Planner,
  { finalStage, mapStages }: { finalStage: StagePlan; mapStages: readonly StagePlan[] },
): { graph: JobGraph; markSent(): void } {
  const planned = new Map(mapStages.map(({ writes, code }) => [writes!.key, code]));
  const changed: (CacheNode | ShuffleNode)[] = [];
  const news = new Map<Input, Sent>();
  for (const input of allInputs(last)) {
    const [signature, before, code] = [signatureOf(input), sent.get(input), planned.get(keyOf(input))];
    if (!code && before?.signature === signature) {
      for (const accumulator of before.accumulators) planner.accumulators.set(accumulator.id, accumulator);
    } else if (input instanceof ShuffleDependency) {
      const stage = stageNodeOf(input.rdd, code ?? packAgain(input, planner));
      changed.push({ ...stage, type: "shuffle", shuffle: input.ref, numReducers: input.partitioner.numPartitions });
      news.set(input, { signature, accumulators: [...planner.accumulators.values()] });
    } else {
      changed.push(cacheNodeOf(input));
      news.set(input, { signature, accumulators: [] });
    }
  }
  return {
    graph: { changed, result: stageNodeOf(last, finalStage.code), directory: process.cwd() },
    markSent: () => news.forEach((record, input) => sent.set(input, record)),
  };
}
