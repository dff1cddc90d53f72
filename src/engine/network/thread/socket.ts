// The receiver of `socketTextStream`. It writes what comes to one scratch file for each batch, so a driver that falls
// behind costs disk and not memory.
import { appendFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { formatBytes } from "../../values/number-format.js";
import type { Link } from "../protocol.js";
import { reasonOf } from "./retry.js";

export interface Receiver {
  readonly host: string;
  readonly port: number;
  /** A batch's file is this and its time. */
  readonly filePrefix: string;
  readonly firstTime: number;
  readonly interval: number;
  readonly maxLineSize: number;
}

/** Spark's `spark.streaming.receiverRestartDelay`. */
const RESTART_MS = 2000;
const LF = Buffer.from("\n");

/** Gives one answer for each batch, once its file is whole: what has gone wrong meanwhile, if anything. */
export async function* receiveLines({ signal }: Link, receiver: Receiver): AsyncGenerator<string[], void> {
  const { host, port, filePrefix, firstTime, interval, maxLineSize } = receiver;
  const troubles: string[] = [];
  let [time, lastTrouble] = [firstTime, ""];
  let [socket, restart] = [undefined as Socket | undefined, undefined as NodeJS.Timeout | undefined];
  let failure: unknown;

  function store(lines: Buffer[]): void {
    const batch = Math.max(time, Math.ceil(Date.now() / interval) * interval);
    try {
      appendFileSync(filePrefix + batch, Buffer.concat(lines), { mode: 0o600 });
    } catch (error) {
      failure = error;
    }
  }

  function listen(): void {
    let [unended, size, trouble] = [[] as Buffer[], 0, "the server has closed the connection"];
    socket = connect({ host, port, keepAlive: true });
    socket.on("error", (error) => (trouble = reasonOf(error)));
    socket.on("data", (piece: Buffer) => {
      const end = piece.lastIndexOf(LF) + 1;
      lastTrouble = "";
      if (end > 0) store([...unended, piece.subarray(0, end)]);
      if (end > 0) [unended, size] = [[], 0];
      unended.push(piece.subarray(end));
      if ((size += piece.length - end) <= maxLineSize) return;
      failure = new Error(`a line is longer than ${formatBytes(maxLineSize)} (spark.files.maxLineSize)`);
      socket!.destroy();
    });
    socket.on("close", () => {
      if (signal.aborted || failure) return;
      if (size > 0) store([...unended, LF]);
      if (trouble !== lastTrouble) troubles.push(`${(lastTrouble = trouble)}. It is tried again every 2 s.`);
      restart = setTimeout(listen, RESTART_MS);
    });
  }

  listen();
  try {
    for (;;) {
      while (Date.now() <= time) await sleep(time + 1 - Date.now(), undefined, { signal });
      if (failure) throw failure;
      time += interval;
      yield troubles.splice(0);
    }
  } finally {
    clearTimeout(restart);
    socket?.destroy();
  }
}
