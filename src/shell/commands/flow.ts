import * as engine from "../../engine/index.js";
import { looking, ShuffleDependency, type RDD } from "../../engine/index.js";
import type { Command } from "./command.js";
import { columnsOf, plainTable } from "./drawing/table.js";
import { joinLines, prose } from "./drawing/text.js";
import { counted, grouped, labelOf, numberList, recordList } from "./drawing/wording.js";
import { inspectRDD } from "./inspect.js";

type AnyRDD = RDD<unknown>;

const INDENT = "  ";
const MAX_PARTITIONS = 12;
const MAX_SHUFFLES = 4;
const CUTTABLE = { minWidth: 10 };

const andMore = (count: number, noun: string): string | false =>
  count > 0 && prose(`and ${counted(count, `more ${noun}`)}`, INDENT);
const totalOf = (partitions: readonly looking.Records[]): number =>
  partitions.reduce((sum, { count }) => sum + count, 0);
const recordsText = ({ first, count }: looking.Records): string =>
  count === 0 ? "(nothing)" : recordList(first, count);

function describePartitions(all: readonly looking.Records[]): string {
  const listed = all.length > MAX_PARTITIONS ? all.filter(({ count }) => count > 0) : all;
  const column = columnsOf(listed.slice(0, MAX_PARTITIONS));
  return joinLines(
    plainTable([column("", ({ partition }) => `#${partition}`), column("", recordsText, CUTTABLE)], INDENT),
    andMore(listed.length - MAX_PARTITIONS, "partition"),
  );
}

function describePassages({ passages = [], inputCount }: looking.FlowStep): string {
  const column = columnsOf(passages);
  const columns = [
    column("", ({ partition }) => `#${partition}`),
    column("", ({ input }) => input, CUTTABLE),
    column("", (passage) => `→ ${recordsText(passage)}`, CUTTABLE),
  ];
  return joinLines(plainTable(columns, INDENT), andMore(inputCount - passages.length, "record"));
}

function describeShuffle(
  rdd: AnyRDD,
  { position, moves, moveCount, recordsGiven, recordsSent }: looking.FlowShuffle,
): string {
  const { partitioner, shuffleId, rdd: parent } = rdd.dependencies[position] as ShuffleDependency;
  function reasonFor({ hash, to }: (typeof moves)[number]): string {
    const rule = engine.sourceOfPartition(rdd, to).replace(/^shuffle \d+, /, "");
    return hash === undefined || !rule.startsWith("hash")
      ? rule
      : `hash ${hash} mod ${partitioner.numPartitions} = ${to}`;
  }
  const column = columnsOf(moves);
  const columns = [
    column("key", ({ key }) => key, CUTTABLE),
    column("from", ({ from }) => numberList(from, "#"), { spare: 1 }),
    column("to", ({ to }) => `#${to}`),
    column("why", reasonFor, CUTTABLE),
  ];
  const side = rdd.dependencies.length > 1 ? ` of [${parent.id}]` : "";
  const sent =
    recordsSent < recordsGiven
      ? `combines ${counted(recordsGiven, "record")} into ${grouped(recordsSent)} on the map side, and moves those`
      : `moves ${counted(recordsSent, "record")}`;
  return joinLines(
    prose(`Shuffle ${shuffleId}${side} ${sent} by ${engine.describePartitioner(partitioner)}:`, INDENT),
    plainTable(columns, INDENT + INDENT),
    moveCount > moves.length && prose(`and ${counted(moveCount - moves.length, "more key")}`, INDENT + INDENT),
  );
}

/** Such as the `mapValues` inside a join, which changes only the type. */
function isIdleInnerStep({ passages, inputCount }: looking.FlowStep, rdd: AnyRDD): boolean {
  if (passages?.length !== inputCount || rdd.callSite.operation !== rdd.firstParent().callSite.operation) return false;
  return (
    inputCount > 0 &&
    passages.every(({ input, first, count }) => count === 1 && first[0] === input && !input.endsWith("..."))
  );
}

function describeRecords(step: looking.FlowStep, rdd: AnyRDD): string {
  if (isIdleInnerStep(step, rdd)) return prose("(unchanged)", INDENT);
  return step.passages ? describePassages(step) : describePartitions(step.partitions);
}

function headingOf(step: looking.FlowStep, rdds: readonly AnyRDD[]): string {
  const rdd = rdds[step.position];
  const parents = rdd.dependencies.map((dependency) => dependency.rdd).filter((parent) => rdds.includes(parent));
  const records = counted(totalOf(step.partitions), "record");
  const name = `${rdd.callSite.operation}: ${labelOf(rdd)}`;
  if (parents.length === 0) {
    const from = rdd.isCheckpointed() ? " from its checkpoint" : "";
    return `${name}, ${step.isWhole ? records : `a sample of ${records}`}${from}`;
  }
  const followsOn = parents.length === 1 && parents[0] === rdds[step.position - 1];
  const from = followsOn
    ? ""
    : ` from ${parents.length > MAX_SHUFFLES ? counted(parents.length, "RDD") : parents.map(({ id }) => `[${id}]`).join(" and ")}`;
  return `${name}, ${step.shuffles.length > 0 ? "wide" : "narrow"}${from}, ${records}`;
}

function describe({ steps, rdds, failure }: ReturnType<typeof looking.traceFlow>): string {
  const blocks = steps.flatMap((step, i) => {
    const hidden = step.position - (steps[i - 1]?.position ?? -1) - 1;
    return [
      hidden > 0 && prose(`... ${counted(hidden, "RDD")} not shown`),
      prose(headingOf(step, rdds)),
      ...step.shuffles.slice(0, MAX_SHUFFLES).map((shuffle) => describeShuffle(rdds[step.position], shuffle)),
      andMore(step.shuffles.length - MAX_SHUFFLES, "shuffle"),
      describeRecords(step, rdds[step.position]),
    ];
  });
  const isPartial = !failure && !steps.at(-1)!.isWhole;
  return joinLines(
    ...blocks,
    isPartial && prose("Only a sample was followed, so counts, groups and joins lack the other records."),
  );
}

export const flow: Command = {
  name: "flow",
  argument: "EXPR",
  summary: "follow a few records through each operation",
  async run(shell, source) {
    let traced: ReturnType<typeof looking.traceFlow> | undefined;
    await inspectRDD(shell, source, (rdd, type) => describe((traced = looking.traceFlow(rdd, type))));
    if (traced?.failure) throw new engine.JobFailedException(traced.failure);
  },
};
