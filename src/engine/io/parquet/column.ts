// One column of a row group, read a page at a time.
import type { ColumnMetaData, Compressors, PageHeader } from "hyparquet";
import type { ColumnDecoder } from "hyparquet/src/types.js";
import { IOException } from "../../errors.js";
import { bytesOf } from "../../values/hash.js";
import { inflate, parquetLibrary, requireBlockSize, unbrotli, unzstd, type Decompress } from "../codecs.js";
import type { FileReader } from "../file-system.js";
import type { Leaf } from "./schema.js";

const HEADER_BYTES = 1024;
/** A page of nulls takes almost no bytes, but each of its values takes this much memory. */
const BYTES_PER_VALUE = 8;

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(buffer, byteOffset, byteLength),
  offset: 0,
});

const sized = (decompress: Decompress) => (bytes: Uint8Array, size: number) => decompress(bytesOf(bytes), size);
const COMPRESSORS: Compressors = { GZIP: sized(inflate), ZSTD: sized(unzstd), BROTLI: sized(unbrotli) };

export class ColumnCursor {
  private position: number;
  private readonly end: number;
  private readonly decoder: ColumnDecoder;
  private dictionary: ArrayLike<unknown> | undefined;
  private definitions: ArrayLike<number> = [];
  private repetitions: ArrayLike<number> = [];
  private values: ArrayLike<unknown> = [];
  private isIndexed = false;
  private count = 0;
  private at = 0;
  private valueAt = 0;
  private readonly maxLevel: number;

  constructor(
    private readonly file: FileReader,
    private readonly leaf: Leaf,
    {
      type,
      codec,
      data_page_offset: data,
      dictionary_page_offset: dictionary,
      total_compressed_size: size,
    }: ColumnMetaData,
    private readonly maxBlockSize: number,
  ) {
    if (codec !== "UNCOMPRESSED" && codec !== "SNAPPY" && !(codec in COMPRESSORS))
      throw new IOException(`it is compressed with ${codec}, and only snappy, gzip, zstd and brotli are supported`);
    this.position = Number(dictionary && dictionary < data ? dictionary : data);
    this.end = this.position + Number(size);
    const { path } = leaf;
    this.decoder = {
      type,
      codec,
      element: path.at(-1)!.element,
      schemaPath: path,
      compressors: COMPRESSORS,
    } as ColumnDecoder;
    this.maxLevel = path.slice(1).filter(({ element }) => element.repetition_type !== "REQUIRED").length;
  }

  /** How much of the path to the next value is not null. */
  definition(): number {
    if (!this.hasNext()) throw new IOException("a column has fewer values than its row group has rows");
    return this.definitions.length > 0 ? this.definitions[this.at] : this.maxLevel;
  }

  /** Which list the next value continues: 0 if it starts a row. */
  repetition(): number {
    return this.hasNext() ? (this.repetitions[this.at] ?? 0) : 0;
  }

  next(): unknown {
    const isNull = this.definition() < this.maxLevel;
    this.at++;
    if (isNull) return null;
    const stored = this.values[this.valueAt++];
    const value = this.isIndexed ? this.dictionary?.[stored as number] : stored;
    if (value === undefined) throw new IOException("a page is damaged");
    return this.isIndexed && typeof value === "string" ? value : this.leaf.convert(value as never);
  }

  private hasNext(): boolean {
    while (this.at === this.count && this.position < this.end) this.readPage();
    return this.at < this.count;
  }

  /** A header does not say how long it is, and may hold statistics of any length. */
  private readHeader(): PageHeader {
    for (let length = HEADER_BYTES; ; length *= 16) {
      const reader = viewOf(this.file.read(this.position, Math.min(length, this.end - this.position)));
      const isAll = this.position + length >= this.end;
      try {
        const header = parquetLibrary().parquetHeader(reader);
        if (reader.offset < length || isAll) {
          this.position += reader.offset;
          return header;
        }
      } catch (error) {
        if (isAll || 16 * length > this.maxBlockSize) throw error;
      }
    }
  }

  private readPage(): void {
    const library = parquetLibrary();
    const header = this.readHeader();
    const { compressed_page_size: stored, uncompressed_page_size: size } = header;
    const { data_page_header: v1, data_page_header_v2: v2, dictionary_page_header: dictionary } = header;
    const count = (v1 ?? v2 ?? dictionary)?.num_values ?? 0;
    if (!(stored >= 0 && count >= 0 && this.position + stored <= this.end)) throw new IOException("a page is damaged");
    requireBlockSize(Math.max(stored, size, count * BYTES_PER_VALUE), this.maxBlockSize);
    const bytes = new Uint8Array(this.file.read(this.position, stored));
    this.position += stored;
    const { type, codec, element } = this.decoder;
    const plain = (): Uint8Array => library.decompressPage(bytes, size, codec, COMPRESSORS);
    if (dictionary) {
      const entries: ArrayLike<unknown> = library.readPlain(viewOf(plain()), type, count, element.type_length);
      // Strings are made once. Other values could be changed, so each record gets its own.
      const isText = count > 0 && typeof this.leaf.convert(entries[0] as never) === "string";
      this.dictionary = isText ? Array.from(entries, (entry) => this.leaf.convert(entry as never)) : entries;
    }
    if (!v1 && !v2) return;
    const page = v1
      ? library.readDataPage(plain(), v1, this.decoder)
      : library.readDataPageV2(bytes, header, this.decoder);
    [this.definitions, this.repetitions, this.values] = [
      page.definitionLevels ?? [],
      page.repetitionLevels,
      page.dataPage,
    ];
    [this.isIndexed, this.count, this.at, this.valueAt] = [(v1 ?? v2)!.encoding.endsWith("DICTIONARY"), count, 0, 0];
  }
}
