import { shippable } from "../closure/registry.js";
import { IllegalArgumentException } from "../errors.js";
import type { Collector } from "../executor/action.js";
import { unawaited } from "../executor/fused-loop.js";
import { drain, through, type Step, type StepKind } from "../executor/pipeline.js";
import type { Origin, TaskContext } from "../executor/task-context.js";
import { preview } from "../values/format.js";
import { ANY, type Tag } from "../values/tag.js";
import { isAsyncFunction, NumberedRDD, type Partition, type RDD } from "./rdd.js";

/** What a partition function is told of its task. */
export interface PartitionTask {
  readonly index: number;
  readonly context: TaskContext;
  readonly origin: Origin;
}

export type PartitionFunction<T, U> = (records: Iterable<T>, task: PartitionTask) => Iterable<U>;

type Work =
  Step | { readonly kind: "partition"; readonly f: PartitionFunction<never, unknown>; readonly isAsync: boolean };

/** Its parent's partitions, each put through a function: record by record, or whole. */
export class MapPartitionsRDD<U> extends NumberedRDD<U> {
  constructor(
    parent: RDD<unknown>,
    private readonly work: Work,
    tag: Tag,
    preservesPartitioning: boolean,
  ) {
    super(parent, [], tag);
    if (preservesPartitioning) this.partitioner = parent.partitioner;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<U> {
    const { work } = this;
    const records = this.firstParent<never>().recordsAt(index, context);
    const origin = this.origin();
    if (work.kind !== "partition") return through(records, { ...work, origin }, context);
    try {
      return work.f(records, { index, context, origin }) as Iterable<U>;
    } catch (error) {
      context.blame(error, origin);
      throw error;
    }
  }

  override evaluation(): { isAsync: boolean; isStep: boolean } {
    if (this.persistence.isCheckpointed) return { isAsync: false, isStep: false };
    return { isAsync: this.work.isAsync ?? false, isStep: this.work.kind !== "partition" };
  }
}

const KEEPS_KEYS: readonly StepKind[] = ["filter", "mapValues", "flatMapValues"];

/** A record-by-record operation. */
export function stepped<U>(parent: RDD<unknown>, kind: StepKind, f: Step["f"], tag: Tag): RDD<U> {
  const step = f ? { kind, f, isAsync: isAsyncFunction(f) } : { kind };
  return new MapPartitionsRDD<U>(parent, step, tag, KEEPS_KEYS.includes(kind));
}

/** An operation on whole partitions. */
export function perPartition<T, U>(
  parent: RDD<T>,
  f: PartitionFunction<T, U>,
  tag: Tag,
  { preservesPartitioning = false, isAsync = false } = {},
): RDD<U> {
  return new MapPartitionsRDD<U>(parent, { kind: "partition", f, isAsync }, tag, preservesPartitioning);
}

type CollectorMaker<T, Result> = (context: TaskContext, index: number) => Collector<T, Result>;

export const collectingInto = shippable(
  <T, Result>(makeCollector: CollectorMaker<T, Result>): PartitionFunction<T, Result> => {
    return (records, { context, index, origin }) => {
      const collector = makeCollector(context, index);
      void drain(records, collector, context, origin);
      return [collector.result()];
    };
  },
);

/** One record for each partition: what a collector makes of it. */
export function summarize<T, Result>(
  parent: RDD<T>,
  makeCollector: CollectorMaker<T, Result>,
  tag: Tag = ANY,
): RDD<Result> {
  return perPartition(parent, collectingInto(makeCollector) as PartitionFunction<T, Result>, tag);
}

/** Checks what a user's partition function returned, and sees that its errors are blamed on it however late they come. */
export function usersRecords<U>(returned: unknown, isAsync: boolean, { context, origin }: PartitionTask): Iterable<U> {
  if (isAsync) return returned as Iterable<U>;
  if (returned instanceof Promise) unawaited();
  if (typeof (returned as Iterable<U> | null)?.[Symbol.iterator] !== "function") {
    throw new IllegalArgumentException(
      `The function must return an iterable, such as [value], but returned ${preview(returned)}`,
    );
  }
  return (function* () {
    try {
      for (const record of returned as Iterable<U>) yield record instanceof Promise ? unawaited() : record;
    } catch (error) {
      context.blame(error, origin);
      throw error;
    }
  })();
}
