import * as engine from "../../engine/index.js";
import { ShuffleDependency, type RDD, type Tag } from "../../engine/index.js";
import type { Command } from "./command.js";
import { cut, escapeControls, pad, screenWidth, widthOf } from "./drawing/text.js";
import { counted, labelOf } from "./drawing/wording.js";
import { inspectRDD } from "./inspect.js";
import { stagesOf } from "./stage-graph.js";

type AnyRDD = RDD<unknown>;

const MAX_STAGES = 20;
const MAX_RDDS_IN_STAGE = 30;
const MIN_TYPE_WIDTH = 12;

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
  const head = [labelOf(rdd), rdd.callSite.operation];
  const isFile = rdd.dependencies.length === 0 && rdd.name !== null && "files" in rdd;
  // The tag of a class that Scala code has defined is marked as the user's.
  const typeText = engine.tags.formatTag(type).replace(/\buser (?=\S)/g, "");
  return isFile ? [...head, rdd.name!] : [...head, typeText, notesOn(rdd)];
}

function describe(last: AnyRDD, recordType: Tag): string {
  const stages = stagesOf(last);
  const numberOf = (shuffle: ShuffleDependency): number => stages.find(({ writes }) => writes === shuffle)!.number;
  const lines: (string | string[])[] = [];
  for (const { number, rdds } of stages.slice(0, MAX_STAGES)) {
    lines.push(`Stage ${number} (${counted(rdds[0].getNumPartitions(), "task")})`);
    for (const rdd of rdds.slice(0, MAX_RDDS_IN_STAGE)) {
      lines.push(rowOf(rdd, rdd === last ? recordType : rdd.elementTag).map(escapeControls));
      for (const shuffle of rdd.dependencies.filter((dependency) => dependency instanceof ShuffleDependency)) {
        const from = stages.length > 2 ? ` from stage ${numberOf(shuffle)}` : "";
        lines.push(
          `  └─ wide: shuffle ${shuffle.shuffleId}${from}${shuffle.mapSideCombine ? ", combined on the map side" : ""}`,
        );
      }
    }
    if (rdds.length > MAX_RDDS_IN_STAGE) lines.push(`  ... and ${rdds.length - MAX_RDDS_IN_STAGE} earlier RDDs`);
  }
  if (stages.length > MAX_STAGES) lines.push(`... and ${stages.length - MAX_STAGES} earlier stages`);

  const rows = lines.filter((line) => typeof line !== "string");
  const [label, operation, type, notes] = [0, 1, 2, 3].map((column) =>
    Math.max(...rows.map((row) => (column === 2 && row.length === 3 ? 0 : widthOf(row[column] ?? "")))),
  );
  // A long type gives way to the notes after it.
  const widths = [
    label + 1,
    operation,
    Math.min(type, Math.max(MIN_TYPE_WIDTH, screenWidth() - label - operation - notes - 9)),
  ];
  const aligned = (row: string[]): string =>
    `  ${row.map((cell, i) => (i === row.length - 1 ? cell : pad(cut(cell, widths[i]), widths[i]))).join("  ")}`.trimEnd();
  return lines.map((line) => cut(typeof line === "string" ? line : aligned(line), screenWidth())).join("\n");
}

export const lineage: Command = {
  name: "lineage",
  argument: "EXPR",
  summary: "show the RDDs that it comes from, stage by stage",
  run: (shell, source) => inspectRDD(shell, source, describe),
};
