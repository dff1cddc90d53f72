// Hadoop's SequenceFile, version 6: a header, then records, with a sync mark now and then for a split to start from.
import { IOException, messageOf } from "../../errors.js";
import type { TaskContext } from "../../executor/task-context.js";
import type { Pair } from "../../values/pair.js";
import { ClassCastException } from "../../values/row.js";
import { ANY, tagNamed, tupleOf, type Tag } from "../../values/tag.js";
import { inflate, requireBlockSize, unbzip2, unsnappy, unzstd, type Decompress } from "../codecs.js";
import { fileSystem, withFile, type FileReader } from "../file-system.js";
import type { InputFile } from "../listing.js";
import { inBatches } from "../records.js";
import type { FileSplit } from "../splits.js";
import { simpleName } from "./configuration.js";
import { filled, readVInt, writableNamed, type Writable } from "./writables.js";

export const MAGIC = Buffer.from("SEQ\x06");
export const SYNC_BYTES = 16;
/** Stands where a record's length would, before a sync mark. */
export const SYNC_ESCAPE = -1;
export const CODEC_PACKAGE = "org.apache.hadoop.io.compress.";
const WINDOW_BYTES = 256 * 1024;

export const int32 = (n: number): Buffer => filled(4, (bytes) => bytes.writeInt32BE(n));

/** Hadoop frames snappy's blocks itself: the plain length of a run of them, then each behind its own length. */
const unsnappyFrames: Decompress = (bytes, limit) => {
  const blocks: Buffer[] = [];
  for (let at = 0, size = 0; at < bytes.length;) {
    for (const end = size + bytes.readUInt32BE((at += 4) - 4); size < end; size += blocks.at(-1)!.length) {
      requireBlockSize(end, limit);
      const start = at + 4;
      blocks.push(unsnappy(bytes.subarray(start, (at = start + bytes.readUInt32BE(at))), limit));
    }
  }
  return Buffer.concat(blocks);
};

const CODECS = new Map(
  Object.entries({
    ...{ DefaultCodec: inflate, DeflateCodec: inflate, GzipCodec: inflate },
    ...{ BZip2Codec: unbzip2, SnappyCodec: unsnappyFrames, ZStandardCodec: unzstd },
  }),
);

/** Reads a file forwards through a window. */
class Cursor {
  position = 0;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;

  constructor(
    private readonly file: FileReader,
    private readonly size: number,
    private readonly maxBlockSize: number,
  ) {}

  peek(length: number): Buffer {
    if (length < 0 || this.position + length > this.size)
      throw new IOException(`it is damaged or cut short at byte ${this.position}`);
    requireBlockSize(length, Math.max(this.maxBlockSize, WINDOW_BYTES));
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

  takeVInt(): number {
    const [value, end] = readVInt(this.peek(Math.max(1, Math.min(5, this.size - this.position))), 0);
    this.position += end;
    return value;
  }

  takeText(): string {
    return this.take(this.takeVInt()).toString();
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

interface Header {
  readonly types: readonly [key: Writable, value: Writable];
  readonly decompress: Decompress | undefined;
  readonly isBlocked: boolean;
  readonly sync: Buffer;
}

function readHeader(cursor: Cursor, fileSize: number): Header {
  if (fileSize < MAGIC.length || !cursor.take(MAGIC.length).equals(MAGIC))
    throw new IOException("it is not a SequenceFile");
  const types = [writableNamed(cursor.takeText()), writableNamed(cursor.takeText())] as const;
  const [isCompressed, isBlocked] = cursor.take(2);
  const codec = isCompressed ? simpleName(cursor.takeText()) : undefined;
  if (codec && !CODECS.has(codec))
    throw new IOException(`it is compressed with ${codec}, and only ${[...CODECS.keys()].join(", ")} are supported`);
  for (let texts = 2 * cursor.take(4).readInt32BE(); texts > 0; texts--) cursor.takeText();
  return { types, decompress: CODECS.get(codec ?? ""), isBlocked: isBlocked === 1, sync: cursor.take(SYNC_BYTES) };
}

/** The type of a file's pairs. */
export function sequenceTagOf({ path, size }: InputFile): Tag {
  const { types } = withFile(path, (file) => readHeader(new Cursor(file, size, 0), size));
  return tupleOf(...types.map(({ tagName }) => (tagName === "Map" ? tagNamed(tagName, ANY, ANY) : tagNamed(tagName))));
}

/** A block has four parts, each compressed alone: the keys' lengths, the keys, the values' lengths and the values. */
function* blockPairs(cursor: Cursor, { types, decompress }: Header, limit: number): Generator<Pair> {
  const count = cursor.takeVInt();
  const [nextKey, nextValue] = types.map((type) => {
    const [lengths, bytes] = [0, 1].map(() => decompress!(cursor.take(cursor.takeVInt()), limit));
    let [length, lengthAt, at] = [0, 0, 0];
    return (): unknown => {
      [length, lengthAt] = readVInt(lengths, lengthAt);
      if (length < 0 || at + length > bytes.length) throw new IOException("a block is damaged");
      return type.read(bytes.subarray(at, (at += length)));
    };
  });
  for (let i = 0; i < count; i++) yield [nextKey(), nextValue()];
}

function requireClasses({ types }: Header, expected: readonly string[], path: string): void {
  const found = types.map(({ className }) => simpleName(className));
  const wrong = expected.findIndex((name, i) => name !== "Writable" && name !== found[i]);
  if (wrong >= 0)
    throw new ClassCastException(
      `class ${found[wrong]} cannot be cast to class ${expected[wrong]}: ${path} holds pairs of ${found.join(" and ")}`,
    );
}

function* pairsOf(
  { path, start, end, fileSize }: FileSplit,
  expected: readonly string[],
  context: TaskContext,
): Generator<Pair> {
  const { maxBlockSize } = context.host.settings;
  const file = fileSystem.open(path, context);
  const cursor = new Cursor(file, fileSize, maxBlockSize);
  try {
    const header = readHeader(cursor, fileSize);
    const {
      types: [keyType, valueType],
      decompress,
      isBlocked,
      sync,
    } = header;
    requireClasses(header, expected, path);
    if (start > 0) {
      cursor.position = Math.max(start, cursor.position);
      cursor.seek(Buffer.concat([int32(SYNC_ESCAPE), sync]));
    }
    while (cursor.position < fileSize) {
      const length = cursor.take(4).readInt32BE();
      if (length === SYNC_ESCAPE || isBlocked) {
        if (cursor.position - 4 >= end) break;
        if (!cursor.take(SYNC_BYTES).equals(sync)) throw new IOException(`it is damaged at byte ${cursor.position}`);
        if (isBlocked) yield* blockPairs(cursor, header, maxBlockSize);
        continue;
      }
      const keyLength = cursor.take(4).readInt32BE();
      const [key, value] = [keyType.read(cursor.take(keyLength)), cursor.take(length - keyLength)];
      yield [key, valueType.read(decompress && value.length > 0 ? decompress(value, maxBlockSize) : value)];
    }
  } catch (error) {
    throw error instanceof ClassCastException ? error : new IOException(`Cannot read ${path}: ${messageOf(error)}`);
  }
  file.close();
}

/**
 * A split's records: from its first sync mark, or the header, up to the first sync mark at or after its end.
 * `expected` may name the classes that the keys and the values must have.
 */
export function readSequenceFile(
  split: FileSplit,
  expected: readonly string[],
  context: TaskContext,
): Iterable<Pair[]> {
  return inBatches(pairsOf(split, expected, context));
}
