// Hears Ctrl-C for a main thread that may be too busy to. A worker gets no signals, but `vm` breaks into it on SIGINT.
import { runInThisContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import type { Session } from "node:inspector";
import { createRequire } from "node:module";
import {
  ANSWERED,
  MAY_BREAK,
  PULSE,
  PULSE_MS,
  RELEASE_KEYS,
  UNWIND,
  type SigintThreadData,
} from "./sigint-protocol.js";

/** How long the main thread has to answer by itself. */
const PATIENCE_MS = 300;

const { state } = workerData as SigintThreadData;
const never = new Int32Array(new SharedArrayBuffer(4));
let news: "ready" | "signal" = "ready";

/** Calls one of the main thread's functions, in the middle of whatever it does. */
function callInMainThread(symbol: string, thenCutsOff: boolean): void {
  const inspector = createRequire(import.meta.url)("node:inspector") as { Session: typeof Session };
  const session = new inspector.Session();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression: `globalThis[Symbol.for("${symbol}")]()` });
  if (thenCutsOff) session.post("Runtime.terminateExecution");
  session.disconnect();
}

function watchPulse(): never {
  for (let released = 0; ;) {
    const pulse = Atomics.load(state, PULSE);
    Atomics.wait(never, 0, 0, 2 * PULSE_MS);
    if (pulse === 0 || pulse === released || pulse !== Atomics.load(state, PULSE)) continue;
    callInMainThread(RELEASE_KEYS, false);
    released = pulse;
  }
}

function reportAndWait(): void {
  Atomics.store(state, ANSWERED, 0);
  parentPort!.postMessage(news);
  const isStuck = news === "signal" && Atomics.wait(state, ANSWERED, 0, PATIENCE_MS) === "timed-out";
  if (isStuck && Atomics.load(state, MAY_BREAK)) callInMainThread(UNWIND, true);
  watchPulse();
}

/** Runs `action` anew after each SIGINT. */
function repeatOnSigint(action: () => void): never {
  for (;;) {
    try {
      Object.assign(globalThis, { action });
      runInThisContext("action()", { breakOnSigint: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      news = "signal";
    }
  }
}

// Whenever no thread is inside `vm`, SIGINT ends the process. The outer run covers the gaps between the inner ones.
repeatOnSigint(() => repeatOnSigint(reportAndWait));
