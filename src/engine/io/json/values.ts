// Cuts JSON that is not one value to a line into its values, without holding more than one of them.
import { IOException } from "../../errors.js";
import { formatBytes } from "../../values/number-format.js";
import { MAX_NESTING } from "../records.js";
import { TooDeep } from "./parse.js";

export interface JsonText {
  readonly text: string;
  readonly line: number;
}

const [QUOTE, BACKSLASH, COMMA, LF, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,\n[]{}');
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** The values in UTF-8 text, one after another. An array among them stands for its elements. */
export function* jsonValues(
  pieces: Iterable<Buffer>,
  path: string,
  maxSize: number,
  decode: (bytes: Buffer) => string,
): Generator<JsonText[]> {
  let [line, firstLine, depth, size] = [1, 1, 0, 0];
  let [isInValue, isInString, isEscaped] = [false, false, false];
  /** Inside the outer array: what came last. */
  let last: "nothing" | "value" | "comma" | undefined;
  let parts: Buffer[] = [];

  function fail(problem: string, at: number = line): never {
    throw new IOException(`${path}, line ${at}: ${problem}`);
  }

  /** Takes a byte that is outside every value, and says whether one starts with it. */
  function startsValue(byte: number): boolean {
    if (byte <= 32 || BYTE_ORDER_MARK.includes(byte)) return false;
    if (last === undefined && byte === OPEN_ARRAY) last = "nothing";
    else if (last === "value" && byte === COMMA) last = "comma";
    else if (last !== undefined && last !== "comma" && byte === CLOSE_ARRAY) last = undefined;
    else if (last === "value") fail("a comma or ] is missing");
    else if (byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT)
      fail(`a value is missing before ${String.fromCharCode(byte)}`);
    else return true;
    return false;
  }

  function ended(rest: Buffer): JsonText {
    const text = decode(parts.length > 0 ? Buffer.concat([...parts, rest]) : rest);
    [parts, size, isInValue, last] = [[], 0, false, last && "value"];
    return { text, line: firstLine };
  }

  for (const piece of pieces) {
    const values: JsonText[] = [];
    let start = 0;
    for (let i = 0; i < piece.length; i++) {
      const byte = piece[i];
      if (byte === LF) line++;
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
        continue;
      }
      // A number, a word or a string ends only where something else starts.
      if (isInValue && depth === 0 && (byte <= 32 || byte === COMMA || byte === CLOSE_ARRAY))
        values.push(ended(piece.subarray(start, i)));
      if (!isInValue) {
        if (!startsValue(byte)) continue;
        [isInValue, start, firstLine] = [true, i, line];
      }
      if (byte === QUOTE) isInString = true;
      else if ((byte === OPEN_ARRAY || byte === OPEN_OBJECT) && ++depth > MAX_NESTING) fail(new TooDeep().message);
      else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && depth > 0 && --depth === 0)
        values.push(ended(piece.subarray(start, i + 1)));
    }
    if (isInValue) parts.push(Buffer.from(piece.subarray(start)));
    if (isInValue && (size += piece.length - start) > maxSize)
      fail(`a value is longer than ${formatBytes(maxSize)}. To read it, raise spark.files.maxLineSize.`, firstLine);
    yield values;
  }
  if (depth > 0 || isInString) fail("the file ends before the value that starts here does", firstLine);
  if (last) fail("the file ends before its array does");
  if (isInValue) yield [ended(Buffer.alloc(0))];
}
