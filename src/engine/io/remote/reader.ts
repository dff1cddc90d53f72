// A remote file is read in ranges, each a request of its own. So memory is bounded, a slow task holds no connection
// open, and a range that fails is simply asked for again.
import { IOException } from "../../errors.js";
import { bytesOf } from "../../values/hash.js";
import type { FileReader, FileStatus } from "../file-system.js";
import { READ_BYTES, TruncatedFile, type Closer } from "../files.js";

/** A range that is on its way. */
interface Fetch {
  result(): unknown;
  close(): void;
}

/** Ranges start short, for a reader that wants one line, and grow while it reads on. */
const [FIRST_RANGE_BYTES, MAX_RANGE_BYTES] = [128 * 1024, 8 * 2 ** 20];
/** Parquet's reader has a place in each column, and each gets a window. */
const [MAX_WINDOW_BYTES, ALL_WINDOWS_BYTES] = [2 * 2 ** 20, 32 * 2 ** 20];

export class RemoteReader implements FileReader {
  private readonly size: number;
  /** The ranges that `read` has fetched, oldest first. */
  private windows: { start: number; bytes: Buffer }[] = [];
  private readonly underWay = new Set<Fetch>();

  constructor(
    readonly path: string,
    status: FileStatus | undefined,
    closer: Closer,
    private readonly fetch: (start: number, length: number) => Fetch,
  ) {
    if (status?.kind !== "file") throw new IOException(`File does not exist: ${path}`);
    this.size = status.size;
    closer.addTaskCompletionListener(() => this.close());
  }

  read(position: number, length: number): Buffer {
    if (position + length > this.size) throw new TruncatedFile("the file ends too soon");
    if (length === 0) return Buffer.alloc(0);
    if (length >= MAX_WINDOW_BYTES) return this.take(this.begin(position, length));
    const near = this.windows.findLast(({ start, bytes }) => start <= position && position <= start + bytes.length);
    if (near && position + length <= near.start + near.bytes.length)
      return Buffer.from(near.bytes.subarray(position - near.start, position - near.start + length));

    const wanted = Math.max(length, near ? Math.min(2 * near.bytes.length, MAX_WINDOW_BYTES) : FIRST_RANGE_BYTES);
    const bytes = this.take(this.begin(position, Math.min(wanted, this.size - position)));
    this.windows = [...this.windows.filter((window) => window !== near), { start: position, bytes }];
    while (this.windows.reduce((sum, window) => sum + window.bytes.length, 0) > ALL_WINDOWS_BYTES) this.windows.shift();
    return Buffer.from(bytes.subarray(0, length));
  }

  *pieces(start: number, end: number = Infinity): Generator<Buffer> {
    const last = Math.min(end, this.size);
    let [position, length] = [start, FIRST_RANGE_BYTES];
    const beginNext = (): Fetch | undefined => {
      if (position >= last) return undefined;
      const fetch = this.begin(position, Math.min(length, last - position));
      [position, length] = [position + length, Math.min(4 * length, MAX_RANGE_BYTES)];
      return fetch;
    };
    for (let fetch = beginNext(), isFirst = true; fetch; isFirst = false) {
      const bytes = this.take(fetch);
      const ahead = isFirst ? undefined : beginNext();
      for (let at = 0; at < bytes.length; at += READ_BYTES) yield bytes.subarray(at, at + READ_BYTES);
      fetch = ahead ?? beginNext();
    }
  }

  close(): void {
    for (const fetch of this.underWay) fetch.close();
    this.underWay.clear();
    this.windows = [];
  }

  private begin(start: number, length: number): Fetch {
    const fetch = this.fetch(start, length);
    this.underWay.add(fetch);
    return fetch;
  }

  private take(fetch: Fetch): Buffer {
    this.underWay.delete(fetch);
    return bytesOf(fetch.result() as Uint8Array);
  }
}
