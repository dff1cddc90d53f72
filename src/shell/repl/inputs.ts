import { isCommand } from "../commands/index.js";
import { continuesPasted, type LanguageChoice } from "../languages/choice.js";
import type { LineSource } from "./lines.js";

export interface Input {
  readonly source: string;
  /** Its first line's number. */
  readonly line: number;
}

/** Past this many lines, an input is not parsed again after a line that plainly goes on, so that a long one stays quick. */
const MAX_LINES_PARSED_EACH_TIME = 100;

const isBlankOrComment = (line: string): boolean => /^\s*(\/\/.*)?$/.test(line);

/** Gathers lines into inputs. An input ends when it is complete, unless the next line can only continue it. */
export class InputReader {
  /** The lines of the input so far. */
  pending: string[] = [];

  constructor(
    private readonly lines: LineSource,
    private readonly languages: LanguageChoice,
    /** How long to wait for the line after a complete input, in milliseconds. */
    private readonly patience: number,
  ) {}

  async next(): Promise<Input | undefined> {
    this.pending = [];
    for (;;) {
      const line = await this.lines.take();
      if (line === undefined) return this.pending.length > 0 ? this.finish() : undefined;
      if (this.pending.length === 0 && line.trim() === "") continue;
      this.pending.push(line);
      if (this.pending.length === 1 && isCommand(this.languages.read(line).source)) return this.finish();
      if (this.pending.length > MAX_LINES_PARSED_EACH_TIME && /[,([{]\s*$/.test(line) && !line.includes("//")) continue;
      if (!this.isIncomplete() && !(await this.isContinued())) return this.finish();
    }
  }

  private isIncomplete(): boolean {
    const { language, source } = this.languages.read(this.pending.join("\n"));
    // A chain whose first line has run already needs something to hang on, to be parsed.
    return language.isIncomplete(source.replace(/^\s*\.(?![.\d])/, "x."));
  }

  private async isContinued(): Promise<boolean> {
    const { language } = this.languages.read(this.pending.join("\n"));
    for (let ahead = 0; ; ahead++) {
      const line = await this.lines.peek(ahead, this.patience);
      if (line === undefined) return false;
      if (!isBlankOrComment(line)) return language.continuesPrevious(line) || continuesPasted(this.pending[0], line);
    }
  }

  private finish(): Input {
    const lines = this.pending;
    this.pending = [];
    return { source: lines.join("\n").trimEnd(), line: this.lines.taken - lines.length + 1 };
  }
}
