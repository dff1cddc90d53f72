import { shippable } from "../../closure/registry.js";
import { UnsupportedOperationException } from "../../errors.js";
import type { PartFormatMaker } from "../../io/commit.js";
import { objectFormat } from "../../io/object-file.js";
import { sequenceFormat } from "../../io/sequence-file.js";
import { textFormat } from "../../io/text-output.js";
import type { Pair } from "../../values/pair.js";
import type { Tag } from "../../values/tag.js";
import { stepped } from "../map-partitions-rdd.js";
import type { RDD } from "../rdd.js";
import { save } from "../save.js";
import { identity } from "../task-functions.js";

export const textFormatOf = shippable(
  (tag: Tag): PartFormatMaker<unknown> =>
    (write) =>
      textFormat(tag, write),
);
export const sequenceFormatOf = shippable(
  (tag: Tag): PartFormatMaker<unknown> =>
    (write, context) =>
      sequenceFormat(tag, write, context),
);

/** Spark converts records to Hadoop's classes in RDDs of their own. These stand for them, so that later ids agree. */
function converted(rdd: RDD<unknown>): RDD<unknown> {
  return stepped(rdd, "map", identity, rdd.elementTag);
}

function refuseCodec(codec: unknown[]): void {
  if (codec.length > 0)
    throw new UnsupportedOperationException("Compressed output is not supported: leave the codec out");
}

/** Actions that write a new folder, with one file for each partition. The folder appears whole, or not at all. */
export class Saving<T> {
  /** Writes each record as a line, as `println` would. */
  saveAsTextFile(this: RDD<T>, path: string, ...codec: never[]): void {
    refuseCodec(codec);
    save(converted(this), path, textFormatOf(this.elementTag));
  }

  /** Writes the records as they are, for `sc.objectFile` to read. */
  saveAsObjectFile(this: RDD<T>, path: string): void {
    save(converted(converted(this)), path, objectFormat);
  }

  /** Writes pairs of numbers, strings, booleans or bytes as Hadoop SequenceFiles. */
  saveAsSequenceFile(this: RDD<Pair>, path: string, ...codec: never[]): void {
    refuseCodec(codec);
    save(converted(this), path, sequenceFormatOf(this.elementTag));
  }
}
