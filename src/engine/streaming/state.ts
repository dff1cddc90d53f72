// Streams whose every RDD is made from the one before. Checkpoints keep that lineage from growing for ever.
import { shippable } from "../closure/registry.js";
import { IllegalArgumentException, requirement } from "../errors.js";
import { announceTag } from "../inferred-tag.js";
import { fileSystem } from "../io/file-system.js";
import type { PartitionerOrCount } from "../rdd/partitioner.js";
import type { RDD } from "../rdd/rdd.js";
import { StorageLevel } from "../storage-level.js";
import { preview } from "../values/format.js";
import { None, Option, Some } from "../values/option.js";
import type { Pair } from "../values/pair.js";
import type { Tag } from "../values/tag.js";
import type { BatchRule, BatchSeries } from "./batches.js";
import type { StreamingContext } from "./streaming-context.js";

/** The time is Spark's. The count is for short batches, since every job ships the lineage back to the checkpoint. */
const [CHECKPOINT_MS, MAX_BATCHES_TO_CHECKPOINT] = [10_000, 10];

type Pairs = RDD<Pair>;
type Reducer = (a: never, b: never) => unknown;
export type Update<V, S> = (values: V[], state: Option<S>) => Option<S>;

export const updating = shippable((update: Update<unknown, unknown>) => ([values, states]: unknown[][]) => {
  const state = update(values, states.length > 0 ? Some(states[0]) : None);
  if (state instanceof Option) return state;
  throw new IllegalArgumentException(
    `updateStateByKey's function must give Some(state) or None, but gave ${preview(state)}`,
  );
});

/** A key's value in the last window, less what has left the window, with what has entered it. */
export const sliding = shippable((reduce: Reducer, inverse: Reducer) => ([before, left, entered]: never[][]) => {
  const merged = (values: never[]): never => values.reduce(reduce as (a: never, b: never) => never);
  const kept = left.length > 0 && before.length > 0 ? [inverse(before[0], merged(left)) as never] : before;
  return merged([...kept, ...(entered.length > 0 ? [merged(entered)] : [])]);
});

function carriedOn(
  ssc: StreamingContext,
  shape: Pick<BatchRule<Pair>, "parents" | "slide"> & { readonly lookBack: number },
  step: (previous: Pairs, time: number) => Pairs,
): BatchRule<Pair> {
  const { sparkContext: context } = ssc;
  const batchesToCheckpoint = Math.min(MAX_BATCHES_TO_CHECKPOINT, Math.ceil(CHECKPOINT_MS / shape.slide));
  let [previous, count] = [undefined as Pairs | undefined, 0];
  return {
    ...shape,
    lookBack: shape.lookBack + 2 * batchesToCheckpoint * shape.slide,
    start: () =>
      requirement(
        context.getCheckpointDir().isDefined,
        "The checkpoint directory has not been set. Please set it by StreamingContext.checkpoint().",
      ),
    compute(time) {
      const state = step(previous ?? context.emptyRDD(), time).persist(StorageLevel.MEMORY_AND_DISK);
      if (++count % batchesToCheckpoint === 0) state.checkpoint();
      // An output need not run a job, but the state must be made while its inputs are there.
      state.count();
      return (previous = state);
    },
    forget(_time, rdd) {
      const { checkpointFolder } = rdd.unpersist().persistence;
      if (checkpointFolder) fileSystem.removeFolder(checkpointFolder);
    },
  };
}

export function stateRule(
  ssc: StreamingContext,
  parent: BatchSeries<Pair>,
  update: Update<never, never>,
  placing: PartitionerOrCount,
  tag: Tag,
): BatchRule<Pair> {
  return carriedOn(ssc, { parents: [parent], slide: parent.rule.slide, lookBack: 0 }, (previous, time) =>
    parent
      .at(time)
      .cogroup(previous, placing)
      .flatMapValues(updating(update as never) as never, ...announceTag("flatMapValues", tag)),
  );
}

export function slidingRule(
  ssc: StreamingContext,
  reduced: BatchSeries<Pair>,
  [reduce, inverse]: readonly [Reducer, Reducer],
  [length, slide]: readonly [number, number],
  placing: PartitionerOrCount,
): BatchRule<Pair> {
  const during = (start: number, end: number): Pairs => ssc.sparkContext.union(reduced.between(start, end));
  return carriedOn(ssc, { parents: [reduced], slide, lookBack: length + slide }, (previous, time) => {
    const [left, entered] = [during(time - slide - length, time - length), during(time - slide, time)];
    const groups = previous.cogroup(left, entered, placing);
    return groups.mapValues(
      sliding(reduce, inverse) as never,
      ...announceTag("mapValues", reduced.at(time).elementTag),
    );
  });
}
