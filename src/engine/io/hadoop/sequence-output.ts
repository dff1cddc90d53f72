// Writes Hadoop's SequenceFile: a header, then records or blocks of them, with a sync mark for a split to start from.
import { naming } from "../../closure/naming.js";
import { BlockWriter, recordsIn } from "../../executor/blocks.js";
import type { TaskContext } from "../../executor/task-context.js";
import { RowWriter } from "../../values/rows.js";
import { requirePair, type Pair } from "../../values/pair.js";
import { keyTagOf, valueTagOf, type Tag } from "../../values/tag.js";
import { zlib } from "../codecs.js";
import type { PartFormat } from "../commit.js";
import type { Write } from "../text-output.js";
import { CODEC_PACKAGE, int32, MAGIC, SYNC_BYTES, SYNC_ESCAPE } from "./sequence-file.js";
import { WritableChoice, writeText, writeVInt } from "./writables.js";

const SYNC_INTERVAL = 100 * 1024;
const BLOCK_BYTES = 1_000_000;

export const SEQUENCE_CODECS = ["DefaultCodec", "DeflateCodec", "GzipCodec"] as const;

export interface SequenceLayout {
  readonly keyClass?: string;
  readonly valueClass?: string;
  readonly codec?: (typeof SEQUENCE_CODECS)[number];
  /** Whether each value is compressed alone, and not a block of records at a time. */
  readonly compressesRecords?: boolean;
}

/** The header names the classes, and a tag may be wrong, so the records are held until they have all been seen. */
export function sequenceFormat(
  tag: Tag,
  layout: SequenceLayout,
  write: Write,
  context: TaskContext,
): PartFormat<unknown> {
  const [keys, values] = [
    new WritableChoice(keyTagOf(tag), layout.keyClass),
    new WritableChoice(valueTagOf(tag), layout.valueClass),
  ];
  const held = new BlockWriter(context, context.host.settings.memory.operator);
  const holder = new RowWriter(naming, (chunk) => held.write(chunk));
  const { codec } = layout;
  const isBlocked = codec !== undefined && !layout.compressesRecords;
  const compressed = (bytes: Buffer): Buffer =>
    !codec ? bytes : codec === "GzipCodec" ? zlib().gzipSync(bytes) : zlib().deflateSync(bytes);
  const sync = Buffer.from(crypto.getRandomValues(new Uint8Array(SYNC_BYTES)));

  function writeRun(run: Pair<Buffer, Buffer>[], isFirst: boolean): void {
    if (run.length === 0) return;
    if (isBlocked || !isFirst) write(Buffer.concat([int32(SYNC_ESCAPE), sync]));
    if (isBlocked) {
      const sides = [0, 1].map((side) => run.map((pair) => pair[side]));
      const parts = sides
        .flatMap((side) => [side.map(({ length }) => writeVInt(length)), side])
        .map((part) => compressed(Buffer.concat(part)));
      return write(Buffer.concat([writeVInt(run.length), ...parts.flatMap((part) => [writeVInt(part.length), part])]));
    }
    const stored = run.map(([key, value]) => [key, compressed(value)]);
    write(
      Buffer.concat(
        stored.flatMap(([key, value]) => [int32(key.length + value.length), int32(key.length), key, value]),
      ),
    );
  }

  return {
    push(record) {
      requirePair(record);
      keys.see((record as Pair)[0]);
      values.see((record as Pair)[1]);
      holder.push(record);
    },
    finish() {
      holder.flush();
      const [keyType, valueType] = [keys.chosen, values.chosen];
      const classes = [keyType.className, valueType.className].map(writeText);
      const compression = [
        Buffer.of(Number(Boolean(codec)), Number(isBlocked)),
        ...(codec ? [writeText(CODEC_PACKAGE + codec)] : []),
      ];
      const noMetadata = int32(0);
      write(Buffer.concat([MAGIC, ...classes, ...compression, noMetadata, sync]));
      let [run, size, isFirst] = [[] as Pair<Buffer, Buffer>[], 0, true];
      for (const pair of recordsIn<Pair<never, never>>(held.finish(), context)) {
        const [key, value] = [keyType.write(pair[0]), valueType.write(pair[1])];
        run.push([key, value]);
        if ((size += 8 + key.length + value.length) < (isBlocked ? BLOCK_BYTES : SYNC_INTERVAL)) continue;
        writeRun(run, isFirst);
        [run, size, isFirst] = [[], 0, false];
      }
      writeRun(run, isFirst);
    },
  };
}
