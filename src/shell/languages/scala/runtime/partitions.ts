// An RDD's partitions under the classes and hash codes that Spark gives them, which tutorials print.
import { classNameOf, identityHash, type Partition, type RDD } from "../../../../engine/index.js";
import { ScalaObject } from "./objects.js";

/** These RDDs have their parent's partitions. */
const BORROWERS = ["MapPartitionsRDD", "PipedRDD", "SQLExecutionRDD"];

/** Each class that is not its RDD's name and "Partition", and the factor with which it hashes the RDD's id, if it does. */
const CLASSES: Readonly<Record<string, [name: string, factor?: number]>> = {
  ParallelCollectionRDD: ["ParallelCollectionPartition", 41],
  HadoopRDD: ["HadoopPartition", 31],
  NewHadoopRDD: ["NewHadoopPartition", 31],
  WholeTextFileRDD: ["NewHadoopPartition", 31],
  BinaryFileRDD: ["NewHadoopPartition", 31],
  FileScanRDD: ["FilePartition"],
  UnionRDD: ["UnionPartition"],
  CartesianRDD: ["CartesianPartition"],
  CoGroupedRDD: ["CoGroupPartition"],
  SubtractedRDD: ["CoGroupPartition"],
  ZippedPartitionsRDD: ["ZippedPartitionsPartition"],
  ReliableCheckpointRDD: ["CheckpointRDDPartition"],
  LocalCheckpointRDD: ["CheckpointRDDPartition"],
};

export class NamedPartition extends ScalaObject {
  constructor(
    private readonly $text: string,
    private readonly $hash: number,
  ) {
    super();
  }

  override hashCode(): number {
    return this.$hash;
  }

  override equals(other: unknown): boolean {
    return other instanceof NamedPartition && other.$text === this.$text;
  }

  override toString(): string {
    return this.$text;
  }
}

function named(partition: Partition, maker: RDD<unknown>): NamedPartition {
  const { index } = partition;
  const kind = classNameOf(maker).replace(/\d$/, "");
  const [name, factor] = CLASSES[kind] ?? [`${kind}Partition`];
  const hash = factor ? factor * (factor + maker.id) + index : index;
  // Spark's is a case class, with an array among its fields.
  const text =
    kind === "CoalescedRDD"
      ? `${name}(${index},${maker.dependencies[0].rdd},[I@${identityHash(partition).toString(16)},None)`
      : `${name}@${hash.toString(16)}`;
  return new NamedPartition(text, hash);
}

/** Each keeps the engine's fields, so that it can be handed back, as to `preferredLocations`. */
export function partitionsOf(rdd: RDD<unknown>): Partition[] {
  let maker = rdd;
  while (BORROWERS.includes(classNameOf(maker))) maker = maker.dependencies[0].rdd;
  return rdd.partitions.map((partition) => Object.assign(named(partition, maker), partition));
}
