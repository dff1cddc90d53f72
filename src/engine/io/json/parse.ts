// JSON.parse, with numbers that lose no digit, and with a limit on nesting.
import { narrowed } from "../../values/sql-values.js";
import { MAX_NESTING } from "../records.js";

/** A number as it was written. */
export class JsonNumber {
  constructor(readonly text: string) {}

  get isWhole(): boolean {
    return /^-?\d+$/.test(this.text);
  }
}

export class TooDeep extends Error {
  override message = `a value is nested more than ${MAX_NESTING} deep`;
}

/** Python and Spark also write the numbers that JSON lacks. */
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|NaN|-?Infinity`;
const TOKENS = new RegExp(`"|${NUMBER}`, "g");
/** Spark also takes single quotes. */
const LENIENT_TOKENS = new RegExp(`["']|${NUMBER}`, "g");
const BRACKETS = /["[\]{}]/g;
/** A key that no file has, to carry a number's text through JSON.parse. */
const NUMBER_KEY = `number ${Math.random()}`;

/** Where the string that starts at `start` ends. A pattern for it would run out of stack on a long one. */
function endOfString(text: string, start: number): number {
  for (let at = start; (at = text.indexOf(text[start], at + 1)) >= 0;) {
    let backslashes = 0;
    while (text[at - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return text.length;
}

/** Calls `visit` with each match, where a quote stands for the whole string that it opens. */
function scan(text: string, pattern: RegExp, visit: (start: number, end: number) => void): void {
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    if (match[0] === '"' || match[0] === "'") pattern.lastIndex = endOfString(text, match.index);
    visit(match.index, pattern.lastIndex);
  }
}

function requireShallow(text: string): void {
  let brackets = 0;
  for (const bracket of text.length > MAX_NESTING ? "[{" : "")
    for (let at = -1; brackets <= MAX_NESTING && (at = text.indexOf(bracket, at + 1)) >= 0;) brackets++;
  if (brackets <= MAX_NESTING) return;
  let depth = 0;
  scan(text, BRACKETS, (start) => {
    if (text[start] === "]" || text[start] === "}") depth--;
    else if (text[start] !== '"' && ++depth > MAX_NESTING) throw new TooDeep();
  });
}

function marked(token: string): string {
  if (token[0] !== "'") return `{"${NUMBER_KEY}":"${token}"}`;
  return `"${token.slice(1, -1).replace(/\\[^]|"/g, (part) => (part === "\\'" ? "'" : part === '"' ? '\\"' : part))}"`;
}

function parseWith(text: string, tokens: RegExp, numberOf: (text: string) => unknown): unknown {
  requireShallow(text);
  const revived = (_: string, value: { [NUMBER_KEY]?: string } | null): unknown =>
    value?.[NUMBER_KEY] === undefined ? value : numberOf(value[NUMBER_KEY]);
  let [rewritten, copied] = ["", 0];
  scan(text, tokens, (start, end) => {
    if (text[start] === '"') return;
    rewritten += text.slice(copied, start) + marked(text.slice(start, end));
    copied = end;
  });
  try {
    return JSON.parse(rewritten + text.slice(copied), revived);
  } catch (error) {
    JSON.parse(text); // to throw a message that is about the user's text
    throw error;
  }
}

/** Every number is a `JsonNumber`, so that `1.0` can be told from `1`. */
export const parseAsWritten = (text: string, isLenient: boolean): unknown =>
  parseWith(text, isLenient ? LENIENT_TOKENS : TOKENS, (number) => new JsonNumber(number));

function exactNumber(text: string): number | bigint {
  const [, whole] = /^(-?\d{16,})(?:\.0+)?$/.exec(text) ?? [];
  return whole ? narrowed(BigInt(whole)) : Number(text);
}

/** A whole number past 2^53 is a `bigint`. */
export function parseExact(text: string): unknown {
  if (/(?<![\d."])\d{16}|NaN|Infinity/.test(text)) return parseWith(text, TOKENS, exactNumber);
  requireShallow(text);
  return JSON.parse(text);
}
