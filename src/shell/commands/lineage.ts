import * as engine from "../../engine/index.js";
import { ShuffleDependency, type RDD, type Tag } from "../../engine/index.js";
import type { Command } from "./command.js";
import { escapeControls, inspectRDD } from "./inspect.js";

type AnyRDD = RDD<unknown>;

const MAX_STAGES = 20;
const MAX_RDDS_IN_STAGE = 30;

interface Stage {
  readonly last: AnyRDD;
  readonly rdds: AnyRDD[];
  readonly shuffleId: number;
}

/** The stages of a job on this RDD, the last one first. */
function stagesOf(last: AnyRDD): Stage[] {
  const shuffles = new Set<ShuffleDependency>();
  function stageEndingIn(rdd: AnyRDD, shuffleId: number): Stage {
    const { rdds, reads } = engine.shapeOfStage(rdd);
    for (const shuffle of reads.keys()) shuffles.add(shuffle);
    return { last: rdd, rdds, shuffleId };
  }
  const stages = [stageEndingIn(last, Number.MAX_SAFE_INTEGER)];
  for (const { rdd, shuffleId } of shuffles) stages.push(stageEndingIn(rdd, shuffleId));
  return stages.sort((a, b) => b.shuffleId - a.shuffleId);
}

function notesOn(rdd: AnyRDD): string {
  const isNarrow =
    rdd.dependencies.length > 0 && !rdd.dependencies.some((dependency) => dependency instanceof ShuffleDependency);
  const parents =
    rdd.dependencies.length > 1 && rdd.dependencies.length <= 4
      ? ` from ${rdd.dependencies.map((parent) => `[${parent.rdd.id}]`).join(" and ")}`
      : "";
  const { numCachedPartitions, numPartitions } = engine.storageInfoOf(rdd);
  const notes = [
    isNarrow ? `narrow${parents}` : rdd.partitioner.map(engine.describePartitioner).getOrElse(""),
    rdd.getStorageLevel().isValid && `cached ${numCachedPartitions}/${numPartitions}`,
    rdd.isCheckpointed() && "checkpointed",
  ];
  return notes.filter(Boolean).join(", ");
}

/** An RDD's cells. A file's row has its name, in place of a type and notes. */
function rowOf(rdd: AnyRDD, type: Tag): string[] {
  const head = [`${engine.classNameOf(rdd)}[${rdd.id}]`, rdd.callSite.operation];
  const isFile = rdd.dependencies.length === 0 && rdd.name !== null && "files" in rdd;
  return isFile ? [...head, escapeControls(rdd.name!)] : [...head, engine.tags.formatTag(type), notesOn(rdd)];
}

function describe(last: AnyRDD, recordType: Tag): string {
  const stages = stagesOf(last);
  const numberOf = (shuffleId: number): number =>
    stages.length - 1 - stages.findIndex((stage) => stage.shuffleId === shuffleId);
  const lines: (string | string[])[] = [];
  for (const { last: end, rdds, shuffleId } of stages.slice(0, MAX_STAGES)) {
    const tasks = end.getNumPartitions();
    lines.push(`Stage ${numberOf(shuffleId)} (${tasks} task${tasks === 1 ? "" : "s"})`);
    for (const rdd of rdds.slice(0, MAX_RDDS_IN_STAGE)) {
      lines.push(rowOf(rdd, rdd === last ? recordType : rdd.elementTag));
      for (const shuffle of rdd.dependencies.filter((dependency) => dependency instanceof ShuffleDependency)) {
        const from = stages.length > 2 ? ` from stage ${numberOf(shuffle.shuffleId)}` : "";
        lines.push(
          `  └─ wide: shuffle ${shuffle.shuffleId}${from}${shuffle.mapSideCombine ? ", combined on the map side" : ""}`,
        );
      }
    }
    if (rdds.length > MAX_RDDS_IN_STAGE) lines.push(`  ... and ${rdds.length - MAX_RDDS_IN_STAGE} earlier RDDs`);
  }
  if (stages.length > MAX_STAGES) lines.push(`... and ${stages.length - MAX_STAGES} earlier stages`);

  const rows = lines.filter((line) => typeof line !== "string");
  const widths = [0, 1, 2].map((column) =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? row[column].length : 0))),
  );
  widths[0]++;
  const aligned = (row: string[]): string =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}`.trimEnd();
  return lines.map((line) => (typeof line === "string" ? line : aligned(line))).join("\n");
}

export const lineage: Command = {
  name: "lineage",
  argument: "EXPR",
  summary: "show the RDDs that an RDD comes from, stage by stage",
  run: (shell, source) => inspectRDD(shell, source, describe),
};
