import type { SparkContext } from "../../engine/index.js";
import { divert } from "../cli/streams.js";
import { rootCauseOf } from "../describe-error.js";
import type { Shown } from "../evaluator.js";
import type { Origin } from "../languages/language.js";
import { Shell, type Outcome, type ShellOptions } from "../shell.js";
import { withoutPrompts } from "../transcript/marks.js";
import { jsonObject, toJson } from "./values.js";

/** What an input has come to so far. Values are JSON already, so that later changes to them do not show. */
interface Answer {
  readonly input: string;
  readonly bindings: Record<string, string | undefined>[];
  output: string;
  error?: string;
}

/** Prints one line of JSON for each input, and nothing else on standard output. */
export class JsonShell extends Shell {
  /** The inputs that are running: a `:load`, and one of its file's. */
  private readonly answers: Answer[] = [];
  private readonly writeLine = process.stdout.write.bind(process.stdout);

  constructor(sc: SparkContext | undefined, options: ShellOptions) {
    super(sc, options);
    divert([process.stdout], (text) => {
      const answer = this.answers.at(-1);
      if (answer) answer.output += text;
      else process.stderr.write(text);
    });
    process.on("exit", () => {
      while (this.answers.length > 0) this.answer();
    });
  }

  override async run(input: string, origin?: Origin, isQuiet?: boolean): Promise<Outcome> {
    if (/^\s*\/\/.*$/.test(input)) return "succeeded";
    this.answers.push({ input: withoutPrompts(input), bindings: [], output: "" });
    const outcome = await super.run(input, origin, isQuiet);
    // A promise that the input has left rejected is its error.
    await new Promise(setImmediate);
    this.answer();
    return outcome;
  }

  protected override show({ name, type, value, announcement }: Shown): void {
    if (announcement === "") return;
    const bound =
      announcement === undefined
        ? { type: toJson(this.formatType(type)), value: toJson(value, type) }
        : { text: toJson(announcement) };
    this.answers.at(-1)?.bindings.push({ name: name ? toJson(name) : undefined, ...bound });
  }

  protected override showError(text: string, error: unknown): void {
    const answer = this.answers.at(-1);
    if (answer && !answer.error) answer.error = JSON.stringify({ ...rootCauseOf(error, this.language), text });
    super.showError(text, error);
  }

  private answer(): void {
    const { input, bindings, output, error } = this.answers.pop()!;
    const line = jsonObject({
      input: toJson(input),
      ...bindings.at(-1),
      bindings: bindings.length > 1 ? `[${bindings.map(jsonObject)}]` : undefined,
      output: output ? toJson(output) : undefined,
      error,
    });
    this.writeLine(`${line}\n`);
  }
}
