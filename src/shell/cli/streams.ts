import { writeSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { codeOf, messageOf } from "../../engine/index.js";

const pause = new Int32Array(new SharedArrayBuffer(4));

function writeAll(fd: number, bytes: Uint8Array): void {
  let written = 0;
  do {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      // Another process that shares the pipe may have made it non-blocking again.
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  } while (written < bytes.byteLength);
}

/**
 * Makes the standard streams behave as a C program's do. Node queues what a pipe cannot take at once, and reports a
 * closed pipe later; but while a job runs there is no later, so output would pile up and `| head` would never end.
 */
export function makeStreamsBlocking(): void {
  for (const stream of [process.stdout, process.stderr]) {
    (stream as { _handle?: { setBlocking?(isBlocking: boolean): void } })._handle?.setBlocking?.(true);
    const giveUp = (error: unknown): never => {
      if (codeOf(error) === "EPIPE") process.exit(0);
      if (stream === process.stdout) console.error(`Cannot write the output: ${messageOf(error)}`);
      process.exit(1);
    };
    stream.on("error", giveUp);
    // A Windows console needs Node to translate the text.
    if (stream.isTTY && process.platform === "win32") continue;
    // Past the stream's own state, which would stay at "writing" for good if Ctrl-C cut a write off.
    stream.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      const encoding = typeof rest[0] === "string" ? (rest[0] as BufferEncoding) : "utf8";
      try {
        writeAll(stream.fd, typeof data === "string" ? Buffer.from(data, encoding) : data);
      } catch (error) {
        if (codeOf(error) === "ERR_INVALID_ARG_TYPE") throw error;
        giveUp(error);
      }
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done, null);
      return true;
    };
  }
}

/** For a transcript, in which errors have their place among the output. */
export function sendErrorsToOutput(): void {
  process.stderr.write = ((...args: Parameters<typeof process.stdout.write>) =>
    process.stdout.write(...args)) as typeof process.stderr.write;
}

/** Hands what is written to the streams to `take`, until the function that it returns is called. */
export function divert(streams: readonly NodeJS.WriteStream[], take: (text: string) => void): () => void {
  const before = streams.map(({ write, isTTY, columns, rows }) => ({ write, isTTY, columns, rows }));
  const decoder = new StringDecoder();
  function write(data: string | Uint8Array, ...rest: unknown[]): boolean {
    take(typeof data === "string" ? data : decoder.write(Buffer.from(data)));
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done, null);
    return true;
  }
  // Nothing may be fitted to a terminal that it does not go to.
  for (const stream of streams) Object.assign(stream, { write, isTTY: false, columns: undefined, rows: undefined });
  return () => streams.forEach((stream, i) => Object.assign(stream, before[i]));
}
