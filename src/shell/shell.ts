import { formatResult, truncate, type SparkContext, type Tag } from "../engine/index.js";
import { plain, type Paint } from "./colours.js";
import { isCommand, runCommand } from "./commands/index.js";
import { describeError } from "./describe-error.js";
import { Evaluator, type Shown } from "./evaluator.js";
import { Interrupted } from "./interrupts.js";
import { LanguageChoice } from "./languages/choice.js";
import type { Language, Origin } from "./languages/language.js";
import { formatType } from "./languages/scala/typer/types.js";

/** How an input ended. */
export type Outcome = "succeeded" | "failed" | "interrupted" | "quit";

export interface ShellOptions {
  readonly paintOutput?: Paint;
  readonly paintErrors?: Paint;
  /** Whether a script goes on after an input that fails. */
  readonly keepsGoing?: boolean;
  /** The language to keep to, whatever an input holds. */
  readonly language?: Language;
}

/** Takes one input, a command or code, and prints its answer on the standard streams. It knows nothing of terminals. */
export class Shell {
  readonly evaluator: Evaluator;
  readonly languages: LanguageChoice;
  lastError: unknown;
  /** How many characters of a result are printed. */
  maxPrint = 800;
  /** What the last input bound, which a line that starts with a dot goes on from. */
  private lastShown: Shown | undefined;

  constructor(
    sc: SparkContext | undefined,
    readonly options: ShellOptions = {},
  ) {
    this.evaluator = new Evaluator(sc);
    this.languages = new LanguageChoice(this.evaluator.bindings, options.language);
  }

  get language(): Language {
    return this.languages.current;
  }

  print(text: string): void {
    process.stdout.write(`${text}\n`);
  }

  report(error: unknown, source?: string, origin?: Origin): void {
    this.lastError = error;
    process.stderr.write(
      `${(this.options.paintErrors ?? plain)("error", describeError(error, source, origin, this.language))}\n`,
    );
  }

  reportUncaught(error: unknown, place: string): void {
    this.lastError = error;
    process.stderr.write(`${(this.options.paintErrors ?? plain)("error", `${describeError(error)}\n  in ${place}`)}\n`);
  }

  formatType(type: Tag): string {
    return formatType(type, this.evaluator.sc.getConf().getBoolean("spark.shell.qualifiedTypes", false));
  }

  /** With `isQuiet`, only what the code prints itself is printed. */
  async run(input: string, origin: Origin = {}, isQuiet: boolean = false): Promise<Outcome> {
    const source = isCommand(input) ? input : this.resumed(this.languages.adopt(input).source);
    try {
      if (isCommand(source)) return await runCommand(this, source);
      const shown = await this.evaluator.evaluate(this.language, source, origin);
      this.lastShown = shown.findLast(({ announcement }) => announcement === undefined) ?? this.lastShown;
      if (!isQuiet) for (const binding of shown) this.show(binding);
      return "succeeded";
    } catch (error) {
      this.lastShown = undefined;
      if (error instanceof Interrupted) return "interrupted";
      this.report(error, isCommand(source) ? source.trim().replace(/^\S+\s*/, "") : source, origin);
      return "failed";
    }
  }

  private resumed(input: string): string {
    const last = this.lastShown;
    const startsWithDot = /^\s*\.(?![.\d])/.test(input);
    return startsWithDot && last && last.kind !== "type"
      ? this.language.resumeChain(last.name, last.kind, input)
      : input;
  }

  private show({ name, type, value, announcement }: Shown): void {
    if (announcement !== undefined) return void (announcement && this.print(announcement));
    const paint = this.options.paintOutput ?? plain;
    const typeText = this.formatType(type);
    const valueText = formatResult(value, type, this.maxPrint);
    const head = `${name}: ${typeText}`;
    const line = truncate(`${head} =${valueText.includes("\n") ? "\n" : " "}${valueText}`, this.maxPrint);
    this.print(
      line.startsWith(head) ? `${paint("name", name)}: ${paint("type", typeText)}${line.slice(head.length)}` : line,
    );
  }
}
