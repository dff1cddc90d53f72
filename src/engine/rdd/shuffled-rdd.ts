import { Combiner, type Aggregator } from "../executor/combiner.js";
import { Grouper } from "../executor/grouper.js";
import { drain } from "../executor/pipeline.js";
import { readShuffle } from "../executor/shuffle.js";
import { Sorter, type KeyOrder } from "../executor/sorter.js";
import type { Origin, TaskContext } from "../executor/task-context.js";
import { hashingOf } from "../values/hash.js";
import { Some } from "../values/option.js";
import { keyTagOf, type Tag } from "../values/tag.js";
import { ShuffleDependency } from "./dependency.js";
import { forKeys, type Partitioner } from "./partitioner.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

/** What is done to a reducer's pairs: values are combined or grouped by key, or the pairs are sorted, or none of these. */
export interface ReduceSide {
  readonly aggregator?: Aggregator<never, unknown>;
  readonly groups?: boolean;
  readonly keyOrder?: KeyOrder<never>;
}

export function combineOrSort<Out>(
  pairs: Iterable<unknown>,
  { aggregator, groups, keyOrder }: ReduceSide,
  tag: Tag,
  context: TaskContext,
  origin: Origin,
): Iterable<Out> {
  const hashing = hashingOf(keyTagOf(tag));
  try {
    if (groups) return new Grouper(hashing, context).addSide(pairs, origin).results() as Iterable<Out>;
    const sink = aggregator ? new Combiner(aggregator, hashing, context) : keyOrder && new Sorter(keyOrder, context);
    if (sink) void drain(pairs, sink, context, origin);
    return (sink?.results() ?? pairs) as Iterable<Out>;
  } catch (error) {
    context.blame(error, origin);
    throw error;
  }
}

/** Pairs that a shuffle has moved to their keys' partitions. */
export class ShuffledRDD<Out> extends NumberedRDD<Out> {
  private readonly numReducers: number;

  constructor(
    parent: RDD<unknown>,
    partitioner: Partitioner,
    tag: Tag,
    private readonly reduceSide: ReduceSide = {},
    mapSideAggregator?: Aggregator<never, unknown>,
  ) {
    const placing = forKeys(partitioner, keyTagOf(tag));
    super(
      parent.context,
      [new ShuffleDependency(parent, placing, keyTagOf(tag), mapSideAggregator as Aggregator<unknown, unknown>)],
      tag,
    );
    this.partitioner = Some(placing);
    this.numReducers = partitioner.numPartitions;
  }

  protected override countPartitions(): number {
    return this.numReducers;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<Out> {
    const pairs = readShuffle((this.dependencies[0] as ShuffleDependency).ref, index, context);
    return combineOrSort(pairs, this.reduceSide, this.elementTag, context, {
      ...this.origin(),
      input: this.elementTag,
    });
  }
}
