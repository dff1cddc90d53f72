import { formatValue, looking, tags, type RDD, type Tag } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { barsOf } from "./drawing/bars.js";
import { plainTable } from "./drawing/table.js";
import { cut, escapeControls, joinLines, prose, screenWidth, widthOf } from "./drawing/text.js";
import { counted, grouped } from "./drawing/wording.js";
import { inspectRecords, readAllOption } from "./inspect.js";

const NEEDS = ":plot needs numbers or (key, number) pairs";
const MAX_BARS = 20;
const MAX_PARTITIONS = 1000;
const [MIN_BAR_WIDTH, MAX_BAR_WIDTH] = [6, 50];

function chart(bars: readonly looking.Bar[], align: "left" | "right"): string {
  const texts = bars.map(({ text }) => text);
  const room = screenWidth() - Math.max(...texts.map(widthOf)) - 4;
  const labels = bars.map(({ label }) =>
    cut(escapeControls(label), Math.max(room - MAX_BAR_WIDTH, Math.ceil(0.6 * room))),
  );
  const width = Math.max(MIN_BAR_WIDTH, Math.min(MAX_BAR_WIDTH, room - Math.max(...labels.map(widthOf))));
  const values = bars.map(({ value }) => value);
  return plainTable([
    { head: "", cells: labels, align, minWidth: 4 },
    { head: "", cells: texts, align: "right" },
    { head: "", cells: barsOf(values, width), spare: 1 },
  ]);
}

function histogram({ bins, numbers, min, max, areWhole, unplaced }: looking.Measure): string {
  const areIntegers = areWhole && Math.max(-min, max) < 1e15;
  const print = (n: number): string => formatValue(n + 0, areIntegers ? tags.LONG : tags.DOUBLE);
  function labelOf({ from, to }: looking.Bin): string {
    if (min === max) return print(min);
    if (!areIntegers) return `[${print(from)}, ${print(to)})`;
    return to - from === 1 ? print(from) : `${print(from)} to ${print(to - 1)}`;
  }
  const bars = bins.map((bin) => ({ label: labelOf(bin), value: bin.count, text: grouped(bin.count) }));
  const others = [...unplaced].map(([name, count]) => `${grouped(count)} ${name}`).join(", ");
  const summary =
    numbers === 0 ? "No finite numbers." : `${counted(numbers, "number")}, from ${print(min)} to ${print(max)}.`;
  return joinLines(numbers > 0 && chart(bars, "right"), prose(others ? `${summary} Not drawn: ${others}.` : summary));
}

function pairBars({ bars, pairs, numbers, unplaced }: looking.Measure): string {
  if (numbers > 0 || unplaced.size > 0) throw new CommandError(`${NEEDS}, but only some of these records are pairs`);
  const kind = bars.some(({ value }) => value < 0) ? "farthest from 0" : "largest";
  const all = counted(pairs, "pair");
  return joinLines(
    chart(bars, "left"),
    prose(pairs > bars.length ? `The ${bars.length} ${kind} of ${all}.` : `${all}.`),
  );
}

function describe(rdd: RDD<unknown>, recordType: Tag, isPatient: boolean): string {
  const count = rdd.getNumPartitions();
  const length = isPatient ? count : Math.min(count, MAX_PARTITIONS);
  const partitions = Array.from({ length }, (_, i) => Math.floor((i * count) / length));
  const readings = looking.readPartitions(rdd, partitions, looking.measuring(recordType, MAX_BARS), isPatient);
  const measure = looking.mergeMeasures(
    readings.map(({ result }) => result),
    MAX_BARS,
  );

  if (measure.misfit !== undefined)
    throw new CommandError(
      `${NEEDS}, but got ${escapeControls(measure.misfit)}. To count records, plot their countByValue.`,
    );

  const unfinished = readings.filter(({ isWhole }) => !isWhole).length;
  const limits = [
    length < count && `only ${grouped(length)} of ${counted(count, "partition")}`,
    unfinished > 0 && `only the start of ${counted(unfinished, "partition")}`,
  ].filter(Boolean);
  const isEmpty = readings.every((reading) => reading.count === 0);
  return joinLines(
    isEmpty ? "No records." : measure.pairs > 0 ? pairBars(measure) : histogram(measure),
    limits.length > 0 &&
      prose(`This is not the whole RDD: it read ${limits.join(", and ")}. :plot --all reads everything.`),
  );
}

export const plot: Command = {
  name: "plot",
  argument: "EXPR",
  summary: "plot numbers, or (key, number) pairs",
  run(shell, argument) {
    const { source, isPatient } = readAllOption(argument, ":plot [--all] EXPR");
    return inspectRecords(shell, source, (rdd, type) => describe(rdd, type, isPatient));
  },
};
