import { isCommand, takesCode } from "../commands/index.js";
import type { LanguageChoice } from "../languages/choice.js";
import type { Language } from "../languages/language.js";
import { openBrackets, tokensOf } from "../languages/tokens.js";
import { exitsPaste, PASTED_CONTINUATION, PASTED_PROMPT, startsPaste, withoutPrompts } from "../transcript/marks.js";
import type { LineQueue } from "./lines.js";

export interface Input {
  readonly source: string;
  /** Its first line's number. */
  readonly line: number;
  /** True if the lines ended before it did. */
  readonly isCutShort: boolean;
}

export interface ReaderOptions {
  /** How long to wait for the line after a complete input, in milliseconds. */
  readonly patience?: number;
  /** True for text from the clipboard, in which a transcript may start anywhere, and companions stay together. */
  readonly isPaste?: boolean;
  /** For lines that a person types, which are never a transcript. It is called before each, with the input so far. */
  readonly prompt?: (pending: readonly string[]) => void;
}

/** Past this many lines, an input is not parsed again after a line that plainly goes on, so that a long one stays quick. */
const MAX_LINES_PARSED_EACH_TIME = 100;

const SCALA_TEMPLATE = /^\s*(?:(?:abstract|case|final|implicit|private|sealed) +)*(class|trait|object) +(\w+)/;

const isBlankOrComment = (line: string): boolean => /^\s*(\/\/.*|\/\*((?!\*\/).)*\*\/\s*)?$/.test(line);

/** Whether more lines are needed before an input could be right. */
export function isIncomplete(input: string, languages: LanguageChoice): boolean {
  const { language, source } = languages.read(input);
  // What follows a command's expression is no code, so only brackets can tell.
  if (isCommand(source)) return takesCode(source) && openBrackets(tokensOf(source, language.name)).length > 0;
  // A chain whose first line has run already needs something to hang on, to be parsed.
  return language.isIncomplete(source.replace(/^\s*\.(?![.\d])/, "x."));
}

function continues(language: Language, source: string, line: string): boolean {
  if (language.continuesPrevious(line)) return true;
  if (language.name === "ts") return /^\s+[-+*/%|&] /.test(line);
  return /^\s*\{/.test(line) && SCALA_TEMPLATE.test(source) && !source.includes("{");
}

/** A class and the object of its name see each other's private members only if they are compiled together. */
function isCompanion(source: string, line: string): boolean {
  const [, kind, name] = SCALA_TEMPLATE.exec(source) ?? [];
  const [, otherKind, otherName] = SCALA_TEMPLATE.exec(line) ?? [];
  return name !== undefined && name === otherName && (kind === "object") !== (otherKind === "object");
}

/**
 * Gathers lines into inputs. An input ends when it is complete, unless the next line can only continue it. Lines that
 * start with a prompt are a transcript, of which only the inputs count.
 */
export class InputReader {
  private pending: string[] = [];
  private isTranscript: boolean | undefined;

  constructor(
    private readonly lines: LineQueue,
    private readonly languages: LanguageChoice,
    private readonly options: ReaderOptions = {},
  ) {
    if (options.prompt) this.isTranscript = false;
  }

  /** Forgets the lines of the input so far. */
  drop(): void {
    this.pending = [];
  }

  async next(): Promise<Input | undefined> {
    for (;;) {
      this.options.prompt?.(this.pending);
      if (await this.isEndedByPrompt()) return this.finish();
      const line = await this.lines.take();
      if (line === undefined) return this.pending.length > 0 ? this.finish(true) : undefined;
      if (this.pending.length === 0 && !this.startsInput(line)) continue;
      this.pending.push(line);
      if (await this.endsWith(line)) return this.finish();
    }
  }

  private startsInput(line: string): boolean {
    if (withoutPrompts(line).trim() === "") return false;
    const hasPrompt = PASTED_PROMPT.test(line);
    if (!isBlankOrComment(line)) this.isTranscript ??= hasPrompt;
    if (hasPrompt && this.options.isPaste) this.isTranscript = true;
    return hasPrompt || !this.isTranscript;
  }

  /** An input that a transcript left unfinished must not swallow the next. */
  private async isEndedByPrompt(): Promise<boolean> {
    return (
      this.pending.length > 0 && this.isTranscript === true && PASTED_PROMPT.test((await this.lines.peek(0)) ?? "")
    );
  }

  private async endsWith(line: string): Promise<boolean> {
    const first = withoutPrompts(this.pending[0]);
    if (startsPaste(first)) return exitsPaste(line);
    if (isCommand(first) && !takesCode(first)) return true;
    if (this.pending.length > MAX_LINES_PARSED_EACH_TIME && /[,([{]\s*$/.test(line) && !line.includes("//"))
      return false;
    return !isIncomplete(this.pending.join("\n"), this.languages) && !(await this.isContinued());
  }

  private async isContinued(): Promise<boolean> {
    const { language, source } = this.languages.read(this.pending.join("\n"));
    const hasPrompt = PASTED_PROMPT.test(this.pending[0]);
    for (let ahead = 0; ; ahead++) {
      const line = await this.lines.peek(ahead, this.options.patience);
      if (line === undefined) return false;
      // Under a prompt, whatever is not plainly more of the input is its output.
      if (hasPrompt) return PASTED_CONTINUATION.test(line) || /^\s*\.[a-z]\w*\s*[({]|^\s+\.[a-z]/i.test(line);
      if (isBlankOrComment(line)) continue;
      return continues(language, source, line) || (this.options.isPaste === true && isCompanion(source, line));
    }
  }

  private finish(isCutShort: boolean = false): Input {
    const lines = this.pending;
    this.pending = [];
    return { source: lines.join("\n").trimEnd(), line: this.lines.taken - lines.length + 1, isCutShort };
  }
}
