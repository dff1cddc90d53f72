import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { codeOf, IOException } from "../errors.js";

/** Longer strings would go to V8's large-object space, which is slower to collect. */
export const READ_BYTES = 64 * 1024;

export class TruncatedFile extends IOException {}

function readExactly(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  for (let filled = 0; filled < length;) {
    const count = readSync(descriptor, bytes, filled, length - filled, position + filled);
    if (count === 0) throw new TruncatedFile("the file ends too soon");
    filled += count;
  }
  return bytes;
}

function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += writeSync(descriptor, bytes, written);
}

export interface Closer {
  addTaskCompletionListener(listener: () => void): unknown;
}

/** For a file that its user closes, because no task will. */
export const NO_CLOSER: Closer = { addTaskCompletionListener: () => {} };

/** A file that is closed when the task ends at the latest, since a reader may be left halfway. */
export class OpenFile {
  private descriptor: number | undefined;

  constructor(
    readonly path: string,
    flags: "r" | "wx",
    task: Closer,
    mode?: number,
  ) {
    this.descriptor = openSync(path, flags, mode);
    task.addTaskCompletionListener(() => this.close());
  }

  read(position: number, length: number): Buffer {
    return readExactly(this.descriptor!, position, length);
  }

  /** The bytes from `start` to `end` or the file's end, a piece at a time. Each piece is good until the next is read. */
  *pieces(start: number, end: number = Infinity): Generator<Buffer> {
    const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
    for (let position = start; position < end;) {
      const count = readSync(this.descriptor!, buffer, 0, Math.min(READ_BYTES, end - position), position);
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
    }
  }

  write(bytes: Uint8Array): void {
    writeFully(this.descriptor!, bytes);
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Names the place that a full disk's error is about. Other errors are passed on as they are. */
export function explainWriteError(error: unknown, place: string): unknown {
  const reasons: Record<string, string> = {
    ENOSPC: "No space left on device",
    EDQUOT: "Disk quota exceeded",
    EFBIG: "File too large",
  };
  const reason = reasons[codeOf(error) ?? ""];
  return typeof reason === "string" ? new IOException(`${reason}: could not write to ${place}`) : error;
}
