// Nothing checks types at the prompt, and a misspelt option must not be taken for no option.
import { IllegalArgumentException } from "../errors.js";
import { withoutPasswords } from "../network/passwords.js";
import { preview } from "../values/format.js";
import { isPlainObject } from "../values/protocols.js";

/** What an option may be: in words, and as a test. */
export type OptionKind = readonly [wanted: string, fits: (value: unknown) => boolean];

export const FLAG: OptionKind = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: OptionKind = ["a string", (value) => typeof value === "string"];
export const COUNT: OptionKind = ["a whole number", (value) => Number.isInteger(value) && (value as number) >= 0];
export const POSITIVE: OptionKind = ["a positive whole number", (value) => COUNT[1](value) && value !== 0];
export const TEXTS: OptionKind = ["an array of strings", (value) => Array.isArray(value) && value.every(TEXT[1])];
export const MARK: OptionKind = [
  "a string with no line break",
  (value) => typeof value === "string" && /^[^\r\n]+$/.test(value),
];
export const CHARACTER_OR_NONE: OptionKind = [
  'one character, or "" for none',
  (value) => typeof value === "string" && /^[^\r\n]?$/.test(value),
];
export const oneOf = (...choices: unknown[]): OptionKind => [
  choices.map((choice) => JSON.stringify(choice)).join(" or "),
  (value) => choices.includes(value),
];

export function checkOptions<Options extends object>(
  options: Options,
  kinds: Readonly<Record<keyof Options, OptionKind>>,
  operation: string,
): Options {
  if (typeof options !== "object" || options === null || !isPlainObject(options))
    throw new IllegalArgumentException(
      `${operation} takes an object of options, but got ${withoutPasswords(preview(options))}`,
    );
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(kinds, name))
      throw new IllegalArgumentException(
        `${operation} has no option ${name}. It has ${Object.keys(kinds).join(", ")}.`,
      );
    const [wanted, fits] = kinds[name as keyof Options];
    if (value !== undefined && !fits(value))
      throw new IllegalArgumentException(
        `The option ${name} of ${operation} must be ${wanted}, but is ${preview(value)}`,
      );
  }
  return options;
}
