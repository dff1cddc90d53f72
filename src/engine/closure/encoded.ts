import { chunksIn, decodeChunk, shareChunks } from "../values/decoder.js";
import { ChunkWriter } from "../values/encoder.js";
import type { Definition } from "../values/wire.js";
import { naming, namingThatCollects } from "./naming.js";

/** Values as they were at one moment, in memory that all threads read. Each reader gets copies of its own. */
export class Encoded<T> {
  /** The classes that the values need. */
  readonly definitions: Definition[];
  private readonly bytes: SharedBytes;
  /** Where each group starts in `bytes`, and then where the last one ends. */
  private readonly offsets: SharedBytes;

  constructor(groups: Iterable<Iterable<T>>) {
    const used = new Set<Definition>();
    const chunks: Buffer[] = [];
    const offsets = [0];
    let length = 0;
    const writer = new ChunkWriter(namingThatCollects(used), (chunk) => {
      chunks.push(chunk);
      length += chunk.length;
    });
    for (const group of groups) {
      for (const value of group) writer.push(value);
      writer.flush();
      offsets.push(length);
    }
    this.bytes = new SharedBytes(shareChunks(chunks));
    this.offsets = new SharedBytes(shareChunks([new Uint8Array(Float64Array.from(offsets).buffer)]));
    this.definitions = [...used];
  }

  static of<T>(value: T): Encoded<T> {
    return new Encoded([[value]]);
  }

  *batches(group: number): Generator<T[]> {
    const [start, end] = new Float64Array(this.offsets.bytes.buffer, group * 8, 2);
    for (const chunk of chunksIn(this.bytes.bytes.subarray(start, end))) yield decodeChunk<T>(chunk, naming);
  }

  /** A copy of the value that `of` was given. */
  copy(): T {
    return decodeChunk<T>(this.bytes.bytes, naming)[0];
  }
}

let sharedCount = 0;

/** Bytes that no one changes, and that are therefore shipped without a copy. */
export class SharedBytes {
  readonly key = sharedCount++;

  constructor(readonly bytes: Uint8Array) {}
}
