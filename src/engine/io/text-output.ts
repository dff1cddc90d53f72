import { formatValue } from "../values/format.js";
import type { Tag } from "../values/tag.js";
import { zlib } from "./codecs.js";
import type { PartFormat } from "./commit.js";

const BUFFERED_CHARACTERS = 64 * 1024;
const GZIP_MEMBER_BYTES = 2 ** 20;

export type Write = (bytes: Uint8Array) => void;

/** Writes the text that `textOf` gives for each record. */
export function writingText<T>(textOf: (record: T) => string, write: Write): PartFormat<T> {
  let text = "";
  const finish = (): void => {
    write(Buffer.from(text));
    text = "";
  };
  return {
    push(record) {
      text += textOf(record);
      if (text.length >= BUFFERED_CHARACTERS) finish();
    },
    finish,
  };
}

/** Writes each record as a line, as `println` would. */
export function textFormat(tag: Tag, write: Write): PartFormat<unknown> {
  return writingText((record) => `${formatValue(record, tag)}\n`, write);
}

/** Node cannot compress a stream synchronously, but a gzip file may be a row of members that are each compressed alone. */
export function gzipped<T>(makeFormat: (write: Write) => PartFormat<T>, write: Write): PartFormat<T> {
  let [held, size] = [[] as Uint8Array[], 0];
  function flush(): void {
    write(zlib().gzipSync(Buffer.concat(held)));
    [held, size] = [[], 0];
  }
  const format = makeFormat((bytes) => {
    held.push(bytes);
    if ((size += bytes.length) >= GZIP_MEMBER_BYTES) flush();
  });
  return {
    push: (record) => format.push(record),
    finish() {
      format.finish();
      flush();
    },
  };
}
