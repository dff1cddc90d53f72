import { RecordIterator, SHOW } from "../../../../engine/index.js";
import { Collection } from "./base.js";
import { fail } from "./errors.js";
import { splitString } from "./regex.js";
import { Sequence } from "./sequences.js";

export function charAt(text: string, index: number): string {
  return index >= 0 && index < text.length
    ? text[index]
    : fail("StringIndexOutOfBoundsException", `String index out of range: ${index}`);
}

export function substring(text: string, begin: number, end: number = text.length): string {
  if (begin < 0 || end > text.length || begin > end)
    fail("StringIndexOutOfBoundsException", `begin ${begin}, end ${end}, length ${text.length}`);
  return text.slice(begin, end);
}

/** Java trims what is no greater than a space, and no other white space. */
export function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

const oneChar = (changed: string, original: string): string => (changed.length === 1 ? changed : original);
export const toUpper = (char: string): string => oneChar(char.toUpperCase(), char);
export const toLower = (char: string): string => oneChar(char.toLowerCase(), char);
export const asDigit = (char: string): number => (/[\da-z]/i.test(char) ? parseInt(char, 36) : -1);
export const capitalize = (text: string): string => text && toUpper(text[0]) + text.slice(1);
export const stripPrefix = (text: string, part: string): string =>
  text.startsWith(part) ? text.slice(part.length) : text;
export const stripSuffix = (text: string, part: string): string =>
  text.endsWith(part) ? text.slice(0, text.length - part.length) : text;
export const stripLineEnd = (text: string): string => text.replace(/\r?\n$/, "");
export const replace = (text: string, target: string, replacement: string): string =>
  text.replaceAll(target, () => replacement);
export const splitAt = (text: string, separators: string[]): string[] =>
  splitString(
    text,
    separators.length === 1 && /\w/.test(separators[0])
      ? separators[0]
      : separators.length === 1
        ? `\\${separators[0]}`
        : `[${separators.join("").replace(/\W/g, "\\$&")}]`,
  );

export function stripMargin(text: string, margin: string): string {
  return text
    .split("\n")
    .map((line) => (line.trimStart().startsWith(margin) ? line.trimStart().slice(1) : line))
    .join("\n");
}

export function lines(text: string): RecordIterator<string> {
  const all = text.split(/\r\n?|\n/);
  return new RecordIterator(all.at(-1) === "" ? all.slice(0, -1) : all);
}

/** The difference of the first characters that differ, or else of the lengths. */
export function compareTo(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a.charCodeAt(i) - b.charCodeAt(i);
  return a.length - b.length;
}

function encodingNamed(charset: string): BufferEncoding {
  const encoding = ({ utf8: "utf8", iso88591: "latin1", usascii: "ascii", utf16le: "utf16le" } as const)[
    charset.toLowerCase().replaceAll("-", "")
  ];
  return encoding ?? fail("UnsupportedOperationException", `The encoding ${charset} is not supported in this shell`);
}

export const getBytes = (text: string, charset: string = "UTF-8"): number[] => [
  ...Int8Array.from(Buffer.from(text, encodingNamed(charset))),
];
export const fromBytes = (bytes: ArrayLike<number>, charset: string = "UTF-8"): string =>
  Buffer.from(Uint8Array.from(bytes)).toString(encodingNamed(charset));

export class StringBuilder extends Collection<string> {
  constructor(public text: string = "") {
    super();
  }

  get kind(): string {
    return "StringBuilder";
  }

  append(more: string): this {
    this.text += more;
    return this;
  }

  replace(start: number, end: number, inserted: string): this {
    return this.splice(start, substring(this.text, start, Math.min(end, this.text.length)).length, inserted);
  }

  splice(index: number, count: number, inserted: string): this {
    this.text = substring(this.text, 0, index) + inserted + this.text.slice(index + count);
    return this;
  }

  toArray(): string[] {
    return this.text.split("");
  }

  rebuild(elements: unknown[], isMapped: boolean): Iterable<unknown> {
    return isMapped ? new Sequence("ArrayBuffer", elements) : new StringBuilder(elements.join(""));
  }

  equals(other: unknown): boolean {
    return other instanceof StringBuilder && other.text === this.text;
  }

  hashCode(): number {
    return new Sequence("Seq", this.toArray()).hashCode();
  }

  override [SHOW](): string {
    return this.text;
  }
}

export const codePointAt = (text: string, index: number): number =>
  (charAt(text, index) + text.slice(index + 1, index + 2)).codePointAt(0)!;
export const startsAt = (text: string, part: string, offset: number): boolean =>
  offset >= 0 && offset <= text.length && text.startsWith(part, offset);
