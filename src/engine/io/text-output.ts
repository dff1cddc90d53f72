import { formatValue } from "../values/format.js";
import type { Tag } from "../values/tag.js";
import type { PartFormat } from "./commit.js";

const BUFFERED_CHARACTERS = 64 * 1024;

/** Writes each record as a line, as `println` would. */
export function textFormat(tag: Tag, write: (bytes: Uint8Array) => void): PartFormat<unknown> {
  let text = "";
  const finish = (): void => {
    write(Buffer.from(text));
    text = "";
  };
  return {
    push(record) {
      text += `${formatValue(record, tag)}\n`;
      if (text.length >= BUFFERED_CHARACTERS) finish();
    },
    finish,
  };
}
