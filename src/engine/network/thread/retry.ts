import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../errors.js";
import type { Link } from "../protocol.js";

/** A failure that may pass, such as a 5xx reply. */
export class Transient extends Error {}

export class TimedOut extends Transient {
  constructor({ timeout }: Link) {
    super(`timed out: no answer for ${timeout / 1000} s (spark.network.timeout)`);
  }
}

const DROPPED = ["ECONNRESET", "EPIPE", "ECONNABORTED", "ERR_STREAM_PREMATURE_CLOSE"];
const UNREACHED = ["ECONNREFUSED", "ETIMEDOUT", "EHOSTUNREACH", "ENETUNREACH", "EAI_AGAIN"];
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [200, 10_000];
/** Each takes the whole time-out, so a dead server is not tried as often as one that fails at once. */
const MAX_TIME_OUTS = 2;

export const isTransient = (error: unknown): boolean =>
  error instanceof Transient || [...DROPPED, ...UNREACHED].includes(codeOf(error) ?? "");

/** The cause of a failure, in one line. */
export function reasonOf(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return reasonOf(error.errors.at(-1));
  const { code, hostname, address, port } = Object(error) as Record<string, string | undefined>;
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `the host ${hostname} is unknown`;
  if (code === "ECONNREFUSED") return `the connection was refused${address ? ` at ${address}:${port}` : ""}`;
  if (DROPPED.includes(code ?? "")) return "the connection was dropped";
  if (code?.startsWith?.("HPE_")) return "the server does not speak HTTP: is the port right?";
  return (messageOf(error).trim() || String(code ?? "it failed")).split("\n")[0];
}

/** Counts the failures in a row, and pauses twice as long after each. */
export class Backoff {
  private failures = 0;
  private timeOuts = 0;

  constructor(private readonly link: Link) {}

  /** Throws unless another try is worth it. */
  async after(error: unknown): Promise<void> {
    const { attempts, signal } = this.link;
    if (!isTransient(error) || signal.aborted) throw error;
    if (error instanceof TimedOut) this.timeOuts++;
    if (++this.failures >= attempts || this.timeOuts >= MAX_TIME_OUTS)
      throw new Error(reasonOf(error) + (this.failures > 1 ? `, ${this.failures} times` : ""));
    // Executors that failed together should not all come back together.
    const pause = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** (this.failures - 1)) * (0.5 + Math.random() / 2);
    await sleep(pause, undefined, { signal });
  }

  /** After progress. */
  reset(): void {
    this.failures = this.timeOuts = 0;
  }
}

export async function retrying<Result>(link: Link, attempt: (isRetry: boolean) => Promise<Result>): Promise<Result> {
  const backoff = new Backoff(link);
  for (let isRetry = false; ; isRetry = true) {
    try {
      return await attempt(isRetry);
    } catch (error) {
      await backoff.after(error);
    }
  }
}

/** For tidying up after the caller has gone: one short try, which nothing aborts. */
export const lastTry = ({ timeout }: Link): Link => ({
  timeout: Math.min(timeout, 2000),
  attempts: 1,
  signal: new AbortController().signal,
});

/** Gives up on `work` at the time-out, unless `isStillAtWork` says that the server is. */
export function patiently<Result>(
  link: Link,
  work: Promise<Result>,
  isStillAtWork: () => Promise<boolean> = async () => false,
): Promise<Result> {
  const { timeout, signal } = link;
  let timer: NodeJS.Timeout | undefined;
  let abort!: () => void;
  return new Promise<Result>((resolve, reject) => {
    work.then(resolve, reject);
    abort = () => reject(signal.reason);
    if (signal.aborted) return abort();
    signal.addEventListener("abort", abort);
    timer = setTimeout(async () => {
      if (await isStillAtWork()) timer?.refresh();
      else reject(new TimedOut(link));
    }, timeout);
  }).finally(() => {
    signal.removeEventListener("abort", abort);
    timer = void clearTimeout(timer);
  });
}
