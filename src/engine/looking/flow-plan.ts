// What :flow sends to its task, and what comes back.
import type { ShuffleSpec } from "../executor/shuffle.js";
import type { RDD } from "../rdd/rdd.js";
import type { Failure } from "../scheduler/protocol.js";
import type { Tag } from "../values/tag.js";

/** One RDD of a lineage. A shuffle travels without the stage before it, so the node brings that along. */
export class FlowNode {
  constructor(
    readonly rdd: RDD<unknown>,
    readonly tag: Tag,
    /** One for each dependency. The sample is taken from the nodes that have none. */
    readonly parents: readonly FlowNode[],
    readonly shuffles: readonly (ShuffleSpec | undefined)[],
    readonly isShown: boolean,
  ) {}
}

/** Some of a partition's records. */
export interface Records {
  readonly partition: number;
  count: number;
  /** The first few, printed. */
  readonly first: string[];
}

/** What one record became. */
export interface Passage extends Records {
  readonly input: string;
}

export interface KeyMove {
  readonly key: string;
  readonly from: number[];
  readonly to: number;
  /** Set if the key's hash has placed it. */
  readonly hash: number | undefined;
}

export interface FlowShuffle {
  /** Its position among the RDD's dependencies. */
  readonly position: number;
  readonly recordsGiven: number;
  readonly recordsSent: number;
  readonly moveCount: number;
  readonly moves: KeyMove[];
}

export interface FlowStep {
  /** Its position among the nodes. */
  readonly position: number;
  /** False if there may be more records than those followed. */
  isWhole: boolean;
  readonly shuffles: FlowShuffle[];
  /** For an operation that takes one record at a time. */
  passages: Passage[] | undefined;
  inputCount: number;
  readonly partitions: Records[];
}

export interface Flow {
  readonly steps: FlowStep[];
  /** What stopped the last step. */
  readonly failure?: Failure;
}
