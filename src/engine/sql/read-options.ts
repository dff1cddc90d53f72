import { IllegalArgumentException, UnsupportedOperationException } from "../errors.js";
import { encodingNamed } from "../io/encodings.js";
import type { EncodingChoice } from "../io/text-files.js";

export type Mode = "PERMISSIVE" | "DROPMALFORMED" | "FAILFAST";

const MODES: readonly Mode[] = ["PERMISSIVE", "DROPMALFORMED", "FAILFAST"];

/** The options of one read. As in Spark, all are text and their names have no case. */
export class ReadOptions {
  /** An option that is not `supported` is an error, since to ignore it would give other rows than Spark does. */
  constructor(
    private readonly given: ReadonlyMap<string, readonly [name: string, value: string]>,
    format: string,
    supported: string,
  ) {
    const known = supported.toLowerCase().split(", ");
    const [other] = [...given].find(([key]) => !known.includes(key))?.[1] ?? [];
    if (other !== undefined)
      throw new UnsupportedOperationException(
        `The option ${other} is not supported for ${format}. These are: ${supported}.`,
      );
  }

  text(name: string): string | undefined {
    return this.given.get(name.toLowerCase())?.[1];
  }

  flag(name: string): boolean {
    const text = this.text(name)?.toLowerCase() ?? "false";
    if (text !== "true" && text !== "false") throw new IllegalArgumentException(`${name} flag can be true or false`);
    return text === "true";
  }

  character(name: string, fallback: string): string {
    const text = this.text(name) ?? fallback;
    if (text.length > 1) throw new IllegalArgumentException(`${name} cannot be more than one character`);
    return text.replace("\0", "");
  }

  get mode(): Mode {
    const mode = (this.text("mode")?.toUpperCase() ?? MODES[0]) as Mode;
    if (!MODES.includes(mode))
      throw new IllegalArgumentException(`The mode must be ${MODES.join(", ")}, but is ${this.text("mode")}`);
    return mode;
  }

  get encodingChoice(): EncodingChoice {
    const name = this.text("encoding") ?? this.text("charset");
    return name === undefined ? { guesses: false } : { encoding: encodingNamed(name) };
  }
}
