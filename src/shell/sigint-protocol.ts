// What the main thread and the thread that hears Ctrl-C share.

export interface SigintThreadData {
  readonly state: Int32Array;
}

/** Places in `state`: whether the main thread has taken the last signal, and whether its code may be cut off. */
export const ANSWERED = 0;
export const MAY_BREAK = 1;
/** While the prompt waits for a key: a count that the main thread keeps raising. Otherwise 0. */
export const PULSE = 2;
export const PULSE_MS = 250;

/** The name of the global symbol whose function prepares the main thread for being cut off. */
export const UNWIND = "spark-shell-ts.unwind";
/** And of the one whose function lets Ctrl-C be a signal, for a main thread that has stopped reading keys. */
export const RELEASE_KEYS = "spark-shell-ts.release-keys";
