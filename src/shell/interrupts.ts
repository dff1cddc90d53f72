// Ctrl-C. While the driver's code runs, no signal handler can; but `vm` can break into that code, and a blocked wait.
// Code that resumes after an `await` is outside of `vm`, so a thread of its own breaks into that: see sigint-thread.ts.
import { Script } from "node:vm";
import { Worker } from "node:worker_threads";
import { bundledFile, cancelJobsOfAllContexts, codeOf, guardWaits } from "../engine/index.js";
import {
  ANSWERED,
  MAY_BREAK,
  PULSE,
  PULSE_MS,
  RELEASE_KEYS,
  UNWIND,
  type SigintThreadData,
} from "./sigint-protocol.js";

export class Interrupted extends Error {
  override name = "Interrupted";
}

const ACTION = Symbol.for("spark-shell-ts.interruptible");
const callAction = new Script(`globalThis[Symbol.for("${ACTION.description}")]()`, { filename: "node:interruptible" });
const state = new Int32Array(new SharedArrayBuffer(12));
/** A run that ends sooner than this, and awaits nothing, is spared the start of the watching thread. */
const SHORT_RUN_MS = 200;
let depth = 0;
let exitInstead: (() => never) | undefined;
let interruptAwait: (() => void) | undefined;
let pulses = 0;
let wasCutOff = false;
let hearAtPrompt: (() => void) | undefined;
let watching: Promise<void> | undefined;

/** The shell's own tidying up must not be cut off by a further Ctrl-C. */
function cancelJobs(): void {
  const before = Atomics.exchange(state, MAY_BREAK, 0);
  depth++;
  try {
    cancelJobsOfAllContexts();
  } finally {
    depth--;
    Atomics.store(state, MAY_BREAK, before);
  }
}

/** Runs `action`. On Ctrl-C it is cut off, without its `finally` blocks, and every job is cancelled. */
export function interruptibly<Result>(action: () => Result): Result {
  if (depth > 0) return action();
  Object.defineProperty(globalThis, ACTION, { value: action, configurable: true });
  depth++;
  try {
    return callAction.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Result;
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    cancelJobs();
    wasCutOff = true;
    exitInstead?.();
    interruptAwait?.();
    throw new Interrupted();
  } finally {
    depth--;
    Reflect.deleteProperty(globalThis, ACTION);
  }
}

// A wait for a job is put inside `vm` wherever it happens, which is the gentler of the two ways to be stopped.
guardWaits(interruptibly);

/** Keeps Node from handling SIGINT itself, which would take it from the watching thread. */
function takeSigintFromNode(): void {
  const emitter: NodeJS.EventEmitter = process;
  for (const hook of emitter.listeners("newListener") as ((...args: unknown[]) => void)[]) {
    emitter.off("newListener", hook).on("newListener", (event, ...rest) => event === "SIGINT" || hook(event, ...rest));
  }
}

/** Does what Node does after an uncaught exception. Without it, Node aborts when a timer's callback is cut off. */
function unwind(): void {
  [depth, wasCutOff] = [0, true];
  (process as unknown as { _fatalException(error: Error): void })._fatalException(new Interrupted());
}

/** Not a listener on `process`: `vm` takes those off while it runs, and cannot put them back if it is cut off. */
function hearSigint(): void {
  process.emit("SIGINT", "SIGINT");
  exitInstead?.();
  if (!interruptAwait) return hearAtPrompt?.();
  interruptAwait();
  cancelJobs();
}

/** From now on, SIGINT is heard even if an awaited input never yields. It resolves once that holds. */
function watchForSigint(): Promise<void> {
  return (watching ??= new Promise((resolve) => {
    Object.defineProperty(globalThis, Symbol.for(UNWIND), { value: unwind });
    const workerData: SigintThreadData = { state };
    const worker = new Worker(bundledFile("sigint-thread"), { workerData, execArgv: [] });
    worker.on("message", (news: "ready" | "signal") => {
      resolve();
      Atomics.store(state, ANSWERED, 1);
      Atomics.notify(state, ANSWERED);
      if (news === "signal") hearSigint();
    });
    worker.unref();
  }));
}

/** Runs code that awaits, until Ctrl-C. */
export async function awaitInterruptibly<Result>(start: () => Promise<Result>): Promise<Result> {
  void watchForSigint();
  // Breaking in drops the queued microtasks, so those that link the callers' promises to this one go first.
  await new Promise(setImmediate);
  let giveUp!: (error: Error) => void;
  const abandoned = new Promise<never>((_, reject) => (giveUp = reject));
  const giveUpForGood = (): void =>
    void setImmediate(giveUp, new Error("The input awaits a promise that nothing will ever settle"));
  process.on("beforeExit", giveUpForGood);
  const before = Atomics.exchange(state, MAY_BREAK, 1);
  try {
    const running = interruptibly(start);
    interruptAwait = () => giveUp(new Interrupted());
    return await Promise.race([running, abandoned]);
  } finally {
    process.off("beforeExit", giveUpForGood);
    Atomics.store(state, MAY_BREAK, before);
    interruptAwait = undefined;
  }
}

/**
 * Waits for a key. A callback that keeps the thread busy meanwhile would leave Ctrl-C unread, so the watching thread
 * takes the terminal out of raw mode if the pulse stops, and may then break in. `onReturn` is called when the thread
 * is free again.
 */
export async function whileIdle<Result>(key: Promise<Result>, onReturn: (wasCutOff: boolean) => void): Promise<Result> {
  const { stdin } = process;
  function beat(): void {
    Atomics.store(state, PULSE, ++pulses);
    if (stdin.isRaw || !stdin.readable) return;
    stdin.setRawMode(true);
    onReturn(wasCutOff);
    wasCutOff = false;
  }
  wasCutOff = false;
  beat();
  const pulse = setInterval(beat, PULSE_MS);
  Atomics.store(state, MAY_BREAK, 1);
  try {
    return await key;
  } finally {
    clearInterval(pulse);
    beat();
    Atomics.store(state, PULSE, 0);
    Atomics.store(state, MAY_BREAK, 0);
  }
}

/** As `whileIdle`, for a terminal that is not in raw mode, and so sends Ctrl-C as a signal all along. */
export async function whileReading<Result>(line: Promise<Result>, onSigint: () => void): Promise<Result> {
  hearAtPrompt = onSigint;
  Atomics.store(state, MAY_BREAK, 1);
  try {
    return await line;
  } finally {
    hearAtPrompt = undefined;
    Atomics.store(state, MAY_BREAK, 0);
  }
}

function releaseKeys(): void {
  if (Atomics.load(state, PULSE) !== 0) process.stdin.setRawMode(false);
}

/** At a terminal, Ctrl-C stops the running input and no more. It resolves once that holds. */
export function interruptInputsOnSigint(): Promise<void> {
  takeSigintFromNode();
  Object.defineProperty(globalThis, Symbol.for(RELEASE_KEYS), { value: releaseKeys });
  return watchForSigint();
}

/** Off a terminal, Ctrl-C ends the process. Until the thread watches, it does so without `exit`'s tidying up. */
export function exitOnSigint(exit: () => never): void {
  takeSigintFromNode();
  exitInstead = exit;
  Atomics.store(state, MAY_BREAK, 1);
  setTimeout(watchForSigint, SHORT_RUN_MS).unref();
}
