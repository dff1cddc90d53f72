// Cuts a lineage into stages at its shuffles, and packs each stage's code. Lineages can be thousands deep, so every
// walk here is a loop.
import { AccumulatorV2 } from "../accumulators.js";
import { formatCallSite, type CallSite } from "../call-site.js";
import { pack } from "../closure/pack.js";
import type { Packed } from "../closure/packed.js";
import type { Action } from "../executor/action.js";
import type { StageCode } from "../executor/loaded-stage.js";
import { ShuffleDependency } from "../rdd/dependency.js";
import type { RDD } from "../rdd/rdd.js";
import type { StagePlan, StorageKey } from "../scheduler/protocol.js";

type AnyRDD = RDD<unknown>;

/** How far a search for a partition's cached input goes. It is only a preference. */
const MAX_LOCALITY_STEPS = 50;

export interface StageShape {
  /** The RDDs that a task computes in one go, the last one first. */
  readonly rdds: AnyRDD[];
  /** The shuffles that they read, each with whether a cache may spare the read. */
  readonly reads: Map<ShuffleDependency, { isBehindCache: boolean }>;
}

export function shapeOfStage(last: AnyRDD): StageShape {
  const isBehindCache = new Map([[last, false]]);
  const reads: StageShape["reads"] = new Map();
  for (const stack = [last]; stack.length > 0;) {
    const rdd = stack.pop()!;
    const shields = isBehindCache.get(rdd)! || rdd.persistence.cacheKey !== undefined;
    for (const dependency of rdd.dependencies) {
      if (dependency instanceof ShuffleDependency) {
        reads.set(dependency, { isBehindCache: shields });
      } else if (!isBehindCache.has(dependency.rdd) || (isBehindCache.get(dependency.rdd) && !shields)) {
        isBehindCache.set(dependency.rdd, shields);
        stack.push(dependency.rdd);
      }
    }
  }
  return { rdds: [...isBehindCache.keys()].sort((a, b) => b.id - a.id), reads };
}

function cachedInputOf(last: AnyRDD, partition: number): [StorageKey, number] | undefined {
  const queue: [AnyRDD, number][] = [[last, partition]];
  for (let i = 0; i < queue.length && i < MAX_LOCALITY_STEPS; i++) {
    const [rdd, index] = queue[i];
    if (rdd.persistence.cacheKey !== undefined) return [rdd.persistence.cacheKey, index];
    queue.push(...rdd.narrowParents(index).slice(0, MAX_LOCALITY_STEPS));
  }
  return undefined;
}

/** Plans one job's stages. Functions and their variables are captured now. */
export class Planner {
  /** Every shuffle that the job may come to need, so that the scheduler can ask for it by key. */
  readonly shuffles = new Map<StorageKey, ShuffleDependency>();
  readonly accumulators = new Map<number, AccumulatorV2<unknown, unknown>>();
  readonly planned = new Set<ShuffleDependency>();

  planJob(
    rdd: AnyRDD,
    action: Action<never, unknown>,
    site: CallSite,
  ): { finalStage: StagePlan; mapStages: StagePlan[] } {
    rdd.getNumPartitions();
    const shape = shapeOfStage(rdd);
    const mapStages = this.planShuffles([...shape.reads.keys()].filter(({ hasRun }) => !hasRun));
    return { finalStage: this.planStage(rdd, shape, site, action), mapStages };
  }

  /** Plans these shuffles' stages, each after the stages before it that have never run. */
  planShuffles(wanted: ShuffleDependency[]): StagePlan[] {
    const plans: StagePlan[] = [];
    const shapes = new Map<ShuffleDependency, StageShape>();
    for (const stack = wanted.toReversed(); stack.length > 0;) {
      const shuffle = stack.at(-1)!;
      const shape = shapes.get(shuffle);
      if (!shape) {
        shapes.set(shuffle, shapeOfStage(shuffle.rdd));
        const parents = [...shapes.get(shuffle)!.reads.keys()].reverse();
        for (const parent of parents) if (!parent.hasRun && !this.planned.has(parent)) stack.push(parent);
      } else if (stack.pop() && !this.planned.has(shuffle)) {
        this.planned.add(shuffle);
        plans.push(this.planStage(shuffle.rdd, shape, shuffle.callSite, shuffle));
      }
    }
    return plans;
  }

  /** The code of a stage that has run before, as its lineage is now. */
  packAgain(shuffle: ShuffleDependency): Packed {
    return this.planStage(shuffle.rdd, shapeOfStage(shuffle.rdd), shuffle.callSite, shuffle).code;
  }

  private planStage(
    rdd: AnyRDD,
    { rdds, reads }: StageShape,
    site: CallSite,
    end: ShuffleDependency | Action<never, unknown>,
  ): StagePlan {
    const shuffle = end instanceof ShuffleDependency ? end : undefined;
    const code = {
      rdd,
      origin: { site: formatCallSite(site), input: rdd.elementTag },
      awaits: rdds.some((member) => member.evaluation().isAsync),
      ...(shuffle ? { shuffle: shuffle.spec() } : { action: end }),
    } as StageCode;
    const { packed, objects, ...vocabulary } = pack(
      code,
      [...reads.keys()].flatMap((read) => read.vocabulary ?? []),
    );
    if (shuffle) shuffle.vocabulary = vocabulary;
    for (const object of objects) if (object instanceof AccumulatorV2) this.accumulators.set(object.id, object);
    for (const read of reads.keys()) this.shuffles.set(read.ref.key, read);

    const numPartitions = rdd.getNumPartitions();
    const usesCache = rdds.some(({ persistence }) => persistence.cacheKey !== undefined);
    return {
      name: formatCallSite(rdd.callSite),
      writes: shuffle?.ref,
      reads: [...reads].map(([{ ref, hasRun, rdd: written }, { isBehindCache }]) => ({
        ...ref,
        stageName: formatCallSite(written.callSite),
        isRequired: !(isBehindCache && hasRun),
      })),
      numPartitions,
      code: packed,
      cachedInputs: usesCache
        ? Array.from({ length: numPartitions }, (_, partition) => cachedInputOf(rdd, partition))
        : undefined,
    };
  }
}
