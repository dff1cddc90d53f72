import { homedir } from "node:os";
import type { Origin } from "../languages/language.js";
import type { Outcome, Shell } from "../shell.js";

/** Where a command was given, for one that runs code in turn. */
export interface Occasion {
  readonly origin: Origin;
  readonly isQuiet: boolean;
}

export interface Command {
  /** Without its colon. */
  readonly name: string;
  /** Prefixes that mean this command, though others start with them too. */
  readonly shortNames?: readonly string[];
  /**
   * What it takes, as :help shows it. It cannot run without what is not in square brackets, nor with anything if this
   * is empty. Tab completes code for EXPR or CODE, and paths for FILE.
   */
  readonly argument?: string;
  readonly summary: string;
  /** The words that Tab offers for its argument. */
  choices?(): readonly string[];
  run(shell: Shell, argument: string, occasion: Occasion): Outcome | void | Promise<Outcome | void>;
}

/** A file's name as it was given to a command: perhaps in quotes, and perhaps under `~`. */
export const pathIn = (argument: string): string =>
  argument.replace(/^(["'])(.*)\1$/, "$2").replace(/^~(?=\/)/, () => homedir());
