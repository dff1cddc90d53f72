import { captureCallSite, formatCallSite, type CallSite } from "../call-site.js";
import { SHIPPED_FIELDS } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import { requirement, SparkException } from "../errors.js";
import { recordsIn } from "../executor/blocks.js";
import { getOrCompute } from "../executor/cache.js";
import type { Origin, TaskContext } from "../executor/task-context.js";
import { inferredTag } from "../inferred-tag.js";
import type { StorageKey } from "../scheduler/protocol.js";
import { None, type Option } from "../values/option.js";
import { classNameOf, SHOW, TAG } from "../values/protocols.js";
import { RecordIterator } from "../values/record-iterator.js";
import { ANY, argumentOf, tagNamed, type Tag } from "../values/tag.js";
import type { Operations } from "./api/operations.js";
import { NarrowDependency, OneToOneDependency, type Dependency } from "./dependency.js";
import type { Partitioner } from "./partitioner.js";
import { Persistence } from "./persistence.js";

/** One slice of an RDD. A subclass's partitions may carry whatever `compute` needs. */
export interface Partition {
  readonly index: number;
}

/** What the engine keeps about an RDD, in one place so that a subclass's own fields cannot clash with it. */
interface Lineage {
  context: SparkContext | undefined;
  dependencies: readonly Dependency[];
  partitions: readonly Partition[] | undefined;
  numPartitions: number | undefined;
}

// The operations are in api/, one file for each family, and are put on this class by api/operations.ts.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface RDD<T> extends Operations<T> {}

/**
 * A resilient distributed dataset: an immutable, lazy collection in partitions. Five things make one:
 *
 * 1. its partitions (`getPartitions`),
 * 2. its dependencies on other RDDs (given to the constructor),
 * 3. a way to compute one partition (`compute`),
 * 4. perhaps a partitioner that says where each key is (`partitioner`),
 * 5. perhaps the places where each partition is best computed (`getPreferredLocations`).
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export abstract class RDD<T> {
  readonly id: number;
  name: string | null = null;
  declare partitioner: Option<Partitioner>;
  /** The type of the records, where it is known. */
  readonly elementTag: Tag;
  readonly callSite: CallSite;
  /** @internal */
  readonly persistence = new Persistence();
  private readonly lineage: Lineage;

  /** Give a parent to depend on it one to one, or else the context and the dependencies. */
  constructor(
    parentOrContext: RDD<unknown> | SparkContext,
    dependencies: readonly Dependency[] = [],
    elementTag: Tag = inferredTag("new"),
  ) {
    const hasParent = parentOrContext instanceof RDD;
    const context = hasParent ? parentOrContext.context : parentOrContext;
    if (!context?.driver)
      throw new TypeError("An RDD needs a parent or a context: call super(parent) or super(sc, [])");
    const all = hasParent ? [new OneToOneDependency(parentOrContext)] : dependencies;
    if (all.some(({ rdd }) => rdd.context !== context))
      throw new SparkException("RDDs of two SparkContexts cannot be combined");
    this.id = context.driver.nextId("rdd");
    this.callSite = captureCallSite();
    this.elementTag = elementTag;
    this.lineage = { context, dependencies: all, partitions: undefined, numPartitions: undefined };
  }

  /** Called once, on the driver. Each partition's `index` must be its position. */
  protected abstract getPartitions(): readonly Partition[];

  /** Called in a task. Read a parent through `this.firstParent().iterator(split, context)`. */
  abstract compute(split: Partition, context: TaskContext): Iterable<T>;

  protected getPreferredLocations(_split: Partition): readonly string[] {
    return [];
  }

  get context(): SparkContext {
    if (this.lineage.context) return this.lineage.context;
    throw new SparkException(
      "This RDD lacks a SparkContext. RDD transformations and actions can only be invoked by the driver, not inside other " +
        "transformations: compute the inner result first, or use a join or a broadcast.",
    );
  }

  get sparkContext(): SparkContext {
    return this.context;
  }

  get dependencies(): readonly Dependency[] {
    return this.lineage.dependencies;
  }

  get partitions(): readonly Partition[] {
    const length = this.getNumPartitions();
    return (this.lineage.partitions ??= Array.from({ length }, (_, index) => ({ index })));
  }

  getNumPartitions(): number {
    // Ancestors first, in a loop: a recursion could not go 10,000 deep.
    for (const stack: RDD<unknown>[] = [this]; this.lineage.numPartitions === undefined;) {
      const rdd = stack.at(-1)!;
      const height = stack.length;
      for (const parent of rdd.dependencies) if (parent.rdd.lineage.numPartitions === undefined) stack.push(parent.rdd);
      if (stack.length === height) stack.pop()!.resolvePartitions();
    }
    return this.lineage.numPartitions;
  }

  preferredLocations(split: Partition): readonly string[] {
    return this.persistence.isCheckpointed ? [] : this.getPreferredLocations(split);
  }

  /** A partition's records, from the cache or a checkpoint if they are there. For use in a subclass's `compute`. */
  iterator(split: Partition, context: TaskContext): RecordIterator<T> {
    return new RecordIterator(this.recordsAt(split.index, context));
  }

  firstParent<U = T>(): RDD<U> {
    return this.parent(0);
  }

  parent<U = T>(position: number): RDD<U> {
    if (!this.dependencies[position])
      throw new RangeError(`${classNameOf(this)} has no parent at position ${position}`);
    return this.dependencies[position].rdd as RDD<U>;
  }

  setName(name: string): this {
    const before = this.name;
    this.context.driver.undoAfterInspection(() => (this.name = before));
    this.name = name;
    return this;
  }

  toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    return `${this.name === null ? "" : `${this.name} `}${classNameOf(this)}[${this.id}] at ${formatCallSite(this.callSite)}`;
  }

  [TAG](known: Tag): Tag {
    if (known.name === classNameOf(this)) return known;
    const { name, args } = argumentOf(known, 0);
    const isOpenPair = name === "Tuple" && name === this.elementTag.name && args.every((side) => side.name === "Any");
    return known.name === "RDD" && name !== "Any" && !isOpenPair ? known : tagNamed("RDD", this.elementTag);
  }

  /** @internal The number of partitions, for a kind of RDD whose partitions are nothing but their indexes. */
  protected countPartitions(): number | undefined {
    return undefined;
  }

  /** @internal Whether `compute` awaits, and whether it is a step of a fused loop. */
  evaluation(): { isAsync: boolean; isStep: boolean } {
    return { isAsync: isAsyncFunction(this.compute) && !this.persistence.isCheckpointed, isStep: false };
  }

  /** @internal On Spark, the key of the JVM's RDD that this one's tasks read. */
  keyInJvm(): StorageKey | undefined {
    return undefined;
  }

  /** @internal */
  origin(): Origin {
    return { site: formatCallSite(this.callSite), input: this.dependencies[0]?.rdd?.elementTag ?? ANY };
  }

  /** @internal The partitions of other RDDs that one of this RDD's reads without a shuffle. */
  narrowParents(index: number): [RDD<unknown>, number][] {
    return this.dependencies.flatMap((dependency) =>
      dependency instanceof NarrowDependency
        ? dependency.getParents(index).map((parent): [RDD<unknown>, number] => [dependency.rdd, parent])
        : [],
    );
  }

  /** @internal */
  partitionAt(index: number): Partition {
    return this.lineage.partitions?.[index] ?? { index };
  }

  /** @internal As `iterator`, but in a form that the next operation can fuse with. */
  recordsAt(index: number, context: TaskContext): Iterable<T> {
    const { cacheKey: key, level } = this.persistence;
    if (key === undefined) return this.computeAt(index, context);
    const placement = { useMemory: level.useMemory, useDisk: level.useDisk, replication: level.replication };
    const origin = { site: formatCallSite(this.callSite), input: this.elementTag };
    return getOrCompute({ key, index, placement, origin }, context, () => this.computeAt(index, context));
  }

  /** @internal Forgets the parents, which a checkpoint now stands in for. */
  cutLineage(checkpoint: RDD<T>): void {
    checkpoint.getNumPartitions();
    Object.assign(this.lineage, { dependencies: [new OneToOneDependency(checkpoint)], partitions: undefined });
    this.persistence.isCheckpointed = true;
  }

  [SHIPPED_FIELDS](): object {
    const { id, name, elementTag, callSite, persistence, partitioner, dependencies } = this;
    const numPartitions = this.getNumPartitions();
    const hasOwnPartitions = !persistence.isCheckpointed && this.countPartitions() === undefined;
    const lineage = { dependencies, numPartitions, partitions: hasOwnPartitions ? this.partitions : undefined };
    const own = persistence.isCheckpointed
      ? []
      : Object.entries(this).filter(([, value]) => value !== this.lineage.context);
    return { ...Object.fromEntries(own), id, name, elementTag, callSite, persistence, partitioner, lineage };
  }

  private computeAt(index: number, context: TaskContext): Iterable<T> {
    if (this.persistence.isCheckpointed) return this.firstParent().recordsAt(index, context);
    const awaited = context.awaited.size > 0 && context.awaited.get(`${this.id}/${index}`);
    return awaited ? recordsIn(awaited, context) : this.compute(this.partitionAt(index), context);
  }

  private resolvePartitions(): void {
    if (this.lineage.numPartitions !== undefined) return;
    let count = this.countPartitions();
    if (count === undefined) {
      if (!this.getPartitions || !this.compute)
        throw new TypeError(`${classNameOf(this)} must define getPartitions() and compute(split, context)`);
      const partitions = (this.lineage.partitions = [...this.getPartitions()]);
      partitions.forEach(({ index }, position) =>
        requirement(
          index === position,
          `partitions(${position}).partition == ${index}, but it should equal ${position}`,
        ),
      );
      count = partitions.length;
    }
    this.context.driver.requirePartitionLimit(count);
    this.lineage.numPartitions = count;
    this.context.driver.undoAfterInspection(() =>
      Object.assign(this.lineage, { partitions: undefined, numPartitions: undefined }),
    );
  }
}

RDD.prototype.partitioner = None;

/** An RDD whose partitions are only numbers, so that a million of them cost nothing. */
export abstract class NumberedRDD<T> extends RDD<T> {
  protected override countPartitions(): number {
    return this.firstParent().getNumPartitions();
  }

  protected getPartitions(): readonly Partition[] {
    return this.partitions;
  }
}

export function isAsyncFunction(f: unknown): boolean {
  return /^Async/.test((f as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? "");
}
