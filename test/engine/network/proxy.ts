// A TCP proxy that misbehaves on request. It has a thread of its own, because actions block the test's.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { onTestFinished } from "vitest";

export interface Faults {
  /** Cuts the connection each time that this many more bytes have come from the server. */
  cutEvery?: number;
  /** The same, for bytes to the server. */
  cutUploadsEvery?: number;
  /** Cuts the connection at a request with this text: before the server has it, or in place of its reply. */
  cutAt?: [text: string, when: "request" | "reply"];
  /** Answers HTTP requests with 503. */
  isUnavailable?: boolean;
  /** Passes nothing on once this many bytes have come from the server. */
  silentAfter?: number;
  /** How many faults to make. */
  times?: number;
  /** Changes a port in redirects. */
  redirects?: [from: number, to: number];
}

export async function startProxy(port: number | undefined, faults: Faults) {
  const made = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("proxy-thread.js", import.meta.url), { workerData: { port, faults, made } });
  onTestFinished(async () => void (await worker.terminate()));
  const [own] = await once(worker, "message");
  return { port: own as number, faultCount: () => Atomics.load(made, 0) };
}

export const startSilentServer = () => startProxy(undefined, { silentAfter: 0 });
