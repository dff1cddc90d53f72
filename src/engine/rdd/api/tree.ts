import { Encoded } from "../../closure/encoded.js";
import { shippable } from "../../closure/registry.js";
import { requirement } from "../../errors.js";
import type { TupleHint } from "../../values/record-iterator.js";
import { ANY, INT, tupleOf } from "../../values/tag.js";
import { perPartition, summarize, type PartitionFunction } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { folding, reducing } from "../task-functions.js";
import { emptyCollection } from "./actions.js";
import { requireMerger, requireSynchronous, type Merger } from "./arguments.js";

export const keyedByIndexModulo = shippable((count: number): PartitionFunction<unknown, never> => {
  return (records, { index }) => [...records].map((record) => [index % count, record] as never);
});

/** Lifts `f` to lists of at most one value. */
export const mergingIfAny = shippable(<T>(f: (a: T, b: T) => T) => (a: T[], b: T[]): T[] => {
  return a.length > 0 && b.length > 0 ? [f(a[0], b[0])] : [...a, ...b];
});

function mergeLevel<U>(partial: RDD<U>, count: number, zero: U, combOp: (a: U, b: U) => U): RDD<U> {
  const keyed: RDD<[number, U]> = perPartition(partial, keyedByIndexModulo(count), tupleOf(INT, ANY));
  return keyed.foldByKey(zero, combOp, count).values();
}

function treeAggregate<T, U>(
  rdd: RDD<T>,
  zero: U,
  seqOp: (result: U, record: T) => U,
  combOp: (a: U, b: U) => U,
  depth: number,
  endsOnExecutor: boolean,
): U {
  let count = rdd.getNumPartitions();
  if (count === 0) return Encoded.of(zero).copy();
  let partial = summarize(rdd, folding(Encoded.of(zero), seqOp));
  const scale = Math.max(Math.ceil(count ** (1 / depth)), 2);
  // A level is added for as long as it saves more merges than it costs.
  while (count > scale + Math.ceil(count / scale))
    partial = mergeLevel(partial, (count = Math.floor(count / scale)), zero, combOp);
  return (endsOnExecutor && count > 1 ? mergeLevel(partial, 1, zero, combOp) : partial).fold(zero, combOp);
}

function requireDepth(depth: number): void {
  requirement(depth >= 1, `Depth must be greater than or equal to 1 but got ${depth}.`);
}

/** Actions that merge partitions' results in levels on the executors, and so send the driver few. */
export class TreeActions<T> {
  /** As `aggregate`, in a tree of about `depth` levels. */
  treeAggregate<U>(
    this: RDD<T>,
    zero: U | TupleHint,
    seqOp: Merger<U, T>,
    combOp: Merger<U>,
    depth: number = 2,
    finalAggregateOnExecutor: boolean = false,
  ): U {
    requireDepth(depth);
    const [add, merge] = [requireMerger(seqOp, "treeAggregate"), requireMerger(combOp, "treeAggregate")];
    return treeAggregate<T, U>(this, zero as U, add, merge, depth, finalAggregateOnExecutor);
  }

  /** As `reduce`, in a tree of about `depth` levels. */
  treeReduce(this: RDD<T>, f: (a: T, b: T) => T, depth: number = 2): T {
    requireDepth(depth);
    const merge = mergingIfAny(requireSynchronous(f, "treeReduce"));
    const result = treeAggregate<T[], T[]>(summarize(this, reducing(f)), [], merge, merge, depth, false);
    if (result.length === 0) throw emptyCollection();
    return result[0];
  }
}
