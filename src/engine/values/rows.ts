// Chunks of records that share a layout. They live only as long as the process, so their form can change freely.
// One has an ordinary chunk's header, and then the layout's notation, the rows, and an ordinary chunk of all else.
import { decodeChunk } from "./decoder.js";
import { Encoder } from "./encoder.js";
import { Layout, type Maker, type RowTarget } from "./layout.js";
import { CHUNK_HEADER_BYTES, type Naming } from "./wire.js";

const NO_BYTES: DataView = new DataView(new ArrayBuffer(0));
const NOTATION_START = CHUNK_HEADER_BYTES + 4;
/** Records with nothing in them, such as `[]`, take no bytes. */
const MAX_ROWS = 16_384;

/** The chunk that is being filled. */
export class OpenRows implements RowTarget {
  view = NO_BYTES;
  position = 0;
  count = 0;
  readonly others: Encoder;
  readonly makers: readonly Maker[];

  constructor(
    private readonly layout: Layout,
    naming: Naming,
  ) {
    this.others = new Encoder(naming);
    this.makers = layout.makers(naming);
  }

  get size(): number {
    return this.position + this.others.size;
  }

  get isFull(): boolean {
    return this.size >= this.others.wantedSize || this.count >= MAX_ROWS;
  }

  /** False if the record does not fit the layout. */
  add(record: unknown): boolean {
    return this.makeRoom().write(this, record) && this.advance();
  }

  addPair(key: unknown, value: unknown): boolean {
    return this.makeRoom().writePair(this, key, value) && this.advance();
  }

  /** Closes the chunk, and starts the next. */
  flush(): Buffer {
    const { notation } = this.layout;
    const others = this.others.flush(false);
    const rowsStart = NOTATION_START + Buffer.byteLength(notation);
    const chunk = Buffer.allocUnsafeSlow(rowsStart + this.position + others.length);
    chunk.writeUInt32LE(this.count, 0);
    chunk.writeUInt32LE(rowsStart + this.position - CHUNK_HEADER_BYTES, 4);
    chunk.writeUInt32LE(others.length, 8);
    chunk[12] = 0;
    chunk.writeUInt32LE(rowsStart - NOTATION_START, CHUNK_HEADER_BYTES);
    chunk.write(notation, NOTATION_START);
    chunk.set(new Uint8Array(this.view.buffer, 0, this.position), rowsStart);
    chunk.set(others, rowsStart + this.position);
    [this.count, this.position] = [0, 0];
    return chunk;
  }

  private makeRoom(): Layout {
    const needed = this.position + this.layout.stride;
    if (needed > this.view.byteLength) {
      const larger = new Uint8Array(2 * needed);
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    return this.layout;
  }

  private advance(): true {
    this.position += this.layout.stride;
    this.count++;
    return true;
  }
}

/** A chunk's records, which a fused loop reads in place. */
export class Rows<T> {
  readonly length: number;
  readonly layout: Layout;
  readonly view: DataView;
  readonly others: readonly unknown[];
  readonly makers: readonly Maker[];

  constructor(chunk: Buffer, naming: Naming) {
    const rowsStart = NOTATION_START + chunk.readUInt32LE(CHUNK_HEADER_BYTES);
    const rowsEnd = CHUNK_HEADER_BYTES + chunk.readUInt32LE(4);
    this.length = chunk.readUInt32LE(0);
    this.layout = Layout.named(chunk.toString("utf8", NOTATION_START, rowsStart));
    this.view = new DataView(chunk.buffer, chunk.byteOffset + rowsStart, rowsEnd - rowsStart);
    this.others = decodeChunk(chunk.subarray(rowsEnd), naming);
    this.makers = this.layout.makers(naming);
  }

  toArray(): T[] {
    return this.layout.readAll(this.view, this.others, this.makers, this.length) as T[];
  }
}

/** Encodes records as they come, and hands on each chunk as it fills. */
export class RowWriter {
  private layout: Layout | undefined;
  private rows: OpenRows | undefined;

  constructor(
    private readonly naming: Naming,
    private readonly onChunk: (chunk: Buffer) => void,
  ) {}

  push(record: unknown): void {
    while (!this.rows?.add(record)) {
      this.flush();
      this.layout = Layout.fitting(record, this.layout, this.naming);
      this.rows = new OpenRows(this.layout, this.naming);
    }
    if (this.rows.isFull) this.flush();
  }

  flush(): void {
    if (this.rows?.count) this.onChunk(this.rows.flush());
  }
}
