// What the main thread and the thread that hears Ctrl-C share.

export interface SigintThreadData {
  readonly state: Int32Array;
}

/** Places in `state`: whether the main thread has taken the last signal, and whether its code may be cut off. */
export const ANSWERED = 0;
export const MAY_BREAK = 1;

/** The name of the global symbol whose function prepares the main thread for being cut off. */
export const UNWIND = "spark-shell-ts.unwind";
