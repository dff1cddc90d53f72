import { naming } from "../closure/naming.js";
import { OpenFile, type Closer } from "../io/files.js";
import type { Block, BucketedBlock } from "../scheduler/protocol.js";
import { chunksIn, shareChunks } from "../values/decoder.js";
import { bytesOf } from "../values/hash.js";
import { Layout } from "../values/layout.js";
import { OpenRows, Rows } from "../values/rows.js";
import { CHUNK_HEADER_BYTES, chunkLength } from "../values/wire.js";
import { Batches } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

const MAX_MEMORY_BLOCK = 2 ** 30;

/** Gathers chunks in memory, and moves them to a scratch file once they pass `room` bytes. */
export class BlockWriter {
  size = 0;
  private chunks: Buffer[] = [];
  private file: OpenFile | undefined;

  constructor(
    private readonly context: TaskContext,
    private readonly room: number,
  ) {}

  write(chunk: Buffer): void {
    this.size += chunk.length;
    this.chunks.push(chunk);
    if (this.size > Math.min(this.room, MAX_MEMORY_BLOCK)) this.spill();
  }

  finish(): Block {
    if (this.room <= 0) this.spill();
    const join = this.context.host.sharesBlocks ? shareChunks : Buffer.concat;
    if (!this.file) return { size: this.size, bytes: join(this.chunks) };
    this.file.close();
    return { size: this.size, file: this.file.path };
  }

  private spill(): void {
    this.file ??= new OpenFile(this.context.newScratchFile(), "wx", this.context, 0o600);
    for (const chunk of this.chunks) {
      this.file.write(chunk);
      this.context.metrics.spilledBytes += chunk.length;
    }
    this.chunks = [];
  }
}

/** Reads parts of a block. It opens a file at once, so the block stays readable even if it is dropped meanwhile. */
export class BlockReader {
  private readonly file: OpenFile | undefined;

  constructor(
    private readonly block: Block,
    closer: Closer,
  ) {
    if (block.file) this.file = new OpenFile(block.file, "r", closer);
  }

  read(offset: number, length: number): Uint8Array {
    return this.block.bytes?.subarray(offset, offset + length) ?? this.file!.read(offset, length);
  }

  /** The records of the chunk at `offset`. */
  decode<T>(offset: number, length: number): Rows<T> {
    return new Rows(bytesOf(this.read(offset, length)), naming);
  }

  *batches<T>(): Generator<Rows<T>> {
    if (this.block.bytes) for (const chunk of chunksIn(this.block.bytes)) yield new Rows(chunk, naming);
    for (let offset = 0; this.block.file && offset < this.block.size;) {
      const length = chunkLength(this.file!.read(offset, CHUNK_HEADER_BYTES));
      yield this.decode<T>(offset, length);
      offset += length;
    }
    this.close();
  }

  close(): void {
    this.file?.close();
  }
}

export function recordsIn<T>(block: Block, context: TaskContext): Iterable<T> {
  return new Batches(new BlockReader(block, context).batches<T>());
}

/** What the open chunks of all buckets may hold together. */
const MAX_OPEN_BYTES = 8 * 2 ** 20;

/** Sorts pairs into numbered buckets within one block. Each bucket keeps its pairs in the order that they came. */
export class BucketWriter {
  private readonly block: BlockWriter;
  private layout: Layout | undefined;
  private open: (OpenRows | undefined)[] = [];
  private readonly index: number[] = [];
  private openBytes = 0;

  constructor(context: TaskContext, room: number) {
    this.block = new BlockWriter(context, room);
  }

  add(bucket: number, key: unknown, value: unknown): void {
    const rows = (this.open[bucket] ??= new OpenRows(
      (this.layout ??= Layout.fitting([key, value], undefined, naming)),
      naming,
    ));
    const before = rows.size;
    if (!rows.addPair(key, value)) {
      this.flush();
      this.layout = Layout.fitting([key, value], this.layout, naming);
      return this.add(bucket, key, value);
    }
    this.openBytes += rows.size - before;
    if (rows.isFull) this.closeChunk(rows, bucket);
    else if (this.openBytes > MAX_OPEN_BYTES) this.flush();
  }

  flush(): void {
    this.open.forEach((rows, bucket) => rows?.count && this.closeChunk(rows, bucket));
    this.open = [];
  }

  finish(): BucketedBlock {
    this.flush();
    return { ...this.block.finish(), index: Float64Array.from(this.index) };
  }

  private closeChunk(rows: OpenRows, bucket: number): void {
    this.openBytes -= rows.size;
    const chunk = rows.flush();
    this.index.push(bucket, this.block.size, chunk.length);
    this.block.write(chunk);
  }
}

export function* bucketBatches<T>(reader: BlockReader, { index }: BucketedBlock, bucket: number): Generator<Rows<T>> {
  for (let i = 0; i < index.length; i += 3) if (index[i] === bucket) yield reader.decode<T>(index[i + 1], index[i + 2]);
}
