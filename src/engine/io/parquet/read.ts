import { IllegalArgumentException, IOException, messageOf } from "../../errors.js";
import type { TaskContext } from "../../executor/task-context.js";
import { Row, schemaOf } from "../../values/row.js";
import { fieldTagOf, formatTag, NOTHING, objectOf, widen, type Tag } from "../../values/tag.js";
import { ValueMap } from "../../values/value-map.js";
import { fileSystem } from "../file-system.js";
import { keyColumnsOf, keyValuesOf, type KeyColumns } from "../key-folders.js";
import type { InputFile } from "../listing.js";
import { TEXTS, type OptionKind } from "../options.js";
import { inBatches, objectMaker } from "../records.js";
import { wholeOf, type SplitOf } from "../splits.js";
import { ColumnCursor } from "./column.js";
import { readFooter, type Footer, type Leaf, type Node } from "./schema.js";

export interface ParquetOptions {
  /** The only columns to read, in this order. */
  readonly columns?: readonly string[];
}

export const PARQUET_OPTIONS: Record<keyof ParquetOptions, OptionKind> = { columns: TEXTS };

/** What is read from each file. */
export interface ParquetTable {
  /** An object type. A column that a file lacks is null. */
  readonly tag: Tag;
  readonly keys: KeyColumns;
  /** Whether structs are `Row`s and every decimal is exact, as `spark.read` has them. */
  readonly isForRows: boolean;
}

/** Where each row group lies. A split has the groups that start in it. */
function groupRanges({ metadata }: Footer): { start: number; end: number }[] {
  return metadata.row_groups.map(({ columns }) => {
    const chunks = columns.map(({ meta_data: chunk }) => chunk!);
    const start = Number(chunks[0]?.dictionary_page_offset || chunks[0]?.data_page_offset || 0);
    return { start, end: chunks.reduce((end, chunk) => end + Number(chunk.total_compressed_size), start) };
  });
}

/** The columns of all these files. */
export function mergedType(files: readonly InputFile[], footers: readonly Footer[]): Tag {
  const types = new Map<string, Tag>();
  footers.forEach(({ columns }, i) => {
    for (const [name, { tag }] of columns) types.set(name, mergedColumn(types.get(name), tag, name, files[i]));
  });
  return objectOf([...types.keys()], [...types.values()]);
}

const hasAny = (tag: Tag): boolean => tag.name === "Any" || tag.args.some(hasAny);

function mergedColumn(known: Tag | undefined, own: Tag, name: string, { path }: InputFile): Tag {
  const merged = widen(known ?? NOTHING, own);
  if (!hasAny(merged)) return merged;
  throw new IOException(`The column ${name} is ${formatTag(own)} in ${path}, but ${formatTag(known!)} in another file`);
}

export function withKeys({ fields = [], args }: Tag, keys: KeyColumns): Tag {
  const kept = fields.flatMap((name, i) => (keys.names.includes(name) ? [] : [i]));
  return objectOf([...kept.map((i) => fields[i]), ...keys.names], [...kept.map((i) => args[i]), ...keys.tags]);
}

/** For `parquetFile`: the columns, and a split for each row group that has rows. */
export function planParquet(
  files: readonly InputFile[],
  { columns }: ParquetOptions,
  maxBlockSize: number,
): [ParquetTable, SplitOf<InputFile>[]] {
  const splits: SplitOf<InputFile>[] = [];
  const footers = files.map((file): Footer => {
    const footer = readFooter(file, false, maxBlockSize);
    const ranges = groupRanges(footer).filter((_, i) => footer.metadata.row_groups[i].num_rows > 0);
    for (const range of ranges) splits.push({ ...wholeOf(file), ...range });
    const wanted = [...footer.columns].filter(([name]) => !columns || columns.includes(name));
    return { metadata: { ...footer.metadata, row_groups: [] }, columns: new Map(wanted) };
  });
  const keys = keyColumnsOf(files, false);
  const all = withKeys(mergedType(files, footers), keys);
  const absent = files.length > 0 ? columns?.find((name) => !all.fields!.includes(name)) : undefined;
  if (absent !== undefined) {
    const names = [...readFooter(files[0], false, maxBlockSize).columns.keys(), ...keys.names];
    throw new IllegalArgumentException(`There is no column ${absent}. The columns are ${names.join(", ")}.`);
  }
  const tag =
    columns && files.length > 0
      ? objectOf(
          columns,
          columns.map((name) => fieldTagOf(all, name)!),
        )
      : all;
  return [{ tag, keys, isForRows: false }, splits];
}

function structMaker(tag: Tag, isForRows: boolean): (values: unknown[]) => unknown {
  const schema = schemaOf(tag);
  return isForRows ? (values) => new Row(values, schema) : objectMaker(tag.fields!);
}

/** Puts values together from their columns. Each column has at least one entry for each, be it only to say "null". */
function assembler(node: Node, cursors: ReadonlyMap<Leaf, ColumnCursor>, isForRows: boolean): () => unknown {
  const own = node.leaves.map((leaf) => cursors.get(leaf)!);
  const [first] = own;
  if (node.kind === "value") return () => first.next();
  const parts = node.children.map((child) => assembler(child, cursors, isForRows));
  const skip = (): void => own.forEach((cursor) => cursor.next());
  const makeStruct = node.kind === "struct" && structMaker(node.tag, isForRows);
  const nextItem = node.kind === "map" ? () => [parts[0](), parts[1]()] : parts[0];
  return () => {
    const level = first.definition();
    if (level < node.level) return (skip(), null);
    if (makeStruct) return makeStruct(parts.map((part) => part()));
    const items: unknown[] = [];
    if (level === node.level) skip();
    else
      do items.push(nextItem());
      while (first.repetition() === node.repetition);
    return node.kind === "map" ? new ValueMap(items as [unknown, unknown][]) : items;
  };
}

/** A file's row groups are read one after another, and its footer may be long. */
const lastFooters = new WeakMap<ParquetTable, [path: string, footer: Footer]>();

function* recordsOf(split: SplitOf<InputFile>, table: ParquetTable, context: TaskContext): Generator<unknown> {
  const { maxBlockSize } = context.host.settings;
  const { tag, keys, isForRows } = table;
  if (lastFooters.get(table)?.[0] !== split.path)
    lastFooters.set(table, [split.path, readFooter(split.file, isForRows, maxBlockSize)]);
  const [, footer] = lastFooters.get(table)!;
  const nodes = tag.fields!.map((name) => (keys.names.includes(name) ? undefined : footer.columns.get(name)));
  nodes.forEach((node, i) => node && mergedColumn(tag.args[i], node.tag, tag.fields![i], split.file));
  const allLeaves = [...footer.columns.values()].flatMap(({ leaves }) => leaves);
  const [makeRecord, keyValues] = [structMaker(tag, isForRows), keyValuesOf(split.file, keys)];
  const file = fileSystem.open(split.path, context);
  try {
    for (const [index, { start }] of groupRanges(footer).entries()) {
      const { columns, num_rows: count } = footer.metadata.row_groups[index];
      if (start < split.start || start >= split.end || count <= 0) continue;
      const leaves = nodes.flatMap((node) => node?.leaves ?? []);
      const cursors = new Map(
        leaves.map((leaf) => [
          leaf,
          new ColumnCursor(file, leaf, columns[allLeaves.indexOf(leaf)].meta_data!, maxBlockSize),
        ]),
      );
      const readers = nodes.map((node, i) => {
        const constant = keyValues[keys.names.indexOf(tag.fields![i])] ?? null;
        return node ? assembler(node, cursors, isForRows) : () => constant;
      });
      for (let row = Number(count); row > 0; row--) yield makeRecord(readers.map((read) => read()));
    }
  } catch (error) {
    throw new IOException(`Cannot read ${split.path}: ${messageOf(error)}`);
  }
  file.close();
}

export const readParquet = (
  split: SplitOf<InputFile>,
  table: ParquetTable,
  context: TaskContext,
): Iterable<unknown[]> => inBatches(recordsOf(split, table, context));
