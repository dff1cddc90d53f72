import { through } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { JavaRandom, type Seed } from "../random/java-random.js";
import { bernoulliSampler, poissonSampler } from "../random/samplers.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

/** Each record as many times as `copiesOf` says. */
export function repeated<T>(records: Iterable<T>, copiesOf: (record: T) => number, context: TaskContext): Iterable<T> {
  return through(records, { kind: "flatMap", f: (record: T) => new Array<T>(copiesOf(record)).fill(record) }, context);
}

/** A random sample of each of its parent's partitions. */
export class PartitionwiseSampledRDD<T> extends NumberedRDD<T> {
  private seeds: BigInt64Array | undefined;

  constructor(
    parent: RDD<T>,
    private readonly withReplacement: boolean,
    private readonly fraction: number,
    private readonly seed: Seed,
  ) {
    super(parent, [], parent.elementTag);
    this.partitioner = parent.partitioner;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<T> {
    const records = this.firstParent().recordsAt(index, context);
    if (this.withReplacement) return repeated(records, poissonSampler(this.fraction, this.seedOf(index)), context);
    return through(records, { kind: "filter", f: bernoulliSampler(this.fraction, this.seedOf(index)) }, context);
  }

  private seedOf(index: number): bigint {
    const random = new JavaRandom(this.seed);
    return (this.seeds ??= BigInt64Array.from({ length: this.getNumPartitions() }, () => random.nextLong()))[index];
  }
}
