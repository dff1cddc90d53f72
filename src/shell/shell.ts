import { formatResult, SparkContext, truncate, type Tag } from "../engine/index.js";
import { painted, plain, type Paint } from "./colours.js";
import { isCommand, runCommand } from "./commands/index.js";
import { CommandError, describeError } from "./describe-error.js";
import { Evaluator, type Shown } from "./evaluator.js";
import { highlightValue } from "./highlight.js";
import { Interrupted } from "./interrupts.js";
import { LanguageChoice } from "./languages/choice.js";
import type { Language, Origin } from "./languages/language.js";
import { formatType } from "./languages/scala/typer/types.js";
import { History } from "./repl/history.js";

/** How an input ended. */
export type Outcome = "succeeded" | "failed" | "interrupted" | "quit";

export interface ShellOptions {
  readonly paintOutput?: Paint;
  readonly paintErrors?: Paint;
  /** Whether a script goes on after an input that fails. */
  readonly keepsGoing?: boolean;
  /** The language to keep to, whatever an input holds. */
  readonly language?: Language;
  /** Where inputs are kept between sessions. */
  readonly historyFile?: string;
  /** What runs first, and again after each :reset. */
  readonly startUpFile?: string;
}

/** Code that has run. */
export interface Step {
  readonly source: string;
  readonly language: Language;
  readonly origin: Origin;
  /** True if all that it did was to use up a `resN` number. */
  readonly hasFailed: boolean;
}

/** Takes one input, a command or code, and prints its answer on the standard streams. It knows nothing of terminals. */
export class Shell {
  evaluator: Evaluator;
  readonly languages: LanguageChoice;
  readonly history: History;
  /** What has made the bindings what they are, for :save and :replay. */
  steps: Step[] = [];
  /** The last code that ran or failed, for :edit. */
  lastCode: string | undefined;
  lastError: unknown;
  /** How many characters of a result are printed. */
  maxPrint = 800;
  /** Set by :silent. */
  isSilent = false;
  /** What the last input bound, which a line that starts with a dot goes on from. */
  private lastShown: Shown | undefined;

  constructor(
    sc: SparkContext | undefined,
    readonly options: ShellOptions = {},
  ) {
    this.evaluator = new Evaluator(sc);
    this.languages = new LanguageChoice(() => this.evaluator.bindings, options.language);
    this.history = new History(options.historyFile);
  }

  get language(): Language {
    return this.languages.current;
  }

  print(text: string): void {
    process.stdout.write(`${text}\n`);
  }

  paint: Paint = (style, text) => (this.options.paintOutput ?? plain)(style, text);

  report(error: unknown, source?: string, origin?: Origin): void {
    // A slip in a command must not hide the error that :error was to show.
    if (!(error instanceof CommandError)) this.lastError = error;
    this.showError(describeError(error, source, origin, this.language), error);
  }

  reportUncaught(error: unknown, place: string): void {
    this.lastError = error;
    this.showError(`${describeError(error)}\n  in ${place}`, error);
  }

  formatType(type: Tag): string {
    return formatType(type, this.evaluator.sc.getConf().getBoolean("spark.shell.qualifiedTypes", false));
  }

  /** Forgets every binding. The context stays, as in Spark's shell, unless it has been stopped. */
  forget(): void {
    const { sc } = this.evaluator;
    this.evaluator = new Evaluator(sc.isStopped ? new SparkContext() : sc);
    [this.steps, this.lastShown] = [[], undefined];
  }

  /** With `isQuiet`, only what the code prints itself is printed. */
  async run(input: string, origin: Origin = {}, isQuiet: boolean = false): Promise<Outcome> {
    if (!isCommand(this.languages.read(input).source)) return this.runCode(input, origin, isQuiet);
    const source = isCommand(input) ? input : this.languages.adopt(input).source;
    try {
      return await runCommand(this, source, { origin, isQuiet });
    } catch (error) {
      return this.fail(error, source.trim().replace(/^\S+\s*/, ""), origin);
    }
  }

  /** Runs code as one input, be it typed or given to a command. */
  async runCode(input: string, origin: Origin = {}, isQuiet: boolean = false): Promise<Outcome> {
    const { language, source: typed } = this.languages.adopt(input);
    const source = (this.lastCode = this.resumed(typed));
    const numbersTaken = (): number => this.evaluator.resultCount;
    const before = numbersTaken();
    try {
      const shown = await this.evaluator.evaluate(language, source, origin);
      this.steps.push({ source, language, origin, hasFailed: false });
      this.lastShown = shown.findLast(({ announcement }) => announcement === undefined) ?? this.lastShown;
      if (!isQuiet && !this.isSilent) for (const binding of shown) this.show(binding);
      return "succeeded";
    } catch (error) {
      if (numbersTaken() > before) this.steps.push({ source, language, origin, hasFailed: true });
      return this.fail(error, source, origin);
    }
  }

  private fail(error: unknown, source: string, origin: Origin): Outcome {
    this.lastShown = undefined;
    if (error instanceof Interrupted) return "interrupted";
    this.report(error, source, origin);
    return "failed";
  }

  /** An input that starts with a dot, with what it goes on from. */
  resumed(input: string): string {
    const last = this.lastShown;
    const startsWithDot = /^\s*\.(?![.\d])/.test(input);
    return startsWithDot && last && last.kind !== "type"
      ? this.language.resumeChain(last.name, last.kind, input)
      : input;
  }

  protected showError(description: string, _error: unknown): void {
    process.stderr.write(`${(this.options.paintErrors ?? plain)("error", description)}\n`);
  }

  protected show({ name, type, value, announcement }: Shown): void {
    if (announcement !== undefined) return void (announcement && this.print(announcement));
    const { paint } = this;
    const typeText = this.formatType(type);
    const valueText = formatResult(value, type, this.maxPrint);
    const head = `${name}: ${typeText}`;
    const line = truncate(`${head} =${valueText.includes("\n") ? "\n" : " "}${valueText}`, this.maxPrint);
    if (!line.startsWith(`${head} =`)) return this.print(line);
    const rest = line.slice(head.length + 3);
    const spans = typeof value === "string" ? [{ text: rest, style: "string" as const }] : highlightValue(rest);
    this.print(
      `${paint("name", name)}: ${paint("type", typeText)}${line.slice(head.length, head.length + 3)}${painted(spans, paint)}`,
    );
  }
}
