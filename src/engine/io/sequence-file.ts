// Hadoop's SequenceFile, version 6: a header, then records, with a sync mark now and then for a split to start from.
import { naming } from "../closure/naming.js";
import { IOException, messageOf } from "../errors.js";
import { BlockWriter, recordsIn } from "../executor/blocks.js";
import type { TaskContext } from "../executor/task-context.js";
import { ChunkWriter } from "../values/encoder.js";
import { requirePair, type Pair } from "../values/pair.js";
import { keyTagOf, valueTagOf, type Tag } from "../values/tag.js";
import type { PartFormat } from "./commit.js";
import { OpenFile } from "./files.js";
import type { FileSplit } from "./splits.js";
import { filled, readVInt, writableNamed, WritableChoice, writeText, type Writable } from "./writables.js";

const MAGIC = Buffer.from("SEQ\x06");
const SYNC_BYTES = 16;
/** Stands where a record's length would, before a sync mark. */
const SYNC_ESCAPE = -1;
const SYNC_INTERVAL = 100 * 1024;
const WINDOW_BYTES = 256 * 1024;

const int32 = (n: number): Buffer => filled(4, (bytes) => bytes.writeInt32BE(n));

/** The header names the classes, and a tag may be wrong, so the records are held until they have all been seen. */
export function sequenceFormat(
  tag: Tag,
  write: (bytes: Uint8Array) => void,
  context: TaskContext,
): PartFormat<unknown> {
  const [keys, values] = [new WritableChoice(keyTagOf(tag)), new WritableChoice(valueTagOf(tag))];
  const held = new BlockWriter(context, context.host.settings.memory.operator);
  const holder = new ChunkWriter(naming, (chunk) => held.write(chunk));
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
      const sync = Buffer.from(crypto.getRandomValues(new Uint8Array(SYNC_BYTES)));
      const uncompressedWithNoMetadata = Buffer.alloc(6);
      let parts = [
        MAGIC,
        writeText(keyType.className),
        writeText(valueType.className),
        uncompressedWithNoMetadata,
        sync,
      ];
      let sinceSync = 0;
      for (const pair of recordsIn<Pair<never, never>>(held.finish(), context)) {
        if (sinceSync >= SYNC_INTERVAL) {
          write(Buffer.concat(parts));
          [parts, sinceSync] = [[int32(SYNC_ESCAPE), sync], 0];
        }
        const [key, value] = [keyType.write(pair[0]), valueType.write(pair[1])];
        parts.push(int32(key.length + value.length), int32(key.length), key, value);
        sinceSync += 8 + key.length + value.length;
      }
      write(Buffer.concat(parts));
    },
  };
}

/** Reads a file forwards through a window. */
class Cursor {
  position = 0;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;

  constructor(
    private readonly file: OpenFile,
    private readonly size: number,
  ) {}

  peek(length: number): Buffer {
    if (length < 0 || this.position + length > this.size)
      throw new IOException(`it is damaged or cut short at byte ${this.position}`);
    if (this.position < this.windowStart || this.position + length > this.windowStart + this.window.length) {
      this.windowStart = this.position;
      this.window = this.file.read(this.position, Math.min(Math.max(length, WINDOW_BYTES), this.size - this.position));
    }
    return this.window.subarray(this.position - this.windowStart, this.position - this.windowStart + length);
  }

  take(length: number): Buffer {
    const bytes = this.peek(length);
    this.position += length;
    return bytes;
  }

  takeText(): string {
    const [length, end] = readVInt(this.peek(Math.min(5, this.size - this.position)), 0);
    return this.take(end + length).toString("utf8", end);
  }

  /** Moves to the next place where `mark` stands, or to the end. */
  seek(mark: Buffer): void {
    while (this.position + mark.length <= this.size) {
      const window = this.peek(Math.min(WINDOW_BYTES, this.size - this.position));
      const found = window.indexOf(mark);
      this.position += found >= 0 ? found : window.length - mark.length + 1;
      if (found >= 0) return;
    }
    this.position = this.size;
  }
}

function readHeader(cursor: Cursor, fileSize: number): { keyType: Writable; valueType: Writable; sync: Buffer } {
  if (fileSize < MAGIC.length || !cursor.take(MAGIC.length).equals(MAGIC))
    throw new IOException("it is not a SequenceFile");
  const [keyType, valueType] = [writableNamed(cursor.takeText()), writableNamed(cursor.takeText())];
  if (cursor.take(2).some(Boolean)) throw new IOException("it is a compressed SequenceFile, which is not supported");
  for (let texts = 2 * cursor.take(4).readInt32BE(); texts > 0; texts--) cursor.takeText();
  return { keyType, valueType, sync: cursor.take(SYNC_BYTES) };
}

/** A split's records: from its first sync mark, or the header, up to the first sync mark at or after its end. */
export function* readSequenceFile({ path, start, end, fileSize }: FileSplit, context: TaskContext): Generator<Pair[]> {
  const file = new OpenFile(path, "r", context);
  const cursor = new Cursor(file, fileSize);
  let batch: Pair[] = [];
  try {
    const { keyType, valueType, sync } = readHeader(cursor, fileSize);
    if (start > 0) {
      cursor.position = Math.max(start, cursor.position);
      cursor.seek(Buffer.concat([int32(SYNC_ESCAPE), sync]));
    }
    while (cursor.position < fileSize) {
      const length = cursor.take(4).readInt32BE();
      if (length === SYNC_ESCAPE) {
        if (cursor.position - 4 >= end) break;
        if (!cursor.take(SYNC_BYTES).equals(sync)) throw new IOException(`it is damaged at byte ${cursor.position}`);
        continue;
      }
      const keyLength = cursor.take(4).readInt32BE();
      if (batch.push([keyType.read(cursor.take(keyLength)), valueType.read(cursor.take(length - keyLength))]) < 1024)
        continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    throw new IOException(`Cannot read ${path}: ${messageOf(error)}`);
  }
  file.close();
  yield batch;
}
