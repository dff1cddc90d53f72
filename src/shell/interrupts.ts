// Ctrl-C. While the driver's code runs, no signal handler can; but `vm` can break into that code, and a blocked wait.
import { Script } from "node:vm";
import { cancelJobsOfAllContexts, codeOf, guardWaits } from "../engine/index.js";

export class Interrupted extends Error {
  override name = "Interrupted";
}

const ACTION = Symbol.for("spark-shell-ts.interruptible");
const callAction = new Script(`globalThis[Symbol.for("${ACTION.description}")]()`, { filename: "node:interruptible" });
let depth = 0;
let interruptAwait: (() => void) | undefined;

/** Runs `action`. On Ctrl-C it is cut off, without its `finally` blocks, and every job is cancelled. */
export function interruptibly<Result>(action: () => Result): Result {
  if (depth > 0) return action();
  Object.defineProperty(globalThis, ACTION, { value: action, configurable: true });
  depth++;
  try {
    return callAction.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Result;
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    cancelJobsOfAllContexts();
    interruptAwait?.();
    throw new Interrupted();
  } finally {
    depth--;
    Reflect.deleteProperty(globalThis, ACTION);
  }
}

// Code that resumes after an `await` is outside of `vm`, so each of its waits for a job is put inside.
guardWaits(interruptibly);

/** Awaits a promise, until Ctrl-C. */
export async function awaitInterruptibly<Result>(promise: Promise<Result>): Promise<Result> {
  try {
    return await Promise.race([
      promise,
      new Promise<never>((_, reject) => (interruptAwait = () => reject(new Interrupted()))),
    ]);
  } finally {
    interruptAwait = undefined;
  }
}

/** For a SIGINT that the event loop has delivered. It says whether an input was waiting, and has been stopped. */
export function interruptAwaitingInput(): boolean {
  if (!interruptAwait) return false;
  interruptAwait();
  cancelJobsOfAllContexts();
  return true;
}
