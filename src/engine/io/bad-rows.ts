import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { linesBefore, type TextSplit } from "./text-input.js";
import { warn } from "./warnings.js";

/** Reports a split's bad rows by file and line: the first as an error, or all that were skipped in one warning. */
export class BadRows {
  private skipped = 0;
  private first = "";

  constructor(
    private readonly split: TextSplit,
    private readonly context: TaskContext,
    private readonly skips: boolean,
  ) {}

  /** `line` counts from 1 at the split's first. */
  private describe(line: number, problem: string): string {
    return `${this.split.path}, line ${linesBefore(this.split, this.context) + line}: ${problem}`;
  }

  fail(line: number, problem: string): never {
    throw new IOException(this.describe(line, problem));
  }

  add(line: number, problem: string, otherFix: string = ""): void {
    if (!this.skips) this.fail(line, `${problem}. To leave such rows out, pass badRows: "skip".${otherFix}`);
    if (this.skipped++ === 0) this.first = this.describe(line, problem);
  }

  finish(): void {
    if (this.skipped > 0) warn(`${this.first}. Skipped it${this.skipped > 1 ? `, and ${this.skipped - 1} more` : ""}.`);
  }
}
