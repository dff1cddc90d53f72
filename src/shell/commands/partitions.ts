import * as engine from "../../engine/index.js";
import { looking, type RDD, type Tag } from "../../engine/index.js";
import type { Command } from "./command.js";
import { bar } from "./drawing/bars.js";
import { boxedTable, columnsOf } from "./drawing/table.js";
import { joinLines, prose } from "./drawing/text.js";
import { counted, grouped, recordList, sizeText } from "./drawing/wording.js";
import { inspectRDD, readAllOption } from "./inspect.js";

type Peeks = looking.Reading<{ first: string[] }>[];

const MAX_ROWS = 20;
const MAX_COUNTED = 200;
const FIRST_RECORDS = 5;
const BAR_WIDTH = 8;
const MIN_COLUMN = 13;
/** A partition is skewed if it has this many times the others' average, and this many records more. */
const [SKEW_RATIO, SKEW_RECORDS] = [3, 10];

function findSkew(peeks: Peeks): { index: number; ratio: number; share: number } | undefined {
  if (peeks.length < 2) return undefined;
  const index = peeks.reduce((largest, { count }, i) => (count > peeks[largest].count ? i : largest), 0);
  if (peeks.some(({ isWhole }, i) => !isWhole && i !== index)) return undefined;
  const [{ count }, total] = [peeks[index], peeks.reduce((sum, peek) => sum + peek.count, 0)];
  const average = (total - count) / (peeks.length - 1);
  const isSkewed = count >= SKEW_RATIO * average && count - average >= SKEW_RECORDS;
  return isSkewed ? { index, ratio: count / average, share: count / total } : undefined;
}

function describeSkew({ index, ratio, share }: NonNullable<ReturnType<typeof findSkew>>, isAll: boolean): string {
  const records = isAll ? "the records" : "the records counted";
  const size =
    share === 1
      ? `all ${records}`
      : `${Math.floor(100 * share)}% of ${records}, ${grouped(Math.round(ratio))} times the average of the others`;
  return `Skew: partition ${index} has ${size}. A stage lasts as long as its slowest task.`;
}

function table(rdd: RDD<unknown>, shown: number[], peeks: Peeks, hasBars: boolean): string {
  const column = columnsOf(shown);
  const largest = Math.max(...shown.map((index) => peeks[index].count));
  const blocks = looking.cachedBlocksOf(rdd);
  const places = looking.preferredPlacesOf(rdd, shown).map((list) => list.join(", "));
  function cacheState(index: number): string {
    const block = blocks.get(index);
    return block ? `${block.isInMemory ? "memory" : "disk"}, ${sizeText(block.size) || "0 B"}` : "no";
  }
  const columns = [
    column("#", (index) => index, { align: "right" }),
    // A path's end, and the bytes after it, say more than its start.
    column("from", (index) => engine.sourceOfPartition(rdd, index), { minWidth: MIN_COLUMN, keptEnd: "end", spare: 1 }),
    column("records", (index) => grouped(peeks[index].count) + (peeks[index].isWhole ? "" : "+"), { align: "right" }),
    hasBars && column("size", (index) => bar(peeks[index].count / largest, BAR_WIDTH), { spare: 3 }),
    rdd.getStorageLevel().isValid && column("cached", cacheState, { spare: 2 }),
    places.some(Boolean) && { head: "prefers", cells: places, minWidth: MIN_COLUMN, spare: 4 },
    column("first records", (index) => recordList(peeks[index].result.first, peeks[index].count), {
      minWidth: MIN_COLUMN,
    }),
  ];
  return boxedTable(columns.filter((some) => some !== false)).text;
}

function describe(rdd: RDD<unknown>, recordType: Tag, isPatient: boolean): string {
  const count = rdd.getNumPartitions();
  const read = Array.from({ length: isPatient ? count : Math.min(count, MAX_COUNTED) }, (_, index) => index);
  const peeks = looking.readPartitions(rdd, read, looking.peeking(recordType, FIRST_RECORDS), isPatient);
  const skew = findSkew(peeks);
  const shown = [...read.slice(0, MAX_ROWS), ...(skew && skew.index >= MAX_ROWS ? [skew.index] : [])];
  const areWhole = shown.every((index) => peeks[index].isWhole);

  const partitioner = rdd.partitioner.map(engine.describePartitioner).getOrElse("no partitioner");
  const part =
    count > MAX_ROWS ? ` (the first ${MAX_ROWS}${shown.length > MAX_ROWS ? " and the largest" : ""} are shown)` : "";
  return joinLines(
    count > 0 && table(rdd, shown, peeks, areWhole || skew !== undefined),
    prose(
      `${counted(count, "partition")}${part}, ${partitioner}. Why ${grouped(count)}: ${engine.explainPartitionCount(rdd)}.`,
    ),
    !areWhole && prose("A count with + ran out of time. :partitions --all counts everything."),
    skew && prose(describeSkew(skew, areWhole && read.length === count)),
  );
}

export const partitions: Command = {
  name: "partitions",
  argument: "EXPR",
  summary: "show the partitions, and why there are so many",
  run(shell, argument) {
    const { source, isPatient } = readAllOption(argument, ":partitions [--all] EXPR");
    return inspectRDD(shell, source, (rdd, type) => describe(rdd, type, isPatient));
  },
};
