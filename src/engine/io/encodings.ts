// Text in any encoding becomes UTF-8 as it is read, so that one fast reader cuts all of it into lines.
import { IllegalArgumentException } from "../errors.js";
import { loadDependency } from "../installation.js";

export const UTF_8 = "UTF-8";

export const iconv = (): typeof import("iconv-lite") => loadDependency("iconv-lite");

/** The longer marks come first, since UTF-32LE's starts as UTF-16LE's does. */
const MARKS: Readonly<Record<string, Buffer>> = {
  "UTF-32LE": Buffer.of(0xff, 0xfe, 0, 0),
  "UTF-32BE": Buffer.of(0, 0, 0xfe, 0xff),
  "UTF-16LE": Buffer.of(0xff, 0xfe),
  "UTF-16BE": Buffer.of(0xfe, 0xff),
  [UTF_8]: Buffer.of(0xef, 0xbb, 0xbf),
};

export function markedEncoding(head: Buffer): string | undefined {
  return Object.keys(MARKS).find((name) => MARKS[name].equals(head.subarray(0, MARKS[name].length)));
}

/** The bytes in one code unit. A split must start at a multiple of it. */
export const unitSize = (encoding: string): number =>
  encoding.startsWith("UTF-32") ? 4 : encoding.startsWith("UTF-16") ? 2 : 1;

/** An encoding's name as the user gave it, checked, and in one spelling if it is Unicode's. */
export function encodingNamed(name: string): string {
  const [, bits, order = ""] = /^(?:utf|ucs)[-_]?(8|16|32|2|4)[-_]?(le|be|sig)?$/i.exec(name) ?? [];
  if (bits === "8") return UTF_8;
  if (bits) return `UTF-${{ 2: 16, 4: 32 }[bits] ?? bits}${order.toUpperCase()}`;
  // An encoding with a state, such as UTF-7, cannot be read from the middle of a file.
  if (iconv().encodingExists(name) && iconv().encode("+~\n", name).at(-1) === 10 && !/utf.?7/i.test(name)) return name;
  throw new IllegalArgumentException(
    `The encoding ${name} is not supported. Examples are utf-8, utf-16le, windows-1252, gbk and shift_jis.`,
  );
}

/** Turns pieces of a file into pieces of UTF-8. A character may straddle two pieces, or two calls. */
export function transcoder(encoding: string): (pieces: Iterable<Buffer>, isLast: boolean) => Iterable<Buffer> {
  if (encoding === UTF_8) return (pieces) => pieces;
  const decoder = iconv().getDecoder(encoding, { stripBOM: false });
  let halfCharacter = "";
  return function* (pieces, isLast) {
    for (const piece of pieces) {
      const text = halfCharacter + decoder.write(piece);
      halfCharacter = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield Buffer.from(halfCharacter ? text.slice(0, -1) : text);
    }
    if (isLast) yield Buffer.from(halfCharacter + (decoder.end() ?? ""));
  };
}
