import { codeOf, messageOf } from "../../engine/index.js";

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
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.on("error", giveUp);
    stream.write = (...args: unknown[]): boolean => {
      const hasRoom = write(...args);
      return stream.errored ? giveUp(stream.errored) : hasRoom;
    };
  }
}

/** For a transcript, in which errors have their place among the output. */
export function sendErrorsToOutput(): void {
  process.stderr.write = ((...args: Parameters<typeof process.stdout.write>) =>
    process.stdout.write(...args)) as typeof process.stderr.write;
}
