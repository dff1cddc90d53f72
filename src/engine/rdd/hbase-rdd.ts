import { isUtf8 } from "node:buffer";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException, IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { checkOptions, TEXTS, type OptionKind } from "../io/options.js";
import { ask, pull, type Caller } from "../network/client.js";
import type { NetworkLimits } from "../network/protocol.js";
import { addressOf, parseServerUrl } from "../network/server-url.js";
import type { HBaseRow, HBaseTable, KeyRange } from "../network/thread/hbase.js";
import { preview } from "../values/format.js";
import { BINARY } from "../values/row.js";
import { STRING, tagNamed, tupleOf } from "../values/tag.js";
import { ValueMap } from "../values/value-map.js";
import { DatabaseRDD } from "./database-rdd.js";
import type { Partition, RDD } from "./rdd.js";

export interface HBaseOptions {
  /** Each is a `family`, or a `family:qualifier`. */
  readonly columns?: readonly string[];
  /** The first row, and the one after the last. */
  readonly startRow?: string | Uint8Array;
  readonly stopRow?: string | Uint8Array;
}

const KEY: OptionKind = ["a string or bytes", (value) => typeof value === "string" || value instanceof Uint8Array];
const HBASE_OPTIONS = { columns: TEXTS, startRow: KEY, stopRow: KEY };

type RegionPartition = Partition & KeyRange & { readonly hosts: readonly string[] };

const encoded = (key: string | Uint8Array = ""): string => Buffer.from(key).toString("base64");
const decoded = (text: string = ""): Buffer => Buffer.from(text, "base64");
const order = (a: string, b: string): number => Buffer.compare(decoded(a), decoded(b));

/** Text, or else as HBase's shell prints bytes. */
function shown(bytes: Buffer): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").replace(/[^ -[\]-~]/g, escape);
}

const callerFor = ({ url, name }: HBaseTable, limits: NetworkLimits): Caller => ({ subject: `${url}/${name}`, limits });

/** A table's rows, in a partition for each region. */
export class HBaseRDD<T> extends DatabaseRDD<T, RegionPartition> {
  constructor(
    context: SparkContext,
    private readonly table: HBaseTable,
    private readonly range: KeyRange,
    private readonly columns: readonly string[],
    private readonly isBinary: boolean,
  ) {
    const content = isBinary ? BINARY : STRING;
    super(context, [], tupleOf(content, tagNamed("Map", STRING, content)));
    this.name = table.name;
  }

  get reason(): string {
    return `each region${this.range.startRow || this.range.endRow ? " between the rows asked for" : ""} is a partition`;
  }

  /** Only the first keys are used, since a region that has just split is listed along with its halves. */
  protected getPartitions(): RegionPartition[] {
    const { table, range, columns } = this;
    const families = columns.map((column) => column.split(":")[0]);
    const regions = ask(callerFor(table, this.context.driver.settings.network), "listRegions", table, families);
    const hosts = new Map(regions.map(({ startKey = "", location }) => [startKey, location?.replace(/:\d+$/, "")]));
    const starts = [...new Set(["", ...hosts.keys()])].sort(order);
    return starts
      .map((start, i) => ({
        startRow: order(start, range.startRow) > 0 ? start : range.startRow,
        endRow: [starts[i + 1], range.endRow].filter(Boolean).sort(order)[0] ?? "",
        hosts: [hosts.get(start) ?? []].flat(),
      }))
      .filter(({ startRow, endRow }) => endRow === "" || order(startRow, endRow) < 0)
      .map((partition, index) => ({ index, ...partition }));
  }

  protected override getPreferredLocations({ index }: Partition): readonly string[] {
    return (this.partitionAt(index) as RegionPartition).hosts;
  }

  protected describe({ startRow, endRow }: RegionPartition): string {
    const [start, end] = [startRow, endRow].map((key) => shown(decoded(key)));
    return start || end ? `${start && `${start} <= `}key${end && ` < ${end}`}` : "all keys";
  }

  protected *batchesOf({ startRow, endRow }: RegionPartition, context: TaskContext): Iterable<T[]> {
    const caller = callerFor(this.table, context.host.settings.network);
    const columns = this.columns.map((column) => encoded(column));
    for (const rows of pull(caller, context, "scanRegion", this.table, { startRow, endRow }, columns))
      yield rows.map((row) => this.recordOf(row));
  }

  private recordOf({ key, Cell }: HBaseRow): T {
    const content = (text: string): Buffer | string => {
      const bytes = decoded(text);
      if (this.isBinary || isUtf8(bytes)) return this.isBinary ? bytes : bytes.toString();
      throw new IOException(`The row ${shown(decoded(key))} has bytes that are not UTF-8: use hbaseBinaryTable`);
    };
    return [content(key), new ValueMap(Cell.map(({ column, $ }) => [shown(decoded(column)), content($)]))] as T;
  }
}

export function hbaseTable<T>(
  context: SparkContext,
  operation: "hbaseTable" | "hbaseBinaryTable",
  url: string,
  name: string,
  options: HBaseOptions,
): RDD<T> {
  const { columns = [], startRow, stopRow } = checkOptions(options, HBASE_OPTIONS, operation);
  const server = parseServerUrl(url, "http://host:8080");
  if (!/^https?$/.test(server.scheme))
    throw new IllegalArgumentException(`${operation} needs the REST gateway's URL, such as http://host:8080`);
  if (typeof name !== "string" || !/^[^\s/.][^\s/]*$/.test(name))
    throw new IllegalArgumentException(`${preview(name)} is not the name of a table`);
  const table = {
    url: `${server.scheme}://${addressOf(server)}${server.path && `/${server.path}`}`,
    authorization: server.user && `Basic ${encoded(`${server.user}:${server.password ?? ""}`)}`,
    name,
  };
  const range = { startRow: encoded(startRow), endRow: encoded(stopRow) };
  return new HBaseRDD(context, table, range, [...columns], operation === "hbaseBinaryTable");
}
