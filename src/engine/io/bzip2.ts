// A bzip2 file is a row of blocks that each decode alone, so it can be split: a split owns the blocks that start in it.
import { IOException, messageOf } from "../errors.js";
import { loadDependency } from "../installation.js";
import type { FileReader } from "./file-system.js";

interface Bunzip {
  decodeBlock(input: Buffer, bitPosition: number): Buffer;
}

/** The 48-bit marks that open a block and close a stream, each in two halves. Neither is aligned to a byte. */
const BLOCK_MARK = [0x314159, 0x265359];
const END_MARK = [0x177245, 0x385090];
const LARGEST_HEADER = Buffer.from("BZh9");
/** No block is longer than this when compressed. */
const MAX_BLOCK_BYTES = 1_200_000;

/** The bit positions of marks from `start` on, each with whether it opens a block. */
function* marksFrom(file: FileReader, start: number): Generator<[position: number, opensBlock: boolean]> {
  let [high, low, position] = [0, 0, start * 8];
  for (const piece of file.pieces(start)) {
    for (let bit = 0; bit < piece.length * 8; bit++) {
      high = ((high << 1) | (low >>> 23)) & 0xffffff;
      low = ((low << 1) | ((piece[bit >> 3] >> (7 - (bit & 7))) & 1)) & 0xffffff;
      position++;
      if (position - 48 < start * 8) continue;
      if (low === BLOCK_MARK[1] && high === BLOCK_MARK[0]) yield [position - 48, true];
      else if (low === END_MARK[1] && high === END_MARK[0]) yield [position - 48, false];
    }
  }
}

/** Each block that starts at or after the byte `start`: the byte where it starts, and a way to decode it. */
export function* bzip2Blocks(
  file: FileReader,
  start: number,
  fileSize: number,
): Generator<[start: number, decode: () => Buffer]> {
  const damaged = (reason: string): IOException => new IOException(`${file.path} is not a whole bzip2 file: ${reason}`);
  if (start === 0 && (fileSize < 14 || file.read(0, 3).toString() !== "BZh")) throw damaged("it does not start as one");
  let isInsideBlock = start === 0;
  for (const [position, opensBlock] of marksFrom(file, start)) {
    isInsideBlock = opensBlock;
    if (!opensBlock) continue;
    const byte = Math.floor(position / 8);
    const decode = (): Buffer => {
      const input = Buffer.concat([LARGEST_HEADER, file.read(byte, Math.min(MAX_BLOCK_BYTES, fileSize - byte))]);
      try {
        return loadDependency<Bunzip>("seek-bzip").decodeBlock(input, LARGEST_HEADER.length * 8 + (position % 8));
      } catch (error) {
        throw damaged(messageOf(error));
      }
    };
    yield [byte, decode];
  }
  if (isInsideBlock) throw damaged("it ends too soon");
}
