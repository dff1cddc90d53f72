import { readSync, writeSync } from "node:fs";
import { encodeMessage, END, type Body } from "../wire.js";

/** The pipes that the bridge's `NodeProcess` gives this process. */
const [FROM_JVM, TO_JVM] = [3, 4];
const BUFFER_BYTES = 64 * 1024;

/** A worker's line to its executor's JVM. It blocks, as tasks do. */
export class Channel {
  private readonly input = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private readonly output = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private start = 0;
  private end = 0;

  send(header: object, body?: Body): void {
    let used = 0;
    for (const bytes of encodeMessage(header, body)) {
      if (used + bytes.length > BUFFER_BYTES) {
        write(this.output.subarray(0, used));
        used = 0;
      }
      if (bytes.length > BUFFER_BYTES) write(bytes);
      else this.output.set(bytes, (used += bytes.length) - bytes.length);
    }
    write(this.output.subarray(0, used));
  }

  /** The body must be read to its end before anything else is done. */
  receive<Header>(): [Header, Generator<Buffer>] {
    return [JSON.parse(this.piece()!.toString()), this.pieces()];
  }

  ask<Header>(header: object): [Header, Generator<Buffer>] {
    this.send(header);
    return this.receive();
  }

  /** The header of a message that has no body. */
  receiveBare<Header>(): Header {
    const [header, body] = this.receive<Header>();
    body.next();
    return header;
  }

  private *pieces(): Generator<Buffer> {
    for (let piece; (piece = this.piece());) yield piece;
  }

  private piece(): Buffer | undefined {
    const length = this.read(4).readInt32BE();
    return length === END ? undefined : this.read(length);
  }

  private read(length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let at = 0; at < length;) {
      if (this.start === this.end && length - at >= BUFFER_BYTES) {
        at += readSome(bytes, at);
        continue;
      }
      if (this.start === this.end) [this.start, this.end] = [0, readSome(this.input, 0)];
      const copied = this.input.copy(bytes, at, this.start, this.end);
      this.start += copied;
      at += copied;
    }
    return bytes;
  }
}

function readSome(into: Buffer, offset: number): number {
  // With the JVM gone there is no one to tell, and an error could be caught by a user's function.
  return readSync(FROM_JVM, into, offset, into.length - offset, null) || process.exit();
}

function write(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += writeSync(TO_JVM, bytes, at);
}
