// Where an RDD's partitions come from, in words, for the shell's :partitions and :lineage.
import { isAbsolute, relative } from "node:path";
import { shippable } from "../closure/registry.js";
import type { Collector } from "../executor/action.js";
import type { InputFile } from "../io/listing.js";
import { isRemote } from "../io/paths.js";
import { BLOCK_SIZE, totalSize, type SplitOf } from "../io/splits.js";
import { formatResult, preview, truncate } from "../values/format.js";
import { classNameOf } from "../values/protocols.js";
import type { Tag } from "../values/tag.js";
import { CartesianRDD } from "./cartesian-rdd.js";
import { CoalescedRDD } from "./coalesced-rdd.js";
import { DatabaseRDD } from "./database-rdd.js";
import { OneToOneDependency, ShuffleDependency } from "./dependency.js";
import {
  FileScanRDD,
  HadoopRDD,
  NewHadoopRDD,
  WholeFileRDD,
  WholeTextFileRDD,
  type GroupPartition,
  type ScanPartition,
  type SplitPartition,
} from "./hadoop-rdd.js";
import { EmptyRDD, ParallelCollectionRDD } from "./parallel-collection-rdd.js";
import { PartitionPruningRDD } from "./partition-pruning-rdd.js";
import { HashPartitioner, isPartitionedBy, type Partitioner } from "./partitioner.js";
import { RangePartitioner } from "./range-partitioner.js";
import type { RDD } from "./rdd.js";
import { ShuffledRDD } from "./shuffled-rdd.js";
import { UnionRDD } from "./union-rdd.js";

type AnyRDD = RDD<unknown>;

const MAX_LISTED = 4;
const MAX_PREVIEW = 200;

export const describePartitioner = (partitioner: Partitioner): string =>
  `${classNameOf(partitioner)}(${partitioner.numPartitions})`;

const label = (rdd: AnyRDD): string => `${classNameOf(rdd)}[${rdd.id}]`;
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function listed(items: readonly unknown[], separator: string = ", "): string {
  return [...items.slice(0, MAX_LISTED), ...(items.length > MAX_LISTED ? ["..."] : [])].join(separator);
}

function shortPath({ path, label: shown }: InputFile): string {
  if (shown || isRemote(path)) return shown ?? path;
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

const describeSplit = ({ file, start, end }: SplitOf<InputFile>): string => `${shortPath(file)}, bytes ${start}-${end}`;

/** The nearest RDD that decided its own partitions. The others have one for each of their parent's. */
function decidingRDD(last: AnyRDD): AnyRDD {
  let rdd = last;
  const isRepartition = (): boolean =>
    rdd instanceof CoalescedRDD &&
    rdd.callSite.operation === rdd.firstParent().callSite.operation &&
    rdd.firstParent() instanceof ShuffledRDD;
  while (
    (rdd.dependencies.length > 0 && rdd.dependencies.every((dependency) => dependency instanceof OneToOneDependency)) ||
    isRepartition()
  ) {
    rdd = rdd.firstParent();
  }
  return rdd;
}

const shuffleOf = (rdd: AnyRDD): ShuffleDependency | undefined =>
  rdd.dependencies.find((dependency) => dependency instanceof ShuffleDependency);
const isDealtOut = (rdd: AnyRDD): boolean => ["repartition", "coalesce"].includes(rdd.callSite.operation);

function keysOfPartition({ partitioner, keyTag }: ShuffleDependency, index: number): string {
  if (partitioner instanceof HashPartitioner) return `hash(key) % ${partitioner.numPartitions} = ${index}`;
  if (!(partitioner instanceof RangePartitioner)) return `getPartition(key) = ${index}`;
  const bounds = partitioner.rangeBounds.map((bound) => truncate(preview(bound, keyTag), 20));
  const position = partitioner.ascending ? index : bounds.length - index;
  if (bounds.length === 0) return "all keys";
  return `${position > 0 ? `${bounds[position - 1]} < ` : ""}key${position < bounds.length ? ` <= ${bounds[position]}` : ""}`;
}

export function sourceOfPartition(last: AnyRDD, index: number): string {
  const rdd = decidingRDD(last);
  const shuffle = shuffleOf(rdd);
  if (shuffle)
    return `shuffle ${shuffle.shuffleId}, ${isDealtOut(rdd) ? "dealt in turn" : keysOfPartition(shuffle, index)}`;
  if (rdd instanceof DatabaseRDD) return rdd.describePartition(index);
  if (rdd instanceof HadoopRDD) return describeSplit(rdd.partitionAt(index) as SplitPartition);
  if (rdd instanceof FileScanRDD)
    return listed((rdd.partitionAt(index) as ScanPartition).splits.map(describeSplit), "; ");
  if (rdd instanceof WholeFileRDD) return listed((rdd.partitionAt(index) as GroupPartition).files.map(shortPath));
  if (rdd instanceof ParallelCollectionRDD)
    return rdd.callSite.operation === "range" ? `slice ${index}` : `elements ${rdd.boundsOf(index).join("-")}`;
  const byParent = new Map<AnyRDD, number[]>();
  for (const [parent, position] of rdd.narrowParents(index)) {
    if (!byParent.has(parent)) byParent.set(parent, []);
    byParent.get(parent)!.push(position);
  }
  return (
    [...byParent].map(([parent, positions]) => `${label(parent)} #${listed(positions)}`).join(" and ") || label(rdd)
  );
}

function explainSplits(rdd: HadoopRDD<unknown>): string {
  const { files, minPartitions, format } = rdd;
  const bytes = totalSize(files);
  if (bytes === 0) return "an empty file has no split";
  const size = rdd.splitSize()(files[0]);
  const isBlock = size === (files[0].blockSize ?? BLOCK_SIZE);
  const unsplit = files.filter((file) => !format.isSplittable(file));
  const whole = unsplit.length;
  const kind = unsplit.every((file) => "compression" in file && file.compression === "gzip")
    ? "a gzip file"
    : "a file of this layout";
  if (whole === files.length) return `${kind} cannot be split${whole === 1 ? "" : `, and there are ${whole}`}`;
  if (rdd instanceof NewHadoopRDD) return `each file is cut into splits of ${counted(size, "byte")}`;
  const division = `${bytes} bytes / minPartitions ${minPartitions}`;
  const arithmetic = isBlock
    ? `${division} is over the block size, so splits are ${size % 2 ** 20 ? counted(size, "byte") : `${size / 2 ** 20} MB`}`
    : `${division} = splits of ${counted(size, "byte")}`;
  const hasRemainder = files.length === 1 && !isBlock && rdd.getNumPartitions() > minPartitions;
  const remarks = [
    ...(files.length > 1 ? [", and no split spans two files"] : []),
    ...(hasRemainder ? [", and what is left over is more than a tenth of one"] : []),
    ...(whole > 0 ? [`, and ${kind} is not split`] : []),
  ];
  return arithmetic + remarks.join("");
}

function explainShuffle(rdd: AnyRDD, { partitioner }: ShuffleDependency): string {
  const { operation } = rdd.callSite;
  const count = partitioner.numPartitions;
  if (isDealtOut(rdd)) return `${operation} shuffles the records into ${count}, as asked`;
  if (partitioner instanceof RangePartitioner)
    return `${operation} shuffles into ranges of keys, and a sample of them gave ${counted(count - 1, "bound")}`;
  const { hasDefaultParallelism, defaultParallelism } = rdd.context.driver.settings;
  const parents = rdd.dependencies.map((dependency) => dependency.rdd);
  const shuffling = `${operation} shuffles by ${describePartitioner(partitioner)}`;
  if (parents.some((parent) => isPartitionedBy(parent, partitioner))) return `${shuffling}, which one side has already`;
  if (hasDefaultParallelism && count === defaultParallelism) return `${shuffling}, which is spark.default.parallelism`;
  const isAsParent =
    !hasDefaultParallelism && count === Math.max(...parents.map((parent) => parent.getNumPartitions()));
  return `${shuffling}, ${isAsParent ? `as many as its ${parents.length > 1 ? "largest " : ""}parent has` : "as asked"}`;
}

export function explainPartitionCount(last: AnyRDD): string {
  const rdd = decidingRDD(last);
  const shuffle = shuffleOf(rdd);
  const count = rdd.getNumPartitions();
  const parents = rdd.dependencies.map((dependency) => dependency.rdd.getNumPartitions());
  if (shuffle) return explainShuffle(rdd, shuffle);
  if (rdd instanceof HadoopRDD) return explainSplits(rdd);
  if (rdd instanceof WholeTextFileRDD) {
    const { files, minPartitions } = rdd;
    return `${totalSize(files)} bytes / minPartitions ${minPartitions} = groups of at least ${counted(rdd.groupSize(), "byte")}, and no file is split`;
  }
  if (rdd instanceof WholeFileRDD)
    return `whole files are put in groups of at least ${counted(rdd.groupSize(), "byte")}`;
  if (rdd instanceof FileScanRDD || rdd instanceof DatabaseRDD) return rdd.reason;
  if (rdd instanceof ParallelCollectionRDD) {
    const cut =
      rdd.callSite.operation === "range"
        ? "the range is"
        : `${counted(rdd.numElements, "element")} ${rdd.numElements === 1 ? "is" : "are"}`;
    return `${cut} cut into ${counted(count, "slice")}, ${count === rdd.context.driver.defaultParallelism ? "which is the default parallelism" : "as asked"}`;
  }
  if (rdd instanceof EmptyRDD) return "an empty RDD has none";
  if (rdd instanceof UnionRDD) return `a union has all of its parents' partitions, ${listed(parents, " + ") || 0}`;
  if (rdd instanceof CartesianRDD) return `cartesian has one for each two of its parents', ${parents.join(" x ")}`;
  if (rdd instanceof CoalescedRDD)
    return count < parents[0]
      ? `coalesce merges ${parents[0]} partitions without a shuffle`
      : "coalesce cannot add partitions without a shuffle";
  if (rdd instanceof PartitionPruningRDD)
    return `only ${count} of its parent's ${parents[0]} can hold the keys asked for`;
  return classNameOf(rdd).endsWith("CheckpointRDD")
    ? "a checkpoint keeps the partitions that it was made from"
    : `${classNameOf(rdd)}.getPartitions says so`;
}

export interface Peek {
  readonly count: number;
  /** The first records, printed. */
  readonly first: string[];
}

export const peeking = shippable((tag: Tag, limit: number) => (): Collector<unknown, Peek> => {
  const first: string[] = [];
  let count = 0;
  return {
    push: (record) =>
      void (count++ < limit && first.push(truncate(formatResult(record, tag, MAX_PREVIEW), MAX_PREVIEW))),
    result: () => ({ count, first }),
  };
});
