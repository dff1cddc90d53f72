// Text to numbers, accepting and refusing what Java does.
import { plainDecimal, plainInt } from "../../../../engine/index.js";
import { fail } from "./errors.js";
import { asLong, type Long } from "./numbers.js";

const refuse = (text: string): never => fail("NumberFormatException", `For input string: "${text}"`);

export function toBigInt(text: string, radix: number = 10): bigint {
  if (radix === 10) return /^[-+]?\d+$/.test(text) ? BigInt(text) : refuse(text);
  const digits = [...text.replace(/^[-+]/, "")].map((digit) => parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN)) refuse(text);
  const size = digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return text.startsWith("-") ? -size : size;
}

export function toLong(text: string): Long {
  if (text === null) return fail("NumberFormatException", "Cannot parse null string");
  // Nearly every field is a few plain digits.
  let n = 0;
  for (let i = 0; i < text.length && n >= 0; i++) {
    const digit = text.charCodeAt(i) - 48;
    n = digit >= 0 && digit <= 9 && i < 15 ? n * 10 + digit : -1;
  }
  if (n >= 0 && text.length > 0) return n;
  const exact = toBigInt(text);
  return BigInt.asIntN(64, exact) === exact ? asLong(exact) : refuse(text);
}

export function toInt(text: string, radix: number = 10): number {
  const plain = radix === 10 && text !== null ? plainInt(text) : NaN;
  return plain >= 0 ? plain | 0 : toAnyInt(text, radix);
}

function toAnyInt(text: string, radix: number): number {
  const isValid =
    radix === 10 ||
    (/^[-+]?\w+$/.test(text) && [...text.replace(/^[-+]/, "")].every((digit) => parseInt(digit, radix) >= 0));
  const n = radix === 10 ? toLong(text) : isValid ? parseInt(text, radix) : NaN;
  return typeof n === "number" && (n | 0) === n ? n | 0 : refuse(text);
}

export function toSmall(text: string, limit: number): number {
  const n = toInt(text);
  return n >= -limit && n < limit ? n : fail("NumberFormatException", `Value out of range. Value:"${text}" Radix:10`);
}

const DOUBLE = /^[-+]?(NaN|Infinity|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?[fd]?)$/i;

export function toDouble(text: string): number {
  const plain = plainDecimal(text);
  return Number.isNaN(plain) ? toAnyDouble(text) : plain;
}

function toAnyDouble(text: string): number {
  const first = text.charCodeAt(0);
  // Number() also takes "", "0x1f" and "0b1", but none of those starts with 1 to 9.
  const quick = first >= 49 && first <= 57 ? Number(text) : NaN;
  if (!Number.isNaN(quick)) return quick;
  const trimmed = text.trim();
  if (trimmed === "") return fail("NumberFormatException", "empty String");
  const n = parseFloat(trimmed);
  return DOUBLE.test(trimmed) && (!Number.isNaN(n) || trimmed.endsWith("NaN")) ? n : refuse(trimmed);
}

export function toBoolean(text: string): boolean {
  return /^(true|false)$/i.test(text)
    ? text.length === 4
    : fail("IllegalArgumentException", `For input string: "${text}"`);
}
