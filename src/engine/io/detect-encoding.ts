// Guesses the encoding of text that has no byte-order mark.
import { isAscii, isUtf8 } from "node:buffer";
import { loadDependency } from "../installation.js";
import { iconv } from "./encodings.js";

const EVIDENCE_BYTES = 32 * 1024;

/** UTF-16 and UTF-32 show by their zero bytes, which stand at the same place in each code unit. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const bytes = head.subarray(0, Math.min(4096, head.length - (head.length % 2)));
  if (bytes.length < 4 || !bytes.includes(0)) return undefined;
  const isText = (name: string): boolean => {
    const text = iconv().decode(bytes, name).slice(0, -1);
    const plain = text.match(/[\t\n\r -~]/g)?.length ?? 0;
    // eslint-disable-next-line no-control-regex
    if (/[\0-\x08\ufffd]/.test(text) || !text.isWellFormed()) return false;
    return plain > text.length / 2 || (text.includes("\n") && !isUtf8(bytes.subarray(0, bytes.lastIndexOf(10))));
  };
  return ["UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE"].find(isText);
}

/** The first lines that are not ASCII, which alone say anything of the encoding. */
export function evidenceIn(texts: Iterable<Buffer>): Buffer[] {
  const lines: Buffer[] = [];
  let size = 0;
  for (const bytes of texts) {
    for (const line of isAscii(bytes) ? [] : bytes.toString("latin1").split(/[\r\n]/)) {
      if (!/[\x80-\xff]/.test(line)) continue;
      lines.push(Buffer.from(line, "latin1"));
      if ((size += line.length) > EVIDENCE_BYTES) return lines;
    }
  }
  return lines;
}

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Text in another encoding is seldom valid UTF-8 by chance, so a few good characters outweigh as many bad bytes. */
export function isDamagedUtf8(lines: readonly Buffer[]): boolean {
  const text = Buffer.concat(lines).toString();
  const good = lines.filter((line) => isUtf8(line)).length;
  return 2 * good >= lines.length || countOf(/[^ -~\t\ufffd]/gu, text) >= countOf(/\ufffd/g, text);
}

/** For each encoding of two bytes to a character: its punctuation and most used characters, by their first byte. */
const COMMON: Readonly<Record<string, RegExp>> = {
  GB18030: /^[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/,
  Shift_JIS: /^[\x81-\x83\x88-\x98][^]/,
  Big5: /^[\xa1\xa4-\xc6][^]/,
  "EUC-KR": /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/,
  "EUC-JP": /^[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/,
};

/** The share of common characters, if the bytes are text in this encoding at all. */
function likenessTo(name: string, bytes: Buffer): number {
  const text = iconv().decode(bytes, name);
  const characters = text.match(/[^\0-\x7f]/gu) ?? [];
  // An accented letter and the letter after it can pass for one character, but then that one stands alone in a word.
  const alone = countOf(/(?<=[a-z])[^ -~\s](?![^ -~\s])|(?<![^ -~\s])[^ -~\s](?=[a-z])/gi, text);
  if (countOf(/\ufffd/g, text) > characters.length / 100 || alone > characters.length / 2) return 0;
  const sample = characters.slice(0, 500);
  return sample.filter((one) => COMMON[name].test(iconv().encode(one, name).toString("latin1"))).length / sample.length;
}

/** Windows' code pages hold the same letters as these, and quotation marks besides. */
const SUPERSETS: Readonly<Record<string, string>> = { "ISO-8859-1": "windows-1252", "ISO-8859-9": "windows-1254" };
const LATIN = ["windows-1252", "windows-1250", "ISO-8859-2", "windows-1254"];
/** Signs that no word has inside it. A code page that puts one there is the wrong one. */
const MISPLACED = /[\x80-\x9f\ufffd]|(?<=\p{L})[£¥§©¬®¯±²³¶¸¹»¼½¾¿×÷ˇ˘˛˝](?=\p{L})|(?<=\p{Ll})[¹³](?!\d)|þ|ð/gu;

/** Cyrillic, Greek, Hebrew and Arabic. */
const OTHER_SCRIPTS = [
  "windows-1251",
  "KOI8-R",
  "ISO-8859-5",
  "IBM866",
  "windows-1253",
  "ISO-8859-7",
  "windows-1255",
  "windows-1256",
  "ISO-8859-6",
];
/** What no word has: a sign inside it, a capital after a small letter, two scripts, or a final form before its end. */
const ODD = /[\x80-\x9f\ufffd]|\p{L}[\p{S}\p{P}]+\p{L}|\p{Ll}\p{Lu}|[à-ÿ]|[ςךםןףץة]\p{L}|^[ъыь]/u;

function oddShare(text: string): number {
  const words = text.match(/[^\0-\x7f]+/g) ?? [];
  return words.filter((word) => ODD.test(word)).length / Math.max(1, words.length);
}

export function guessLegacyEncoding(lines: readonly Buffer[]): string {
  const bytes = Buffer.concat(lines.flatMap((line) => [line, Buffer.of(10)])).subarray(0, 2 * EVIDENCE_BYTES);
  const matches = loadDependency<typeof import("chardet")>("chardet").analyse(bytes);
  const ranked = matches.map(({ name, confidence }) => ({ name: SUPERSETS[name] ?? (name as string), confidence }));
  const confidenceIn = (name: string): number => ranked.find((match) => match.name === name)?.confidence ?? 0;
  const best = (names: string[], score: (name: string) => number): string | undefined =>
    names.map((name) => [name, score(name)] as const).sort((a, b) => b[1] - a[1])[0]?.[0];

  // chardet needs a few hundred characters. With fewer, what each candidate makes of the bytes decides.
  const likeness = new Map(Object.keys(COMMON).map((name) => [name, likenessTo(name, bytes)]));
  const raw = bytes.toString("latin1");
  const isKorean = likeness.get("EUC-KR") === 1 && countOf(/[\xb0-\xc8][\xa1-\xfe]/g, raw) >= 8;
  const eastAsian = best(
    [...likeness.keys()].filter((name) => likeness.get(name)! > 0.8),
    (name) => likeness.get(name)! + confidenceIn(name) / 200 + Number(isKorean && name === "EUC-KR"),
  );
  if (eastAsian) return eastAsian;

  // In a Latin script, the other letters stand among ASCII ones.
  const highWords = raw.match(/(?<![A-Za-z\x80-\xff])[\x80-\xff]{3,}(?![A-Za-z\x80-\xff])/g) ?? [];
  if (highWords.join("").length > countOf(/[\x80-\xff]/g, raw) / 2) {
    const score = (name: string): number => {
      const odd = oddShare(iconv().decode(bytes, name));
      // Other text seldom keeps Hebrew's five final forms to the ends of its words.
      const isHebrew =
        name === "windows-1255" && odd === 0 && highWords.length > 2 && !/[\x80-\xdf]/.test(highWords.join());
      return confidenceIn(name) + (isHebrew ? 40 : name === OTHER_SCRIPTS[0] ? 10 : 0) - 100 * odd;
    };
    return best(OTHER_SCRIPTS, score)!;
  }
  const lead = (name: string): number => (name === LATIN[0] ? 15 : 0);
  return best(LATIN, (name) => confidenceIn(name) + lead(name) - 50 * countOf(MISPLACED, iconv().decode(bytes, name)))!;
}
