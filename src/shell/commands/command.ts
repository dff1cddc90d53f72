import type { Outcome, Shell } from "../shell.js";

export interface Command {
  /** Without its colon. */
  readonly name: string;
  /** What it takes, as :help shows it. A command that names something here cannot run without it. */
  readonly argument?: string;
  readonly summary: string;
  run(shell: Shell, argument: string): Outcome | void | Promise<Outcome | void>;
}
