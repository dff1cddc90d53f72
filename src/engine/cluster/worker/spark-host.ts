import { parentPort } from "node:worker_threads";
import { IOException } from "../../errors.js";
import { BlockReader, BlockWriter } from "../../executor/blocks.js";
import type { CacheLookup, ExecutorHost } from "../../executor/host.js";
import { TaskContext } from "../../executor/task-context.js";
import { NO_CLOSER } from "../../io/files.js";
import type { Block, BucketedBlock, ShuffleRef, StorageKey } from "../../scheduler/protocol.js";
import type { Settings } from "../../settings.js";
import { int32s, MAX_PIECE_BYTES } from "../wire.js";
import type { Channel } from "./channel.js";

/** A piece of a shuffle starts with its reducer, its map, and the length of the chunk that begins in it, or else 0. */
const PIECE_HEADER_BYTES = 12;

function* piecesOf(reader: BlockReader, offset: number, length: number): Generator<Uint8Array> {
  for (let at = 0; at < length; at += MAX_PIECE_BYTES)
    yield reader.read(offset + at, Math.min(MAX_PIECE_BYTES, length - at));
}

export function* piecesOfMapOutput(output: BucketedBlock, map: number): Generator<Uint8Array> {
  const reader = new BlockReader(output, NO_CLOSER);
  for (let i = 0; i < output.index.length; i += 3) {
    const [reducer, offset, length] = output.index.subarray(i, i + 3);
    let begins = length;
    for (const piece of piecesOf(reader, offset, length)) {
      yield Buffer.concat([int32s(reducer, map, begins), piece]);
      begins = 0;
    }
  }
  reader.close();
}

/** Gives a task its blocks from Spark's shuffles and caches, through the JVM that runs the task. */
export class SparkHost implements ExecutorHost {
  readonly sharesBlocks = false;
  /** What the running task has fetched. It may read a block many times, as `cartesian` does. */
  private readonly fetched = new Map<string, Block>();
  private fetchedBytes = 0;

  constructor(
    private readonly channel: Channel,
    readonly settings: Settings,
    readonly scratch: string,
    private readonly cancellation: Int32Array,
  ) {}

  forgetTask(): void {
    this.fetched.clear();
    this.fetchedBytes = 0;
  }

  isCancelled(): boolean {
    return Atomics.load(this.cancellation, 0) !== 0;
  }

  trackChild(pid: number, isRunning: boolean): void {
    parentPort!.postMessage([pid, isRunning]);
  }

  /** Spark fetches the maps' outputs in any order, so the index puts their chunks back in the order of the maps. */
  mapOutputs({ key }: ShuffleRef, reducer: number): BucketedBlock[] {
    const known = this.fetched.get(`${key}/${reducer}`);
    if (known) return [known as BucketedBlock];
    const chunks: { map: number; offset: number; length: number }[] = [];
    const [, body] = this.channel.ask({ type: "shuffle", key, index: reducer });
    const block = this.gather(body, (piece, offset) => {
      const length = piece.readInt32BE(8);
      if (length > 0) chunks.push({ map: piece.readInt32BE(4), offset, length });
      return piece.subarray(PIECE_HEADER_BYTES);
    });
    const index = chunks.sort((a, b) => a.map - b.map).flatMap(({ offset, length }) => [reducer, offset, length]);
    const output = { ...block, index: Float64Array.from(index) };
    this.fetched.set(`${key}/${reducer}`, output);
    return [output];
  }

  peekCached(key: StorageKey, partition: number): Block | undefined {
    return this.lookUp(key, partition, true);
  }

  getCached(key: StorageKey, partition: number, isDamaged: boolean): CacheLookup {
    if (isDamaged) this.fetched.delete(`${key}/${partition}`);
    const block = this.lookUp(key, partition, TaskContext.get().task.job.isInspection);
    return block ? { block } : { room: this.settings.memory.cache };
  }

  putCached(_key: StorageKey, _partition: number, block: Block | undefined): boolean {
    const reader = block && new BlockReader(block, TaskContext.get());
    this.channel.send({ type: "computed", isWhole: Boolean(block) }, reader && piecesOf(reader, 0, block.size));
    reader?.close();
    return false;
  }

  *readHadoop(key: StorageKey, index: number): Generator<Buffer> {
    this.channel.send({ type: "open", key, index });
    const { reader } = this.channel.receiveBare<{ reader: number }>();
    for (;;) {
      const [{ error }, body] = this.channel.ask<{ error?: string }>({ type: "read", reader });
      const [batch] = [...body];
      if (error !== undefined) throw new IOException(error);
      if (batch.length === 0) return;
      yield batch;
    }
  }

  private lookUp(key: StorageKey, index: number, onlyPeeks: boolean): Block | undefined {
    if (!this.fetched.has(`${key}/${index}`)) {
      const [{ isFound }, body] = this.channel.ask<{ isFound: boolean }>({ type: "cached", key, index, onlyPeeks });
      if (isFound) this.fetched.set(`${key}/${index}`, this.gather(body));
      else body.next();
    }
    return this.fetched.get(`${key}/${index}`);
  }

  /** In memory while the task has room, and else in a scratch file. */
  private gather(body: Generator<Buffer>, unwrap = (piece: Buffer, _offset: number) => piece): Block {
    const { shuffle, cache } = this.settings.memory;
    const writer = new BlockWriter(TaskContext.get(), Math.max(1, shuffle + cache - this.fetchedBytes));
    try {
      for (let next; !(next = body.next()).done;) writer.write(unwrap(next.value, writer.size));
    } finally {
      while (!body.next().done);
    }
    const block = writer.finish();
    if (block.bytes) this.fetchedBytes += block.size;
    return block;
  }
}
