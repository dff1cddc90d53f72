import * as engine from "../../engine/index.js";
import type { RDD, Tag } from "../../engine/index.js";
import type { Command } from "./command.js";
import { escapeControls, inspectRDD } from "./inspect.js";

const MAX_ROWS = 20;
const FIRST_RECORDS = 5;
const DEFAULT_WIDTH = 100;
/** What the table's borders and padding take of a line. */
const FRAME_WIDTH = 13;
const MIN_COLUMN = 13;

function describe(rdd: RDD<unknown>, recordType: Tag): string {
  const count = rdd.getNumPartitions();
  const shown = Array.from({ length: Math.min(count, MAX_ROWS) }, (_, index) => index);
  const peeks = engine.peekAtPartitions(rdd, shown, recordType, FIRST_RECORDS);
  const rows = peeks.map(({ count: records, first }, index) => ({
    from: escapeControls(engine.sourceOfPartition(rdd, index)),
    records: String(records),
    first: escapeControls([...first, ...(records > first.length ? ["..."] : [])].join(", ")),
  }));

  const widthOf = (texts: string[]): number => Math.max(0, ...texts.map(({ length }) => length));
  const room =
    (process.stdout.columns || DEFAULT_WIDTH) -
    FRAME_WIDTH -
    String(shown.at(-1)).length -
    widthOf(["records", ...rows.map(({ records }) => records)]);
  const fromWidth = Math.min(widthOf(rows.map(({ from }) => from)), Math.max(MIN_COLUMN, room - 2 * MIN_COLUMN));
  const firstWidth = Math.max(MIN_COLUMN, room - fromWidth);
  // East Asian characters take two columns each, which the table can measure.
  const mayOverflow = rows.some(({ first }) => /[\u1100-\uffff]/.test(first) && 2 * first.length > firstWidth);
  const Table = engine.loadDependency<typeof import("cli-table3")>("cli-table3");
  const table = new Table({
    head: ["#", "from", "records", "first records"],
    colAligns: ["right", "left", "right", "left"],
    colWidths: mayOverflow ? [null, null, null, firstWidth + 2] : [],
    truncate: "...",
    style: { head: [], border: [], compact: true },
  });
  rows.forEach(({ from, records, first }, index) => {
    // A path's end, and the bytes after it, say more than its start.
    const source = from.length > fromWidth ? `...${from.slice(3 - fromWidth)}` : from;
    table.push([index, source, records, engine.truncate(first, firstWidth)]);
  });

  const partitioner = rdd.partitioner.map(engine.describePartitioner).getOrElse("no partitioner");
  const summary = `${count} partition${count === 1 ? "" : "s"}${count > MAX_ROWS ? ` (the first ${MAX_ROWS} are shown)` : ""}, ${partitioner}.`;
  return `${count > 0 ? `${table.toString()}\n` : ""}${summary} Why ${count}: ${engine.explainPartitionCount(rdd)}.`;
}

export const partitions: Command = {
  name: "partitions",
  argument: "EXPR",
  summary: "show an RDD's partitions, and why there are so many",
  run: (shell, source) => inspectRDD(shell, source, describe),
};
